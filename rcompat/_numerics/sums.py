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
