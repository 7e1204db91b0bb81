"""R's cbind."""

from rcompat._base.tables.binding import bound_as_rows, read_parts
from rcompat._calls import r_function
from rcompat._tables.labelled_array import Table
from rcompat._types import (
    TableLike,
)


@r_function("base::cbind", is_test=False)
def cbind(
    *columns: float | TableLike | None, deparse_level: int = 1, **named: float | TableLike | None
) -> Table:
    """R's `cbind`: vectors and matrices, side by side.

    Args:
        *columns: Vectors of numbers or two-way tables. A Series' name labels its column, and a
            dict's keys label the rows.
        deparse_level: With 0, the names of Series are not used.
        **named: More of them; the keyword labels the column.

    Returns:
        A two-way table with a column for each vector.

    Examples:
        >>> cbind(cancer=[33, 27], healthy=[1667, 2273])
             cancer healthy
        [1,]     33    1667
        [2,]     27    2273
    """
    return bound_as_rows(read_parts(columns, named, deparse_level, 1), "rows").T
