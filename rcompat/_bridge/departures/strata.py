"""Where `mantelhaen_test` and `breslow_day_test` depart from R."""

import math
from typing import Any

import numpy as np

from rcompat._bridge.answer import Answer, answer_of
from rcompat._bridge.departures.epitools import overflows
from rcompat._bridge.inputs import cells_in
from rcompat._bridge.rules import PRINTOUT, REFUSES, Departure
from rcompat._rcode.call import Call
from rcompat._strata.breslow_day import breslow_day_test


def _overflows(call: Call, answer: Answer) -> bool:
    stops_at_na = "missing value where" in (answer.error or "") and not call.arguments.get("exact")
    return stops_at_na or overflows(call, answer)


def _gives_up(call: Call, answer: Answer) -> bool:
    signs = ("not of opposite sign", "time limit", "cannot allocate")
    return any(sign in (answer.error or "") for sign in signs)


def _has_nothing_to_fit(call: Call, answer: Answer) -> bool:
    """A stratum has an empty row or column, or the common odds ratio is 0 or infinite."""
    a, b, c, d = cells_in(call)
    filled = all(margin.all() for margin in (a + b, c + d, a + c, b + d))
    return not (filled and ("OR" in call.arguments or ((a * d).any() and (b * c).any())))


def _is_nearly_right(call: Call, answer: Answer) -> bool:
    """Whether the roots of the two statistics are as near as DescTools' fitted counts allow."""
    arguments: Any = call.arguments
    ours = answer_of(lambda: breslow_day_test(**arguments), printed=False)
    both = [side.fields.get("res$statistic", [math.nan])[0] for side in (ours, answer)]
    cells = cells_in(call)
    # The first cells in standard deviations: an error in their seventh digit moves the root so far.
    reach = 1e-7 * math.sqrt((cells.a**2 / (np.array(cells) + 0.5)).sum())
    roots = (math.sqrt(abs(value)) for value in both)
    return math.isclose(*roots, rel_tol=1e-3, abs_tol=max(1e-2, reach))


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
    Departure(
        "breslow-day-empty-line",
        "breslow_day_test",
        rf"statistic$|parameter$|p\.value$|^({PRINTOUT}|{REFUSES})$",
        "DescTools stops or miscounts if a stratum has an empty row or column; rcompat "
        "leaves that stratum out.",
        _has_nothing_to_fit,
    ),
    Departure(
        "breslow-day-digits",
        "breslow_day_test",
        rf"statistic$|p\.value$|^{PRINTOUT}$",
        "DescTools finds its fitted counts to about eight digits, which leaves fewer in the "
        "statistic; rcompat keeps them all.",
        _is_nearly_right,
    ),
]
