"""The chi-squared distribution with any noncentrality, as a Poisson mixture of central ones.

Fisher (1928), Proceedings of the Royal Society A 121, 654–673. The terms form one smooth peak.
Where it is wide, every h-th term times h gives their sum to the last digit (the trapezoidal
rule), so the work does not grow with the noncentrality.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions import gamma, inversion, tails

_NODES = np.arange(81.0)
_CHUNK = 10_000


def _log_mixture(
    log_central: Callable[[Floats, Floats], Floats],
    t: Floats,
    shape: Floats,
    mean: Floats,
    peak: Floats,
) -> Floats:
    """log of the sum over j of Poisson(j; mean) × central(t, shape + j), around j = peak."""
    stride = np.maximum(1.0, np.floor(np.sqrt(peak) / 3))
    first = np.maximum(0.0, np.floor(peak) - stride * (len(_NODES) // 2))
    sums = np.empty(len(t))
    for start in range(0, len(t), _CHUNK):
        part = slice(start, start + _CHUNK)
        j = (first[part, None] + stride[part, None] * _NODES).ravel()
        ts, shapes, means = (column[part].repeat(len(_NODES)) for column in (t, shape, mean))
        terms = gamma.log_poissons(j, means) + log_central(ts, shapes + j)
        sums[part] = np.logaddexp.reduce(terms.reshape(-1, len(_NODES)), axis=1)
    sums += np.log(stride)
    return sums


def _density_peak(t: Floats, shape: Floats, mean: Floats) -> Floats:
    """The root of j (j + shape) = mean × t."""
    return np.asarray(np.hypot(shape / 2, np.sqrt(mean) * np.sqrt(t)) - shape / 2)


def _is_mixed(t: Floats, shape: Floats, mean: Floats) -> tails.Flags:
    return (mean > 0) & (t > 0) & np.isfinite(t) & np.isfinite(shape)


def log_density(x: Floats, df: Floats, ncp: Floats) -> Floats:
    t, shape, mean = halves = x / 2, df / 2, ncp / 2
    values = gamma.log_density(t, shape) - mean
    if (mixed := _is_mixed(*halves)).any():
        t, shape, mean = tails.rows(halves, mixed)
        peak = _density_peak(t, shape, mean)
        values[mixed] = _log_mixture(gamma.log_density, t, shape, mean, peak)
    return values + tails.LOG_HALF


def _log_mixed_tail(t: Floats, shape: Floats, mean: Floats, upper: bool) -> Floats:
    peak = (np.maximum if upper else np.minimum)(mean, _density_peak(t, shape, mean))
    central = partial(gamma.tail, upper=upper, log=True)
    return _log_mixture(central, t, shape, mean, peak)


def tail(x: Floats, df: Floats, ncp: Floats, upper: bool, log: bool) -> Floats:
    """P(X > x) or P(X <= x), for any x."""
    t, shape, mean = halves = x / 2, df / 2, ncp / 2
    values = gamma.tail(t, shape, upper, log)
    if (mixed := _is_mixed(*halves)).any():
        columns = tails.rows(halves, mixed)
        logs = _log_mixed_tail(columns[0], columns[1], columns[2], upper)
        large = logs > tails.LOG_HALF
        ts, shapes, means = tails.rows(columns, large)
        logs[large] = np.log1p(-np.exp(_log_mixed_tail(ts, shapes, means, not upper)))
        values[mixed] = tails.rescaled(logs, log)
    if (atom := (t == 0) & (shape == 0) & (mean > 0)).any():
        logs = np.log(-np.expm1(-mean[atom])) if upper else -mean[atom]
        values[atom] = tails.rescaled(logs, log)
    return values


def _first_guess(log_p: Floats, df: Floats, ncp: Floats, upper: bool) -> Floats:
    """From the central distribution with the same mean and variance.

    Patnaik (1949), Biometrika 36, 202–232.
    """
    from scipy.special import gammainccinv, gammaincinv

    scale = (df + 2 * ncp) / (df + ncp)
    inverse = gammainccinv if upper else gammaincinv
    p = np.maximum(np.exp(log_p), 1e-300)
    guess: Floats = 2 * scale * inverse((df + ncp) / scale / 2, p)
    return guess


def quantile(log_p: Floats, df: Floats, ncp: Floats, upper: bool) -> Floats:
    """The x at which the log of a tail is `log_p`, which is best at most log(1/2)."""
    values = np.where(log_p == -np.inf, np.inf if upper else 0.0, np.where(df > 0, np.inf, 0.0))
    inside = np.isfinite(log_p) & np.isfinite(df) & (df + ncp > 0)
    log_p, df, ncp = tails.rows((log_p, df, ncp), inside)
    guess = _first_guess(log_p, df, ncp, upper)
    values[inside] = inversion.positive_quantile(tail, log_density, log_p, (df, ncp), guess, upper)
    return values
