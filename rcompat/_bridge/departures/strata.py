"""Where `mantelhaen_test` departs from R."""

from rcompat._bridge.answer import Answer
from rcompat._bridge.departures.epitools import overflows
from rcompat._bridge.rules import REFUSES, Departure
from rcompat._rcode.call import Call


def _overflows(call: Call, answer: Answer) -> bool:
    stops_at_na = "missing value where" in (answer.error or "") and not call.arguments.get("exact")
    return stops_at_na or overflows(call, answer)


def _gives_up(call: Call, answer: Answer) -> bool:
    signs = ("not of opposite sign", "time limit", "cannot allocate")
    return any(sign in (answer.error or "") for sign in signs)


DEPARTURES = [
    Departure(
        "mantelhaen-overflows",
        "mantelhaen_test",
        ".",
        "R multiplies integer counts in 32 bits, and gives NA or stops; rcompat gives what R "
        "gives for doubles.",
        _overflows,
    ),
    Departure(
        "mantelhaen-gives-up",
        "mantelhaen_test",
        REFUSES,
        "With exact = TRUE, R stops once the probability of the data underflows, and runs out of "
        "time or memory on large tables; rcompat gives the true roots.",
        _gives_up,
    ),
    Departure(
        "mantelhaen-ill-conditioned",
        "mantelhaen_test",
        REFUSES,
        "R takes the covariance matrix of larger strata as singular when their last row or column "
        "is very rare; rcompat gives the statistic.",
        lambda call, answer: "singular matrix" in (answer.error or ""),
    ),
]
