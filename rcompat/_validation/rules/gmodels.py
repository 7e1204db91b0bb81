"""Where `CrossTable` departs from gmodels."""

import re

from rcompat._calls import Call
from rcompat._validation.answers.answer import Answer
from rcompat._validation.rules.kinds import (
    PRINTOUT,
    REFUSES,
    Departure,
    Rules,
    Tolerance,
    by,
    stops_with,
)
from rcompat._validation.rules.shared import fisher_ties, search_tie
from rcompat._validation.rules.stats import fisher


def _is_spss(call: Call, answer: Answer) -> bool:
    return str(call.arguments.get("format")).startswith("SP")


def _has_residuals_of_one_line(call: Call, answer: Answer) -> bool:
    is_asked = any(call.arguments.get(name) for name in ("resid", "sresid", "asresid"))
    return is_asked and bool(re.search(r"\|\s+-?(Inf|NaN)\s+\|", answer.printed))


def _search_tie(name: str, alternative: str) -> Tolerance:
    return search_tie(
        rf"\$fisher\.{name}\$(estimate|conf\.int)$",
        lambda call, roots: fisher_ties(fisher.counts_in(call).ravel().tolist(), call, alternative),
    )


RULES: Rules = {
    "CrossTable": (
        Departure(
            "crosstable-spss",
            "^res",
            "In the format SPSS, gmodels returns nothing, and only prints; "
            "rcompat returns the same fields as in the format SAS.",
            _is_spss,
            route=by("cross_table_right"),
        ),
        Departure(
            "crosstable-stops",
            f"^{REFUSES}$",
            "gmodels stops on a level that is NA, on a one-way table, on a single cell, and on the "
            "residuals of a single row or column; rcompat prints the table.",
            stops_with(
                "invalid 'times'", "subscript out of bounds", "number of dimensions", "2 elements"
            ),
            route=by("cross_table_right"),
        ),
        Departure(
            "crosstable-stops",
            f"^{PRINTOUT}$",
            "Where gmodels does not stop on the residuals of a single row or column, it prints "
            "rounding error over 0; rcompat leaves them out.",
            _has_residuals_of_one_line,
            route=by("cross_table_right"),
        ),
        Departure(
            "crosstable-overflows",
            f"^{PRINTOUT}$",
            "gmodels prints a count past 2**31 as NA; rcompat prints the count.",
            lambda call, answer: bool(
                re.search(r"^ *Column Total \|.* NA +\| $", answer.printed, re.M)
            ),
            route=by("cross_table_right"),
        ),
        _search_tie("ts", "two.sided"),
        _search_tie("tl", "less"),
        _search_tie("gt", "greater"),
        fisher.GIVES_UP._replace(route=by("cross_table_by_definition")),
        fisher.NETWORK_FAILS._replace(route=by("cross_table_with_room")),
        fisher.NETWORK_ERROR._replace(paths=r"\$fisher\.ts\$p\.value$"),
    ),
}
WITHOUT_QUIRKS = {"CrossTable": by("cross_table_without_faults")}
