"""The ratio of two incidence rates: its estimates, limits and tests, R's and the right ones.

Rothman and Greenland (1998), Modern Epidemiology, chapter 14. Given all the cases, those of one
level are binomial, with odds equal to the rate ratio times the ratio of the person-times.
"""

import math
from typing import NamedTuple

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions import binomial
from rcompat._numerics.distributions.quantiles import normal_critical
from rcompat._numerics.large_sample import chi_squared, wald
from rcompat._numerics.roots import UNIROOT_TOLERANCE, brent, positive_root, uniroot
from rcompat._r.epitools.normal_limits import Interval


class Pair(NamedTuple):
    """One level and the reference. These are NumPy's floats, so a zero gives NaN or infinity."""

    cases: float
    time: float
    reference_cases: float
    reference_time: float

    @property
    def total(self) -> float:
        return self.cases + self.reference_cases

    @property
    def is_whole(self) -> bool:
        return not (self.cases % 1 or self.reference_cases % 1)


def _tails(count: float, total: float, share: float, upper: bool) -> Floats:
    """A binomial tail as it ends just below the count, and just above."""
    counts = np.array([count - 1, count])
    return binomial.tail(counts, np.full(2, total), np.full(2, share), upper, False)


def _mid_tail(count: float, total: float, share: float, upper: bool) -> float:
    """A binomial tail with half the probability of the count itself."""
    return float(_tails(count, total, share, upper).mean())


def wald_interval(pair: Pair, conf_level: float) -> Interval:
    ratio = (pair.cases / pair.time) / (pair.reference_cases / pair.reference_time)
    variance = 1 / pair.cases + 1 / pair.reference_cases
    return ratio, *wald.ratio_limits(ratio, variance, normal_critical(conf_level))


def _share_equation(share: float, args: tuple[Pair, float, bool]) -> float:
    """How far a mid-P tail is from the size wanted, with the sign that rises with the share."""
    pair, size, upper = args
    gap = _mid_tail(pair.cases, pair.total, share, upper) - size
    return gap if upper else -gap


def _odds_equation(odds: float, args: tuple[Pair, float, bool]) -> float:
    """The same, from the side on which the share is small and so keeps its digits."""
    pair, size, upper = args
    if odds <= 1:
        return _share_equation(odds / (1 + odds), args)
    exchanged = Pair(*pair[2:], *pair[:2])
    return -_share_equation(1 / (1 + odds), (exchanged, size, not upper))


def _odds(pair: Pair, size: float, upper: bool, quirks: bool) -> float:
    """The odds at which a mid-P tail has this size. R searches for the share, on (0, 1)."""
    if pair.cases == 0 and upper:
        return 0.0
    if pair.reference_cases == 0 and (size == 0.5 or not upper):
        return math.inf
    if quirks:
        share = np.float64(uniroot(_share_equation, (pair, size, upper), 0.0, 1.0))
        return float(share / (1 - share))
    guess = float((pair.cases + 0.5) / (pair.reference_cases + 0.5))
    return positive_root(_odds_equation, (pair, size, upper), guess)


def mid_p_interval(pair: Pair, conf_level: float, quirks: bool) -> Interval:
    alpha, scale = (1 - conf_level) / 2, pair.reference_time / pair.time
    tails = (0.5, True), (alpha, True), (alpha, False)
    estimate, lower, upper = (_odds(pair, *tail, quirks) * scale for tail in tails)
    return estimate if quirks or pair.total else math.nan, lower, upper


def search_ties(pair: Pair, conf_level: float) -> bool:
    """Whether rounding alone chooses a step in R's search for a limit."""
    for upper in (True, False):
        args = pair, (1 - conf_level) / 2, upper
        at_ends = _share_equation(0.0, args), _share_equation(1.0, args)
        if brent(_share_equation, args, 0.0, 1.0, *at_ends, UNIROOT_TOLERANCE)[1]:
            return True
    return False


def p_values(pair: Pair, quirks: bool) -> tuple[float, float]:
    """The mid-P test's and the normal approximation's.

    R gets each upper tail by subtracting from 1, which leaves it good to 1e-16 and no further.
    """
    share = pair.time / (pair.time + pair.reference_time)
    statistic = (pair.cases - pair.total * share) ** 2 / (pair.total * share * (1 - share))
    normal = chi_squared.upper_tail_1df(float(statistic))
    if quirks:
        normal = 1 - (1 - normal)
    if not pair.is_whole:
        return math.nan, normal
    at_least, above = _tails(pair.cases, pair.total, share, True)
    lower, upper = _mid_tail(pair.cases, pair.total, share, False), (at_least + above) / 2
    if quirks:
        # Rounding in this order gives R's last bits, which are all the digits of a small tail.
        upper = 1 - ((0.5 - at_least + 0.5) + (at_least - above) / 2)
    return 2 * min(lower, upper), normal
