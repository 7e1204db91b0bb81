"""Limits of a proportion from x successes in n trials, with `alpha` shared between two tails.

Unless another paper is named, the formulas are those of Brown, Cai and DasGupta (2001), Statistical
Science 16, 101–133. The counts are NumPy's floats, so that a limit that does not exist is NaN. A
limit may lie outside [0, 1].
"""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from rcompat._numerics.distributions import quantiles
from rcompat._numerics.large_sample.proportions import wilson_limits

Limits: TypeAlias = tuple[float, float]
Method: TypeAlias = Callable[[float, float, float], Limits]


def critical(alpha: float) -> float:
    return quantiles.normal_quantile(1 - alpha / 2)


def around(centre: float, margin: float) -> Limits:
    return centre - margin, centre + margin


def wald(x: float, n: float, alpha: float) -> Limits:
    p = x / n
    return around(p, critical(alpha) * np.sqrt(p * (1 - p) / n))


def corrected_wald(x: float, n: float, alpha: float) -> Limits:
    lower, upper = wald(x, n, alpha)
    return lower - 0.5 / n, upper + 0.5 / n


def wilson_centre(x: float, n: float, alpha: float) -> float:
    square = critical(alpha) ** 2
    return (x + square / 2) / (n + square)


def wilson(x: float, n: float, alpha: float, yates: float = 0.0) -> Limits:
    return wilson_limits(x, n, critical(alpha), yates) if n else (math.nan, math.nan)


def corrected_wilson(x: float, n: float, alpha: float) -> Limits:
    return wilson(x, n, alpha, yates=0.5)


def modified_wilson(x: float, n: float, alpha: float) -> Limits:
    """A count of a few successes, or of a few failures, gets the one-sided Poisson bound."""
    lower, upper = wilson(x, n, alpha)
    few = (1, 2) if n <= 50 else (1, 2, 3)
    if x in few:
        lower = quantiles.garwood(x, alpha)[0] / n
    if n - x in few:
        upper = 1 - quantiles.garwood(n - x, alpha)[0] / n
    return lower, upper


def agresti_coull(x: float, n: float, alpha: float) -> Limits:
    square = critical(alpha) ** 2
    return wald(x + square / 2, n + square, alpha)


def clopper_pearson(x: float, n: float, alpha: float) -> Limits:
    return quantiles.clopper_pearson(x, n, alpha / 2)


def jeffreys(x: float, n: float, alpha: float) -> Limits:
    from scipy.special import betainccinv, betaincinv

    lower = betaincinv(x + 0.5, n - x + 0.5, alpha / 2) if x > 0 else 0.0
    return lower, betainccinv(x + 0.5, n - x + 0.5, alpha / 2) if x < n else 1.0


def modified_jeffreys(x: float, n: float, alpha: float) -> Limits:
    if x in (0, n):
        return clopper_pearson(x, n, alpha)
    lower, upper = jeffreys(x, n, alpha)
    return 0.0 if x == 1 else lower, 1.0 if x == n - 1 else upper


def anscombe_centre(x: float, n: float, alpha: float) -> float:
    return (x + 0.375) / (n + 0.75)


def arcsine_angles(x: float, n: float, alpha: float) -> Limits:
    centre = np.arcsin(np.sqrt(anscombe_centre(x, n, alpha)))
    return around(centre, critical(alpha) / (2 * np.sqrt(n)))


def arcsine(x: float, n: float, alpha: float) -> Limits:
    lower, upper = np.sin(np.clip(arcsine_angles(x, n, alpha), 0, math.pi / 2)) ** 2
    return lower, upper


def logit(x: float, n: float, alpha: float) -> Limits:
    margin = critical(alpha) * np.sqrt(n / (x * (n - x)))
    odds = np.exp(around(np.log(x / (n - x)), margin))
    lower, upper = odds / (1 + odds)
    return lower, upper


def pratt_quantile(a: float, b: float, n: float, z: float) -> float:
    """The quantile of the beta distribution (a, b) at the normal deviate z, where a + b = n + 1.

    Pratt (1968), JASA 63, 1457–1483, in the form of Blyth (1986), JASA 81, 843–855.
    """
    above = 81 * a * b - 9 * n - 8 - 3 * z * np.sqrt(9 * a * b * (9 * n + 5 - z * z) + n + 1)
    below = 81 * a * a - 9 * a * (2 + z * z) + 1
    return float(1 / (1 + (a / b) ** 2 * (above / below) ** 3))


def pratt(x: float, n: float, alpha: float) -> Limits:
    """Pratt's approximation to the exact limits, except for those that have a closed form."""
    lower, upper = clopper_pearson(x, n, alpha)
    if 1 < x < n:
        lower = pratt_quantile(x, n - x + 1, n, -critical(alpha))
    if 0 < x < n - 1:
        upper = pratt_quantile(x + 1, n - x, n, critical(alpha))
    return lower, upper
