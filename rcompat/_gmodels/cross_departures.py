"""Where `CrossTable` departs from gmodels."""

import re

from rcompat._calls import PRINTOUT, REFUSES, Answer, Call, Departure, stops_with
from rcompat._stats.parts import fisher_departures
from rcompat._stats.parts.search_ties import search_tie


def _is_spss(call: Call, answer: Answer) -> bool:
    return str(call.arguments.get("format")).startswith("SP")


RULES = (
    Departure(
        "crosstable-spss",
        "^res",
        "In the format SPSS, gmodels returns nothing, so only the printout is compared; rcompat "
        "returns the same fields as in the format SAS.",
        _is_spss,
    ),
    Departure(
        "crosstable-stops",
        f"^{REFUSES}$",
        "gmodels stops on a level that is NA, on a one-way table, on a single cell, and on the "
        "residuals of a single row or column; rcompat prints the table.",
        stops_with(
            "invalid 'times'", "subscript out of bounds", "number of dimensions", "2 elements"
        ),
    ),
    Departure(
        "crosstable-overflows",
        f"^{PRINTOUT}$",
        "gmodels prints a count past 2**31 as NA; rcompat prints the count.",
        lambda call, answer: bool(
            re.search(r"^ *Column Total \|.* NA +\| $", answer.printed, re.M)
        ),
    ),
    search_tie(r"\$fisher\.\w+\$(estimate|conf\.int)$"),
    fisher_departures.GIVES_UP,
    fisher_departures.NETWORK_FAILS,
)
