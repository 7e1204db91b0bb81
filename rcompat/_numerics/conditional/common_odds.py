"""Exact inference on an odds ratio that several 2×2 tables share, given all their margins.

Birch (1964), JRSS B 26, 313–324, for the test and the estimate; Gart (1970), Biometrika 57,
471–475, for the limits.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.conditional import convolution, fisher, last_bit
from rcompat._numerics.conditional.convolution import Cells, Window
from rcompat._numerics.conditional.noncentral import TIE_FACTOR, UNDERFLOW, mean_excess
from rcompat._numerics.roots import Objective, positive_root
from rcompat._numerics.sums import careful_sum

# The standard deviation of the sum that takes a few seconds. Cells of 1.6e9 come to it.
WIDEST = 20_000
# Enough for any confidence level, and for a p-value above its square root.
_FLOOR = 1e-100
# About a minute of R's arithmetic, or 8 GB of its memory.
_MOST_WORK_IN_R = 5e10
# Values less likely than the mode by this power of e are below the last bit of any tail sought.
_DEPTH = 90
# Up to this length the sums are rounded as R's are. R can hardly reach a longer one.
_LONGEST_TO_LAST_BIT = 5000


class TooWide(ValueError):
    """The distribution has too many values to hold."""


class Inference(NamedTuple):
    p_value: float
    estimate: float
    lower: float
    upper: float


def _total(terms: Floats) -> float:
    return careful_sum(terms.tolist()) if len(terms) <= _LONGEST_TO_LAST_BIT else float(terms.sum())


class _Sum:
    """The distribution of the sum at any odds ratio, from its window at the odds ratio `base`."""

    def __init__(self, window: Window, base: float, observed: int, least: int) -> None:
        self.known, self.base = window.probabilities, base
        self.observed, self.least = observed, least
        self.values = np.arange(len(self.known), dtype=np.float64) + window.start
        self.logs = np.array([math.log(share) for share in self.known.tolist()])

    def at(self, psi: float) -> tuple[Floats, Floats]:
        """The values that matter, and their probabilities."""
        if psi == self.base:
            return self.values, self.known
        tilted = self.logs + math.log(psi / self.base) * self.values
        kept = np.flatnonzero(tilted > tilted.max() - _DEPTH)
        part = slice(kept[0], kept[-1] + 1)
        if len(kept) <= _LONGEST_TO_LAST_BIT:
            logs, start = self.logs[part].tolist(), int(self.values[kept[0]])
            return self.values[part], np.array(last_bit.probabilities(logs, start, psi / self.base))
        weights = np.exp(tilted[part] - tilted.max())
        return self.values[part], weights / weights.sum()

    def mean_excess(self, psi: float) -> float:
        return (_total(np.multiply(*self.at(psi))) if psi else self.least) - self.observed

    def tail(self, psi: float, side: int) -> float:
        """The probability of the observed sum and all above it (side 1) or below it (side -1)."""
        if psi == 0:
            return float(side < 0)
        values, shares = self.at(psi)
        return _total(shares[side * values >= side * self.observed])

    def p_value(self, alternative: int) -> float:
        if alternative == fisher.TWO_SIDED:
            limit = self.known[self.values == self.observed].sum() * TIE_FACTOR
            return min(1.0, _total(self.known[self.known <= limit]))
        return min(1.0, self.tail(1.0, -1 if alternative == fisher.LESS else 1))


def _room(strata: Sequence[Cells]) -> tuple[int, int]:
    """How far the sum can fall and rise from its observed value."""
    return sum(min(a, d) for a, _, _, d in strata), sum(min(b, c) for _, b, c, _ in strata)


def _roots(
    total: _Sum,
    room: tuple[int, int],
    conf_level: float,
    alternative: int,
    solve: Callable[[Objective], float],
) -> tuple[float, float, float]:
    can_fall, can_rise = room
    alpha = (1 - conf_level) / 2 if alternative == fisher.TWO_SIDED else 1 - conf_level
    estimate, lower, upper = math.inf if can_fall else 0.0, 0.0, math.inf
    if can_fall and can_rise:
        estimate = solve(lambda psi, _: total.mean_excess(psi))
    if can_fall and alternative != fisher.LESS:
        lower = solve(lambda psi, _: total.tail(psi, 1) - alpha)
    if can_rise and alternative != fisher.GREATER:
        upper = solve(lambda psi, _: alpha - total.tail(psi, -1))
    return estimate, lower, upper


def _rounded_excess(psi: float, strata: Counter[Cells]) -> float:
    """Zero wherever the observed sum is the nearest to the mean, and so is near the mode."""
    return float(round(sum(n * mean_excess(*cells, psi) for cells, n in strata.items())))


def _centred(strata: Counter[Cells], psi: float, floor: float, least: int) -> _Sum:
    if convolution.spread(strata, psi) > WIDEST:
        raise TooWide
    return _Sum(convolution.excess_distribution(strata, psi, floor), psi, 0, least)


def inference(strata: Sequence[Cells], conf_level: float, alternative: int) -> Inference:
    """The p-value, the conditional estimate and its limits, to the last digits."""
    counted, room = Counter(strata), _room(strata)
    p_value = _centred(counted, 1.0, _FLOOR, -room[0]).p_value(alternative)
    if p_value < math.sqrt(_FLOOR):
        p_value = _centred(counted, 1.0, UNDERFLOW, -room[0]).p_value(alternative)
    base = positive_root(_rounded_excess, counted, 1.0)
    total = _centred(counted, base, _FLOOR, -room[0])
    roots = _roots(total, room, conf_level, alternative, lambda f: positive_root(f, (), base))
    return Inference(p_value, *roots)


def _is_feasible_in_r(strata: Sequence[Cells]) -> bool:
    """R convolves whole supports, and keeps every partial result in memory."""
    lengths = np.array([min(a, d) + min(b, c) + 1 for a, b, c, d in strata], dtype=np.float64)
    work = (lengths[1:] + 50) @ np.cumsum(lengths - 1)[:-1] + 1000 * lengths.sum()
    return bool(work <= _MOST_WORK_IN_R)


def inference_as_r(
    strata: Sequence[Cells], conf_level: float, alternative: int
) -> Inference | None:
    """R's numbers, or None where R has none: it runs out of time, or a search finds no root."""
    if not _is_feasible_in_r(strata):
        return None
    observed, room = sum(cells[0] for cells in strata), _room(strata)
    total = _Sum(convolution.null_distribution_as_r(strata), 1.0, observed, observed - room[0])
    roots = _roots(
        total, room, conf_level, alternative, lambda f: fisher.loose_odds_ratio(f, ())[0]
    )
    return None if math.isnan(sum(roots)) else Inference(total.p_value(alternative), *roots)


def may_be_far_off(loose: Inference) -> bool:
    """Whether R's tolerance, or the underflow of its tails, leaves room for an error of 10%."""
    extreme = not _FLOOR < loose.p_value < 1 - 1e-9
    return extreme or any(map(fisher.may_be_far_off, loose[1:]))
