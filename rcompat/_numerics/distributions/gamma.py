"""The gamma distribution of scale 1, which also gives the chi-squared and the Poisson."""

import math

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions import tails
from rcompat._numerics.distributions.tails import Column
from rcompat._numerics.kernel import kernel
from rcompat._numerics.saddlepoint import LOG_TWO_PI, deviance, stirling_error

# Past this shape, SciPy cuts its series short a few standard deviations below the mean.
MODERATE_SHAPE = 1e4


@kernel
def _log_poisson(x: float, mean: float, log_factorial: float) -> float:
    """The caller gives log(x!), because Python's lgamma and Numba's differ in the last bits."""
    if x <= 15 or mean < 1e-290 * x:
        return x * math.log(mean) - mean - log_factorial
    return -stirling_error(x) - deviance(x, mean, x - mean) - (LOG_TWO_PI + math.log(x)) / 2


def log_poisson(x: float, mean: float) -> float:
    """log(mean^x exp(-mean) / x!), for any x >= 0 and a positive, finite mean."""
    return _log_poisson(x, mean, math.lgamma(x + 1))


def _log_factorials(x: Floats) -> Floats:
    from scipy.special import gammaln

    return np.asarray(gammaln(x + 1))


@kernel
def _log_poissons(x: Column, mean: Column, log_factorial: Column) -> Floats:
    return np.array([_log_poisson(x[i], mean[i], log_factorial[i]) for i in range(len(x))])


def log_poissons(x: Floats, mean: Floats) -> Floats:
    return tails.in_bulk(_log_poissons, (x, mean, _log_factorials(x)), each=1.5e-6)


def log_density(t: Floats, shape: Floats) -> Floats:
    """For any t. A shape of 0 puts all the mass at 0."""
    at_zero = np.select([shape < 1, shape == 1], [np.inf, 0.0], -np.inf)
    values = np.where(t == 0, at_zero, -np.inf)
    inside = (t > 0) & (shape > 0) & np.isfinite(t) & np.isfinite(shape)
    t, shape = t[inside], shape[inside]
    values[inside] = log_poissons(shape, t) + (np.log(shape) - np.log(t))
    return values


@kernel
def _legendre_fraction(t: float, shape: float) -> float:
    """t^shape exp(-t) / Γ(shape) over the upper tail, for t well above the shape."""
    value = t - shape + 1
    if value > 1e300:  # the reciprocals below would lose digits, and no more levels matter
        return value
    c, d, m = value, 0.0, 0.0
    while True:
        m += 1.0
        c, d = tails.lentz_step(c, d, m * (shape - m), t - shape + 2 * m + 1)
        value *= c * d
        if not abs(c * d - 1) > 1e-15:
            return value


@kernel
def _log_far_tail(t: float, shape: float, log_factorial: float, upper: bool) -> float:
    above_mean = t > shape
    if above_mean:
        fraction = _legendre_fraction(t, shape)
    else:
        fraction = tails.beta_fraction(shape, t, 0.0, 1.0, shape - t)
    outer = _log_poisson(shape, t, log_factorial) + math.log(shape) - math.log(fraction)
    return outer if upper == above_mean else tails.log_complement(outer)


@kernel
def _log_far_tails(t: Column, shape: Column, log_factorial: Column, upper: bool) -> Floats:
    return np.array([_log_far_tail(t[i], shape[i], log_factorial[i], upper) for i in range(len(t))])


def _careful_tail(t: Floats, shape: Floats, upper: bool) -> Floats:
    return tails.in_bulk(_log_far_tails, (t, shape, _log_factorials(shape)), upper, each=2e-5)


def _scipy_tail(t: Floats, shape: Floats, upper: bool) -> Floats:
    from scipy.special import gammainc, gammaincc

    values = (gammaincc if upper else gammainc)(shape, t)
    # Below 1, an upper tail is tiny only because the shape is, and SciPy has a series for that.
    too_small = ~(values > tails.LEAST_TRUSTED) & ((t > 1) | (not upper))
    cut_short = (shape > MODERATE_SHAPE) & (shape - t > 4 * np.sqrt(shape))
    return np.where(too_small | cut_short, np.nan, np.minimum(values, 1.0))


def tail(t: Floats, shape: Floats, upper: bool, log: bool) -> Floats:
    """P(X > t) or P(X <= t), for any t. As in R, P(X <= 0) is 0 even for a shape of 0."""
    values = tails.certainty(((t == np.inf) | ((t > 0) & (shape == 0))) != upper, log)
    inside = (t > 0) & (shape > 0) & np.isfinite(t) & np.isfinite(shape)
    columns = tails.rows((t, shape), inside)
    values[inside] = tails.mended_tail(_scipy_tail, _careful_tail, columns, upper, log)
    return values
