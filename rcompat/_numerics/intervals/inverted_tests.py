"""Limits of a proportion that are roots: the values of p at which a test just rejects."""

import math
from bisect import bisect_right
from collections.abc import Callable

from rcompat._numerics.distributions import binomial
from rcompat._numerics.intervals.one_proportion import Limits, clopper_pearson, critical
from rcompat._numerics.roots import exact_root
from rcompat._numerics.saddlepoint import deviance


def tail(x: float, n: float, p: float, upper: bool) -> float:
    """P(X >= x) if `upper`, and else P(X <= x)."""
    k = float(x - 1 if upper else x)
    if not (0 <= k < n and 0 < p < 1):
        return float((k < n * p) == upper if 0 <= k < n else (k < 0) == upper)
    return math.exp(binomial.log_tail(k, float(n), float(p), upper))


def split_tail(x: float, n: float, p: float, upper: bool, share: float) -> float:
    """The same tail, with only a share of the probability of x itself."""
    return share * tail(x, n, p, upper) + (1 - share) * tail(x + 1 if upper else x - 1, n, p, upper)


def _crossing(excess: Callable[[float], float], outer: float, inner: float) -> float:
    """Where a test stops rejecting, on the way from `outer` to `inner`.

    `excess` is negative where the test rejects.
    """
    at_outer, at_inner = excess(outer), excess(inner)
    if at_outer >= 0:
        return outer
    if at_inner <= 0:
        return inner
    return exact_root(lambda p, _: excess(p), (), outer, inner, at_outer, at_inner)


def randomised(x: float, n: float, alpha: float, draw: float) -> Limits:
    """From the count plus a uniform draw. Stevens (1950), Biometrika 37, 117–129."""
    lower = _crossing(lambda p: split_tail(x, n, p, True, 1 - draw) - alpha / 2, 0.0, 1.0)
    return lower, _crossing(lambda p: split_tail(x, n, p, False, draw) - alpha / 2, 1.0, 0.0)


def mid_p(x: float, n: float, alpha: float) -> Limits:
    """Newcombe (1998), Statistics in Medicine 17, 857–872, method 6."""
    return randomised(x, n, alpha, 0.5)


def root_deviance(x: float, n: float, p: float) -> float:
    """The square root of the likelihood-ratio statistic, for 0 < p < 1."""
    gap = x - n * p
    parts = (x, n * p, gap), (n - x, n * (1 - p), -gap)
    halves = (deviance(count, mean, excess) if count else mean for count, mean, excess in parts)
    return math.sqrt(2 * max(sum(halves), 0.0))


def likelihood(x: float, n: float, alpha: float) -> Limits:
    """Newcombe (1998), method 7."""
    z, least, most = critical(alpha), 1e-300, 1 - 2.0**-53
    estimate = min(max(x / n, least), most)

    def excess(p: float) -> float:
        return z - root_deviance(x, n, p)

    lower = _crossing(excess, least, estimate) if x > 0 else 0.0
    return lower, _crossing(excess, most, estimate) if x < n else 1.0


def _far_tail(length: int, n: float, p: float, upper: bool) -> float:
    """The probability of the `length` counts that lie opposite to the upper, or lower, tail."""
    return tail(length - 1 if upper else n - length + 1, n, p, not upper)


def _far_length(near: float, n: float, p: float, upper: bool) -> int:
    """The number of counts in the longest opposite tail whose probability is at most `near`."""
    return bisect_right(range(1, int(n) + 1), near, key=lambda k: _far_tail(k, n, p, upper))


def acceptability(x: float, n: float, p: float) -> float:
    """Blaker's p-value: the smaller tail, plus the largest opposite one that does not exceed it."""
    near, upper = min((tail(x, n, p, upper), upper) for upper in (True, False))
    return near + _far_tail(_far_length(near, n, p, upper), n, p, upper)


def _blaker_limit(x: float, n: float, alpha: float, start: float, upper: bool) -> float:
    """Inward from the exact limit, the p-value reaches alpha at the latest when it first jumps."""
    length = _far_length(alpha / 2, n, start, upper)

    def excess(p: float) -> float:
        near = tail(x, n, p, upper)
        jump = near - _far_tail(length + 1, n, p, upper)
        return max(jump, near + _far_tail(length, n, p, upper) - alpha)

    return _crossing(excess, start, x / n)


def blaker(x: float, n: float, alpha: float) -> Limits:
    """Blaker (2000), Canadian Journal of Statistics 28, 783–798."""
    lower, upper = clopper_pearson(x, n, alpha)
    return (
        _blaker_limit(x, n, alpha, lower, True) if x > 0 else 0.0,
        _blaker_limit(x, n, alpha, upper, False) if x < n else 1.0,
    )
