"""Quantiles that confidence intervals need, one at a time."""

import math
from bisect import bisect_left
from typing import Any

import numpy as np

from rcompat._numerics.distributions import binomial, gamma, noncentral_chisq
from rcompat._numerics.distributions.inversion import cornish_fisher
from rcompat._numerics.roots import EPSILON

# R's qbinom lets a tail fall this far short of p, so that rounding does not cost a count.
BINOMIAL_ALLOWANCE = 8 * EPSILON
# Past this many trials, SciPy's inverse loses last digits, and not the same on every platform.
_MOST_UNPOLISHED = 1e4


def normal_quantile(p: float) -> float:
    """By Wichura's AS 241, which R uses too."""
    from statistics import NormalDist

    return NormalDist().inv_cdf(p) if p < 1 else math.inf


def normal_critical(conf_level: float) -> float:
    """The z of a two-sided interval."""
    return normal_quantile(1 - (1 - conf_level) / 2)


def binomial_quantile(p: float, size: int, prob: float) -> float:
    """The least count whose distribution function reaches p, with R's allowance for rounding."""
    from scipy.special import betaincc

    if prob == 0 or prob == 1 or p == 1:
        return float(size) if prob else 0.0

    def at_most(k: int) -> float:
        if size <= binomial.MODERATE_SIZE:
            return float(betaincc(k + 1, size - k, prob))
        return math.exp(binomial.log_tail(float(k), float(size), prob, False))

    return float(bisect_left(range(size), p * (1 - BINOMIAL_ALLOWANCE), key=at_most))


def binomial_start(z: Any, size: Any, prob: Any) -> Any:
    """Where a search for the quantile with normal deviate z starts. Takes floats or arrays."""
    return cornish_fisher(z, size * prob, np.sqrt(size * prob * (1 - prob)), 1 - 2 * prob)


def _by_newton(p: float, k: float, n: float, alpha: float, upper: bool) -> float:
    """The p at which a binomial tail is `alpha`, by Newton's steps in the log odds."""
    for _ in range(100):
        if not 0 < p < 1:
            break
        log_tail = binomial.log_tail(k, n, p, upper)
        change = (math.log(alpha) - log_tail) * math.exp(
            log_tail - binomial.log_tail_slope(k, n, p)
        )
        growth = math.expm1(max(-1.0, min(change if upper else -change, 1.0)))
        step = p * (1 - p) * growth / (1 + p * growth)
        p += step
        if abs(step) <= 1e-14 * p:
            break
    return p


def _polished(p: float, k: float, n: float, alpha: float, upper: bool) -> float:
    """SciPy's inverse, the first guess, can be off by a factor of 2 for a large n."""
    if n <= _MOST_UNPOLISHED or k < 0 or k % 1 or n % 1 or alpha == 1:
        return p
    return _by_newton((k + 0.5) / n if math.isnan(p) else p, k, n, alpha, upper)


def _from_wilson(x: float, n: float, alpha: float, is_lower: bool) -> float:
    """An exact limit, starting from Wilson's with a continuity correction."""
    z = normal_quantile(alpha) if is_lower else -normal_quantile(alpha)
    moved = x - 0.5 if is_lower else x + 0.5
    start = (moved + z * z / 2 + z * math.sqrt(moved * (n - moved) / n + z * z / 4)) / (n + z * z)
    return _by_newton(start, x - 1 if is_lower else x, n, alpha, is_lower)


def clopper_pearson_of_test(x: float, n: float, alpha: float) -> tuple[float, float]:
    """The same limits as `clopper_pearson`, for a test that needs only one pair of them.

    SciPy finds them faster, but takes as long to import as a thousand of these take to run.
    """
    if x % 1 or n % 1 or n > binomial.MODERATE_SIZE or not 1e-6 <= alpha <= 0.5:
        return clopper_pearson(x, n, alpha)
    x, n = float(x), float(n)
    lower = _from_wilson(x, n, alpha, True) if x > 0 else 0.0
    return lower, _from_wilson(x, n, alpha, False) if x < n else 1.0


def clopper_pearson(x: float, n: float, alpha: float) -> tuple[float, float]:
    """Exact limits of a proportion, each with tail `alpha`. Biometrika 26 (1934), 404–413."""
    from scipy.special import betainccinv, betaincinv

    lower, upper = 0.0, 1.0
    if x > 0:
        lower = _polished(float(betaincinv(x, n - x + 1, alpha)), x - 1, n, alpha, True)
    if x < n:
        upper = _polished(float(betainccinv(x + 1, n - x, alpha)), x, n, alpha, False)
    return lower, upper


def odds_limits(x: float, n: float, alpha: float) -> tuple[float, float]:
    """Exact limits of the odds, as p / (1 - p) like R's, until that keeps under eight digits."""
    # R asks for the upper limit at 1 - alpha, whose rounding can show in the printed digits.
    rounded = 1 - (1 - alpha) if alpha > 1e-8 else alpha
    shares = np.array([clopper_pearson(x, n, alpha)[0], clopper_pearson(x, n, rounded)[1]])
    others = 1 - shares
    if others[0 if x == n else 1] < 1e-8:
        others = np.array(clopper_pearson(n - x, n, alpha))[::-1]
    with np.errstate(divide="ignore"):
        lower, upper = shares / others
    return lower, upper


def _gamma_quantile(alpha: float, shape: float, upper: bool) -> float:
    from scipy.special import gammainccinv, gammaincinv

    if shape <= gamma.MODERATE_SHAPE or 1e-4 < alpha < 1 - 1e-4 or alpha == 1:
        return float((gammainccinv if upper else gammaincinv)(shape, alpha))
    log_p, df, ncp = np.array([[math.log(alpha)], [2.0 * shape], [0.0]])
    with np.errstate(all="ignore"):
        return float(noncentral_chisq.quantile(log_p, df, ncp, upper)[0]) / 2


def garwood(x: float, alpha: float) -> tuple[float, float]:
    """Exact limits of a Poisson mean, each with tail `alpha`. Biometrika 28 (1936), 437–442."""
    return _gamma_quantile(alpha, x, False) if x > 0 else 0.0, _gamma_quantile(alpha, x + 1, True)
