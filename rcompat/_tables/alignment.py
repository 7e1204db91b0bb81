"""How arithmetic pairs the cells of two tables, and the warnings where that may surprise.

NumPy pairs a vector with a table's last dimension, and R with its first. A vector from one of R's
functions, such as `rowSums`, is paired as in R. Any other is paired as in NumPy.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.labels import AxisLabels, Labels
from rcompat._arguments import shown
from rcompat._storage import stored_tuple
from rcompat._warnings import InputWarning, warn


@stored_tuple
class Origin(NamedTuple):
    """Where a vector was taken from: it has one value for each level of `axis` of some table.

    `turned` is whether that table was a transposed view, so that `x.T` can be told from `x` when
    neither has labels. `recycles` is whether the vector is paired as in R.
    """

    axis: int
    turned: bool
    recycles: bool = False


def is_turned(values: NDArray[Any]) -> bool:
    return values.flags.f_contiguous and not values.flags.c_contiguous


def axis_meant(
    labels: Labels | None, origin: Origin | None, values: NDArray[Any], theirs: AxisLabels
) -> int | None:
    """The dimension of a table that a vector belongs to, if its labels or its origin show that."""
    if labels is not None and theirs.count(labels) == 1:
        return theirs.index(labels)
    if origin is None or origin.axis >= values.ndim:
        return None
    return origin.axis if origin.turned == is_turned(values) else values.ndim - 1 - origin.axis


def recycled(vector: NDArray[Any], shape: tuple[int, ...], meant: int | None) -> NDArray[Any]:
    """The vector repeated down the columns of a table, as R repeats it."""
    if not vector.size or math.prod(shape) % vector.size:
        raise ValueError(f"a vector of {vector.size} values does not fit a table of shape {shape}")
    if vector.size > 1 and (vector.size != shape[0] or meant):
        warn(
            InputWarning,
            "the vector is repeated down the columns, as in R, but it does not seem to have one "
            "value for each row. For column proportions write prop_table(x, 2), and in general "
            "t(t(x) / v)",
        )
    return np.resize(vector, shape[::-1]).T


def warn_of_row_values() -> None:
    warn(
        InputWarning,
        "the vector has one value for each row, but NumPy pairs a vector with the last dimension. "
        "To pair it with the rows, as R does, write v[:, None], or use rowSums or prop_table",
    )


def warn_of_misalignment(first: AxisLabels, second: AxisLabels) -> None:
    """Warn if cells are paired whose dimensions have the same labels in another order."""
    for ours, theirs in zip(first[::-1], second[::-1], strict=False):
        if ours and theirs and ours != theirs and set(ours) == set(theirs):
            warn(
                InputWarning,
                f"{shown(ours)} is paired with {shown(theirs)} by position; select them in one "
                "order first",
            )
