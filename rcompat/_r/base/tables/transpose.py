"""R's t and aperm."""

from rcompat import _arguments
from rcompat._calls import r_function
from rcompat._input.checks import shape_text
from rcompat._r.base.tables.cells import read_cells
from rcompat._r.base.tables.margins import read_axes
from rcompat._tables import Table, kind_of, labels_of, new_table, titles_of, values_of
from rcompat._types import Margin, TableLike


@r_function("base::t", is_test=False)
def t(x: TableLike) -> Table:
    """R's `t`: a two-way table with its rows and columns exchanged. A vector becomes one row.

    Args:
        x: A two-way table or a vector.

    Returns:
        A two-way table.

    Examples:
        >>> t([[5, 2], [30, 23]])
             [,1] [,2]
        [1,]    5   30
        [2,]    2   23
    """
    table = read_cells(x, "x")
    if table.ndim > 2:
        raise ValueError(f"x must be a vector or a matrix, not {shape_text(table)}; use aperm")
    if table.ndim == 2:
        return table.T
    names = titles_of(table) and ("", *titles_of(table))
    return new_table(values_of(table)[None], (None, *labels_of(table)), names, kind_of(table))


@r_function("base::aperm", is_test=False)
def aperm(a: TableLike, perm: Margin | None = None, resize: bool = True) -> Table:
    """R's `aperm`: a table with its dimensions in another order.

    Args:
        a: A table.
        perm: Every dimension in its new order, by name or numbered from 1. By default, reversed.
        resize: With False, the moved cells are put back in the old shape, without labels.

    Returns:
        The rearranged table.

    Examples:
        >>> from rcompat import array
        >>> aperm(array(range(24), dim=(2, 3, 4)), [3, 1, 2]).shape
        (4, 2, 3)
    """
    table = read_cells(a, "a")
    axes = list(range(table.ndim))[::-1] if perm is None else read_axes(table, perm, "perm")
    if len(axes) != table.ndim:
        raise ValueError(f"perm must name all {table.ndim} dimensions, not {len(axes)}")
    moved = table.transpose(axes)
    if _arguments.flag(resize, "resize"):
        return moved
    return new_table(values_of(moved).reshape(table.shape, order="F"), kind=kind_of(table))
