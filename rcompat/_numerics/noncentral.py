"""Fisher's noncentral hypergeometric distribution: cell a of [[a, b], [c, d]] given the margins.

A step moves one subject into a and d and out of b and c. A table's weight is its probability
relative to the table at which a walk starts, usually the mode. Walks stop where the weights no
longer matter, so the work follows the spread and not the total. To walk the other way, swap
the columns and invert the odds ratio psi. Cells are integers, so counts past 2**53 stay exact.
"""

import math

from rcompat._numerics import wide
from rcompat._numerics.kernel import kernel

_NEGLIGIBLE = 1e-17
UNDERFLOW = 1e-320
# R counts a table as no likelier than the observed one up to this factor.
TIE_FACTOR = 1 + 1e-7


@kernel
def steps_to_mode(a: int, b: int, c: int, d: int, psi: float) -> int:
    """How many steps lead from this table to the likeliest one with its margins."""
    u, v = (psi, 1.0) if psi <= 1 else (1.0, 1 / psi)
    # The root of u (b + 1 - t)(c + 1 - t) = v (a + t)(d + t), in a form with no cancellation.
    falling, rising = (b + 1.0) * (c + 1.0), float(a) * d
    mixed = (b + c + 2.0) * (a + d) + 2 * (falling + rising)
    root = math.sqrt((u * (b - c)) ** 2 + (v * (a - d)) ** 2 + 2 * u * v * mixed)
    steps = math.floor(2 * (u * falling - v * rising) / (u * (b + c + 2) + v * (a + d) + root))
    return max(-min(a, d), min(steps, min(b, c)))


@kernel
def _walk(
    a: int, b: int, c: int, d: int, psi: float, split: int, floor: float
) -> tuple[float, float, float]:
    """`side_sums`, term by term."""
    top, left, right, bottom = float(a), float(c), float(b), float(d)
    weight, before, after, moment, step = 1.0, 0.0, 0.0, 0.0, 0.0
    first = float(split)
    while weight > floor:
        step += 1.0
        weight *= (right * left) / ((top + step) * (bottom + step)) * psi
        right -= 1.0
        left -= 1.0
        moment += step * weight
        if step < first:
            before += weight
        else:
            after += weight
            if weight < _NEGLIGIBLE * after:
                break
    return before, after, moment


@kernel
def onward_sum(a: int, b: int, c: int, d: int, psi: float) -> float:
    """The weight of all tables after this one, which is at or past the mode."""
    if wide.is_wide(a, b, c, d) and wide.slope(a, b, c, d, psi) > -0.1:
        return wide.onward_sums(a, b, c, d, psi)[0]
    return _walk(a, b, c, d, psi, 1, UNDERFLOW)[1]


@kernel
def side_sums(
    a: int, b: int, c: int, d: int, psi: float, split: int, floor: float
) -> tuple[float, float, float]:
    """After the mode: the weight before step `split`, the weight from it on, and the sum of
    steps × weight. Weights under `floor` may be left out."""
    if not wide.is_wide(a, b, c, d):
        return _walk(a, b, c, d, psi, split, floor)
    total, moment = wide.onward_sums(a, b, c, d, psi)
    if split <= 1:
        return 0.0, total, moment
    after = math.exp(wide.log_weight(a, b, c, d, psi, split))
    if after > floor:
        after *= 1 + onward_sum(a + split, b - split, c - split, d + split, psi)
    return total - after, after, moment


@kernel
def _weight_at(a: int, b: int, c: int, d: int, psi: float, steps: int) -> float:
    """The weight so many steps after the mode."""
    if wide.is_wide(a, b, c, d):
        return math.exp(wide.log_weight(a, b, c, d, psi, steps))
    weight = 1.0
    for step in range(steps):
        weight *= float(b - step) * (c - step) / (float(a + step + 1) * (d + step + 1)) * psi
        if weight < UNDERFLOW:
            return 0.0
    return weight


@kernel
def _steps_down_to(a: int, b: int, c: int, d: int, psi: float, limit: float) -> int:
    """The first step after the mode whose weight is at most `limit`."""
    if wide.is_wide(a, b, c, d):
        above, below = 0, min(b, c)
        while below - above > 1:
            middle = (above + below) // 2
            if wide.log_weight(a, b, c, d, psi, middle) <= math.log(limit):
                below = middle
            else:
                above = middle
        return below
    weight, step = 1.0, 0
    while True:
        weight *= float(b - step) * (c - step) / (float(a + step + 1) * (d + step + 1)) * psi
        step += 1
        if not weight > limit:
            return step


@kernel
def mean_excess(a: int, b: int, c: int, d: int, psi: float) -> float:
    """The mean of the first cell less its observed value."""
    if psi == 0:
        return -float(min(a, d))
    t = steps_to_mode(a, b, c, d, psi)
    a, b, c, d = a + t, b - t, c - t, d + t
    _, up, up_moment = side_sums(a, b, c, d, psi, 1, UNDERFLOW)
    _, down, down_moment = side_sums(b, a, d, c, 1 / psi, 1, UNDERFLOW)
    return t + (up_moment - down_moment) / (1 + up + down)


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
        near, tail, _ = side_sums(a, b, c, d, psi, -t, floor)
        return tail / (1 + near + tail + side_sums(b, a, d, c, 1 / psi, 1, floor)[1])
    near, rest, _ = side_sums(b, a, d, c, 1 / psi, t + 1, _NEGLIGIBLE)
    tail = 1 + near + side_sums(a, b, c, d, psi, 1, floor)[1]
    return tail / (tail + rest)


@kernel
def lower_tail(a: int, b: int, c: int, d: int, psi: float, floor: float) -> float:
    """The probability of a first cell at most as large as a, to within about `floor`."""
    return upper_tail(b, a, d, c, 1 / psi if psi > 0 else math.inf, floor)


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
    limit = _weight_at(a, b, c, d, psi, abs(t)) * TIE_FACTOR
    if limit >= 1 or limit == 0:
        return min(limit, 1.0)
    up, up_tail, _ = side_sums(a, b, c, d, psi, _steps_down_to(a, b, c, d, psi, limit), UNDERFLOW)
    split = _steps_down_to(b, a, d, c, 1 / psi, limit)
    down, down_tail, _ = side_sums(b, a, d, c, 1 / psi, split, UNDERFLOW)
    return (up_tail + down_tail) / (1 + up + down + up_tail + down_tail)
