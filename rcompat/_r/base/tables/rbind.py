"""R's rbind."""

from typing import Any

from rcompat._calls import r_function
from rcompat._r.base.tables.binding import bound_as_rows, read_parts
from rcompat._r.base.tables.frame_binding import has_frame, stacked_frames
from rcompat._types import TableLike


@r_function("base::rbind", is_test=False)
def rbind(
    *rows: float | TableLike | None, deparse_level: int = 1, **named: float | TableLike | None
) -> Any:
    """R's `rbind`: vectors and matrices, one below the other.

    Args:
        *rows: Vectors of numbers or two-way tables. A Series' name labels its row, and a dict's
            keys label the columns. The frames of a result's `massoc_detail` are bound as R
            binds data frames.
        deparse_level: With 0, the names of Series are not used.
        **named: More of them; the keyword labels the row.

    Returns:
        A two-way table with a row for each vector; or a `Frame`, if a column is text.

    Examples:
        >>> rbind(smokers=[33, 1667], others=[27, 2273])
                [,1] [,2]
        smokers   33 1667
        others    27 2273
    """
    if has_frame(rows, named):
        return stacked_frames(rows, named)
    return bound_as_rows(read_parts(rows, named, deparse_level, 0), "columns")
