"""Naming the dimensions of a table, and summing over them."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat import _arguments
from rcompat._numerics.sums import array_sum
from rcompat._tables import Table, margin_of, titles_of, values_of


def _axis(table: Table, margin: object, name: str) -> int:
    if isinstance(margin, str):
        names = [entry for entry in titles_of(table) if entry]
        if margin not in names:
            known = f"they are named {names}" if names else "they have no names, so use 1, 2, ..."
            raise ValueError(f"{name}={margin!r} is not one of the table's dimensions; {known}")
        return titles_of(table).index(margin)
    if isinstance(margin, numbers.Real) and not isinstance(margin, bool) and margin == 0:
        raise ValueError(
            f"{name}=0 is not a dimension: R numbers them from 1, so 1 is rows and 2 is columns"
        )
    return _arguments.whole_number(margin, name, 1, table.ndim) - 1


def read_axes(table: Table, margin: Any, name: str = "margin") -> list[int]:
    """NumPy's axes for dimensions given by R's numbers, from 1, or by their names."""
    several = isinstance(margin, list | tuple | range) or getattr(margin, "ndim", 0) > 0
    axes = [_axis(table, entry, name) for entry in (margin if several else [margin])]
    if len(set(axes)) < len(axes):
        raise ValueError(f"{name} names a dimension twice: {_arguments.shown(margin)}")
    return axes


def other_axes(table: Table, axes: list[int]) -> list[int]:
    return [axis for axis in range(table.ndim) if axis not in axes]


def kept_sums(values: NDArray[Any], axes: list[int]) -> NDArray[Any]:
    """Sums with their dimensions kept. Fractions are added with one rounding, as in R."""
    with np.errstate(all="ignore"):
        sums: NDArray[Any] = values.sum(tuple(axes), keepdims=True)
        if not np.isfinite(sums).all() or not (values % 1).any():
            return sums
    lines = np.moveaxis(values, axes, range(len(axes))).reshape(-1, sums.size).T
    return np.array([array_sum(line) for line in lines]).reshape(sums.shape)


def summed_to(table: Table, axes: list[int]) -> Table:
    """The sums over all other dimensions, with these in the order given."""
    others = other_axes(table, axes)
    sums = kept_sums(values_of(table), others).transpose([*axes, *others])
    return margin_of(table, axes, sums.reshape(sums.shape[: len(axes)]))
