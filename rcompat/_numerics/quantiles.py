"""Quantiles that confidence intervals need."""

import math
from statistics import NormalDist

from rcompat._numerics.roots import EPSILON


def normal_critical(conf_level: float) -> float:
    """The z of a two-sided interval, by Wichura's AS 241, which R uses too."""
    p = 1 - (1 - conf_level) / 2
    return NormalDist().inv_cdf(p) if p < 1 else math.inf


def binomial_quantile(p: float, size: int, prob: float) -> float:
    """The least count whose distribution function reaches p, with R's allowance for rounding."""
    from scipy.special import betaincc

    if prob == 0 or prob == 1 or p == 1:
        return float(size) if prob else 0.0
    below, reached = -1, size
    while reached - below > 1:
        middle = (below + reached) // 2
        if betaincc(middle + 1, size - middle, prob) >= p * (1 - 8 * EPSILON):
            reached = middle
        else:
            below = middle
    return float(reached)


def binomial_quantile_as_r(p: float, size: int, prob: float) -> float:
    """R 4.2's qbinom, which wrongly answers `size` if its search strides past the end.

    It starts from the Cornish–Fisher approximation and, from 4,096 on, strides by a 64th of it.
    """
    right = binomial_quantile(p, size, prob)
    if not (0 < prob < 1 and 0 < p < 1):
        return right
    z, sd = NormalDist().inv_cdf(p), math.sqrt(size * prob * (1 - prob))
    start = round(size * prob + sd * z + (1 - 2 * prob) * (z * z - 1) / 6)
    if not 4096 <= start < right:
        return right
    stride = start // 64
    return float(size) if start + stride * math.ceil((right - start) / stride) >= size else right


def clopper_pearson(x: float, n: float, alpha: float) -> tuple[float, float]:
    """Exact limits of a proportion, each with tail `alpha`. Biometrika 26 (1934), 404–413."""
    from scipy.special import betainccinv, betaincinv

    lower = float(betaincinv(x, n - x + 1, alpha)) if x > 0 else 0.0
    upper = float(betainccinv(x + 1, n - x, alpha)) if x < n else 1.0
    return lower, upper


def garwood(x: float, alpha: float) -> tuple[float, float]:
    """Exact limits of a Poisson mean, each with tail `alpha`. Biometrika 28 (1936), 437–442."""
    from scipy.special import gammainccinv, gammaincinv

    return float(gammaincinv(x, alpha)) if x > 0 else 0.0, float(gammainccinv(x + 1, alpha))
