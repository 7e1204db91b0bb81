"""The mid-P test, the median-unbiased odds ratio and its mid-P limits, R's and the right ones.

Rothman and Greenland (1998), Modern Epidemiology, chapter 14. R takes the mid-P tail from the
difference of the two ordinary tails, which leaves it good to 1e-16 and no further.
"""

import math

from rcompat._numerics.conditional import broad_support, fisher, last_bit, midp
from rcompat._numerics.conditional.noncentral import (
    UNDERFLOW,
    lower_tail,
    steps_to_mode,
    upper_tail,
)
from rcompat._numerics.roots import positive_root, uniroot
from rcompat._numerics.saddlepoint import hypergeometric
from rcompat._r.epitools.exposure_levels import WholeCells

SEARCH = (0.0, 1000.0)
_WIDEST_REPLAY = 200


def _tail_gap(a: int, b: int, c: int, d: int, psi: float) -> float:
    """P(first cell <= a) - P(first cell >= a)."""
    return lower_tail(a, b, c, d, psi, 1e-20) - upper_tail(a, b, c, d, psi, 1e-20)


def p_value(a: int, b: int, c: int, d: int) -> float:
    """Twice the smaller mid-P tail."""
    upper = midp.mid_upper_tail(a, b, c, d, 1.0, UNDERFLOW)
    return min(1.0, 2 * upper, 2 * midp.mid_upper_tail(b, a, d, c, 1.0, UNDERFLOW))


def p_value_as_r(a: int, b: int, c: int, d: int) -> float:
    """`p_value` with R's roundings, which decide the digits of a small one."""
    above = a * d > b * c
    if not above:
        a, b, c, d = b, a, d, c
    far = upper_tail(a, b, c, d, 1.0, 1e-30)
    beyond = upper_tail(a + 1, b - 1, c - 1, d + 1, 1.0, 1e-30) if b and c else 0.0
    near = 0.5 - beyond + 0.5
    lower = ((near - far if above else far - near) + 1) / 2
    return 2 * min(lower, 1 - lower)


def roots(a: int, b: int, c: int, d: int, conf_level: float) -> tuple[float, float, float]:
    """The estimate, at which both mid-P tails are a half, and its limits."""
    alpha, guess = (1 - conf_level) / 2, fisher.rough_odds_ratio(a, b, c, d)
    lower, upper = 0.0, math.inf
    if a and d:
        lower = positive_root(midp.lower_equation, (a, b, c, d, alpha), guess)
    if b and c:
        upper = positive_root(midp.upper_equation, (a, b, c, d, alpha), guess)
    if a and b and c and d:
        return positive_root(midp.lower_equation, (a, b, c, d, 0.5), guess), lower, upper
    return 0.0 if b and c else math.inf if a and d else math.nan, lower, upper


def _gap_to_last_bit(psi: float, cells: WholeCells) -> float:
    """`_tail_gap`. Where it is -1 but for rounding, R's rounding steers the search."""
    a, b, c, d = cells
    gap = _tail_gap(a, b, c, d, psi)
    if gap > -1 + 1e-14:
        return gap
    t = steps_to_mode(a, b, c, d, psi)
    sd = math.sqrt(broad_support.variance(a + t, b - t, c - t, d + t))
    if sd > _WIDEST_REPLAY:
        return gap
    reach = int(10 * sd) + 30
    window = range(a + max(t - reach, -min(a, d)), a + min(t + reach, b, c) + 1)
    logs = [hypergeometric(x, a + b, c + d, a + c, True) for x in window]
    shares = dict(zip(window, last_bit.probabilities(logs, window[0], psi), strict=True))
    below = math.fsum(shares[x] for x in window if x <= a)
    return below - math.fsum(shares[x] for x in window if x >= a)


def _lower_equation(psi: float, args: tuple[WholeCells, float]) -> float:
    return 1 - (_tail_gap(*args[0], psi) + 1) / 2 - args[1]


def _upper_equation(reciprocal: float, args: tuple[WholeCells, float]) -> float:
    return (_tail_gap(*args[0], 1 / reciprocal if reciprocal else math.inf) + 1) / 2 - args[1]


def roots_as_r(
    a: int, b: int, c: int, d: int, conf_level: float, search: tuple[float, float] = SEARCH
) -> tuple[float, float, float]:
    """Where R's searches stop, or `roots` if one of them has nothing to find."""
    cells = d, b, c, a  # R's own arrangement, which the last bits depend on
    args = cells, (1 - conf_level) / 2
    lower = uniroot(_lower_equation, args, *search)
    reciprocal = uniroot(_upper_equation, args, *search)
    estimate = uniroot(_gap_to_last_bit, cells, *search)
    if math.isnan(estimate + lower + reciprocal):
        return roots(a, b, c, d, conf_level)
    return estimate, lower, 1 / reciprocal if reciprocal else math.inf
