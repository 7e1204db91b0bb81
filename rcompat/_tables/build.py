"""R's constructors of tables from counts."""

import numpy as np

from rcompat import _options
from rcompat._tables.labels import lettered, read_dimnames
from rcompat._tables.numeric import read_array
from rcompat._tables.table import Table

LARGEST_TABLE = 10**8


def _matrix_shape(length: int, nrow: object, ncol: object) -> tuple[int, int]:
    rows = None if nrow is None else _options.whole_number(nrow, "nrow", 1, LARGEST_TABLE)
    columns = None if ncol is None else _options.whole_number(ncol, "ncol", 1, LARGEST_TABLE)
    rows = rows or -(-length // (columns or 1))
    columns = columns or -(-length // rows)
    if rows * columns > LARGEST_TABLE:
        raise ValueError(f"nrow x ncol is {rows * columns:,} cells; the limit is {LARGEST_TABLE:,}")
    if length not in (1, rows * columns):
        raise ValueError(
            f"data has {length} values, which do not fill nrow={rows} by ncol={columns}: "
            "give one value for each cell"
        )
    return rows, columns


def matrix(
    data: object,
    nrow: int | None = None,
    ncol: int | None = None,
    byrow: bool = False,
    dimnames: object = None,
) -> Table:
    """R's `matrix`: a table filled by column, or by row with `byrow=True`.

    >>> matrix([33, 1667, 27, 2273], nrow=2, byrow=True)
         [,1] [,2]
    [1,]   33 1667
    [2,]   27 2273
    """
    values = read_array(data, "data")[0]
    if values.size == 0:
        raise ValueError("data is empty: it has no values")
    if values.ndim > 1:
        raise ValueError("data must be a flat list of values; for rows, use as_table(rows)")
    shape = _matrix_shape(values.size, nrow, ncol)
    filled = np.broadcast_to(values, shape[0] * shape[1])
    filled = filled.reshape(shape, order="C" if _options.flag(byrow, "byrow") else "F")
    return Table._of(filled.copy(), *read_dimnames(dimnames, shape))


def as_table(x: object) -> Table:
    """R's `as.table`: the same counts as a table, with A, B, ... for labels that are missing.

    >>> as_table([[5, 2], [30, 23]])
       A  B
    A  5  2
    B 30 23
    """
    source = x if isinstance(x, Table) else Table._of(*read_array(x, "x"))
    labels = tuple(
        lettered(extent) if entry is None else entry
        for extent, entry in zip(source.shape, source._labels, strict=True)
    )
    return Table._of(source._values, labels, source._names, "table")
