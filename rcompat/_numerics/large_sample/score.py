"""Score limits for two proportions, a / (a + b) and c / (c + d), as true roots.

Each equation is solved for the lower limit. The upper one follows by swapping the two rows.
"""

import math
from collections.abc import Callable

from rcompat._numerics.roots import exact_root, positive_root

_Table = tuple[float, float, float, float, float]


def ratio_statistic(ratio: float, a: float, b: float, c: float, d: float) -> float:
    """The signed root of Koopman's chi-squared statistic for this ratio of proportions."""
    first, second = a + b, c + d
    # The two proportions that fit best among those with this ratio.
    u, v = (first + c) * ratio, a + second
    p2 = 2 * (a + c) / (u + v + math.sqrt((u - v) ** 2 + 4 * ratio * b * d))
    p1 = ratio * p2
    variance = p1 * (1 - p1) / first + ratio * p1 * (1 - p2) / second
    gap = a / first - ratio * c / second
    return gap / math.sqrt(variance) if variance > 0 else 0.0


def _ratio_equation(ratio: float, args: _Table) -> float:
    return args[4] - ratio_statistic(ratio, *args[:4])


def _ratio_lower(a: float, b: float, c: float, d: float, z: float) -> float:
    """The ratio of proportions. Koopman (1984), Biometrics 40, 513–517."""
    if a == 0:
        return 0.0
    return positive_root(_ratio_equation, (a, b, c, d, z), a * (c + d) / ((a + b) * (c + 0.5)))


def _pulled_down(x: float, y: float, pull: float) -> tuple[float, float]:
    """The p, and 1 - p, at which the score of x successes and y failures equals `pull`."""
    n = x + y
    root = math.sqrt((pull - n) ** 2 + 4 * pull * y)
    q = (pull - n + root) / (2 * pull) if pull >= n else 2 * y / (n - pull + root)
    return 2 * x / (pull + n + root), q


def _difference_equation(pull: float, args: _Table) -> float:
    a, b, c, d, z = args
    (p1, q1), (q2, p2) = _pulled_down(a, b, pull), _pulled_down(d, c, pull)
    return pull * math.sqrt(p1 * q1 / (a + b) + p2 * q2 / (c + d)) - z


def _difference_lower(a: float, b: float, c: float, d: float, z: float) -> float:
    """The difference of proportions. Mee (1984), Biometrics 40, 1175–1176.

    The search is over the Lagrange multiplier of the constrained fit, which has a closed form.
    """
    if a == 0 and d == 0:
        return -1.0
    pull = positive_root(_difference_equation, (a, b, c, d, z), math.sqrt(a + b + c + d))
    return _pulled_down(a, b, pull)[0] - _pulled_down(d, c, pull)[1]


def difference_statistic(difference: float, a: float, b: float, c: float, d: float) -> float:
    """The root of Mee's chi-squared statistic, for a difference between -1 and 1."""
    observed = a / (a + b) - c / (c + d)
    if difference > observed:
        return difference_statistic(-difference, c, d, a, b)
    if difference == observed:
        return 0.0

    def shortfall(pull: float, _: object) -> float:
        return difference - (_pulled_down(a, b, pull)[0] - _pulled_down(d, c, pull)[1])

    pull = positive_root(shortfall, (), math.sqrt(a + b + c + d))
    return _difference_equation(pull, (a, b, c, d, 0.0)) if pull else 0.0


def _odds_equation(shift: float, args: tuple[_Table, float]) -> float:
    (a, b, c, d, z), correction = args
    variance = 1 / (1 / (a - shift) + 1 / (b + shift) + 1 / (c + shift) + 1 / (d - shift))
    square = (shift - correction) ** 2
    return square / (square + z * z * variance) - 0.5


def _odds_ratio_lower(
    a: float, b: float, c: float, d: float, z: float, correction: float = 0.0
) -> float:
    """The odds ratio. Cornfield (1956) has `correction` 0.5; Miettinen and Nurminen (1985) 0."""
    if min(a, d) <= correction:
        return 0.0
    args = (a, b, c, d, z), correction
    shift = exact_root(_odds_equation, args, correction, min(a, d), -0.5, 0.5)
    return (a - shift) * (d - shift) / ((b + shift) * (c + shift)) if shift else a * d / (b * c)


def _with_upper(lower: Callable[..., float], table: _Table, *options: float) -> tuple[float, float]:
    a, b, c, d, z = table
    if a + b == 0 or c + d == 0:
        return 0.0, math.inf
    inverse = lower(c, d, a, b, z, *options)
    return lower(a, b, c, d, z, *options), 1 / inverse if inverse else math.inf


def ratio_limits(a: float, b: float, c: float, d: float, z: float) -> tuple[float, float]:
    return _with_upper(_ratio_lower, (a, b, c, d, z))


def odds_ratio_limits(
    a: float, b: float, c: float, d: float, z: float, correction: float = 0.0
) -> tuple[float, float]:
    return _with_upper(_odds_ratio_lower, (a, b, c, d, z), correction)


def difference_limits(a: float, b: float, c: float, d: float, z: float) -> tuple[float, float]:
    return _difference_lower(a, b, c, d, z), -_difference_lower(c, d, a, b, z)
