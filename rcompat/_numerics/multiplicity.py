"""Adjustments for multiple tests. Each takes p-values in ascending order, of n tests in all."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Floats


def _ranks(p: Floats) -> Floats:
    return np.arange(1.0, len(p) + 1)


def _step_up(bounds: Floats) -> Floats:
    return np.minimum.accumulate(bounds[::-1])[::-1]


def holm(p: Floats, n: float) -> Floats:
    return np.maximum.accumulate((n + 1 - _ranks(p)) * p)


def hochberg(p: Floats, n: float) -> Floats:
    return _step_up((n + 1 - _ranks(p)) * p)


def benjamini_hochberg(p: Floats, n: float) -> Floats:
    return _step_up(n / _ranks(p) * p)


def _harmonic_number(n: int) -> float:
    """A short sum is added up, as its last bit can decide a printed digit."""
    if n <= 1000:
        return math.fsum(1 / k for k in range(1, n + 1))
    from scipy.special import digamma

    return float(digamma(n + 1.0) + np.euler_gamma)


def benjamini_yekutieli(p: Floats, n: float) -> Floats:
    return _step_up(_harmonic_number(int(n)) * n / _ranks(p) * p)


def _lower_hull(heights: list[float]) -> NDArray[np.intp]:
    """The positions of the corners of the lower convex hull of (position, height)."""
    corners: list[int] = []
    for here, height in enumerate(heights):
        while len(corners) > 1:
            before, last = corners[-2], corners[-1]
            rise = heights[last] - heights[before]
            if rise * (here - last) < (height - heights[last]) * (last - before):
                break
            corners.pop()
        corners.append(here)
    return np.array(corners)


def _simes(p: Floats, sizes: Floats) -> Floats:
    """Simes's p-value of the tests from each position on, whose number is in `sizes`.

    It is that number times the slope of the tangent to the hull from the position before.
    """
    corners = _lower_hull(p.tolist())
    heights, rises = p[corners[:-1]], np.diff(p[corners])
    with np.errstate(all="ignore"):
        crossings = np.where(rises > 0, corners[:-1] - heights / rises * np.diff(corners), -np.inf)
    anchors = np.arange(-1, len(p) - 1)
    touched = corners[np.searchsorted(np.maximum.accumulate(crossings), anchors, side="right")]
    simes: Floats = np.maximum.accumulate(sizes * p[touched] / (touched - anchors))
    return simes


def hommel(p: Floats, n: float) -> Floats:
    """The greatest min(j × p, Simes's value of the j largest) over j; unseen tests have p = 1.

    In linear time, after Meijer, Krebs and Goeman (2019), Biometrical Journal 61, 73–82.
    """
    sizes = n + 1 - _ranks(p)
    simes = _simes(p, sizes)
    # Before this position Simes's value is the lesser of the two, and from it on j × p is.
    turn = np.searchsorted(simes / sizes, p)
    adjusted: Floats = np.maximum((n - turn) * p, np.append(0.0, simes)[turn])
    return adjusted


_METHODS: dict[str, Callable[[Floats, float], Floats]] = {
    "holm": holm,
    "hochberg": hochberg,
    "hommel": hommel,
    "BH": benjamini_hochberg,
    "BY": benjamini_yekutieli,
    "fdr": benjamini_hochberg,
}


def adjusted(p: Floats, method: str, n: float | None = None) -> Floats:
    """A vector of p-values in any order. NaN stays, and by default does not count as a test."""
    known = np.flatnonzero(~np.isnan(p))
    n = float(len(known)) if n is None else n
    result = p.copy()
    if method == "none" or n <= 1 or not known.size:
        return result
    if method == "bonferroni":
        result[known] = np.minimum(1.0, n * p[known])
    else:
        order = known[np.argsort(p[known])]
        result[order] = np.minimum(1.0, _METHODS[method](p[order], n))
    return result
