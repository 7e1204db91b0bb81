"""Where `mantelhaen_test` departs from R."""

import math

import numpy as np

from rcompat._calls import Call
from rcompat._validation.answers.answer import Answer, Values
from rcompat._validation.rules.kinds import (
    REFUSES,
    Departure,
    Rules,
    Tolerance,
    by,
    overflows,
    stops_with,
)
from rcompat._validation.rules.shared import is_another_build, is_missing, search_tie


def _overflows(call: Call, answer: Answer) -> bool:
    stops_at_na = "missing value where" in (answer.error or "") and not call.arguments.get("exact")
    return stops_at_na or overflows(call, answer)


_OVERFLOWS = Departure(
    "mantelhaen-overflows",
    ".",
    "R multiplies integer counts in 32 bits, and gives NA or stops; rcompat gives what R "
    "gives for doubles.",
    _overflows,
    route=by("in_doubles"),
    cells=is_missing,
)


_GIVES_UP = Departure(
    "mantelhaen-gives-up",
    REFUSES,
    "With exact = TRUE, R stops once the probability of the data underflows, and runs out of "
    "time or memory on large tables.",
    stops_with("not of opposite sign", "time limit", "cannot allocate"),
    route=by("mantelhaen_in_logs"),
)


_ILL_CONDITIONED = Departure(
    "mantelhaen-ill-conditioned",
    REFUSES,
    "R takes the covariance matrix of larger strata as singular when their last row or column "
    "is very rare, and stops.",
    stops_with("singular matrix"),
    route=by("mantelhaen_reordered"),
)


def _error_of_r_solve(call: Call, p_value: Values) -> float:
    shape = np.shape(np.asarray(call.arguments["x"]))
    is_general = len(shape) == 3 and shape[:2] != (2, 2)
    return -1e-10 * p_value[0] * math.log(p_value[0]) if is_general and p_value[0] > 0 else 0.0


_TINY_P_VALUE = Tolerance(
    r"p\.value$",
    "Strata larger than 2×2 only. R's statistic loses digits if the last level is rare, and a "
    "tiny p-value magnifies that: 1e-10 times -log(p) is allowed.",
    "4e-12 times -log(p)",
    cap=1e-7,
    allowance=_error_of_r_solve,
)


# A tie in this search cannot be told, so only the cap bounds it.
_SEARCH_TIE = search_tie(
    r"\$(estimate|conf\.int)$",
    lambda call, roots: is_another_build() and bool(call.arguments.get("exact")),
)


RULES: Rules = {
    "mantelhaen_test": (_OVERFLOWS, _GIVES_UP, _ILL_CONDITIONED, _TINY_P_VALUE, _SEARCH_TIE),
}
WITHOUT_QUIRKS = {"mantelhaen_test": by("mantelhaen_without_faults")}
