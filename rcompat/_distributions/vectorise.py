"""What the distribution functions share: checking, broadcasting and the form of the answer."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from rcompat._tables.numeric import read_array


def elementwise(function: Callable[..., float], **arguments: object) -> Any:
    """Apply a function of floats to broadcast arguments. A missing value gives nan."""
    arrays = [read_array(value, name)[0] for name, value in arguments.items()]
    try:
        cells = np.broadcast(*arrays)
    except ValueError:
        shapes = ", ".join(f"{name} {a.shape}" for name, a in zip(arguments, arrays, strict=True))
        raise ValueError(f"the arguments must have the same length, or 1: {shapes}") from None
    values = [
        math.nan if any(map(math.isnan, cell)) else function(*map(float, cell)) for cell in cells
    ]
    if all(np.ndim(value) == 0 for value in arguments.values()):  # type: ignore[arg-type]
        return values[0]
    return np.array(values).reshape(cells.shape)


def whole_part(q: float) -> float:
    """The last count at or below q, with R's allowance for rounding."""
    return float(math.floor(q + 1e-7)) if math.isfinite(q) else q


def from_tails(wanted: float, other: float, log_p: bool) -> float:
    """A probability, or its logarithm by way of the smaller tail."""
    if not log_p:
        return wanted
    if wanted > 0.5:
        return math.log1p(-other)
    return math.log(wanted) if wanted > 0 else -math.inf
