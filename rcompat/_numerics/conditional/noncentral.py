"""Fisher's noncentral hypergeometric distribution: cell a of [[a, b], [c, d]] given the margins.

A step moves one subject into a and d and out of b and c. A table's weight is its probability
relative to the table at which a walk starts, usually the mode. Walks stop where the weights no
longer matter, so the work follows the spread and not the total. To walk the other way, swap
the columns and invert the odds ratio psi. Cells are integers, so counts past 2**53 stay exact.
"""

import math

from rcompat._numerics.conditional import broad_support
from rcompat._numerics.kernel import kernel

_NEGLIGIBLE = 1e-16
UNDERFLOW = 1e-320
# R counts a table as no likelier than the observed one up to this factor.
TIE_FACTOR = 1 + 1e-7
# The continued fraction gives the mean to 16 digits of the cell, not of its spread, and so
# serves only where that cell cannot be large.
_SHORT_SUPPORT = 5000


@kernel
def _rough_steps_to_mode(a: int, b: int, c: int, d: int, psi: float) -> int:
    u, v = (psi, 1.0) if psi <= 1 else (1.0, 1 / psi)
    # The root of u (b + 1 - t)(c + 1 - t) = v (a + t)(d + t), in a form with no cancellation.
    falling, rising = (b + 1.0) * (c + 1.0), float(a) * d
    mixed = (b + c + 2.0) * (a + d) + 2 * (falling + rising)
    x, y = u * (b - c), v * (a - d)
    root = math.sqrt(x * x + y * y + 2 * u * v * mixed)
    steps = math.floor(2 * (u * falling - v * rising) / (u * (b + c + 2) + v * (a + d) + root))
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
    a: int, b: int, c: int, d: int, psi: float, split: float, limit: float, floor: float
) -> tuple[float, float, float]:
    """The weight before a tail, that of the tail, and that of its first table, term by term.

    The tail starts at step `split`, or sooner if the weights are down to `limit`.
    """
    top, right, left, bottom = float(a), b + 1.0, c + 1.0, float(d)
    weight, before, step = 1.0, 0.0, 0.0
    while step < split and weight > limit:
        before += weight
        step += 1.0
        weight *= (right - step) * (left - step) / ((top + step) * (bottom + step)) * psi
    if weight <= floor:
        return before, 0.0, 0.0
    if step >= min(b, c):  # the last table: what lies beyond it may overflow
        return before, weight, weight
    first, tail, least = weight, weight, max(weight * _NEGLIGIBLE, floor)
    while weight > least:  # two steps to a division, which is what the time goes on
        odd, step = step + 1.0, step + 2.0
        above, below = (right - step) * (left - step) * psi, (top + step) * (bottom + step)
        share = (right - odd) * (left - odd) * psi / ((top + odd) * (bottom + odd) * below)
        tail += weight * (share * (below + above))  # the weight last, or it may underflow
        weight *= share * above
    return before, tail, first


@kernel
def sum_from(a: int, b: int, c: int, d: int, psi: float) -> float:
    """The weight of this table, which is at or past the mode, and of all after it."""
    if broad_support.is_wide(a, b, c, d) and broad_support.slope(a, b, c, d, psi) > -0.1:
        return 1 + broad_support.onward_sums(a, b, c, d, psi)[0]
    return _walk(a, b, c, d, psi, 0.0, 0.0, 0.0)[1]


@kernel
def _side_sums(
    a: int, b: int, c: int, d: int, psi: float, split: int, floor: float
) -> tuple[float, float]:
    """From the mode on: the weight before step `split`, and the weight from it on.

    Weights under `floor` may be left out.
    """
    if not broad_support.is_wide(a, b, c, d):
        before, tail, _ = _walk(a, b, c, d, psi, float(split), floor, floor)
        return before, tail
    tail = math.exp(broad_support.log_weight(a, b, c, d, psi, split))
    if tail > floor:
        tail *= sum_from(a + split, b - split, c - split, d + split, psi)
    return sum_from(a, b, c, d, psi) - tail, tail


@kernel
def _onward_moments(a: int, b: int, c: int, d: int, psi: float) -> tuple[float, float]:
    """The sums of weight and of steps × weight over all tables after the mode."""
    if broad_support.is_wide(a, b, c, d):
        return broad_support.onward_sums(a, b, c, d, psi)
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
    denominator = gap + 1 + psi * (row + column - 1)
    top, bottom, last_top, last_bottom = psi * row * column, denominator, 0.0, 1.0
    error, scale, growth = top, psi * (1 - psi), 1 - 2 * psi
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
    down, up = min(a, d), min(b, c)
    if psi == 0 or down + up == 0:
        return -float(down)
    if down + up > _SHORT_SUPPORT:
        t = steps_to_mode(a, b, c, d, psi)
        above, up_moment = _onward_moments(a + t, b - t, c - t, d + t, psi)
        below, down_moment = _onward_moments(b - t, a + t, d + t, c - t, 1 / psi)
        return t + (up_moment - down_moment) / (1 + above + below)
    if psi <= 1:
        return _mean_by_fraction(float(down + b), float(down + c), float(abs(a - d)), psi) - down
    return up - _mean_by_fraction(float(up + a), float(up + d), float(abs(b - c)), 1 / psi)


@kernel
def upper_tail(a: int, b: int, c: int, d: int, psi: float, floor: float) -> float:
    """The probability of a first cell at least as large as a, to within about `floor`."""
    if a == 0 or d == 0 or psi == math.inf:
        return 1.0
    if psi < 1e-308:
        return 0.0
    t = steps_to_mode(a, b, c, d, psi)
    a, b, c, d = a + t, b - t, c - t, d + t
    # The mode is on both sides, so its weight of 1 comes off one of them.
    if t < 0:
        near, tail = _side_sums(a, b, c, d, psi, -t, floor)
        rest = near + sum_from(b, a, d, c, 1 / psi) - 1
    else:
        near, rest = _side_sums(b, a, d, c, 1 / psi, t + 1, _NEGLIGIBLE)
        tail = near + sum_from(a, b, c, d, psi) - 1
    return tail / (tail + rest)


@kernel
def lower_tail(a: int, b: int, c: int, d: int, psi: float, floor: float) -> float:
    """The probability of a first cell at most as large as a, to within about `floor`."""
    return upper_tail(b, a, d, c, 1 / psi if psi > 0 else math.inf, floor)


@kernel
def _sums_around(a: int, b: int, c: int, d: int, psi: float, limit: float) -> tuple[float, float]:
    """From the mode on: the weight of the tables heavier than `limit`, and that of the rest."""
    if broad_support.is_wide(a, b, c, d):
        return _side_sums(
            a, b, c, d, psi, broad_support.steps_down_to(a, b, c, d, psi, limit), UNDERFLOW
        )
    before, tail, _ = _walk(a, b, c, d, psi, math.inf, limit, UNDERFLOW)
    return before, tail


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
    is_wide = broad_support.is_wide(a, b, c, d)
    if is_wide:
        near, near_tail, observed = (
            0.0,
            0.0,
            math.exp(broad_support.log_weight(a, b, c, d, psi, abs(t))),
        )
    else:
        near, near_tail, observed = _walk(a, b, c, d, psi, float(abs(t)), UNDERFLOW, UNDERFLOW)
    limit = observed * TIE_FACTOR
    if limit >= 1 or limit == 0:
        return min(limit, 1.0)
    if is_wide:  # only here can neighbours, other than two modes, be close enough to tie
        near, near_tail = _sums_around(a, b, c, d, psi, limit)
    far, far_tail = _sums_around(b, a, d, c, 1 / psi, limit)
    return (near_tail + far_tail) / (near + far - 1 + near_tail + far_tail)
