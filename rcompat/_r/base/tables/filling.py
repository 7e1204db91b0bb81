"""Filling a table from a flat list of values, as `matrix` and `array` do."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat import _arguments
from rcompat._adapters.labels import read_dimnames
from rcompat._adapters.limits import MOST_CELLS, check_shape
from rcompat._input.pipeline import read_numbers
from rcompat._tables import Table, new_table, values_of
from rcompat._warnings import InputWarning, warn


def recycled(values: NDArray[Any], size: int, name: str, room: str) -> NDArray[Any]:
    """`size` values. A shorter vector is repeated as in R, if it fits a whole number of times."""
    if values.size == size:
        return values
    if values.size == 0 or size % values.size:
        raise ValueError(
            f"{name} has {values.size} values, which do not fill {room}: "
            "give one value for each cell"
        )
    if values.size > 1:
        warn(InputWarning, f"the {values.size} values of {name} are repeated to fill {room}")
    return np.tile(values, size // values.size)


def flat_values(data: object) -> NDArray[Any]:
    values = values_of(read_numbers(data, "data"))
    if values.size == 0:
        raise ValueError("data is empty: it has no values")
    if values.ndim > 2 and isinstance(data, list | tuple):
        raise ValueError(
            "data must be a flat list of values; to make strata of tables given by their rows, "
            "write array([as_table(t) for t in data], dim=(rows, columns, strata))"
        )
    if values.ndim > 1 and not isinstance(data, Table):
        raise ValueError("data must be a flat list of values; for rows, use as_table(rows)")
    return values.ravel(order="F")


def filled(values: NDArray[Any], shape: tuple[int, ...], byrow: object, dimnames: object) -> Table:
    check_shape(shape, "the table")
    cells = recycled(values, math.prod(shape), "data", f"{' x '.join(map(str, shape))} cells")
    if _arguments.flag(byrow, "byrow") and len(shape) > 1:
        cells = cells.reshape((shape[1], shape[0], *shape[2:]), order="F").swapaxes(0, 1)
    return new_table(cells.reshape(shape, order="F").copy(), *read_dimnames(dimnames, shape))


def read_extent(value: object, name: str) -> int:
    return _arguments.whole_number(value, name, 1, MOST_CELLS)
