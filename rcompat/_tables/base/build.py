"""R's constructors of tables from counts."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat import _options
from rcompat._spelling import checks_keywords
from rcompat._tables.counts import read_numbers
from rcompat._tables.flat import FlatTable
from rcompat._tables.labels import lettered, read_dimnames
from rcompat._tables.limits import MOST_CELLS, check_shape
from rcompat._tables.misreadings import warn_of_labels
from rcompat._tables.table import Table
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


def _flat_values(data: object) -> NDArray[Any]:
    values = read_numbers(data, "data")._values
    if values.size == 0:
        raise ValueError("data is empty: it has no values")
    if values.ndim > 1 and not isinstance(data, Table):
        raise ValueError("data must be a flat list of values; for rows, use as_table(rows)")
    return values.ravel(order="F")


def _filled(values: NDArray[Any], shape: tuple[int, ...], byrow: object, dimnames: object) -> Table:
    check_shape(shape, "the table")
    cells = recycled(values, math.prod(shape), "data", f"{' x '.join(map(str, shape))} cells")
    if _options.flag(byrow, "byrow") and len(shape) > 1:
        cells = cells.reshape((shape[1], shape[0], *shape[2:]), order="F").swapaxes(0, 1)
    return Table._of(cells.reshape(shape, order="F").copy(), *read_dimnames(dimnames, shape))


def _extent(value: object, name: str) -> int:
    return _options.whole_number(value, name, 1, MOST_CELLS)


@checks_keywords
def matrix(
    data: object,
    nrow: int | None = None,
    ncol: int | None = None,
    byrow: bool = False,
    dimnames: object = None,
) -> Table:
    """R's `matrix`: a two-way table filled by column, or by row with `byrow=True`.

    Args:
        data: A flat list of numbers, or one number for every cell.
        nrow: The number of rows; by default, as many as the data needs.
        ncol: The number of columns; likewise.
        byrow: Fill row after row.
        dimnames: The labels: a dict from each dimension's name to its labels, or a list of lists.

    Examples:
        >>> matrix([33, 1667, 27, 2273], nrow=2, byrow=True)
             [,1] [,2]
        [1,]   33 1667
        [2,]   27 2273
    """
    values = _flat_values(data)
    columns = None if ncol is None else _extent(ncol, "ncol")
    rows = -(-values.size // (columns or 1)) if nrow is None else _extent(nrow, "nrow")
    return _filled(values, (rows, columns or -(-values.size // rows)), byrow, dimnames)


@checks_keywords
def array(data: object, dim: Any = None, dimnames: object = None, *, byrow: bool = False) -> Table:
    """R's `array`: a table of any number of dimensions, filled by column, stratum after stratum.

    Args:
        data: A flat list of numbers, or one number for every cell.
        dim: The extent of each dimension: (rows, columns, strata, ...).
        dimnames: The labels: a dict from each dimension's name to its labels, or a list of lists.
        byrow: Fill each stratum row after row.

    Examples:
        >>> array([120, 80, 111, 155, 161, 130, 117, 124], dim=(2, 2, 2))[:, :, 1]
             [,1] [,2]
        [1,]  161  117
        [2,]  130  124
    """
    values = _flat_values(data)
    if dim is None:
        dim = values.size
    extents = list(dim) if isinstance(dim, list | tuple) or getattr(dim, "ndim", 0) > 0 else [dim]
    if not extents:
        raise ValueError("dim is empty: give the extent of each dimension, such as (2, 2, 3)")
    return _filled(values, tuple(_extent(entry, "dim") for entry in extents), byrow, dimnames)


@checks_keywords
def as_table(x: object) -> Table:
    """R's `as.table`: the same counts as a table, with A, B, ... for labels that are missing.

    Args:
        x: Counts in any form: nested lists (rows first), an array, a data frame, a flat table.

    Examples:
        >>> as_table([[5, 2], [30, 23]])
           A  B
        A  5  2
        B 30 23
    """
    if isinstance(x, FlatTable):
        return x._unfolded()
    source = read_numbers(x, "x")
    if not isinstance(x, Table):
        warn_of_labels(source, "x")
    labels = tuple(
        lettered(extent) if entry is None else entry
        for extent, entry in zip(source.shape, source._labels, strict=True)
    )
    return Table._of(source._values, labels, source._names, "table")
