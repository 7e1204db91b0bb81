"""Comparing rcompat's answer with R's, field by field."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from rcompat._calls.call import Call
from rcompat._calls.functions import FUNCTIONS
from rcompat._numerics.arrays import Floats
from rcompat._settings import Settings, current
from rcompat._text.numbers import is_na
from rcompat._validation.answers.answer import Answer, Values
from rcompat._validation.comparer.printed_numbers import Pair, rounding_that_explains
from rcompat._validation.rules.kinds import (
    PRINTOUT,
    REFUSES,
    RELATIVE_TOLERANCE,
    WARNS,
    Departure,
    Tolerance,
)
from rcompat._validation.rules.register import rules_of

Verdict: TypeAlias = Literal["agrees", "departs", "differs"]
# Doubles lose digits below this, so two values under it count as the same underflow.
SMALLEST = 1e-300
# In an answer that cannot tell NA from NaN, this very object stands for both.
EITHER_MISSING = float("nan")
_UNDERFLOWED = re.compile(r"\d[.,]?\d*e-3(0[1-9]|[12]\d)")
_ZERO = re.compile(r"\b0[.,]?0*(e\+00)?(?![\d.,])")
# Warnings that escape from R's internals, as opposed to those its functions mean to give.
_LEAKS = (
    "NaNs produced",
    "NAs produced",
    "NAs introduced",
    "coercing argument of type",
    "data length",
    "essentially perfect fit",
)


class Finding(NamedTuple):
    """One field's verdict.

    Attributes:
        ours, theirs: The values at the field's worst place.
        error: Their true relative error, whatever is allowed.
        confirmed: Whether R arrived at rcompat's value by another route. It is None unless the
            field departs and `judge` has been asked.
        tolerances: The looser tolerances that the field needed in order to agree.
        adds: Whether the field departs only in having values where R has none.
        by_route: Whether `theirs` is the value of a route, which contradicts rcompat's.
    """

    path: str
    ours: Any
    theirs: Any
    error: float
    verdict: Verdict
    departure: Departure | None = None
    confirmed: bool | None = None
    tolerances: tuple[Tolerance, ...] = ()
    adds: bool = False
    by_route: bool = False

    @property
    def looser(self) -> str:
        """The reasons of the tolerances that the field needed."""
        return " ".join(dict.fromkeys(rule.reason for rule in self.tolerances))

    @property
    def is_own_words(self) -> bool:
        return bool(self.departure and self.departure.own_words)


def relative_error(ours: Any, theirs: Any) -> float:
    """0 for equal values, infinity for values of different kinds."""
    if ours == theirs or (ours != ours and theirs != theirs):
        return 0.0
    if not all(isinstance(value, float) and math.isfinite(value) for value in (ours, theirs)):
        return math.inf
    size = max(abs(ours), abs(theirs))
    return 0.0 if size < SMALLEST else float(abs(ours - theirs) / size)


def _lines(call: Call, answer: Answer) -> Values:
    """The printout, less a closing block that each side words in its own way."""
    text = answer.printed
    for rule in rules_of(call.function, Departure):
        text = text.partition(rule.own_words)[0] if rule.own_words else text
    return text.removesuffix("\n").split("\n")


def _printouts(call: Call, ours: Answer, theirs: Answer) -> tuple[Values, Values]:
    """Both printouts. An underflowed number reads as 0, and then column widths cannot count."""
    first, second = _lines(call, ours), _lines(call, theirs)
    if first != second and _UNDERFLOWED.search(ours.printed + theirs.printed):
        first, second = (
            [" ".join(_ZERO.sub("0", _UNDERFLOWED.sub("0", line)).split()) for line in side]
            for side in (first, second)
        )
    return first, second


def _warns(answer: Answer) -> bool:
    return any(not any(leak in message for leak in _LEAKS) for message in answer.warned)


def _pairs(
    call: Call, ours: Answer, theirs: Answer
) -> Iterator[tuple[str, Values | None, Values | None]]:
    if ours.error is not None or theirs.error is not None:
        both = ours.error is not None and theirs.error is not None
        yield REFUSES, [True if both else ours.error], [True if both else theirs.error]
        return
    for path in theirs.fields | ours.fields:
        yield path, ours.fields.get(path), theirs.fields.get(path)
    if theirs.printed:
        yield PRINTOUT, *_printouts(call, ours, theirs)
    yield WARNS, [_warns(ours)], [_warns(theirs)]


def allowed_gaps(call: Call, path: str, values: Values) -> dict[Tolerance, Floats]:
    """For each tolerance of a field, the absolute error that it allows in each of these values."""
    rules = [rule for rule in rules_of(call.function, Tolerance) if re.search(rule.paths, path)]
    if not rules or not all(isinstance(value, float) for value in values):
        return {}
    sizes = np.abs(np.nan_to_num(values, posinf=0, neginf=0))
    return {
        rule: np.minimum(rule.allowance(call, values), np.maximum(rule.cap * sizes, rule.floor))
        for rule in rules
    }


def _departures(call: Call, answer: Answer, path: str) -> Iterator[Departure]:
    rules = (rule for rule in rules_of(call.function, Departure) if re.search(rule.paths, path))
    return (rule for rule in rules if rule.when(call, answer))


def known_departure(call: Call, answer: Answer, path: str) -> Departure | None:
    return next(_departures(call, answer, path), None)


def _without_noise(call: Call, strict: Finding, ours: Values, theirs: Values) -> Finding:
    """The finding on two printouts, once the numbers that are rounding alone read as 0."""
    for rule in rules_of(call.function, Tolerance):
        if rule.noise:
            # Noise of another length moves the line breaks and the columns too.
            texts = (" ".join(" ".join(side).split()) for side in (ours, theirs))
            (first, found), (second, also) = (re.subn(rule.noise, "0", text) for text in texts)
            if first == second and (found or also):
                return strict._replace(verdict="agrees", tolerances=(rule,))
    return strict


def _other_kind_of_missing(call: Call, ours: Values, theirs: Values) -> list[int]:
    """The cells that are NA on one side and NaN on the other.

    Only the result of a test keeps these apart. In plain arrays and frames, NaN stands for both.
    """
    if call.function not in FUNCTIONS or not FUNCTIONS[call.function].is_test:
        return []
    return [
        cell
        for cell, (x, y) in enumerate(zip(ours, theirs, strict=True))
        if x != x and y != y and y is not EITHER_MISSING and is_na(x) != is_na(y)
    ]


def _judged(
    call: Call, path: str, ours: Values | None, theirs: Values | None
) -> tuple[Finding, list[int]]:
    """A field's finding, and the cells that differ. They are none if the lengths differ."""
    if ours is None or theirs is None or len(ours) != len(theirs):
        unlike = Finding(path, ours, theirs, math.inf, "differs")
        if path == PRINTOUT and ours and theirs:
            return _without_noise(call, unlike, ours, theirs), []
        return unlike, []
    if ours == theirs:
        first = ours[0] if ours else None
        return Finding(path, first, first, 0.0, "agrees"), []
    errors = list(map(relative_error, ours, theirs))
    for cell in _other_kind_of_missing(call, ours, theirs):
        errors[cell] = math.inf

    def at_worst(cells: Sequence[int], verdict: Verdict) -> Finding:
        cell = max(cells, key=errors.__getitem__)
        return Finding(path, ours[cell], theirs[cell], errors[cell], verdict)

    off = [cell for cell, error in enumerate(errors) if error > RELATIVE_TOLERANCE]
    if not off:
        return at_worst(range(len(errors)), "agrees"), []
    if path == PRINTOUT:
        return _without_noise(call, at_worst(off, "differs"), ours, theirs), off
    gaps = {cell: abs(ours[cell] - theirs[cell]) for cell in off if errors[cell] < math.inf}
    allowed = allowed_gaps(call, path, theirs) if gaps else {}
    needed = {
        cell: next((rule for rule, most in allowed.items() if gap <= most[cell]), None)
        for cell, gap in gaps.items()
    }
    if differing := [cell for cell in off if not needed.get(cell)]:
        return at_worst(differing, "differs"), differing
    rules = tuple(dict.fromkeys(filter(None, needed.values())))
    return at_worst(off, "agrees")._replace(tolerances=rules), []


def _excuse_rounding(findings: list[Finding], ours: Answer, theirs: Answer, call: Call) -> None:
    """Let the printout agree if it differs only in how the values of agreeing fields round.

    With the default options rcompat rounds even a tie as Debian's R 4.2.2 does, so nothing is
    excused there unless a field has needed a looser tolerance.
    """
    place = next((i for i, f in enumerate(findings) if f.path == PRINTOUT), None)
    if place is None or findings[place].verdict != "differs":
        return
    now, default = current(), Settings()
    usual = (now.R, now.digits, now.scipen) == (default.R, default.digits, default.scipen)
    if usual and not any(finding.tolerances for finding in findings):
        return
    pairs = [
        Pair(x, y, finding.tolerances)
        for finding in findings
        if finding.verdict == "agrees" and finding.path in ours.fields
        for x, y in zip(ours.fields[finding.path], theirs.fields[finding.path], strict=True)
        if isinstance(x, float) and math.isfinite(x + y)
    ]
    first, second = map("\n".join, _printouts(call, ours, theirs))
    if rules := rounding_that_explains(first, second, pairs):
        findings[place] = findings[place]._replace(verdict="agrees", tolerances=rules)


def _only_adds(ours: Values | None, theirs: Values | None, cells: list[int]) -> bool:
    """Whether R has no value in any cell that differs. epiR writes some missing ones as text."""
    if not theirs:
        return True
    if not ours or not cells:
        return all(value is None or value != value for value in theirs)
    return all(
        theirs[i] is None or theirs[i] != theirs[i] or type(theirs[i]) is not type(ours[i])
        for i in cells
    )


def _with_departure(
    call: Call, finding: Finding, cells: list[int], ours: Answer, theirs: Answer
) -> Finding:
    """The finding as a departure, if every cell that differs has the cause of one."""
    values, left = theirs.fields.get(finding.path), set(cells)
    causes = []
    for rule in _departures(call, theirs, finding.path):
        if values and cells:
            has_cause = np.broadcast_to(rule.cells(call, values), len(values))
            if not (explained := {cell for cell in left if has_cause[cell]}):
                continue
            left -= explained
        causes.append(rule)
        if not (values and left):
            is_field = finding.path not in (PRINTOUT, WARNS, REFUSES)
            adds = is_field and _only_adds(ours.fields.get(finding.path), values, cells)
            return finding._replace(verdict="departs", departure=causes[0], adds=adds)
    return finding


def compare(call: Call, ours: Answer, theirs: Answer, *, departures: bool = True) -> list[Finding]:
    """A finding for every field on either side, the printout, and the warnings or the refusal.

    The printout has no finding if R's answer has none.
    """
    judged = [_judged(call, *pair) for pair in _pairs(call, ours, theirs)]
    findings = [finding for finding, _ in judged]
    _excuse_rounding(findings, ours, theirs, call)
    for index, (_, cells) in enumerate(judged):
        if departures and findings[index].verdict == "differs":
            findings[index] = _with_departure(call, findings[index], cells, ours, theirs)
    return findings
