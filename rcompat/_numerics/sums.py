"""Sums and products with about twice the precision, standing in for R's long doubles."""

import math
from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

from rcompat._numerics.kernel import kernel


@kernel
def add(total: float, lost: float, term: float) -> tuple[float, float]:
    """One step of Neumaier's compensated sum, whose value is `total + lost`."""
    new = total + term
    return new, lost + ((total - new) + term if abs(total) >= abs(term) else (term - new) + total)


@kernel
def add_long_double(high: float, low: float, term: float) -> tuple[float, float]:
    """(high + low) + term as a new such pair, rounded to the 64 bits of an x86 long double.

    R sums in that type and then rounds again to a double, which can differ from rounding once.
    """
    total, lost = add(high, low, term)
    high = total + lost
    low = lost - (high - total)
    # Just under a power of two, the bits are those of the next smaller exponent.
    exponent = math.frexp(high * (1 - 2.0**-53) if low * high < 0 else high)[1]
    shift = math.ldexp(1.5, exponent - 12)
    return high, (low + shift) - shift


@kernel
def careful_sum(terms: Sequence[float]) -> float:
    """A sum of finite terms that is rounded once, like R's."""
    total = lost = 0.0
    for term in terms:
        total, lost = add(total, lost, term)
    return total + lost


@kernel
def multiply(high: float, low: float, factor: float) -> tuple[float, float]:
    """(high + low) × factor as a new such pair. Dekker (1971), Numer. Math. 18, 224–242."""
    x, y = high * 134217729.0, factor * 134217729.0
    x, y = x - (x - high), y - (y - factor)
    product = high * factor
    error = x * y - product + x * (factor - y) + (high - x) * y + (high - x) * (factor - y)
    return product, error + low * factor


def array_sum(values: NDArray[Any]) -> float:
    """An array's sum, rounded once. Long arrays settle for NumPy's pairwise sum."""
    return math.fsum(values.ravel().tolist()) if values.size <= 1000 else float(values.sum())
