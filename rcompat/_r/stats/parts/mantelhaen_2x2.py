"""The two forms of `mantelhaen_test` for 2×2 strata, as the fields of their results."""

import math
from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._adapters.doubles import cell_name
from rcompat._input.shapes.strata import cell_columns
from rcompat._numerics.conditional import common_odds
from rcompat._numerics.conditional.common_odds import Inference
from rcompat._numerics.conditional.convolution import Cells
from rcompat._numerics.distributions.quantiles import normal_quantile
from rcompat._numerics.large_sample import chi_squared, stratified, wald
from rcompat._results import ConfInt, Number, quirk_message, warn_of_quirks
from rcompat._tables import Table, values_of
from rcompat._warnings import InputWarning, warn

_ROOTS = ("the common odds ratio", "its lower confidence limit", "its upper confidence limit")


def _odds_ratio_fields(found: Inference, alternative: str, conf_level: float) -> dict[str, Any]:
    return {
        "p.value": found.p_value,
        "conf.int": ConfInt(found.lower, found.upper, conf_level),
        "estimate": Number(found.estimate, "common odds ratio"),
        "null.value": Number(1, "common odds ratio"),
        "alternative": alternative,
    }


def _normal_p_value(statistic: float, excess: float, alternative: str) -> float:
    both_tails = chi_squared.upper_tail(statistic, 1)
    if alternative == "two.sided":
        return both_tails
    return both_tails / 2 if (excess > 0) == (alternative == "greater") else 1 - both_tails / 2


def _normal_limits(
    estimate: float, variance: float, alternative: str, conf_level: float
) -> tuple[float, float]:
    both = alternative == "two.sided"
    z = -normal_quantile((1 - conf_level) / 2) if both else normal_quantile(conf_level)
    with np.errstate(all="ignore"):
        lower, upper = wald.ratio_limits(np.float64(estimate), variance, z)
    return 0.0 if alternative == "less" else lower, math.inf if alternative == "greater" else upper


def _warn_of_undefined(estimate: float) -> None:
    if math.isnan(estimate):
        warn(InputWarning, "every stratum has an empty row or column, so the test is undefined")
    elif estimate in (0, math.inf):
        cells = "x[0, 1] or x[1, 0]" if estimate else "x[0, 0] or x[1, 1]"
        warn(
            InputWarning,
            f"every stratum has a zero in {cells}, so the common odds ratio is {estimate:g} and "
            "its limits are undefined; exact=True gives limits",
        )


def large_sample(
    table: Table, alternative: str, correct: bool, conf_level: float
) -> dict[str, Any]:
    a, b, c, d = cell_columns(table)
    excess = stratified.cmh_excess(a, b, c, d)
    statistic = stratified.cmh_statistic(a, b, c, d, correct)
    estimate, variance = stratified.mh_odds_ratio(a, b, c, d)
    _warn_of_undefined(estimate)
    limits = _normal_limits(estimate, variance, alternative, conf_level)
    found = Inference(_normal_p_value(statistic, excess, alternative), estimate, *limits)
    corrected = "with" if stratified.cmh_correction(excess, correct) else "without"
    return {
        "statistic": Number(statistic, "Mantel-Haenszel X-squared"),
        "parameter": Number(1, "df"),
        **_odds_ratio_fields(found, alternative, conf_level),
        "method": f"Mantel-Haenszel chi-squared test {corrected} continuity correction",
    }


def _whole_strata(table: Table) -> list[Cells]:
    if len(fractional := np.argwhere(values_of(table) % 1)):
        index = tuple(fractional[0])
        raise ValueError(
            f"{cell_name('x', index)} is {float(values_of(table)[index])}, but exact=True needs "
            "whole counts; round them, or use exact=False"
        )
    return [(a, b, c, d) for a, b, c, d in cell_columns(table).T.astype(np.int64).tolist()]


def _conditional(strata: list[Cells], conf_level: float, side: int, quirks: bool) -> Inference:
    loose = common_odds.inference_as_r(strata, conf_level, side) if quirks else None
    if loose is None:
        return common_odds.inference(strata, conf_level, side)
    if common_odds.may_be_far_off(loose):
        right = common_odds.inference(strata, conf_level, side)
        warn_of_quirks(*map(quirk_message, _ROOTS, loose[1:], right[1:]))
    return loose


def exact(table: Table, alternative: str, conf_level: float, quirks: bool) -> dict[str, Any]:
    strata = _whole_strata(table)
    try:
        found = _conditional(strata, conf_level, _arguments.ALTERNATIVES.index(alternative), quirks)
    except common_odds.TooWide:
        raise ValueError(
            "x is too large for exact=True: the sum of its first cells has a standard deviation "
            f"over {common_odds.WIDEST:,}. At this size exact=False is as good"
        ) from None
    return {
        "statistic": Number(sum(cells[0] for cells in strata), "S"),
        **_odds_ratio_fields(found, alternative, conf_level),
        "method": "Exact conditional test of independence in 2 x 2 x k tables",
    }
