"""The result of `rateratio`: the totals, the ratios and the two tests."""

from typing import Any

import numpy as np

from rcompat._calls import Call
from rcompat._r.epitools import rate_ratio_limits as limits
from rcompat._r.epitools.normal_limits import Interval
from rcompat._r.epitools.person_time import Rates
from rcompat._r.epitools.ratio_result import Method, RatioResult
from rcompat._r.epitools.report import by_level, measure_quirk, with_totals
from rcompat._results import Deferred, quirk_message
from rcompat._tables import Table, labels_of, new_table, titles_of, values_of
from rcompat._text.numbers import NA, as_character
from rcompat._warnings import InputWarning, warn

METHODS = {
    "midp": Method("Median unbiased estimate & mid-p exact CI", "midp.exact"),
    "wald": Method("Unconditional MLE & normal approximation (Wald) CI", "wald"),
}


def pairs_of(rates: Rates) -> list[limits.Pair]:
    reference, *levels = values_of(rates.table).astype(np.float64)
    return [limits.Pair(*level, *reference) for level in levels]


def _intervals(rates: Rates, method: str, quirks: bool) -> list[Interval]:
    with np.errstate(all="ignore"):
        if method == "wald":
            return [limits.wald_interval(pair, rates.conf_level) for pair in pairs_of(rates)]
        return [limits.mid_p_interval(pair, rates.conf_level, quirks) for pair in pairs_of(rates)]


def _p_values(rates: Rates, quirks: bool) -> Table:
    with np.errstate(all="ignore"):
        rows = [(NA, NA), *(limits.p_values(pair, quirks) for pair in pairs_of(rates))]
    table = rates.table
    names = (titles_of(table)[0], "two-sided") if titles_of(table) else ("Predictor", "Outcome")
    return new_table(np.array(rows), (labels_of(table)[0], ("midp.exact", "wald")), names)


def _p_value_quirk(given: Table, rates: Rates) -> str:
    tests = zip(
        given.colnames, values_of(given).T, values_of(_p_values(rates, False)).T, strict=True
    )
    return "\n".join(filter(None, (quirk_message(*test) for test in tests)))


def _check_cases(rates: Rates, method: str) -> None:
    if not all(pair.is_whole for pair in pairs_of(rates)):
        cause = "the cases, which are the first column of x, are not whole numbers"
        if method == "midp":
            raise ValueError(f'{cause}, so there are no mid-P limits; use method="wald"')
        warn(InputWarning, f"{cause}, so the mid-P test is undefined")
    if method == "wald" and not values_of(rates.table)[:, 0].all():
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
