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


class _Sum:
    """The distribution of the sum at any odds ratio, from its window at the odds ratio `base`."""

    def __init__(self, window: Window, base: float, observed: int, least: int) -> None:
        self.start, self.known = window
        self.base, self.observed, self.least = base, observed, least
        self.values = np.arange(len(self.known), dtype=np.float64) + self.start
        self.logs = np.log(self.known)

    def total(self, terms: Floats) -> float:
        return float(np.add.reduce(terms))

    def at(self, psi: float) -> tuple[slice, Floats]:
        """The part of the window that matters, and its probabilities."""
        if psi == self.base:
            return slice(0, len(self.known)), self.known
        tilted = self.logs + math.log(psi / self.base) * self.values
        top = tilted[tilted.argmax()]
        (kept,) = (tilted > top - _DEPTH).nonzero()
        part = slice(int(kept[0]), int(kept[-1]) + 1)
        weights = np.exp(tilted[part] - top)
        return part, weights / np.add.reduce(weights)

    def mean_excess(self, psi: float) -> float:
        if psi == 0:
            return self.least - self.observed
        part, shares = self.at(psi)
        return self.total(self.values[part] * shares) - self.observed

    def tail(self, psi: float, side: int) -> float:
        """The probability of the observed sum and all above it (side 1) or below it (side -1)."""
        if psi == 0:
            return float(side < 0)
        part, shares = self.at(psi)
        place = self.observed - self.start - part.start
        return self.total(shares[max(place, 0) :] if side > 0 else shares[: max(place + 1, 0)])

    def p_value(self, alternative: int) -> float:
        if alternative == fisher.TWO_SIDED:
            limit = self.known[self.values == self.observed].sum() * TIE_FACTOR
            return min(1.0, self.total(self.known[self.known <= limit]))
        return min(1.0, self.tail(1.0, -1 if alternative == fisher.LESS else 1))


class _SumToLastBit(_Sum):
    """The same from the window at an odds ratio of 1, with R's roundings. It is far slower."""

    def __init__(self, window: Window, base: float, observed: int, least: int) -> None:
        super().__init__(window, base, observed, least)
        self.logs = np.array([math.log(share) for share in self.known.tolist()])

    def total(self, terms: Floats) -> float:
        is_long = len(terms) > _LONGEST_TO_LAST_BIT
        return super().total(terms) if is_long else careful_sum(terms.tolist())

    def at(self, psi: float) -> tuple[slice, Floats]:
        part, shares = super().at(psi)
        if psi != 1 and len(shares) <= _LONGEST_TO_LAST_BIT:
            logs = self.logs[part].tolist()
            shares = np.array(last_bit.probabilities(logs, self.start + part.start, psi))
        return part, shares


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
    work = reached = 0
    for a, b, c, d in strata:
        length = min(a, d) + min(b, c) + 1
        work += (length + 50) * reached + 1000 * length
        reached += length - 1
    return work <= _MOST_WORK_IN_R


def _as_r(
    strata: Sequence[Cells], conf_level: float, alternative: int, to_last_bit: bool
) -> tuple[Inference, bool]:
    """R's numbers, and whether rounding noise may have chosen a step in one of its searches."""
    observed, room = sum(cells[0] for cells in strata), _room(strata)
    window = convolution.null_distribution_as_r(strata, to_last_bit)
    total = (_SumToLastBit if to_last_bit else _Sum)(window, 1.0, observed, observed - room[0])
    ties = []

    def solve(f: Objective) -> float:
        root, tied = fisher.loose_odds_ratio(f, ())
        ties.append(tied)
        return root

    roots = _roots(total, room, conf_level, alternative, solve)
    return Inference(total.p_value(alternative), *roots), any(ties)


def _noise_may_show(found: Inference) -> bool:
    """In print. Limits that are far apart share their decimals, so the upper has many digits."""
    return (
        last_bit.is_short_decimal(found.p_value)
        or any(map(last_bit.may_round_either_way, found[1:]))
        or 0 < 100 * found.lower < found.upper < math.inf
    )


def inference_as_r(
    strata: Sequence[Cells], conf_level: float, alternative: int
) -> Inference | None:
    """R's numbers, or None where R has none: it runs out of time, or a search finds no root."""
    if not _is_feasible_in_r(strata):
        return None
    found, tied = _as_r(strata, conf_level, alternative, to_last_bit=False)
    if tied or _noise_may_show(found):
        found, _ = _as_r(strata, conf_level, alternative, to_last_bit=True)
    return None if math.isnan(sum(found)) else found


def may_be_far_off(loose: Inference) -> bool:
    """Whether R's tolerance, or the underflow of its tails, leaves room for an error of 10%."""
    extreme = not _FLOOR < loose.p_value < 1 - 1e-9
    return extreme or any(map(fisher.may_be_far_off, loose[1:]))
