"""The sizes past which input is refused, before any memory is spent on it."""

import math
from collections.abc import Sequence

MOST_CELLS = 20_000_000
# NumPy 1 allows no more.
MOST_DIMENSIONS = 32
# So many rows of two ID-like columns already pass the limit, however many more there are.
FIRST_ROWS = 10_000


def check_shape(shape: Sequence[int], subject: str, advice: str = "") -> None:
    """Refuse a table that is too large to hold."""
    if len(shape) > MOST_DIMENSIONS:
        raise ValueError(f"{subject} has {len(shape)} dimensions; the limit is {MOST_DIMENSIONS}")
    if (math.prod(shape) or math.prod(filter(None, shape))) > MOST_CELLS:
        extents = " x ".join(f"{extent:,}" for extent in shape)
        raise ValueError(
            f"{subject} has {extents} cells or more; the limit is {MOST_CELLS:,}{advice}"
        )


def check_nesting(data: object, name: str) -> None:
    """Refuse nested lists that are too deep or too large, before NumPy walks through them.

    Lists can share their entries or hold themselves, so a small object may stand for any size.
    The first entries tell: NumPy gives up on the others as soon as they differ in shape.
    """
    shape: list[int] = []
    is_range = isinstance(data, range)
    while isinstance(data, list | dict | Sequence) and not isinstance(data, str | bytes):
        if not len(data) or hasattr(data, "shape"):
            break
        if len(shape) == MOST_DIMENSIONS:
            raise ValueError(
                f"{name} is nested more than {MOST_DIMENSIONS} lists deep, or holds itself"
            )
        shape.append(len(data[: MOST_CELLS + 1] if isinstance(data, range) else data))
        data = next(iter(data.values())) if isinstance(data, dict) else data[0]
    if isinstance(extents := getattr(data, "shape", None), tuple):
        shape += [extent for extent in extents if isinstance(extent, int)]
    # A flat list is already in memory, and may be a column of any length.
    if len(shape) > 1 or is_range:
        check_shape(shape, name)


def check_crossing(names: Sequence[str], level_counts: Sequence[int]) -> None:
    """Refuse to cross variables that have too many levels between them."""
    advice = ". Is one of them an ID or a measurement? Leave it out, or group its values"
    check_shape(level_counts, f"the table of {' by '.join(names)}", advice)
