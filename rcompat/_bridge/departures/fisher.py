"""Where `fisher_test` departs from R."""

from rcompat._bridge.answer import Answer
from rcompat._bridge.rules import REFUSES, Departure
from rcompat._rcode.call import Call


def _gives_up(call: Call, answer: Answer) -> bool:
    signs = ("too large to be integer", "not of opposite sign", "time limit", "cannot allocate")
    return any(sign in (answer.error or "") for sign in signs)


DEPARTURES = [
    Departure(
        "fisher-gives-up",
        "fisher_test",
        REFUSES,
        "R refuses counts past 2**31 and odds ratios past 4.5e15; rcompat gives the answer.",
        _gives_up,
    ),
]
