"""R's prop.table."""

from rcompat._calls import r_function
from rcompat._input.pipeline import read_numbers
from rcompat._r.base.tables.margins import kept_sums, other_axes, read_axes
from rcompat._tables import Table, values_of
from rcompat._types import (
    Margin,
    TableLike,
)


@r_function("base::prop.table", is_test=False)
def prop_table(x: TableLike, margin: Margin | None = None) -> Table:
    """R's `prop.table`: each cell as a share of its total.

    Args:
        x: A table.
        margin: The dimensions whose totals are used, by name or numbered from 1: 1 gives row
            proportions and 2 column proportions. With none, shares of the grand total.

    Returns:
        A table of the same shape.

    Examples:
        >>> prop_table([[5, 15], [30, 10]], margin=1)
             [,1] [,2]
        [1,] 0.25 0.75
        [2,] 0.75 0.25
    """
    table = read_numbers(x, "x")
    axes = [] if margin is None else read_axes(table, margin)
    shares: Table = table / kept_sums(values_of(table), other_axes(table, axes))
    return shares


@r_function("base::proportions", is_test=False)
def proportions(x: TableLike, margin: Margin | None = None) -> Table:
    """R's `proportions`, the newer name of `prop_table`.

    Args:
        x: A table.
        margin: The dimensions whose totals are used; with none, the grand total.

    Returns:
        A table of the same shape.

    Examples:
        >>> proportions([1, 3])
        [1] 0.25 0.75
    """
    return prop_table(x, margin)
