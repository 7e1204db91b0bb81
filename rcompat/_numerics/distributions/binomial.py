"""The binomial distribution, for up to 2**53 trials and tails of any depth.

SciPy's incomplete beta function serves moderate sizes. Past them it loses digits, and at the
centre of the largest it gives NaN, so the kernels here take over.
"""

import math
from functools import partial

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions import tails
from rcompat._numerics.distributions.tails import Column
from rcompat._numerics.kernel import kernel
from rcompat._numerics.saddlepoint import LOG_TWO_PI, deviance, stirling_error
from rcompat._numerics.sums import multiply

MODERATE_SIZE = 1e5


@kernel
def _gap(x: float, n: float, p: float) -> float:
    """x - n p, free of the product's rounding, which for a huge n is a whole count."""
    mean, lost = multiply(n, 0.0, p)
    return (x - mean) - lost


@kernel
def log_density(x: float, n: float, p: float) -> float:
    """Loader's saddle-point expansion, about the exact mean."""
    if x < 0 or x > n:
        return -math.inf
    if p == 0 or p == 1:
        return 0.0 if x == n * p else -math.inf
    if x == 0 or x == n:
        return n * (math.log(p) if x else math.log1p(-p)) + 0.0
    if p < 1e-290:  # x / (n p) would overflow, so scale from a larger p
        return _log_interior(x, n, 1e-290) + x * math.log(p / 1e-290)
    return _log_interior(x, n, p)


@kernel
def _log_interior(x: float, n: float, p: float) -> float:
    gap = _gap(x, n, p)
    exponent = stirling_error(n) - stirling_error(x) - stirling_error(n - x)
    exponent -= deviance(x, n * p, gap) + deviance(n - x, n * (1 - p), -gap)
    return exponent - 0.5 * (LOG_TWO_PI + math.log(x * (n - x) / n))


@kernel
def log_densities(x: Column, n: Column, p: Column) -> Floats:
    return np.array([log_density(x[i], n[i], p[i]) for i in range(len(x))])


@kernel
def log_tail_slope(k: float, n: float, p: float) -> float:
    """The log of the derivative of P(X > k) with respect to the log odds."""
    return log_density(k, n, p) + math.log((n - k) * p)


@kernel
def _edgeworth(z: float, skew: float, variance: float) -> float:
    """P(X <= k) to order 1 / variance, with z taken at k + 1/2 and skew = 1 - 2 p.

    Esseen (1945), Acta Mathematica 77, 1–125.
    """
    square = z * z
    first = skew * (square - 1) / 6
    second = (1.5 * skew * skew - 0.5) * (square - 3) / 24 - 1 / 24
    second += skew * skew * (square * square - 10 * square + 15) / 72
    terms = first / math.sqrt(variance) + z * second / variance
    return math.erfc(-z / math.sqrt(2)) / 2 - math.exp(-(square + LOG_TWO_PI) / 2) * terms


@kernel
def log_tail(k: float, n: float, p: float, upper: bool) -> float:
    """log P(X > k) or log P(X <= k), for 0 <= k < n and 0 < p < 1."""
    q, gap = 1 - p, _gap(k, n, p)
    variance = n * p * q
    if variance > 1e8 and gap * gap < 4 * variance:  # where the fraction converges slowly
        z, sign = (gap + 0.5) / math.sqrt(variance), -1.0 if upper else 1.0
        return math.log(_edgeworth(sign * z, sign * (q - p), variance))
    above_mean = gap + q >= 0
    if above_mean:
        fraction = tails.beta_fraction(k + 1, (n - k) * p, p, q, gap + q)
    else:
        fraction = tails.beta_fraction(n - k, (k + 1) * q, q, p, -(gap + q))
    outer = log_tail_slope(k, n, p) - math.log(fraction)
    return outer if upper == above_mean else tails.log_complement(outer)


@kernel
def _log_tails(k: Column, n: Column, p: Column, upper: bool) -> Floats:
    return np.array([log_tail(k[i], n[i], p[i], upper) for i in range(len(k))])


def _careful_tail(k: Floats, n: Floats, p: Floats, upper: bool) -> Floats:
    return tails.in_bulk(_log_tails, (k, n, p), upper, each=2e-5)


def _scipy_at_most(k: Floats, n: Floats, p: Floats) -> Floats:
    """By the failures' tail, which is ten times faster, unless the rounding of 1 - p would show."""
    from scipy.special import betainc, betaincc

    q, mean = 1 - p, n * p
    values: Floats = betainc(n - k, k + 1, q)
    shows = np.abs(1 - q - p) * (np.maximum(mean - k, 0) + np.sqrt(mean)) > 1e-13 * p
    k, n, p = tails.rows((k, n, p), np.flatnonzero(shows))
    values[shows] = betaincc(k + 1, n - k, p)
    return values


def _scipy_tail(k: Floats, n: Floats, p: Floats, upper: bool) -> Floats:
    from scipy.special import betainc

    k = np.where(n <= MODERATE_SIZE, k, np.nan)
    values: Floats = betainc(k + 1, n - k, p) if upper else _scipy_at_most(k, n, p)
    values[(p == 0.5) & (2 * k + 1 == n)] = 0.5  # exactly, since a median turns on it
    values[values <= tails.LEAST_TRUSTED] = np.nan
    return values


def _tail(k: Floats, n: Floats, p: Floats, upper: bool, log: bool) -> Floats:
    least, most = n * (p == 1), n * (p > 0)
    values = tails.certainty((k >= most) != upper, log)
    inside = (least <= k) & (k < most)
    columns = tails.rows((k, n, p), inside)
    values[inside] = tails.mended_tail(_scipy_tail, _careful_tail, columns, upper, log)
    return values


def tail(k: Floats, n: Floats, p: Floats, upper: bool, log: bool) -> Floats:
    """P(X > k) or P(X <= k), for any whole k."""
    return tails.by_count(partial(_tail, upper=upper, log=log), k, (n, p))
