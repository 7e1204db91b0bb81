"""The result of `rateratio`: the totals, the ratios and the two tests."""

import warnings
from typing import Any

import numpy as np

from rcompat._calls import Call, Tolerance
from rcompat._calls.answer import Values
from rcompat._epitools import rate_ratio_limits as limits
from rcompat._epitools.normal_limits import Interval
from rcompat._epitools.person_time import Rates, read_rates
from rcompat._epitools.ratio_result import Method, RatioResult
from rcompat._epitools.report import by_level, measure_quirk, with_totals
from rcompat._numerics.roots import UNIROOT_TOLERANCE
from rcompat._results import Deferred, quirk_message
from rcompat._stats.parts.search_ties import is_another_build
from rcompat._tables.labelled_array import Table
from rcompat._text.numbers import NA, as_character
from rcompat._warnings import InputWarning, warn

METHODS = {
    "midp": Method("Median unbiased estimate & mid-p exact CI", "midp.exact"),
    "wald": Method("Unconditional MLE & normal approximation (Wald) CI", "wald"),
}


def _pairs(rates: Rates) -> list[limits.Pair]:
    reference, *levels = rates.table._values.astype(np.float64)
    return [limits.Pair(*level, *reference) for level in levels]


def _tie_allowance(call: Call, values: Values) -> Any:
    given: Any = {"y": None, "conf_level": 0.95, "rev": "neither"} | call.arguments
    if not is_another_build(call):
        return 0.0
    with warnings.catch_warnings(action="ignore"):
        rates = read_rates(given["x"], given["y"], "xy", given["conf_level"], given["rev"], 0, 1)
    pairs = (pair for pair in _pairs(rates) if pair.is_whole)
    if not any(limits.search_ties(pair, rates.conf_level) for pair in pairs):
        return 0.0
    return 4 * UNIROOT_TOLERANCE * np.nan_to_num(np.array(values, dtype=float), posinf=0)


SEARCH_TIE = Tolerance(
    r"\$measure$",
    "Builds of R differ from each other where the search for a mid-P limit of a rate ratio meets "
    "a tie. The search's own tolerance is then allowed: 5e-4 of the ratio.",
    "5.6e-6 relative",
    floor=_tie_allowance,
)


def _intervals(rates: Rates, method: str, quirks: bool) -> list[Interval]:
    with np.errstate(all="ignore"):
        if method == "wald":
            return [limits.wald_interval(pair, rates.conf_level) for pair in _pairs(rates)]
        return [limits.mid_p_interval(pair, rates.conf_level, quirks) for pair in _pairs(rates)]


def _p_values(rates: Rates, quirks: bool) -> Table:
    with np.errstate(all="ignore"):
        rows = [(NA, NA), *(limits.p_values(pair, quirks) for pair in _pairs(rates))]
    table = rates.table
    names = (table._names[0], "two-sided") if table._names else ("Predictor", "Outcome")
    return Table._of(np.array(rows), (table._labels[0], ("midp.exact", "wald")), names)


def _p_value_quirk(given: Table, rates: Rates) -> str:
    tests = zip(given.colnames, given._values.T, _p_values(rates, False)._values.T, strict=True)
    return "\n".join(filter(None, (quirk_message(*test) for test in tests)))


def _check_cases(rates: Rates, method: str) -> None:
    if not all(pair.is_whole for pair in _pairs(rates)):
        cause = "the cases, which are the first column of x, are not whole numbers"
        if method == "midp":
            raise ValueError(f'{cause}, so there are no mid-P limits; use method="wald"')
        warn(InputWarning, f"{cause}, so the mid-P test is undefined")
    if method == "wald" and not rates.table._values[:, 0].all():
        warn(InputWarning, "a level of x has no cases, so its Wald limits are undefined")


def rate_ratios(rates: Rates, method: str, call: Call) -> RatioResult:
    _check_cases(rates, method)
    rows, p_values = _intervals(rates, method, rates.quirks), _p_values(rates, rates.quirks)
    title = f"rate ratio with {as_character(100 * rates.conf_level)}% C.I."
    measure = by_level(rates.table, [(1.0, NA, NA), *rows], title, "estimate", "lower", "upper")
    data = with_totals(rates.table)[:, :2]
    fields: dict[str, Any] = {"x": rates.table, "data": data, "measure": measure}
    fields |= {"conf.level": rates.conf_level, "p.value": p_values}
    if not rates.verbose:
        del fields["x"], fields["conf.level"]
    quirks = {
        "measure": Deferred(lambda: measure_quirk(rows, _intervals(rates, method, False))),
        "p.value": Deferred(lambda: _p_value_quirk(p_values, rates)),
    }
    return RatioResult(fields, call, quirks if rates.quirks else {}, METHODS[method])
