"""Following the routes by which R arrives at an answer where its own function cannot."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from rcompat._calls import Call
from rcompat._calls.functions import FUNCTIONS
from rcompat._calls.literals import r_string
from rcompat._calls.script import repeating_lines
from rcompat._validation.answers.answer import CRASHED, Answer
from rcompat._validation.comparer.fields import (
    EITHER_MISSING,
    SMALLEST,
    Finding,
    compare,
    known_departure,
)
from rcompat._validation.r_process import session
from rcompat._validation.r_process.process import RUnavailable
from rcompat._validation.rules.kinds import NO_REFERENCE, REFUSES, WITHIN
from rcompat._validation.rules.register import route_functions, route_of

# Gives the answer of the route that has this key. Each route builds on those asked before it.
Oracle: TypeAlias = Callable[[str], Answer]
# The time that all the routes of one call may take, unless the caller sets another.
SECONDS = 30.0
# An estimate confirms a value only if its relative margin of error is at most this.
_WIDEST_MARGIN = 0.1
# How far off rcompat's own estimate may be, where the call has asked for one.
_STANDARD_ERRORS = 5
_NO_ANSWER = Answer(error=NO_REFERENCE)


@dataclass
class Chain:
    """The routes that one call has taken, and where they have led.

    Attributes:
        answer: R's answer, as the latest route has left it.
        met: The keys of the departures that have come to light, in order.
        failed: For each of those whose route gave no answer, R's message.
        is_partial: Whether `answer` has only some of the fields.
    """

    call: Call
    oracle: Oracle
    answer: Answer
    met: list[str] = field(default_factory=list)
    failed: dict[str, str] = field(default_factory=dict)
    is_partial: bool = False

    def take(self, key: str, ours: Answer) -> None:
        """Take one route. If it stops at another known departure, take that one's route too."""
        self.met.append(key)
        answer = self.oracle(key) if route_of(self.call.function, key) else _NO_ANSWER
        if answer.error is None or (ours.error is not None and answer.error != NO_REFERENCE):
            # Whether other arithmetic ends in NA or in NaN is an accident.
            fields = {
                path: [EITHER_MISSING if value != value else value for value in values]
                for path, values in answer.fields.items()
            }
            self.answer = replace(answer, fields=fields)
            self.is_partial = self.is_partial or NO_REFERENCE in answer.warned
            return
        self.failed[key] = answer.error
        following = known_departure(self.call, answer, REFUSES)
        if answer.error != NO_REFERENCE and following and following.key not in self.met:
            self.take(following.key, ours)

    def findings(self, ours: Answer) -> list[Finding]:
        """The findings against the latest answer, on the fields that it has."""
        # Where R has stopped, rcompat's result may not have been printed.
        answer = self.answer if ours.printed else replace(self.answer, printed="")
        findings = compare(self.call, ours, answer)
        if not self.is_partial:
            return findings
        # The lists of a partial answer lack entries, and so their names cannot be compared.
        held = (f for f in findings if f.path in self.answer.fields)
        kept = (f for f in held if not f.path.endswith(("@names", WITHIN)))
        return list(filter(None, map(self._allowing_for_error, kept)))

    def _allowing_for_error(self, finding: Finding) -> Finding | None:
        """The finding on a field that the route may only have estimated. None if it cannot tell."""
        if (within := self.answer.fields.get(finding.path + WITHIN)) is None:
            return finding
        low, high, margin = within
        ours, estimate = finding.ours, finding.theirs
        precision: Any = self.call.arguments.get("precision", 0.0)
        own = 1 + _STANDARD_ERRORS * precision
        if not (isinstance(ours, float) and low / own <= ours <= high * own + SMALLEST):
            return finding._replace(verdict="differs", departure=None)
        is_near = abs(ours - estimate) <= (margin + own - 1) * max(ours, estimate)
        if (margin <= _WIDEST_MARGIN and is_near) or high < SMALLEST:
            return finding._replace(verdict="agrees", departure=None)
        return None

    def follow(
        self, ours: Answer, findings: list[Finding], wanted: Callable[[str], bool]
    ) -> list[Finding]:
        """Take the route of each wanted field that departs, until no other departure shows."""
        while True:
            departing = (f for f in findings if wanted(f.path) and not f.is_own_words)
            keys = dict.fromkeys(f.departure.key for f in departing if f.departure)
            if not (new := [key for key in keys if key not in self.met]):
                return findings
            for key in new:
                if key not in self.met:
                    self.take(key, ours)
            findings = self.findings(ours)


def noting_stream(text: str) -> str:
    """R source that assigns this to `res`, and first keeps the random state for a route."""
    return f"res <- {{.stream <- globalenv()$.Random.seed; {text}}}"


def _opening_lines(call: Call, theirs: Answer) -> list[str]:
    """The data and `CALL`. The call itself runs only if R has answered it before."""
    lines = repeating_lines(call, None)
    place = max(index for index, line in enumerate(lines) if line.startswith("res <- "))
    text = lines[place].removeprefix("res <- ")
    lines[place] = noting_stream(text if theirs.error is None else "NULL")
    return [route_functions(), *lines, f"CALL <- quote({text})"]


def users_r(call: Call, ours: Answer, theirs: Answer, seconds: float | None) -> Oracle:
    """An oracle that asks the user's R, and gives no answer once the time has run out."""
    deadline = time.monotonic() + (SECONDS if seconds is None else seconds)
    taken: list[str] = []
    names = ours.fields.get("res$data.name", [])[:1]
    closing = [f"res$data.name <- {r_string(name)}" for name in names]

    def oracle(key: str) -> Answer:
        route, left = route_of(call.function, key), deadline - time.monotonic()
        if not route or left <= 0 or call.function not in FUNCTIONS:
            return _NO_ANSWER
        try:
            # R forgets one source before the next, so each repeats the routes before it.
            source = "\n".join([*_opening_lines(call, theirs), *taken, route, *closing])
            answer = session.ask(source, left)
        except (TypeError, ValueError, RUnavailable):  # no literal for an argument, or no R
            return _NO_ANSWER
        if answer.error is None:
            taken.append(route)
        elif answer.error.startswith(CRASHED) or "time limit" in answer.error:
            return _NO_ANSWER
        return answer

    return oracle
