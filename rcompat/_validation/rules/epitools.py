"""Where the functions of epitools depart from R, and their looser tolerances."""

import warnings
from typing import Any

import numpy as np

from rcompat._calls import Call
from rcompat._numerics.roots import UNIROOT_TOLERANCE
from rcompat._r.epitools import rate_ratio_limits as limits
from rcompat._r.epitools.person_time import read_rates
from rcompat._r.epitools.rate_report import pairs_of
from rcompat._validation.answers.answer import Answer, Values
from rcompat._validation.rules.kinds import (
    PRINTOUT,
    REFUSES,
    Departure,
    Rules,
    Tolerance,
    by,
    overflows,
    stops_with,
)
from rcompat._validation.rules.shared import is_another_build, search_tie

MID_P_GIVES_UP = Departure(
    "mid-p-gives-up",
    REFUSES,
    "epitools stops unless the mid-P estimate is below 1000 and the upper limit above 0.001, "
    "and so at any zero cell; rcompat gives the true roots, and 0 or infinity at the ends.",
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
)


def _may_tie(call: Call) -> bool:
    return is_another_build(call) and str(call.arguments.get("method", "m")).startswith(("m", "f"))


SEARCH_TIE = search_tie(r"\$measure$", _may_tie)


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


HUGE_ROWS = Departure(
    "bootstrap-huge-rows",
    rf"\$(measure|tab)$|{PRINTOUT}",
    "In rows of over about 50 million, R's rbinom accepts draws that its published method "
    "rejects; rcompat rejects them, so its resamples are others.",
    _resamples_huge_rows,
)


def _tie_allowance(call: Call, values: Values) -> Any:
    given: Any = {"y": None, "conf_level": 0.95, "rev": "neither"} | call.arguments
    if not is_another_build(call):
        return 0.0
    with warnings.catch_warnings(action="ignore"):
        rates = read_rates(given["x"], given["y"], "xy", given["conf_level"], given["rev"], 0, 1)
    pairs = (pair for pair in pairs_of(rates) if pair.is_whole)
    if not any(limits.search_ties(pair, rates.conf_level) for pair in pairs):
        return 0.0
    return 4 * UNIROOT_TOLERANCE * np.nan_to_num(np.array(values, dtype=float), posinf=0)


RATE_TIE = Tolerance(
    r"\$measure$",
    "Builds of R differ from each other where the search for a mid-P limit of a rate ratio meets "
    "a tie. The search's own tolerance is then allowed: 5e-4 of the ratio.",
    "5.6e-6 relative",
    cap=1e-4,
    allowance=_tie_allowance,
)


RULES: Rules = {
    "oddsratio": (MID_P_GIVES_UP, OVERFLOWS, SEARCH_TIE),
    "oddsratio_midp": (MID_P_GIVES_UP, SEARCH_TIE),
    "oddsratio_fisher": (SEARCH_TIE,),
    "oddsratio_small": (OVERFLOWS,),
    "oddsratio_wald": (OVERFLOWS,),
    "riskratio": (HUGE_ROWS,),
    "riskratio_boot": (HUGE_ROWS,),
    "rateratio": (RATE_TIE,),
    "rateratio_midp": (RATE_TIE,),
    "epitab": (MID_P_GIVES_UP, OVERFLOWS, HUGE_ROWS, _NEEDS_COLUMN_LABELS),
}
