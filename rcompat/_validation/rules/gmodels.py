"""Where `CrossTable` departs from gmodels."""

import re

from rcompat._calls import Call
from rcompat._validation.answers.answer import Answer
from rcompat._validation.rules.kinds import PRINTOUT, REFUSES, Departure, Rules, by, stops_with
from rcompat._validation.rules.shared import search_tie
from rcompat._validation.rules.stats import fisher as fisher_departures


def _is_spss(call: Call, answer: Answer) -> bool:
    return str(call.arguments.get("format")).startswith("SP")


RULES: Rules = {
    "CrossTable": (
        Departure(
            "crosstable-spss",
            "^res",
            "In the format SPSS, gmodels returns nothing, so only the printout is compared; "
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
            "crosstable-overflows",
            f"^{PRINTOUT}$",
            "gmodels prints a count past 2**31 as NA; rcompat prints the count.",
            lambda call, answer: bool(
                re.search(r"^ *Column Total \|.* NA +\| $", answer.printed, re.M)
            ),
            route=by("cross_table_right"),
        ),
        search_tie(r"\$fisher\.\w+\$(estimate|conf\.int)$"),
        fisher_departures.GIVES_UP,
        fisher_departures.NETWORK_FAILS,
    ),
}
