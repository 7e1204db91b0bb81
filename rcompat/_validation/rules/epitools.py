"""Where the ratios of odds, risks and rates depart from epitools."""

import warnings
from typing import Any

import numpy as np

from rcompat._calls import Call
from rcompat._r.epitools import rate_ratio_limits as limits
from rcompat._r.epitools.exposure_levels import read_study
from rcompat._r.epitools.person_time import read_rates
from rcompat._r.epitools.rate_report import pairs_of
from rcompat._validation.answers.answer import Answer, Values
from rcompat._validation.rules.kinds import (
    PRINTOUT,
    REFUSES,
    Departure,
    Rules,
    by,
    overflows,
    stops_with,
)
from rcompat._validation.rules.shared import fisher_ties, is_another_build, is_missing, search_tie

MID_P_GIVES_UP = Departure(
    "mid-p-gives-up",
    REFUSES,
    "epitools stops unless the mid-P estimate is below 1000 and the upper limit above 0.001, "
    "and so at any zero cell; rcompat solves the same equations, with 0 or infinity at the ends.",
    stops_with("not of opposite sign"),
    route=by("with_mid_p_roots"),
)


OVERFLOWS = Departure(
    "epitools-overflows",
    rf"\$(measure|tab)$|{PRINTOUT}",
    "epitools multiplies integer counts in 32 bits and gets NA; rcompat gives what it gives "
    "for doubles.",
    overflows,
    route=by("in_doubles"),
    cells=is_missing,
)


_NEEDS_COLUMN_LABELS = Departure(
    "epitab-needs-column-labels",
    REFUSES,
    "epitab stops on a table that has labels for its rows but not for its columns; rcompat calls "
    "them col1 and col2.",
    stops_with("length of 'dimnames'"),
    route=by("with_column_labels"),
)


def _resamples_huge_rows(call: Call, answer: Answer) -> bool:
    largest = max(answer.fields.get("res$data") or answer.fields.get("res$tab", [0.0]))
    methods = call.arguments.get("method"), call.arguments.get("riskratio")
    return ("boot" in methods or call.function == "riskratio_boot") and largest > 5e7


def _estimator(call: Call) -> tuple[str, str]:
    """The measure, and the first letter of the method that estimates it."""
    measure, _, method = call.function.partition("_")
    if measure == "epitab":
        begun = str(call.arguments.get("method", "oddsratio"))
        measure = next(m for m in ("oddsratio", "riskratio", "rateratio") if m.startswith(begun))
        return measure, str(call.arguments.get(measure, "wald"))[0]
    return measure, (method or str(call.arguments.get("method", "midp")))[0]


def _tied_levels(call: Call) -> list[bool]:
    """For each level after the first, whether the search for its ratio may meet a tie."""
    given: Any = {"y": None, "conf_level": 0.95, "rev": "neither"} | call.arguments
    x, y, level, rev = (given[name] for name in ("x", "y", "conf_level", "rev"))
    measure, method = _estimator(call)
    with warnings.catch_warnings(action="ignore"):
        if measure == "rateratio":
            pairs = pairs_of(read_rates(x, y, "xy", level, rev, False, True))
            return [method == "m" and p.is_whole and limits.search_ties(p, level) for p in pairs]
        tables = read_study(x, y, level, rev, False, False, True).whole_cells()
    if (measure, method) == ("oddsratio", "f"):
        return [fisher_ties(cells, call) for cells in tables]
    # A tie in the search for a mid-P odds ratio cannot be told, so only the cap bounds it.
    return [(measure, method) == ("oddsratio", "m") and is_another_build() for _ in tables]


def _in_ratio_columns(levels: list[bool], values: Values) -> Any:
    """These levels' cells of a ratio and its limits. In `tab`, the p-value follows those."""
    cells = np.zeros((len(values) // (len(levels) + 1), len(levels) + 1), dtype=bool)
    cells[slice(None) if len(cells) == 3 else slice(-4, -1), 1:] = levels
    return cells.ravel()


def _ties(call: Call, values: Values) -> Any:
    return _in_ratio_columns(_tied_levels(call), values)


def _are_limits(call: Call, values: Values) -> Any:
    levels = [True] * len(_tied_levels(call))
    cells = _in_ratio_columns(levels, values)
    cells[np.flatnonzero(cells)[: len(levels)]] = False
    return cells


HUGE_ROWS = Departure(
    "bootstrap-huge-rows",
    rf"\$(measure|tab)$|{PRINTOUT}",
    "In rows of over about 50 million, R's rbinom accepts draws that its published method "
    "rejects; rcompat rejects them, so its resamples are others.",
    _resamples_huge_rows,
    cells=_are_limits,
)
SEARCH_TIE = search_tie(r"\$(measure|tab)$", _ties)

RULES: Rules = {
    "oddsratio": (MID_P_GIVES_UP, OVERFLOWS, SEARCH_TIE),
    "oddsratio_midp": (MID_P_GIVES_UP, SEARCH_TIE),
    "oddsratio_fisher": (SEARCH_TIE,),
    "oddsratio_small": (OVERFLOWS,),
    "oddsratio_wald": (OVERFLOWS,),
    "riskratio": (HUGE_ROWS,),
    "riskratio_boot": (HUGE_ROWS,),
    "rateratio": (SEARCH_TIE,),
    "rateratio_midp": (SEARCH_TIE,),
    "epitab": (MID_P_GIVES_UP, OVERFLOWS, HUGE_ROWS, _NEEDS_COLUMN_LABELS, SEARCH_TIE),
}
_RATIOS = (
    *("oddsratio", "oddsratio_midp", "oddsratio_fisher", "oddsratio_small", "oddsratio_wald"),
    *("riskratio", "riskratio_wald", "riskratio_small", "riskratio_boot"),
    *("rateratio", "rateratio_midp", "rateratio_wald"),
)
WITHOUT_QUIRKS = {
    **dict.fromkeys(_RATIOS, by("epitools_without_faults")),
    "epitab": by("epitab_without_faults"),
}
