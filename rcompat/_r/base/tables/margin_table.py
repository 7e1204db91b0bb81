"""R's margin.table."""

from typing import Any

from rcompat._calls import r_function
from rcompat._input.pipeline import read_numbers
from rcompat._r.base.tables.margins import read_axes, summed_to
from rcompat._types import Margin, TableLike


@r_function("base::margin.table", is_test=False)
def margin_table(x: TableLike, margin: Margin | None = None) -> Any:
    """R's `margin.table`: the sums over all dimensions but those of `margin`.

    Args:
        x: A table.
        margin: The dimensions to keep, by name or numbered from 1: 1 gives the row totals. With
            none, the result is the grand total, as a number.

    Returns:
        A table of the sums, or the grand total.

    Examples:
        >>> margin_table([[5, 2], [30, 23]], 1)
        [1]  7 53
    """
    table = read_numbers(x, "x")
    axes = [] if margin is None else read_axes(table, margin)
    return summed_to(table, axes) if axes else table.sum()


@r_function("base::marginSums", is_test=False)
def marginSums(x: TableLike, margin: Margin | None = None) -> Any:
    """R's `marginSums`, the newer name of `margin_table`.

    Args:
        x: A table.
        margin: The dimensions to keep, by name or numbered from 1.

    Returns:
        A table of the sums, or the grand total.

    Examples:
        >>> marginSums([[5, 2], [30, 23]], 2)
        [1] 35 25
    """
    return margin_table(x, margin)
