"""Checking one case."""

import ast
import warnings
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from parity.case import NO_REFERENCE, Case, Suite, python_namespace
from parity.oracle import Oracle
from rcompat._calls import PRINTOUT, Answer, Call
from rcompat._calls.comparer import Finding, compare
from rcompat._results.description import answer_of


@dataclass(frozen=True)
class Outcome:
    """The findings on a case, and the keys of the departures that it met.

    There are no findings if R has no way to the right answer for one of those departures.
    """

    suite: Suite
    case: Case
    findings: list[Finding]
    departures: tuple[str, ...]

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
    return Call(suite.function, arguments)


def _compare(
    call: Call, ours: Answer, theirs: Answer, printed: bool, strict: bool
) -> list[Finding]:
    findings = compare(call, ours, theirs, departures=not strict)
    return [finding for finding in findings if printed or finding.path != PRINTOUT]


def check(suite: Suite, case: Case, oracle: Oracle) -> Outcome:
    """Compare with R. Where rcompat departs from R, compare with the right answer instead."""
    namespace = python_namespace()
    ours = answer_of(partial(_run, case.python, namespace), suite.printed)
    call = _call(suite, case, namespace)
    findings = _compare(call, ours, oracle(""), suite.printed, strict=False)
    met = {
        f.departure.key: f.departure for f in findings if f.departure and not f.departure.own_words
    }
    if not met.keys() <= suite.right.keys():
        findings = [f._replace(verdict="differs") if f.departure else f for f in findings]
    elif met:
        # Each reference builds on the one before, so the last holds every correction.
        rights = [oracle(key) for key in met]
        if any(right.error == NO_REFERENCE for right in rights):
            return Outcome(suite, case, [], tuple(met))
        findings = _compare(call, ours, rights[-1], suite.printed, strict=True)
    findings = [finding for finding in findings if not finding.path.endswith("massoc.interp$text")]
    for name, view in suite.views.items() if ours.error is None else ():
        seen = answer_of(partial(eval, view.python, namespace), view.printed)
        for finding in _compare(call, seen, oracle(name), view.printed, strict=True):
            findings.append(finding._replace(path=f"{name}:{finding.path}"))
    return Outcome(suite, case, findings, tuple(met))
