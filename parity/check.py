"""Checking one case."""

import ast
import warnings
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from parity.case import NO_REFERENCE, Case, Suite, python_namespace
from parity.oracle import Oracle
from rcompat._calls import Call
from rcompat._settings import current
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import answer_of
from rcompat._validation.comparer.fields import Finding, compare
from rcompat._validation.rules.kinds import PRINTOUT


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
        if (printed or finding.path != PRINTOUT)
        and not (finding.departure and finding.departure.own_words)
    ]


def _is_held(path: str, partial_answer: Answer) -> bool:
    """Whether a partial reference has this field. Its lists lack entries, and so names."""
    return path in partial_answer.fields and not path.endswith("@names")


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
                findings.append(finding._replace(verdict="agrees", looser=cause.looser))
            else:
                findings.append(finding)
    return replace(outcome, findings=findings, unchecked=tuple(unchecked))


def _unexcused(finding: Finding) -> Finding:
    return finding._replace(verdict="differs") if finding.departure else finding


def check(suite: Suite, case: Case, oracle: Oracle) -> Outcome:
    """Compare with R. Where rcompat departs from R, compare with the right answer instead.

    Each reference builds on the one before, and may bring another departure to light.
    """
    namespace = python_namespace()
    ours = answer_of(partial(_run, case.python, namespace), suite.printed)
    call = _call(suite, case, namespace)
    theirs, in_part = oracle(""), False
    met: list[str] = []
    unreferenced: list[str] = []
    findings = direct = _compare(call, ours, theirs, suite.printed)
    while True:
        held = [f for f in findings if not in_part or theirs.error or _is_held(f.path, theirs)]
        keys = dict.fromkeys(f.departure.key for f in held if f.departure)
        if not (new := [key for key in keys if key not in met]):
            break
        met += new
        for key in filter(suite.right.__contains__, new):
            if (right := oracle(key)).error == NO_REFERENCE:
                unreferenced.append(key)
            else:
                theirs, in_part = right, in_part or NO_REFERENCE in right.warned
        findings = _compare(call, ours, theirs, suite.printed)
    checked = {
        f.path: _unexcused(f) for f in held if not (f.departure and f.departure.key in unreferenced)
    }
    unchecked = tuple(f.path for f in findings if f.path not in checked)
    outcome = Outcome(suite, case, list(checked.values()), tuple(met), unchecked, tuple(direct))
    if in_part or ours.error is not None or theirs.error is not None:
        return outcome
    return _with_views(outcome, call, namespace, oracle)
