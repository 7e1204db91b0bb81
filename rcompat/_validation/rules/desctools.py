"""Where `breslow_day_test` and `GTest` depart from DescTools."""

import math
from typing import Any

from rcompat._calls import Call
from rcompat._input.pipeline import read_numbers
from rcompat._input.shapes.strata import cell_columns
from rcompat._numerics.arrays import Floats
from rcompat._r.desctools.breslow_day_test import breslow_day_test
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import answer_of
from rcompat._validation.rules.kinds import PRINTOUT, REFUSES, Departure, Rules, by
from rcompat._validation.rules.shared import STATISTIC_NEAR_ZERO


def _cells_in(call: Call) -> Floats:
    return cell_columns(read_numbers(call.arguments["x"], "x"))


def _has_nothing_to_fit(call: Call, answer: Answer) -> bool:
    """A stratum has an empty row or column, or the common odds ratio is 0 or infinite."""
    a, b, c, d = _cells_in(call)
    filled = all(margin.all() for margin in (a + b, c + d, a + c, b + d))
    return not (filled and ("OR" in call.arguments or ((a * d).any() and (b * c).any())))


def _is_nearly_right(call: Call, answer: Answer) -> bool:
    """Whether the roots of the two statistics are as near as DescTools' fitted counts allow."""
    arguments: Any = call.arguments
    ours = answer_of(lambda: breslow_day_test(**arguments), printed=False)
    both = [side.fields.get("res$statistic", [math.nan])[0] for side in (ours, answer)]
    cells = _cells_in(call)
    # The first cells in standard deviations: an error in their seventh digit moves the root so far.
    reach = 1e-7 * math.sqrt((cells[0] ** 2 / (cells + 0.5)).sum())
    roots = (math.sqrt(abs(value)) for value in both)
    return math.isclose(*roots, rel_tol=1e-3, abs_tol=max(1e-2, reach))


_EMPTY_LINE = Departure(
    "breslow-day-empty-line",
    rf"statistic$|parameter$|p\.value$|^({PRINTOUT}|{REFUSES})$",
    "DescTools stops, gives NaN or counts a degree of freedom for a stratum with an empty row or "
    "column; rcompat leaves that stratum out.",
    _has_nothing_to_fit,
    route=by("breslow_day_by_recipe"),
)


_FEW_DIGITS = Departure(
    "breslow-day-digits",
    rf"statistic$|p\.value$|^{PRINTOUT}$",
    "DescTools finds its fitted counts to about eight digits, which leaves fewer in the "
    "statistic; rcompat keeps them all.",
    _is_nearly_right,
    route=by("breslow_day_by_recipe"),
)


RULES: Rules = {
    "breslow_day_test": (_EMPTY_LINE, _FEW_DIGITS, STATISTIC_NEAR_ZERO),
}
WITHOUT_QUIRKS = {
    "breslow_day_test": "res <- with_upper_tail(breslow_day_by_recipe(CALL, environment()))",
    "GTest": by("g_test_by_definition"),
}
