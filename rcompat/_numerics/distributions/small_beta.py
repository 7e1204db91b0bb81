"""Binomial tails of a few trials in R's order of operations, for when the last bit shows.

A p-value of exactly 0.015625 prints as 0.01562 or 0.01563, as rounding noise decides. R gets its
noise from the incomplete beta ratio of DiDonato and Morris (1992), ACM Transactions on
Mathematical Software 18, 360–373. These are that paper's power series and its recurrence in the
first shape, for small whole shapes. The constants marked as R's are not in the paper: they are
the values with which the last bits equal R's.
"""

import math

MOST_TRIALS = 16
# R's: the recurrence has e to this power as a factor of its first term, and the inverse in its sum.
_SCALE = 708
# R's: where one shape is 1, the tails trade places if both x and 1 - x are at least this.
_CENTRAL = 0.29


def _log_beta(a: int, b: int) -> float:
    """By stepping the smaller shape down to 1, and then the larger."""
    small, large = sorted((a, b))
    ratios = [shape / large for shape in range(small - 1, 0, -1)]
    first = math.prod(ratio / (ratio + 1) for ratio in ratios)
    second = math.prod(shape / (shape + 1) for shape in range(large - 1, 0, -1))
    return math.log(first) + math.log(second)


def _power_series(a: int, b: int, x: float) -> float:
    coefficient, total = 1.0, 0.0
    for j in range(1, b):
        coefficient *= (0.5 - b / j + 0.5) * x
        total += coefficient / (a + j)
    return math.exp(a * math.log(x) - _log_beta(a, b)) / a * (a * total + 1)


def _by_recurrence(a: int, b: int, x: float, y: float) -> float:
    """The ratio at (a, 1), plus what it gains as the second shape rises to b."""
    log_x = math.log1p(-y) if y <= 0.375 else math.log(x)
    log_y = math.log1p(-x) if x <= 0.375 else math.log(y)
    scale = _SCALE if b > 2 else 0
    first = math.exp(scale) * math.exp(log_y + a * log_x - _log_beta(1, a))
    term = total = math.exp(-scale)
    for j in range(b - 2):
        term *= (a + 1 + j) / (2 + j) * y
        total += term
    return first * total + _power_series(a, 1, x)


def tail(k: int, n: int, p: float, upper: bool) -> float:
    """P(X > k) or P(X <= k), for 0 <= k < n <= MOST_TRIALS and 0 < p < 1."""
    a, b, x, y = k + 1, n - k, p, 0.5 - p + 0.5
    if min(a, b) == 1:
        central = max(a, b) > 1 and (a if x > 0.5 else b) > 1 and min(x, y) >= _CENTRAL
        mirrored = (x > 0.5) != central
    else:
        mirrored = ((a + b) * y - b if a > b else a - (a + b) * x) < 0
    if mirrored:
        a, b, x, y = b, a, y, x
    by_series = min(a, b) == 1 or b * x <= 0.7
    value = _power_series(a, b, x) if by_series else _by_recurrence(a, b, x, y)
    return value if upper != mirrored else 0.5 - value + 0.5
