"""Exact p-values of one binomial or Poisson count.

The two-sided value is the probability of all counts that are no likelier than the observed one:
Sterne (1954), Biometrika 41, 275–278. Bisection finds where the far tail begins, so the work
does not grow with the count.
"""

import math
from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from rcompat._numerics.conditional.last_bit import without_noise
from rcompat._numerics.conditional.noncentral import TIE_FACTOR
from rcompat._numerics.distributions import binomial, gamma

# P(X > k) if the flag is set, and else P(X <= k).
_Tail = Callable[[int, bool], float]


def _p_value(
    x: int,
    mean: float,
    most: int,
    log_density: Callable[[int], float],
    tail: _Tail,
    alternative: str,
) -> float:
    if alternative != "two.sided":
        return tail(x, False) if alternative == "less" else tail(x - 1, True)
    if x == mean:
        return 1.0
    limit = log_density(x) + math.log(TIE_FACTOR)
    if x < mean:
        others = range(math.ceil(mean), most + 1)
        likelier = bisect_left(others, True, key=lambda k: log_density(k) <= limit)
        low, high = x, others.start + likelier
    else:
        others = range(math.floor(mean) + 1)
        low, high = bisect_left(others, True, key=lambda k: log_density(k) > limit) - 1, x
    return min(1.0, tail(low, False) + tail(high - 1, True))


def binomial_p_value(x: int, n: int, p: float, alternative: str) -> float:
    """Of x successes in n trials; `alternative` is "two.sided", "less" or "greater"."""
    if p in (0, 1):
        return float({"less": x >= n * p, "greater": x <= n * p}.get(alternative, x == n * p))

    def log_density(k: int) -> float:
        return binomial.log_density(float(k), float(n), p)

    def tail(k: int, upper: bool) -> float:
        if not 0 <= k < n:
            return float((k < 0) == upper)
        return math.exp(binomial.log_tail(float(k), float(n), p, upper))

    return without_noise(_p_value(x, n * p, n, log_density, tail, alternative))


def poisson_p_value(x: int, mean: float, alternative: str) -> float:
    """Of x events where `mean` were expected."""
    if mean == 0:
        return float(x == 0 or alternative == "less")

    def tail(k: int, upper: bool) -> float:
        return float(gamma.tail(np.array([mean]), np.array([k + 1.0]), not upper, False)[0])

    # The count 3 × mean is less likely than 0 is, and so than any count below the mean.
    most = 3 * math.ceil(mean)
    return _p_value(x, mean, most, lambda k: gamma.log_poisson(float(k), mean), tail, alternative)
