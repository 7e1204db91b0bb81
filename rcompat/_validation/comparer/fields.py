"""Comparing rcompat's answer with R's, field by field."""

import math
import re
from collections.abc import Iterator
from functools import reduce
from itertools import repeat
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rcompat._calls.call import Call
from rcompat._settings import Settings, current
from rcompat._validation.answers.answer import Answer, Values
from rcompat._validation.comparer.printed_numbers import differ_by_rounding
from rcompat._validation.rules.kinds import PRINTOUT, REFUSES, WARNS, Departure, Tolerance
from rcompat._validation.rules.register import rules_of

RELATIVE_TOLERANCE = 1e-9
# Doubles lose digits below this, so two values under it count as the same underflow.
SMALLEST = 1e-300
_UNDERFLOWED = re.compile(r"\d[.,]?\d*e-3(0[1-9]|[12]\d)")
_ZERO = re.compile(r"\b0[.,]?0*e\+00")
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
    """One field's verdict. `ours` and `theirs` are the values at its worst place.

    `looser` is the reason of the tolerance, if the field agrees only by a looser one.
    """

    path: str
    ours: Any
    theirs: Any
    error: float
    verdict: Literal["agrees", "departs", "differs"]
    departure: Departure | None = None
    looser: str = ""


def relative_error(ours: Any, theirs: Any, floor: float = 0.0) -> float:
    """0 for equal values, infinity for values of different kinds."""
    if ours == theirs or (ours != ours and theirs != theirs):
        return 0.0
    if not all(isinstance(value, float) and math.isfinite(value) for value in (ours, theirs)):
        return math.inf
    gap, size = abs(ours - theirs), max(abs(ours), abs(theirs))
    return 0.0 if size < SMALLEST or gap <= floor else float(gap / size)


def _worst(ours: Values | None, theirs: Values | None, floor: ArrayLike) -> tuple[Any, Any, float]:
    if ours is None or theirs is None or len(ours) != len(theirs):
        return ours, theirs, math.inf
    floors = (
        repeat(floor) if isinstance(floor, float) else np.broadcast_to(floor, len(ours)).tolist()
    )
    cells = zip(ours, theirs, floors, strict=False)
    errors = ((x, y, relative_error(x, y, least)) for x, y, least in cells)
    return max(errors, key=lambda entry: entry[2], default=(None, None, 0.0))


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
    yield PRINTOUT, *_printouts(call, ours, theirs)
    yield WARNS, [_warns(ours)], [_warns(theirs)]


def _tolerances(call: Call, path: str) -> list[Tolerance]:
    return [rule for rule in rules_of(call.function, Tolerance) if re.search(rule.paths, path)]


def tolerance(call: Call, path: str, values: Values) -> tuple[float, Any]:
    """The relative error that a field may have, and the absolute one, of all cells or of each."""
    rules = _tolerances(call, path)
    relative = max((rule.relative for rule in rules), default=RELATIVE_TOLERANCE)
    return relative, reduce(np.maximum, (rule.floor(call, values) for rule in rules), 0.0)


def known_departure(call: Call, answer: Answer, path: str) -> Departure | None:
    rules = (rule for rule in rules_of(call.function, Departure) if re.search(rule.paths, path))
    return next((rule for rule in rules if rule.when(call, answer)), None)


def _judge_printout(call: Call, strict: Finding, ours: Values, theirs: Values) -> Finding:
    for rule in rules_of(call.function, Tolerance):
        if rule.noise:
            # Noise of another length moves the line breaks and the columns too.
            texts = (" ".join(" ".join(side).split()) for side in (ours, theirs))
            (first, found), (second, also) = (re.subn(rule.noise, "0", text) for text in texts)
            if first == second and (found or also):
                return strict._replace(verdict="agrees", looser=rule.reason)
    return strict


def _judge(call: Call, path: str, ours: Values | None, theirs: Values | None) -> Finding:
    if ours and ours == theirs:
        return Finding(path, ours[0], ours[0], 0.0, "agrees")
    worst = _worst(ours, theirs, 0.0)
    if worst[2] <= RELATIVE_TOLERANCE:
        return Finding(path, *worst, "agrees")
    strict = Finding(path, *worst, "differs")
    if path == PRINTOUT and ours and theirs:
        return _judge_printout(call, strict, ours, theirs)
    if not ours or not theirs or len(ours) != len(theirs):
        return strict
    allowed, floor = tolerance(call, path, theirs)
    x, y, error = _worst(ours, theirs, floor)
    if error > allowed:
        return Finding(path, x, y, error, "differs")
    rules = _tolerances(call, path)
    reasons = (
        r.reason for r in rules if r.relative > RELATIVE_TOLERANCE or np.any(r.floor(call, theirs))
    )
    return strict._replace(verdict="agrees", looser=" ".join(reasons))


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
    if usual and not any(finding.looser for finding in findings):
        return
    paths = (f.path for f in findings if f.verdict == "agrees" and f.path in ours.fields)
    pairs = [
        (x, y)
        for path in paths
        for x, y in zip(ours.fields[path], theirs.fields[path], strict=True)
        if isinstance(x, float) and math.isfinite(x + y)
    ]
    first, second = map("\n".join, _printouts(call, ours, theirs))
    if differ_by_rounding(first, second, pairs):
        reason = "The values agree, but lie on either side of a step in the last printed digit."
        findings[place] = findings[place]._replace(verdict="agrees", looser=reason)


def compare(call: Call, ours: Answer, theirs: Answer, *, departures: bool = True) -> list[Finding]:
    """A finding for every field on either side, the printout, and the warnings or the refusal."""
    findings = [_judge(call, *pair) for pair in _pairs(call, ours, theirs)]
    _excuse_rounding(findings, ours, theirs, call)
    for index, finding in enumerate(findings):
        unexplained = departures and finding.verdict == "differs"
        if unexplained and (departure := known_departure(call, theirs, finding.path)):
            findings[index] = finding._replace(verdict="departs", departure=departure)
    return findings
