"""Binomial variates, drawn from a stream of uniforms as R's rbinom draws them.

Kachitvichyanukul and Schmeiser (1988), Communications of the ACM 31, 216–222. Every attempt of
their algorithm takes a fixed number of uniforms, so attempts can be made many at a time.
"""

import math
from functools import partial

import numpy as np

from rcompat._numerics.arrays import Floats, once_per_count
from rcompat._numerics.sampling.twister import Twister, uniforms

_LEAST_MEAN_FOR_BTPE = 30
_LONGEST_SEARCH = 110
# The attempts made at a time. It bounds the memory.
_BATCH = 2**16


def _by_inversion(u: Floats, n: int, p: float) -> Floats:
    """The count that each attempt gives, or NaN if it fails."""
    steps = np.arange(1, _LONGEST_SEARCH + 1)
    ratios = np.maximum(n + 1 - steps, 0) / steps * (p / (1 - p))
    cumulative = np.cumsum(np.cumprod([(1 - p) ** n, *ratios]))
    x = cumulative.searchsorted(u, side="right")
    return np.where(x <= _LONGEST_SEARCH, x, np.nan)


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


def _log_bounds(x: Floats, n: int, p: float) -> Floats:
    """The log height under which a point at each count is accepted, by the paper's three tests."""
    from scipy.special import betaln

    q, peak = 1 - p, n * p + p
    mode, variance = int(peak), n * p * q
    k = np.abs(x - mode)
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
    return np.where((x >= 0) & (x <= n), bound, np.nan)


def _by_rejection(pairs: Floats, n: int, p: float) -> Floats:
    """The same, for attempts of two uniforms each."""
    with np.errstate(all="ignore"):
        x, height = _proposals(pairs[::2], pairs[1::2], n, p)
        accepted = np.log(height) <= once_per_count(partial(_log_bounds, n=n, p=p), x)
    return np.where(accepted, x, np.nan)


def binomials(twister: Twister, count: int, n: int, prob: float) -> Floats:
    """`count` numbers of successes in n trials. A certain outcome takes no uniforms."""
    p = min(prob, 1 - prob)
    if p == 0:
        return np.full(count, n * prob)
    attempt, each = (_by_inversion, 1) if n * p < _LEAST_MEAN_FOR_BTPE else (_by_rejection, 2)
    batches, missing = [], count
    while missing:
        # A few attempts too many, on a copy of the stream, spare several rounds of ever fewer.
        x = attempt(uniforms(twister.copy(), each * min(missing * 4 // 3 + 9, _BATCH)), n, p)
        successes = np.flatnonzero(~np.isnan(x))[:missing]
        batches.append(x[successes])
        missing -= len(successes)
        uniforms(twister, each * (len(x) if missing else successes[-1] + 1))
    x = np.concatenate(batches)
    return n - x if prob > 0.5 else x
