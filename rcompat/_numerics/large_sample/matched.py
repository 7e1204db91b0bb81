"""Measures of matched pairs [[a, b], [c, d]], whose discordant counts are b and c.

Each is an estimate with its limits: NaN where it does not exist. Fleiss, Levin and Paik (2003),
Statistical Methods for Rates and Proportions, chapter 13.
"""

import math

from rcompat._numerics.conditional.last_bit import without_noise
from rcompat._numerics.distributions.count_tests import binomial_p_value
from rcompat._numerics.distributions.quantiles import odds_limits
from rcompat._numerics.large_sample import wald

Interval = tuple[float, float, float]


def _quotient(top: float, bottom: float) -> float:
    return top / bottom if bottom else math.inf if top else math.nan


def _on_log_scale(top: int, bottom: int, discordant: int, z: float) -> Interval:
    if not (top and bottom):
        return _quotient(top, bottom), math.nan, math.nan
    return top / bottom, *wald.ratio_limits(top / bottom, discordant / (top * bottom), z)


def exact_p_value(b: int, c: int) -> float:
    """Twice the smaller binomial tail."""
    if abs(b - c) <= 1:
        return 1.0
    return min(1.0, without_noise(2 * binomial_p_value(min(b, c), b + c, 0.5, "less")))


def exact_odds_ratio(b: int, c: int, conf_level: float) -> Interval:
    """The odds of Clopper and Pearson's limits. Liddell (1983), JECH 37, 82–84."""
    lower, upper = odds_limits(b, b + c, (1 - conf_level) / 2)
    return _quotient(b, c), float(lower), float(upper)


def wald_odds_ratio(b: int, c: int, z: float) -> Interval:
    return _on_log_scale(b, c, b + c, z)


def difference(b: int, c: int, n: int, z: float) -> Interval:
    """The difference of the proportions exposed. Its limits have a continuity correction."""
    margin = (z * math.sqrt(((b + c) * n - (b - c) ** 2) / n) + 1) / n
    return (b - c) / n, (b - c) / n - margin, (b - c) / n + margin


def ratio(a: int, b: int, c: int, z: float) -> Interval:
    """The ratio of the proportions exposed."""
    return _on_log_scale(a + b, a + c, b + c, z)


def relative_difference(b: int, c: int, d: int, z: float) -> Interval:
    """The difference, as a share of the controls who are unexposed."""
    if b + d == 0:
        return -math.inf if c else math.nan, math.nan, math.nan
    estimate = (b - c) / (b + d)
    margin = z * math.sqrt((b + c + d) * (b * c + b * d + c * d) - b * c * d) / (b + d) ** 2
    return estimate, estimate - margin, estimate + margin
