"""Where the tests of proportions and rates depart from R."""

import math

import numpy as np

from rcompat._bridge.answer import Answer
from rcompat._bridge.rules import PRINTOUT, REFUSES, Departure
from rcompat._rcode.call import Call


def _gives_up(call: Call, answer: Answer) -> bool:
    signs = ("cannot allocate", "too long a vector", "time limit", "memory exhausted")
    return any(sign in (answer.error or "") for sign in signs)


def _has_no_statistic(call: Call, answer: Answer) -> bool:
    return any(map(math.isnan, answer.fields.get("res$statistic", [])))


def _trips_over_groups(call: Call, answer: Answer) -> bool:
    """Whether R refuses for a reason that its own handling of the groups has brought about."""
    if call.function == "prop_test":
        return call.arguments.get("p") is None and "'p' must have" in (answer.error or "")
    return "'n' must be positive" in (answer.error or "")


def _has_a_share_near_1(call: Call, answer: Answer) -> bool:
    counts = np.ravel(np.asarray(call.arguments["x"]))
    return len(counts) == 2 and bool(counts[0] > 1e5 * counts[1])


DEPARTURES = [
    Departure(
        "proportions-gives-up",
        "prop_test|pairwise_prop_test",
        REFUSES,
        "R fails if one group alone is complete, or if a one-way table has two zeros; rcompat "
        "gives the answer.",
        _trips_over_groups,
    ),
    Departure(
        "rate-ratio-limits",
        "poisson_test",
        rf"conf\.int$|{PRINTOUT}",
        "R's limits of a huge rate ratio lose their digits in 1 - p; rcompat's keep them.",
        _has_a_share_near_1,
    ),
    Departure(
        "exact-test-gives-up",
        "binom_test|poisson_test",
        REFUSES,
        "R lists every possible count, and runs out of memory or time; rcompat gives the answer.",
        _gives_up,
    ),
    Departure(
        "trend-close-scores",
        "prop_trend_test",
        rf"statistic$|p\.value$|{PRINTOUT}",
        "R takes scores that agree to 7 digits for a constant and gives NA; rcompat does not.",
        _has_no_statistic,
    ),
]
