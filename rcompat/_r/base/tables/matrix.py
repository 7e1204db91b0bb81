"""R's matrix."""

from rcompat._calls import r_function
from rcompat._r.base.tables.filling import filled, flat_values, read_extent
from rcompat._tables import Table
from rcompat._types import (
    Dimnames,
    Numbers,
)


@r_function("base::matrix", is_test=False)
def matrix(
    data: Numbers,
    nrow: int | None = None,
    ncol: int | None = None,
    byrow: bool = False,
    dimnames: Dimnames | None = None,
) -> Table:
    """R's `matrix`: a two-way table filled by column, or by row with `byrow=True`.

    Args:
        data: A flat list of numbers, or one number for every cell.
        nrow: The number of rows; by default, as many as the data needs.
        ncol: The number of columns; likewise.
        byrow: Fill row after row.
        dimnames: The labels: a dict from each dimension's name to its labels, or a list of lists.

    Returns:
        A two-way table.

    Examples:
        >>> matrix([33, 1667, 27, 2273], nrow=2, byrow=True)
             [,1] [,2]
        [1,]   33 1667
        [2,]   27 2273
    """
    values = flat_values(data)
    columns = None if ncol is None else read_extent(ncol, "ncol")
    rows = -(-values.size // (columns or 1)) if nrow is None else read_extent(nrow, "nrow")
    return filled(values, (rows, columns or -(-values.size // rows)), byrow, dimnames)
