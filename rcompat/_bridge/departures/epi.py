"""Where `epi_2by2` departs from epiR."""

from rcompat._bridge.answer import Answer
from rcompat._bridge.rules import REFUSES, Departure
from rcompat._rcode.call import Call

WORDING = Departure(
    "epi-wording",
    "epi_2by2",
    r"massoc\.interp\$text",
    "The sentences that interpret the measures are in rcompat's own words.",
)


def _search_fails(call: Call, answer: Answer) -> bool:
    signs = ("missing value where", "not of opposite sign", "time limit")
    return any(sign in (answer.error or "") for sign in signs)


DEPARTURES = [
    WORDING,
    Departure(
        "epi-cornfield",
        "epi_2by2",
        r"OR\.\w+\.cfield\$",
        "epiR leaves its Cornfield interval empty or NA for most tables; rcompat always gives it.",
    ),
    Departure(
        "epi-search-fails",
        "epi_2by2",
        REFUSES,
        "epiR stops when a search for a limit meets NaN; rcompat gives that limit's true root.",
        _search_fails,
    ),
]
