"""Checking one case."""

import ast
import math
import warnings
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from parity.case import Case, Suite, python_namespace
from parity.oracle import Oracle
from rcompat._calls import Call
from rcompat._settings import current
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import answer_of
from rcompat._validation.comparer.confirming import hear
from rcompat._validation.comparer.fields import Finding, compare
from rcompat._validation.rules.kinds import NO_REFERENCE, PRINTOUT


@dataclass(frozen=True)
class Outcome:
    """The findings on a case, and the keys of the departures that it met.

    `unchecked` has the paths of the fields for which R has no way to the right answer. `direct`
    has the findings against R's own answer, before any departure is replaced by the right one.
    """

    suite: Suite
    case: Case
    findings: list[Finding]
    departures: tuple[str, ...]
    unchecked: tuple[str, ...] = ()
    direct: tuple[Finding, ...] = ()

    @property
    def failures(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.verdict == "differs"]

    def explain(self) -> str:
        """Each field that differs, both values, and the lines that repeat the case."""
        lines = [f"{self.suite.title} ({self.case.family})"]
        for failure in self.failures:
            lines += [f"  {failure.path}: relative error {failure.error:.3g}"]
            lines += [f"    rcompat: {failure.ours!r}", f"    R:       {failure.theirs!r}"]
        for title, source in (("Python", self.case.python), ("R", self.case.r)):
            lines += [f"  In {title}:", *(f"    {line}" for line in source.split("\n"))]
        return "\n".join(lines)


def _run(source: str, namespace: dict[str, Any]) -> object:
    exec(source, namespace)
    return namespace["res"]


def _call(suite: Suite, case: Case, namespace: dict[str, Any]) -> Call:
    """The named arguments of the case's last call, which the rules of comparison may look at."""
    last = ast.parse(case.python).body[-1]
    value = getattr(last, "value", None)
    keywords = value.keywords if isinstance(value, ast.Call) else []
    arguments: dict[str, object] = {}
    for keyword in keywords:
        # An argument may itself be a call that warns or is refused.
        with warnings.catch_warnings(action="ignore"), suppress(ValueError, TypeError, NameError):
            arguments[keyword.arg or ""] = eval(ast.unparse(keyword.value), namespace)
    return Call(suite.function, arguments, settings=current())


def _compare(call: Call, ours: Answer, theirs: Answer, printed: bool) -> list[Finding]:
    """The findings, less those on text that rcompat words in its own way."""
    return [
        finding
        for finding in compare(call, ours, theirs)
        if (printed or finding.path != PRINTOUT) and not finding.is_own_words
    ]


def _with_views(outcome: Outcome, call: Call, namespace: dict[str, Any], oracle: Oracle) -> Outcome:
    """A view repeats the result's fields, so it inherits what they lack.

    It has no reference where they have none. If one needed a looser tolerance, the view's numbers
    may be as far off, and so its printout has no exact reference.
    """
    findings, unchecked = list(outcome.findings), list(outcome.unchecked)
    inexact = [f for f in findings if f.looser and f.path != PRINTOUT]
    for name, view in outcome.suite.views.items():
        seen = answer_of(partial(eval, view.python, namespace), view.printed)
        for found in _compare(call, seen, oracle(name), view.printed):
            finding = _unexcused(found)._replace(path=f"{name}:{found.path}")
            differs = finding.verdict == "differs"
            if found.path in outcome.unchecked or (differs and inexact and found.path == PRINTOUT):
                unchecked.append(finding.path)
            elif differs and (cause := next((f for f in inexact if found.error <= f.error), None)):
                findings.append(finding._replace(verdict="agrees", tolerances=cause.tolerances))
            else:
                findings.append(finding)
    return replace(outcome, findings=findings, unchecked=tuple(unchecked))


def _unexcused(finding: Finding) -> Finding:
    return finding._replace(verdict="differs") if finding.departure else finding


def check(suite: Suite, case: Case, oracle: Oracle) -> Outcome:
    """Judge a case as `verify` does, and then hold every field to the answer of the routes.

    The harness is stricter than `verify` in one more way: a route that breaks is a failure.
    """
    namespace = python_namespace()
    ours = answer_of(partial(_run, case.python, namespace), suite.printed)
    call = _call(suite, case, namespace)

    def ask(key: str) -> Answer:
        return oracle(key) if suite.printed else replace(oracle(key), printed="")

    heard, witnessed, chain = hear(call, ours, ask(""), ask)
    direct = [finding for finding in heard if not finding.is_own_words]
    checked = witnessed | {f.path: f for f in direct if f.verdict == "differs"}
    paths = [f.path for f in compare(call, ours, chain.answer) if not f.is_own_words]
    if chain.is_partial and suite.printed:
        paths.append(PRINTOUT)
    unchecked = tuple(path for path in dict.fromkeys(paths) if path not in checked)
    for key, error in chain.failed.items():
        if unchecked and error != NO_REFERENCE:
            checked[key] = Finding(key, None, error, math.inf, "differs")
    outcome = Outcome(
        suite, case, list(checked.values()), tuple(chain.met), unchecked, tuple(direct)
    )
    if chain.is_partial or ours.error is not None or chain.answer.error is not None:
        return outcome
    return _with_views(outcome, call, namespace, oracle)
