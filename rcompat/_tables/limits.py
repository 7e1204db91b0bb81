"""The sizes past which input is refused, before any memory is spent on it."""

import math
from collections.abc import Sequence

MOST_CELLS = 20_000_000
# NumPy 1 allows no more.
MOST_DIMENSIONS = 32


def check_shape(shape: Sequence[int], subject: str, advice: str = "") -> None:
    """Refuse a table that is too large to hold."""
    if len(shape) > MOST_DIMENSIONS:
        raise ValueError(f"{subject} has {len(shape)} dimensions; the limit is {MOST_DIMENSIONS}")
    if math.prod(max(extent, 1) for extent in shape) > MOST_CELLS:
        extents = " x ".join(f"{extent:,}" for extent in shape)
        raise ValueError(f"{subject} has {extents} cells; the limit is {MOST_CELLS:,}{advice}")


def check_crossing(names: Sequence[str], level_counts: Sequence[int]) -> None:
    """Refuse to cross variables that have too many levels between them."""
    advice = ". Is one of them an ID or a measurement? Leave it out, or group its values"
    check_shape(level_counts, f"the table of {' by '.join(names)}", advice)
