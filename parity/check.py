"""Checking one case."""

import ast
import math
import re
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
from rcompat._validation.rules.kinds import NO_REFERENCE, PRINTOUT, WARNS, WITHIN
from rcompat._validation.rules.register import QUIRKS_OFF


@dataclass(frozen=True)
class Outcome:
    """The findings on a case, and the keys of the departures that it met.

    `unchecked` has the paths of the fields that no route reaches. `direct`
    has the findings against R's own answer, before any route has mended it.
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
    written = {}
    if isinstance(value, ast.Call):
        written = {keyword.arg or "": keyword.value for keyword in value.keywords}
        if suite.function.startswith("batch."):
            written |= dict(zip("abcd", value.args, strict=True))
    arguments: dict[str, object] = {}
    for name, expression in written.items():
        # An argument may itself be a call that warns or is refused.
        with warnings.catch_warnings(action="ignore"), suppress(ValueError, TypeError, NameError):
            arguments[name] = eval(ast.unparse(expression), namespace)
    seed = re.search(r"^set_seed\((\d+)\)$", case.python, re.MULTILINE)
    return Call(suite.function, arguments, int(seed[1]) if seed else None, current())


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


def prepared(suite: Suite, case: Case) -> tuple[Call, Answer, dict[str, Any]]:
    """The case's call, rcompat's answer, and the variables that its Python has left."""
    namespace = python_namespace()
    ours = answer_of(partial(_run, case.python, namespace), suite.printed)
    return _call(suite, case, namespace), ours, namespace


def check(suite: Suite, case: Case, oracle: Oracle) -> Outcome:
    """Judge a case as `verify` does, and then hold every field to the answer of the routes.

    The harness is stricter than `verify` in one more way: a route that breaks is a failure.
    """
    call, ours, namespace = prepared(suite, case)

    def ask(key: str) -> Answer:
        return oracle(key) if suite.printed else replace(oracle(key), printed="")

    heard, witnessed, chain = hear(call, ours, ask(""), ask)
    direct = [finding for finding in heard if not finding.is_own_words]
    # A route need not repeat the warnings of R's own call.
    settled = (
        f for f in direct if f.verdict == "differs" or (f.path, f.verdict) == (WARNS, "agrees")
    )
    checked = witnessed | {finding.path: finding for finding in settled}
    if QUIRKS_OFF.key in chain.met and WARNS not in (finding.path for finding in direct):
        checked.pop(WARNS, None)
    paths = [
        f.path
        for f in compare(call, ours, chain.answer)
        if not (f.is_own_words or f.path.endswith((WITHIN, WARNS)))
    ]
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
