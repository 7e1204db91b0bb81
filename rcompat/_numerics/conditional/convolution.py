"""The distribution of the sum of the first cells of independent 2×2 tables, given their margins.

Birch (1964), JRSS B 26, 313–324. Only the values whose probability is above a floor are kept, so
the work follows the spread and not the total.
"""

import math
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.conditional import broad_support
from rcompat._numerics.conditional.noncentral import steps_to_mode
from rcompat._numerics.saddlepoint import hypergeometric

Cells = tuple[int, int, int, int]

_NEAR_UNDERFLOW = 1e-290


class Window(NamedTuple):
    """The probabilities of consecutive values, from `start` on."""

    start: int
    probabilities: Floats


def _trimmed(start: int, probabilities: Floats, floor: float) -> Window:
    if probabilities[0] > floor and probabilities[-1] > floor:
        return Window(start, probabilities)
    (kept,) = (probabilities > floor).nonzero()
    return Window(start + int(kept[0]), probabilities[kept[0] : kept[-1] + 1])


def _at_mode(cells: Cells, psi: float) -> Cells:
    a, b, c, d = cells
    t = steps_to_mode(a, b, c, d, psi)
    return a + t, b - t, c - t, d + t


def spread(strata: Counter[Cells], psi: float) -> float:
    """About the standard deviation of the sum."""
    return math.sqrt(
        sum(n * broad_support.variance(*_at_mode(cells, psi)) for cells, n in strata.items())
    )


def _onward_weights(a: int, b: int, c: int, d: int, psi: float, reach: int) -> Floats:
    steps = np.arange(1.0, min(b, c, reach) + 1)
    ratios = (b + 1.0 - steps) * (c + 1.0 - steps) / ((float(a) + steps) * (float(d) + steps))
    return np.multiply.accumulate(ratios if psi == 1 else ratios * psi, dtype=np.float64)


def _stratum(cells: Cells, psi: float, floor: float) -> Window:
    """The first cell less its observed value."""
    a, b, c, d = mode = _at_mode(cells, psi)
    reach = int(broad_support.farthest(*mode, floor))
    below = _onward_weights(b, a, d, c, 1 / psi, reach)
    weights = np.concatenate([below[::-1], [1.0], _onward_weights(a, b, c, d, psi, reach)])
    return _trimmed(a - cells[0] - len(below), weights / weights.sum(), floor)


def _shifted_sum(shifted: Floats, weights: Floats, stride: int) -> Floats:
    """A convolution that takes every `stride`-th weight, in order."""
    total = np.zeros(len(shifted) + len(weights) - 1)
    for place in range(0, len(weights), stride):
        total[place : place + len(shifted)] += stride * weights[place] * shifted
    return total


def _added(first: Window, second: Window, floor: float) -> Window:
    """The distribution of the sum of two.

    A long window is so smooth that terms a quarter of a standard deviation apart give the whole
    sum, to 1e-20: Trefethen and Weideman (2014), SIAM Review 56, 385–458.
    """
    short, long = sorted((first.probabilities, second.probabilities), key=len)
    stride = (len(short) - 1000) // 300
    total = _shifted_sum(long, short, stride) if stride > 1 else np.convolve(long, short)
    return _trimmed(first.start + second.start, total, floor)


def _repeated(window: Window, times: int, floor: float) -> Window:
    if times == 1:
        return window
    half = _repeated(_added(window, window, floor), times // 2, floor)
    return _added(half, window, floor) if times % 2 else half


def excess_distribution(strata: Counter[Cells], psi: float, floor: float) -> Window:
    """The sum less its observed value, at the odds ratio psi. `strata` counts each table."""

    def total(part: Sequence[Cells]) -> Window:
        if len(part) == 1:
            return _repeated(_stratum(part[0], psi, floor), strata[part[0]], floor)
        return _added(total(part[: len(part) // 2]), total(part[len(part) // 2 :]), floor)

    with np.errstate(under="ignore"):
        start, weights = total(list(strata))
        return Window(start, weights / weights.sum())


def _stratum_as_r(cells: Cells, to_last_bit: bool) -> Window:
    """The first cell at an odds ratio of 1. Near underflow, R's formula decides every digit."""
    a, b, c, d = cells
    start, probabilities = _stratum(cells, 1.0, 0.0)
    if to_last_bit or min(probabilities[0], probabilities[-1]) < _NEAR_UNDERFLOW:
        for place in np.flatnonzero(to_last_bit | (probabilities < _NEAR_UNDERFLOW)).tolist():
            probabilities[place] = hypergeometric(a + start + place, a + c, b + d, a + b, False)
        start, probabilities = _trimmed(start, probabilities, 0.0)
    return Window(a + start, probabilities)


def null_distribution_as_r(strata: Sequence[Cells], to_last_bit: bool) -> Window:
    """The sum at an odds ratio of 1, with one stratum added after another as in R.

    R finds the distribution at every other odds ratio from this one, so the place where its tails
    underflow steers R's root searches. At a tie within a search, so do its last bits.
    """
    convolve = partial(_shifted_sum, stride=1) if to_last_bit else np.convolve
    with np.errstate(under="ignore"):
        windows = {cells: _stratum_as_r(cells, to_last_bit) for cells in set(strata)}
        start, total = windows[strata[0]]
        for shift, weights in map(windows.__getitem__, strata[1:]):
            start, total = _trimmed(start + shift, convolve(total, weights), 0.0)
        return _trimmed(start, total / total.cumsum()[-1], 0.0)
