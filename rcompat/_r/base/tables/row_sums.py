"""R's rowSums, colSums, rowMeans and colMeans."""

import numpy as np

from rcompat import _arguments
from rcompat._calls import r_function
from rcompat._input.checks import shape_text
from rcompat._r.base.tables.cells import read_cells
from rcompat._r.base.tables.margins import kept_sums, other_axes
from rcompat._tables import Table, margin_of, values_of
from rcompat._types import TableLike


def _summed(x: object, na_rm: object, dims: object, *, rows: bool, mean: bool) -> Table:
    table = read_cells(x, "x")
    if table.ndim < 2:
        raise ValueError(f"x must have at least two dimensions, but it is {shape_text(table)}")
    split = _arguments.whole_number(dims, "dims", 1, table.ndim - 1)
    axes = list(range(split) if rows else range(split, table.ndim))
    others, values = other_axes(table, axes), values_of(table).astype(np.float64)
    counted = ~np.isnan(values) if _arguments.flag(na_rm, "na_rm") else np.ones(table.shape, bool)
    sums = kept_sums(np.where(counted, values, 0.0), others)
    if mean:
        with np.errstate(invalid="ignore"):
            sums = sums / counted.sum(tuple(others), keepdims=True)
    return margin_of(table, axes, sums.squeeze(tuple(others)), plain=True)


@r_function("base::rowSums", is_test=False)
def rowSums(x: TableLike, na_rm: bool = False, dims: int = 1) -> Table:
    """R's `rowSums`: the sum of each row.

    Args:
        x: A table, or a data frame of numbers or flags.
        na_rm: Leave out missing values.
        dims: How many of the leading dimensions count as rows.

    Returns:
        A named vector, or a table if several dimensions remain. In arithmetic with a table, the
        vector is repeated down the columns, as in R.

    Examples:
        >>> rowSums([[5, 2], [30, 23]])
        [1]  7 53
    """
    return _summed(x, na_rm, dims, rows=True, mean=False)


@r_function("base::colSums", is_test=False)
def colSums(x: TableLike, na_rm: bool = False, dims: int = 1) -> Table:
    """R's `colSums`: the sum of each column.

    Args:
        x: A table, or a data frame of numbers or flags.
        na_rm: Leave out missing values.
        dims: How many of the leading dimensions count as rows.

    Returns:
        A named vector, or a table if several dimensions remain. In arithmetic with a table, the
        vector is repeated down the columns, as in R.

    Examples:
        >>> colSums([[5, 2], [30, 23]])
        [1] 35 25
    """
    return _summed(x, na_rm, dims, rows=False, mean=False)


@r_function("base::rowMeans", is_test=False)
def rowMeans(x: TableLike, na_rm: bool = False, dims: int = 1) -> Table:
    """R's `rowMeans`: the mean of each row.

    Args:
        x: A table, or a data frame of numbers or flags.
        na_rm: Leave out missing values.
        dims: How many of the leading dimensions count as rows.

    Returns:
        A named vector, or a table if several dimensions remain. In arithmetic with a table, the
        vector is repeated down the columns, as in R.

    Examples:
        >>> rowMeans([[5, 2], [30, 23]])
        [1]  3.5 26.5
    """
    return _summed(x, na_rm, dims, rows=True, mean=True)


@r_function("base::colMeans", is_test=False)
def colMeans(x: TableLike, na_rm: bool = False, dims: int = 1) -> Table:
    """R's `colMeans`: the mean of each column.

    Args:
        x: A table, or a data frame of numbers or flags.
        na_rm: Leave out missing values.
        dims: How many of the leading dimensions count as rows.

    Returns:
        A named vector, or a table if several dimensions remain. In arithmetic with a table, the
        vector is repeated down the columns, as in R.

    Examples:
        >>> colMeans([[5, 2], [30, 23]])
        [1] 17.5 12.5
    """
    return _summed(x, na_rm, dims, rows=False, mean=True)
