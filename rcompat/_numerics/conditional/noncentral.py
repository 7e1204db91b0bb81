"""Fisher's noncentral hypergeometric distribution: cell a of [[a, b], [c, d]] given the margins.

A step moves one subject into a and d and out of b and c. A table's weight is its probability
relative to the table at which a walk starts, usually the mode. Walks stop where the weights no
longer matter, so the work follows the spread and not the total. To walk the other way, swap
the columns and invert the odds ratio psi. Cells are integers, so counts past 2**53 stay exact.
"""

import math

from rcompat._numerics.conditional import broad_support
from rcompat._numerics.kernel import kernel
from rcompat._numerics.saddlepoint import LOG_TWO_PI, stirling_error

_NEGLIGIBLE = 1e-16
UNDERFLOW = 1e-320
# R counts a table as no likelier than the observed one up to this factor.
TIE_FACTOR = 1 + 1e-7
# The continued fraction gives the mean to 16 digits of the cell, not of its spread, and so
# serves only where that cell cannot be large.
_SHORT_SUPPORT = 5000
# Above this weight a p-value is over 0.03, so it loses few digits as 1 less the likelier tables.
_NEAR_THE_MODE = 0.1


@kernel
def _rough_steps_to_mode(a: int, b: int, c: int, d: int, psi: float) -> int:
    top, right, left, bottom = float(a), b + 1.0, c + 1.0, float(d)
    u, v = (psi, 1.0) if psi <= 1.0 else (1.0, 1.0 / psi)
    # The root of u (b + 1 - t)(c + 1 - t) = v (a + t)(d + t), in a form with no cancellation.
    falling, rising = right * left, top * bottom
    mixed = (right + left) * (top + bottom) + 2.0 * (falling + rising)
    x, y = u * (right - left), v * (top - bottom)
    root = math.sqrt(x * x + y * y + 2.0 * u * v * mixed)
    divisor = u * (right + left) + v * (top + bottom) + root
    steps = math.floor(2.0 * (u * falling - v * rising) / divisor)
    return max(-min(a, d), min(steps, min(b, c)))


@kernel
def steps_to_mode(a: int, b: int, c: int, d: int, psi: float) -> int:
    """How many steps lead from this table to the likeliest one with its margins."""
    t = _rough_steps_to_mode(a, b, c, d, psi)
    if abs(t) > 1_000_000:  # the rounding error grows with the distance
        t += _rough_steps_to_mode(a + t, b - t, c - t, d + t, psi)
    return t


@kernel
def _walk(
    a: int, b: int, c: int, d: int, psi: float, steps: float, limit: float
) -> tuple[float, float, float]:
    """Go on for so many steps, or until the weights are down to `limit`.

    Gives the weight of the tables passed, the steps taken, and the weight of the table reached.
    """
    top, right, left, bottom = float(a), b + 1.0, c + 1.0, float(d)
    weight, passed, step = 1.0, 0.0, 0.0
    while step < steps and weight > limit:
        passed += weight
        step += 1.0
        weight *= (right - step) * (left - step) / ((top + step) * (bottom + step)) * psi
    return passed, step, weight


@kernel
def _walk_on(
    a: int, b: int, c: int, d: int, psi: float, step: float, weight: float, floor: float
) -> float:
    """The weight of the table that a walk has reached and of all after it, down to `floor`."""
    if weight <= floor:
        return 0.0
    if step >= min(b, c):  # the last table: what lies beyond it may overflow
        return weight
    top, right, left, bottom = float(a), b + 1.0, c + 1.0, float(d)
    tail, least = weight, max(weight * _NEGLIGIBLE, floor)
    while weight > least:  # two steps to a division, which is what the time goes on
        odd, step = step + 1.0, step + 2.0
        above, below = (right - step) * (left - step) * psi, (top + step) * (bottom + step)
        share = (right - odd) * (left - odd) * psi / ((top + odd) * (bottom + odd) * below)
        tail += weight * (share * (below + above))  # the weight last, or it may underflow
        weight *= share * above
    return tail


@kernel
def sum_from(a: int, b: int, c: int, d: int, psi: float) -> float:
    """The weight of this table, which is at or past the mode, and of all after it."""
    if broad_support.is_wide(a, b, c, d) and broad_support.slope(a, b, c, d, psi) > -0.1:
        return broad_support.sum_from(a, b, c, d, psi)
    return _walk_on(a, b, c, d, psi, 0.0, 1.0, 0.0)


@kernel
def _wide_tail(a: int, b: int, c: int, d: int, psi: float, steps: int, floor: float) -> float:
    """The weight of the table so many steps past a wide mode and of all after it."""
    weight = math.exp(broad_support.log_weight(a, b, c, d, psi, steps))
    if weight <= floor:
        return 0.0
    return weight * sum_from(a + steps, b - steps, c - steps, d + steps, psi)


@kernel
def _share_from(a: int, b: int, c: int, d: int, psi: float, steps: int, floor: float) -> float:
    """The probability of the table so many steps past this mode and of all after it."""
    if steps > 20 and steps > broad_support.farthest(a, b, c, d, floor):
        return 0.0
    if broad_support.is_wide(a, b, c, d):
        tail = _wide_tail(a, b, c, d, psi, steps, floor)
        return tail / broad_support.totals(a, b, c, d, psi)[0] if tail else 0.0
    passed, step, weight = _walk(a, b, c, d, psi, float(steps), floor)
    tail = _walk_on(a, b, c, d, psi, step, weight, floor)
    if tail == 0:
        return 0.0
    # The mode is on both sides, so its weight of 1 comes off one of them.
    return tail / (tail + (passed + _walk_on(b, a, d, c, 1 / psi, 0.0, 1.0, 0.0) - 1))


@kernel
def _onward_moments(a: int, b: int, c: int, d: int, psi: float) -> tuple[float, float]:
    """The sums of weight and of steps × weight over all tables after the mode."""
    top, right, left, bottom = float(a), b + 1.0, c + 1.0, float(d)
    weight, total, moment, step = 1.0, 0.0, 0.0, 0.0
    while weight > _NEGLIGIBLE * total:
        step += 1.0
        weight *= (right - step) * (left - step) / ((top + step) * (bottom + step)) * psi
        total += weight
        moment += step * weight
    return total, moment


@kernel
def _mean_by_fraction(row: float, column: float, gap: float, psi: float) -> float:
    """The mean of a cell with these margins and `gap` fewer than its opposite, for psi <= 1.

    The hypergeometric equation ties the ratios r(j) of successive factorial moments:
    r(j) = psi (row - j)(column - j) / (gap + 1 + j + psi (row + column - 2j - 1) + (1 - psi)
    r(j + 1)). The mean is r(0), a continued fraction of positive terms that needs few of them.
    """
    denominator = gap + 1.0 + psi * (row + column - 1.0)
    top, bottom, last_top, last_bottom = psi * row * column, denominator, 0.0, 1.0
    error, scale, growth = top, psi * (1.0 - psi), 1.0 - 2.0 * psi
    j = 0.0
    while error > _NEGLIGIBLE * top * last_bottom:
        j += 1.0
        above, below = scale * (row - j) * (column - j), denominator + growth * j
        top, last_top = below * top + above * last_top, top
        bottom, last_bottom = below * bottom + above * last_bottom, bottom
        error *= above
        if bottom > 1e100:
            top, last_top, error = top * 1e-100, last_top * 1e-100, error * 1e-200
            bottom, last_bottom = bottom * 1e-100, last_bottom * 1e-100
    return top / bottom


@kernel
def mean_excess(a: int, b: int, c: int, d: int, psi: float) -> float:
    """The mean of the first cell less its observed value."""
    down, up = a if a < d else d, b if b < c else c
    if psi == 0.0 or down + up == 0:
        return -float(down)
    if psi == 1.0:
        return -broad_support.cross_difference(a, b, c, d) / (a + b + c + d)
    if down + up > _SHORT_SUPPORT:
        t = steps_to_mode(a, b, c, d, psi)
        a, b, c, d = a + t, b - t, c - t, d + t
        if broad_support.is_wide(a, b, c, d):
            total, moment = broad_support.totals(a, b, c, d, psi)
            return t + moment / total
        above, up_moment = _onward_moments(a, b, c, d, psi)
        below, down_moment = _onward_moments(b, a, d, c, 1 / psi)
        return t + (up_moment - down_moment) / (1 + above + below)
    if psi <= 1.0:
        return _mean_by_fraction(float(down + b), float(down + c), float(abs(a - d)), psi) - down
    return up - _mean_by_fraction(float(up + a), float(up + d), float(abs(b - c)), 1.0 / psi)


@kernel
def upper_tail(a: int, b: int, c: int, d: int, psi: float, floor: float) -> float:
    """The probability of a first cell at least as large as a, to within about `floor`."""
    if a == 0 or d == 0 or psi == math.inf:
        return 1.0
    if psi < 1e-308:
        return 0.0
    t = steps_to_mode(a, b, c, d, psi)
    a, b, c, d = a + t, b - t, c - t, d + t
    if t < 0:
        return _share_from(a, b, c, d, psi, -t, floor)
    return 1 - _share_from(b, a, d, c, 1 / psi, t + 1, _NEGLIGIBLE)


@kernel
def lower_tail(a: int, b: int, c: int, d: int, psi: float, floor: float) -> float:
    """The probability of a first cell at most as large as a, to within about `floor`."""
    return upper_tail(b, a, d, c, 1 / psi if psi > 0 else math.inf, floor)


@kernel
def _wide_tails(a: int, b: int, c: int, d: int, psi: float, steps: int) -> float:
    """`two_sided_tail` of the table so many steps past a wide mode, where neighbours can tie."""
    limit = math.exp(broad_support.log_weight(a, b, c, d, psi, steps)) * TIE_FACTOR
    if limit >= 1 or limit == 0:
        return min(limit, 1.0)
    near = broad_support.steps_down_to(a, b, c, d, psi, limit)
    far = broad_support.steps_down_to(b, a, d, c, 1 / psi, limit)
    tails = _wide_tail(a, b, c, d, psi, near, UNDERFLOW)
    tails += _wide_tail(b, a, d, c, 1 / psi, far, UNDERFLOW)
    return tails / broad_support.totals(a, b, c, d, psi)[0]


@kernel
def _null_probability(a: int, b: int, c: int, d: int) -> float:
    """The probability of the mode at psi = 1, by Stirling's series for each of nine factorials."""
    n = float(a) + b + c + d
    gap = broad_support.cross_difference(a, b, c, d) / n  # of each cell from its expected count
    exponent, spread = -stirling_error(n) - LOG_TWO_PI / 2, 1 / n
    for cell, margin, excess in (
        (a, a + b, gap),
        (b, b + d, -gap),
        (c, a + c, -gap),
        (d, c + d, gap),
    ):
        exponent += stirling_error(float(margin)) - stirling_error(float(cell))
        exponent += cell * math.log1p(-excess / cell)
        spread *= float(margin) / cell
    return math.exp(exponent) * math.sqrt(spread)


@kernel
def two_sided_tail(a: int, b: int, c: int, d: int, psi: float) -> float:
    """The probability of all tables that are no likelier than this one."""
    if psi < 1e-308:
        return 1.0 if a == 0 or d == 0 else 0.0
    if psi == math.inf:
        return 1.0 if b == 0 or c == 0 else 0.0
    t = steps_to_mode(a, b, c, d, psi)
    a, b, c, d = a + t, b - t, c - t, d + t
    if t > 0:
        a, b, c, d, psi = b, a, d, c, 1 / psi
    if broad_support.is_wide(a, b, c, d):
        return _wide_tails(a, b, c, d, psi, abs(t))
    near, step, observed = _walk(a, b, c, d, psi, float(abs(t)), UNDERFLOW)
    limit = observed * TIE_FACTOR
    if limit >= 1 or observed <= UNDERFLOW:
        return 1.0 if limit >= 1 else 0.0
    far, far_step, first = _walk(b, a, d, c, 1 / psi, math.inf, limit)
    likelier = near + far - 1
    if psi == 1 and observed > _NEAR_THE_MODE and min(a, b, c, d) > 15:
        return 1 - likelier * _null_probability(a, b, c, d)
    tails = _walk_on(a, b, c, d, psi, step, observed, UNDERFLOW)
    tails += _walk_on(b, a, d, c, 1 / psi, far_step, first, UNDERFLOW)
    return tails / (likelier + tails)
