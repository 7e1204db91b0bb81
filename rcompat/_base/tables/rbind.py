"""R's rbind."""

from rcompat._base.tables.binding import bound_as_rows, read_parts
from rcompat._calls import r_function
from rcompat._tables.labelled_array import Table
from rcompat._types import (
    TableLike,
)


@r_function("base::rbind", is_test=False)
def rbind(
    *rows: float | TableLike | None, deparse_level: int = 1, **named: float | TableLike | None
) -> Table:
    """R's `rbind`: vectors and matrices, one below the other.

    Args:
        *rows: Vectors of numbers or two-way tables. A Series' name labels its row, and a dict's
            keys label the columns.
        deparse_level: With 0, the names of Series are not used.
        **named: More of them; the keyword labels the row.

    Returns:
        A two-way table with a row for each vector.

    Examples:
        >>> rbind(smokers=[33, 1667], others=[27, 2273])
                [,1] [,2]
        smokers   33 1667
        others    27 2273
    """
    return bound_as_rows(read_parts(rows, named, deparse_level, 0), "columns")
