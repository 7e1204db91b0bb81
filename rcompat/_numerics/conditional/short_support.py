"""Tails of a noncentral hypergeometric distribution with few values, for a root search.

The weights on either side of the observed table add up to a polynomial in the odds ratio, or in
its reciprocal. Its coefficients are found once for a whole root search, and Horner's rule does
the rest. `noncentral` defines the weights and the arguments.
"""

import math

from rcompat._numerics.kernel import kernel

_LONGEST = 64


@kernel
def is_short(a: int, b: int, c: int, d: int) -> bool:
    return min(a, d) + min(b, c) <= _LONGEST


@kernel
def ratios(a: int, b: int, c: int, d: int) -> list[float]:
    """Each later table's weight over that of the one before it, at psi = 1, from the last back."""
    top, right, left, bottom = float(a), b + 1.0, c + 1.0, float(d)
    found, step = [], float(min(b, c))
    while step > 0.0:
        found.append((right - step) * (left - step) / ((top + step) * (bottom + step)))
        step -= 1.0
    return found


@kernel
def tail(toward: list[float], away: list[float], psi: float) -> float:
    """The probability of the observed table and of all after it, given the `ratios` both ways.

    Either sum may overflow, but never both.
    """
    inverse = 1.0 / psi if psi > 0.0 else math.inf
    after = before = 0.0
    for ratio in toward:
        after = (1.0 + after) * (ratio * psi)
    for ratio in away:
        before = (1.0 + before) * (ratio * inverse)
    return 1.0 / (1.0 + before / (1.0 + after))
