"""Binomial variates, drawn from a stream of uniforms as R's rbinom draws them.

Kachitvichyanukul and Schmeiser (1988), Communications of the ACM 31, 216–222. Every attempt of
their algorithm takes a fixed number of uniforms, so attempts can be made many at a time.
"""

import math

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Floats
from rcompat._numerics.sampling.twister import Twister, uniforms

_LEAST_MEAN_FOR_BTPE = 30
_LONGEST_SEARCH = 110
# The attempts made at a time. It bounds the memory.
_BATCH = 2**16


def _by_inversion(twister: Twister, attempts: int, n: int, p: float) -> Floats:
    steps = np.arange(1, _LONGEST_SEARCH + 1)
    ratios = np.maximum(n + 1 - steps, 0) / steps * (p / (1 - p))
    cumulative = np.cumsum(np.cumprod([(1 - p) ** n, *ratios]))
    x = np.searchsorted(cumulative, uniforms(twister, attempts), side="right")
    return np.asarray(x[x <= _LONGEST_SEARCH], dtype=np.float64)


def _proposals(u: Floats, v: Floats, n: int, p: float) -> tuple[Floats, Floats]:
    """Points under a hat of a triangle, two parallelograms and two exponential tails.

    Each has a count, and a height relative to the mode's. The triangle lies wholly under the
    distribution, so its points get a height of 0.
    """
    q, peak = 1 - p, n * p + p
    centre = int(peak) + 0.5
    p1 = int(2.195 * math.sqrt(n * p * q) - 4.6 * q) + 0.5
    left, right, c = centre - p1, centre + p1, 0.134 + 20.5 / (15.3 + int(peak))
    slopes = (peak - left) / (peak - left * p), (right - peak) / (right * q)
    left_rate, right_rate = (slope * (1 + slope / 2) for slope in slopes)
    p2 = p1 * (1 + c + c)
    p3 = p2 + c / left_rate
    u = u * (p3 + c / right_rate)
    regions, across = [u <= p1, u <= p2, u <= p3], left + (u - p1) / c
    x = np.select(
        regions,
        [centre - p1 * v + u, across, left + np.log(v) / left_rate],
        right - np.log(v) / right_rate,
    )
    height = np.select(
        regions,
        [0.0 * v, v * c + 1 - np.abs(centre - across) / p1, v * (u - p2) * left_rate],
        v * (u - p3) * right_rate,
    )
    return np.trunc(x), height


def _stirling_series(x: Floats | float) -> Floats | float:
    return (13860 - (462 - (132 - (99 - 140 / x**2) / x**2) / x**2) / x**2) / x / 166320


def _is_accepted(x: Floats, height: Floats, n: int, p: float) -> NDArray[np.bool_]:
    """Whether each point lies under the distribution, by the paper's three tests."""
    from scipy.special import betaln

    q, peak = 1 - p, n * p + p
    mode, variance = int(peak), n * p * q
    k, log_height = np.abs(x - mode), np.log(height)
    exact = betaln(mode + 1, n - mode + 1) - betaln(x + 1, n - x + 1) + (x - mode) * math.log(p / q)
    normal = -k * k / (2 * variance)
    squeeze = k / variance * ((k * (k / 3 + 0.625) + 1 / 6) / variance + 0.5)
    x1, f1, z, w = x + 1, mode + 1, n + 1 - mode, n - x + 1
    expansion = (
        (mode + 0.5) * np.log(f1 / x1)
        + (n - mode + 0.5) * np.log(z / w)
        + (x - mode) * np.log(w * p / (x1 * q))
        + (_stirling_series(f1) + _stirling_series(z) + _stirling_series(x1) + _stirling_series(w))
    )
    bound = np.where(
        (k <= 20) | (k >= variance / 2 - 1),
        exact,
        np.clip(expansion, normal - squeeze, normal + squeeze),
    )
    return np.asarray((x >= 0) & (x <= n) & (log_height <= bound))


def _by_rejection(twister: Twister, attempts: int, n: int, p: float) -> Floats:
    u, v = uniforms(twister, 2 * attempts).reshape(attempts, 2).T
    with np.errstate(all="ignore"):
        x, height = _proposals(u, v, n, p)
        return x[_is_accepted(x, height, n, p)]


def binomials(twister: Twister, count: int, n: int, prob: float) -> Floats:
    """`count` numbers of successes in n trials. A certain outcome takes no uniforms."""
    p = min(prob, 1 - prob)
    if p == 0:
        return np.full(count, n * prob)
    attempt = _by_inversion if n * p < _LEAST_MEAN_FOR_BTPE else _by_rejection
    batches, missing = [], count
    while missing:
        batches.append(attempt(twister, min(missing, _BATCH), n, p))
        missing -= len(batches[-1])
    x = np.concatenate(batches)
    return n - x if prob > 0.5 else x
