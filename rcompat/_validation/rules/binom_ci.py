"""Where `BinomCI` and `BinomDiffCI` depart from DescTools, and their looser tolerances."""

from typing import Any

import numpy as np

from rcompat._calls import Call
from rcompat._numerics.roots import UNIROOT_TOLERANCE
from rcompat._r.desctools.interval_quirks import mid_p_search
from rcompat._r.desctools.recycling import tails_alpha
from rcompat._validation.answers.answer import Values
from rcompat._validation.rules.kinds import (
    PRINTOUT,
    REFUSES,
    Departure,
    Rules,
    Tolerance,
    by,
    stops_with,
)

# The last step of the bisection for Miettinen and Nurminen's limits is at most this long.
_LAST_STEP = 2e-7


def _searches(call: Call) -> Any:
    """For each of the call's methods, whether it is "mn" or "mee"."""
    arguments: Any = call.arguments
    return np.char.startswith(np.atleast_1d(arguments.get("method", "ac")), "m")


def _searched_cells(call: Call, values: Values) -> Any:
    if not isinstance(values[0], float):  # the lines of the printout
        return True
    rows = np.resize(_searches(call), len(values) // 3)
    return np.concatenate([np.zeros_like(rows), rows, rows])


def _mid_p_ties(call: Call, values: Values) -> Any:
    """The search's own tolerance, in the cells of the mid-P limits whose search meets a tie."""
    allowed = np.zeros((3, len(values) // 3))
    given: Any = {"conf_level": 0.95, "sides": "t", "method": "wilson"} | call.arguments
    columns = [np.ravel(given[name], "F") for name in ("x", "n", "conf_level", "sides", "method")]
    for row in range(allowed.shape[1] if given.get("quirks", True) else 0):
        x, n, level, side, method = (column[row % len(column)] for column in columns)
        if method.startswith("mi") and x is not None and 0 <= x <= n > 0:
            alpha = tails_alpha(level, "two.sided" if side.startswith("t") else side)
            ties = [mid_p_search(x, n, alpha, end)[1] for end in (0.0, 1.0)]
            allowed[1:, row] = np.where(ties, UNIROOT_TOLERANCE, 0.0)
    return allowed.ravel()


_GIVES_UP = Departure(
    "binom-ci-gives-up",
    REFUSES,
    "DescTools stops where a search finds no limit, at a missing count, at a one-sided level "
    "under 0.75 for Newcombe's limits, and if rand is the longest argument; rcompat "
    "gives the answer.",
    stops_with("opposite sign", ") is NA", "missing value where", "be in [0.5", "'dimnames' [1]"),
    route=by("intervals_row_by_row"),
)

_FIT_NOISE = Tolerance(
    "^res$",
    "The limits of the methods mee and mn only. DescTools' constrained fit has about ten right "
    "digits, which moves the place where its search stops. 2e-7 is allowed.",
    "2e-7; anything more is the departure binom-diff-fit",
    cap=_LAST_STEP,
    allowance=lambda call, values: _LAST_STEP * _searched_cells(call, values),
    floor=_LAST_STEP,
)
_PAST_ONE = Tolerance(
    "^res$",
    "Where Newcombe's limit is exactly -1 or 1, DescTools adds the root of a rounding error.",
    "4.2e-9",
    cap=1e-7,
    allowance=lambda call, values: 1e-7 * (np.abs(values) > 1),
)
_NEAR_ZERO = Tolerance(
    "^res$",
    "A limit next to 0 is a difference of larger numbers, and keeps their rounding error of 1e-12.",
    "4e-14 absolute",
    cap=1e-6,
    allowance=lambda call, values: 1e-12,
)
_SEARCH_TIE = Tolerance(
    "^res$",
    "Where the search for a mid-P limit meets a tie, rounding error picks its next step.",
    "2.7e-5 relative",
    cap=1e-4,
    allowance=_mid_p_ties,
)
_LOST_FIT = Departure(
    "binom-diff-fit",
    f"^(res|{PRINTOUT})$",
    "Next to a risk of 0 or 1, DescTools' constrained fit keeps few digits, so its search for a "
    "score limit stops elsewhere; rcompat runs the search without that noise.",
    lambda call, answer: bool(_searches(call).any()),
    route=by("intervals_row_by_row"),
    cells=_searched_cells,
)

RULES: Rules = {
    "BinomCI": (_GIVES_UP, _SEARCH_TIE),
    "BinomDiffCI": (_GIVES_UP, _NEAR_ZERO, _FIT_NOISE, _PAST_ONE, _LOST_FIT),
}
WITHOUT_QUIRKS = dict.fromkeys(RULES, by("intervals_by_equations"))
