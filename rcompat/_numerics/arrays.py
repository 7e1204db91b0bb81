"""The arrays that the numerics take and give, and a shortcut for repeated counts."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]


def once_per_count(function: Callable[[Floats], Floats], counts: Floats) -> Floats:
    """`function(counts)`, from a table of its values if the counts are many and close together."""
    if len(counts) < 2 or not (most := counts.max()) < (least := counts.min()) + len(counts) / 2:
        return function(counts)
    places: Integers = (counts - least).astype(np.int64)
    return function(least + np.arange(most - least + 1))[places]
