"""Ratios with normal limits on the log scale. Jewell (2004), Statistics for Epidemiology, ch. 7.

The cells are NumPy's floats, so a zero gives R's NaN or infinity.
"""

from collections.abc import Callable

import numpy as np

from rcompat._numerics.distributions.quantiles import normal_quantile
from rcompat._numerics.large_sample import wald
from rcompat._r.epitools.exposure_levels import Study

Interval = tuple[float, float, float]
# From the cells: the estimate, the ratio on which its limits are centred, and the log's variance.
_Formula = Callable[[float, float, float, float], tuple[float, float, float]]


def odds_ratio(a: float, b: float, c: float, d: float) -> tuple[float, float, float]:
    ratio = a * d / (b * c)
    return ratio, ratio, wald.log_odds_ratio_variance(a, b, c, d)


def small_odds_ratio(a: float, b: float, c: float, d: float) -> tuple[float, float, float]:
    _, centre, variance = odds_ratio(a + 0.5, b + 0.5, c + 0.5, d + 0.5)
    return a * d / ((b + 1) * (c + 1)), centre, variance


def risk_ratio(a: float, b: float, c: float, d: float) -> tuple[float, float, float]:
    ratio = (d / (c + d)) / (b / (a + b))
    return ratio, ratio, wald.log_risk_ratio_variance(d, c, b, a)


def small_risk_ratio(a: float, b: float, c: float, d: float) -> tuple[float, float, float]:
    ratio = (d / (c + d)) / ((b + 1) / (a + b + 1))
    return ratio, ratio, risk_ratio(a, b, c, d)[2]


def intervals(formula: _Formula, study: Study) -> list[Interval]:
    """The estimate and limits of each row against the reference."""
    z, rows = normal_quantile((1 + study.conf_level) / 2), []
    with np.errstate(all="ignore"):
        for cells in study.cells():
            estimate, centre, variance = formula(*cells)
            rows.append((estimate, *wald.ratio_limits(centre, variance, z)))
    return rows
