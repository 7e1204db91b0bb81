"""Where DescTools' limits of proportions are not the right ones.

All of this is observed from the output of DescTools 0.99.60: the equations are the published ones,
and the brackets and steps are those with which the digits agree. A function here returns None where
DescTools stops with an error.
"""

import math
from collections.abc import Callable

import numpy as np

from rcompat._numerics.intervals import inverted_tests, one_proportion
from rcompat._numerics.intervals.one_proportion import Limits, critical, pratt_quantile
from rcompat._numerics.intervals.two_proportions import Groups
from rcompat._numerics.large_sample.score import difference_statistic
from rcompat._numerics.roots import EPSILON, UNIROOT_TOLERANCE, brent, uniroot

# Blaker's limits lie a whole number of these steps from the exact ones, whatever `tol` is.
BLAKER_STEP = 1e-5
# The search for Mee's limits stays this far from the estimate, and from -1 and 1.
_MEE_INSET = 1e-6
# The bisection for Miettinen and Nurminen's limits ends at a step under the first of these, or when
# the chi-squared statistic is within the second of its critical value.
_LEAST_STEP, _NEAR_ENOUGH = 1e-7, 1e-6


def _search(equation: Callable[[float], float], low: float, high: float) -> float:
    return uniroot(lambda p, _: equation(p), (), low, high) if low < high else math.nan


def _if_found(lower: float, upper: float) -> Limits | None:
    return None if math.isnan(lower + upper) else (lower, upper)


def wilson(x: float, n: float, alpha: float, right: Limits) -> Limits:
    """With no success, the lower limit is the rounding error of the centre less the margin."""
    if x > 0:
        return right
    z = critical(alpha)
    margin = z * np.sqrt(n) / (n + z * z) * np.sqrt(z * z / (4 * n))
    return one_proportion.wilson_centre(x, n, alpha) - margin, right[1]


def arcsine(x: float, n: float, alpha: float, right: Limits) -> Limits:
    """An angle that passes either end of its range folds back."""
    lower, upper = np.sin(one_proportion.arcsine_angles(x, n, alpha)) ** 2
    return lower, upper


def pratt(x: float, n: float, alpha: float, right: Limits) -> Limits:
    """The lower limit counts two failures too few, and counts near an end get others' limits."""
    if x in (1, n - 1) and x > 0:
        of_none = one_proportion.clopper_pearson(0, n, alpha)[1]
        return (right[0], of_none) if x == 1 else (1 - of_none, right[1])
    if x in (0, n):
        return one_proportion.clopper_pearson(x, n, 2 * alpha)
    z = critical(alpha)
    return pratt_quantile(x, n - x - 1, n, -z), pratt_quantile(x + 1, n - x, n, z)


def mid_p_search(x: float, n: float, alpha: float, end: float) -> tuple[float, bool]:
    """Where a loose search between the estimate and 0 or 1 stops, and whether it met a tie."""
    if x == end * n:
        return end, False

    def excess(p: float, _: object = None) -> float:
        return inverted_tests.split_tail(x, n, p, end == 0, 0.5) - alpha / 2

    low, high = sorted((x / n, end))
    return brent(excess, (), low, high, excess(low), excess(high), UNIROOT_TOLERANCE)


def mid_p(x: float, n: float, alpha: float, right: Limits) -> Limits | None:
    return _if_found(mid_p_search(x, n, alpha, 0.0)[0], mid_p_search(x, n, alpha, 1.0)[0])


def likelihood(x: float, n: float, alpha: float, right: Limits) -> Limits:
    """Each limit is where a loose search stops, or its end if it is within 1.5e-8 of that."""
    z, inset = critical(alpha), math.sqrt(EPSILON)

    def excess(p: float) -> float:
        return (0.0 if p == x / n else inverted_tests.root_deviance(x, n, p)) - z

    lower, upper = _search(excess, inset, min(x / n, 1 - inset)), _search(excess, x / n, 1 - inset)
    return 0.0 if math.isnan(lower) else lower, 1.0 if math.isnan(upper) else upper


def witting(x: float, n: float, alpha: float, draw: float) -> Limits | None:
    """Each limit takes all of alpha, and is where a loose search stops."""

    def limit(level: float) -> float:
        return _search(lambda p: inverted_tests.split_tail(x, n, p, False, draw) - level, 0.0, 1.0)

    return _if_found(limit(1 - alpha), limit(alpha))


def blaker(x: float, n: float, alpha: float, right: Limits) -> Limits | None:
    """Each limit is the last step inward from the exact one before a step that is accepted."""
    starts = one_proportion.clopper_pearson(x, n, alpha)

    def limit(end: int, step: float) -> float:
        rejected = max(0, math.floor((right[end] - starts[end]) / step) - 1)
        # Where a step falls on the true limit, the rounding of this running sum decides.
        p = float(np.cumsum(np.append(starts[end], np.full(rejected, step)))[-1])
        while max(0, right[0] - 3 * BLAKER_STEP) <= p + step <= min(1, right[1] + 3 * BLAKER_STEP):
            if inverted_tests.acceptability(x, n, p + step) >= alpha:
                return p
            p += step
        return math.nan

    return _if_found(limit(0, BLAKER_STEP) if x else 0.0, limit(1, -BLAKER_STEP) if x < n else 1.0)


def mee(groups: Groups, alpha: float, right: Limits) -> Limits | None:
    """Each limit is where a loose search for a p-value of alpha stops."""
    estimate, most = groups.difference, 1 - _MEE_INSET

    def excess(difference: float) -> float:
        return math.erfc(difference_statistic(difference, *groups.cells) / math.sqrt(2)) - alpha

    lower = _search(excess, -most, estimate - _MEE_INSET) if estimate > -1 else -1.0
    return _if_found(lower, _search(excess, estimate + _MEE_INSET, most) if estimate < 1 else 1.0)


def miettinen_nurminen(groups: Groups, alpha: float, right: Limits) -> Limits:
    """Each limit is where a bisection between the estimate and its end stops."""

    total = groups.n1 + groups.n2

    def is_near_enough(difference: float) -> bool:
        square = difference_statistic(difference, *groups.cells) ** 2 * (total - 1) / total
        return abs(square - critical(alpha) ** 2) < _NEAR_ENOUGH

    def limit(root: float, end: float) -> float:
        inner, step = groups.difference, end - groups.difference
        while True:
            step /= 2
            middle = inner + step
            if abs(step) < _LEAST_STEP or (abs(middle - root) < 1e-4 and is_near_enough(middle)):
                return middle
            if (root - middle) * step > 0:
                inner = middle

    return limit(right[0], -1.0), limit(right[1], 1.0)
