"""Where `CMHtest` departs from vcdExtra."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from rcompat._calls import Call
from rcompat._tables import Table, titles_of
from rcompat._validation.answers.answer import Answer, Values
from rcompat._validation.rules.kinds import (
    PRINTOUT,
    REFUSES,
    Departure,
    Rules,
    Tolerance,
    stops_with,
)
from rcompat._validation.rules.shared import LONG_NUMBERS


def _takes_other_strata(call: Call, answer: Answer) -> bool:
    """Whether the strata are not the last dimensions, or R has tested other variables."""
    x, strata = call.arguments.get("x"), call.arguments.get("strata")
    if not isinstance(x, Table) or x.ndim < 3:
        return False
    if isinstance(strata, list | tuple):
        return sorted(strata) != list(range(3, x.ndim + 1))
    theirs = next((names for path, names in answer.fields.items() if path.endswith("$names")), [])
    is_other = bool(theirs and titles_of(x) and tuple(theirs) != titles_of(x)[:2])
    return is_other or stops_with("non-conformable", "missing value where")(call, answer)


def _lacks_overall(call: Call, answer: Answer) -> bool:
    """Whether R has stopped for want of scores, or has no p-value over all strata."""
    arguments: dict[str, Any] = call.arguments
    if not arguments.get("overall"):
        return False
    if answer.error is not None:
        return any(arguments.get(name, "") is None for name in ("rscores", "cscores"))
    return math.isnan(answer.fields.get("res$ALL$table", [0.0])[-1])


def _statistics(answer: Answer) -> Iterator[float]:
    for path, cells in answer.fields.items():
        if path.endswith("$table"):
            yield from cells[: len(cells) // 3]


def _lost_digits(call: Call, values: Values) -> Any:
    """A statistic near 0 is the square of a difference, and loses more than the other cells."""
    x = call.arguments.get("x")
    sizes, total = np.abs(np.nan_to_num(values)), x.sum() if isinstance(x, Table) else 0
    gaps, tests = 1e-12 * total * sizes, len(values) // 3
    gaps[:tests] += 1e-15 * total * np.sqrt(sizes[:tests])
    return gaps


RULES: Rules = {
    "CMHtest": (
        Departure(
            "cmh-strata",
            "",
            "Unless the strata are the last dimensions, vcdExtra stops or stratifies by another "
            "variable; rcompat takes those that were named.",
            _takes_other_strata,
            route="res <- cmh_right(CALL, x)",
            needs_witness=True,
        ),
        Departure(
            "cmh-overall",
            rf"\$ALL\$table$|^({PRINTOUT}|{REFUSES})$",
            "Over all strata, vcdExtra stops if a set of scores is NULL, and gives no p-value for "
            "a single type of test.",
            _lacks_overall,
            route="res <- cmh_right(CALL, x)",
        ),
        Departure(
            "cmh-noise",
            rf"\$table$|^{PRINTOUT}$",
            "Where a statistic is exactly 0, vcdExtra gives rounding error; rcompat gives 0.",
            lambda call, answer: any(0 < abs(value) < 1e-8 for value in _statistics(answer)),
            route="res <- cmh_right(CALL, x)",
            cells=lambda call, cells: [abs(value) < 1e-8 for value in cells[: len(cells) // 3]] * 3,
        ),
        Departure(
            "cmh-no-subjects",
            f"^{REFUSES}$",
            "For a table of fewer than two subjects, vcdExtra returns NULL; rcompat refuses it.",
            lambda call, answer: answer.fields.get("res") == [],
            route='if (sum(x) < 2) stop("too few subjects")',
        ),
        Tolerance(
            r"\$table$",
            "vcdExtra does not centre its scores, which costs digits in a large, lopsided table. "
            "A relative error of 1e-12 times the total count is allowed, and a little more "
            "in a statistic near 0.",
            "3e-13 times the total; 1.1e-5 in a statistic of 3e-12",
            cap=1e-4,
            allowance=_lost_digits,
        ),
        LONG_NUMBERS,
    ),
}
WITHOUT_QUIRKS = {"CMHtest": "res <- cmh_without_faults(res, CALL, x)"}
