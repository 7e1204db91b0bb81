"""R's cbind."""

from typing import Any

from rcompat._calls import r_function
from rcompat._r.base.tables.binding import bound_as_rows, read_parts
from rcompat._r.base.tables.frame_binding import frames_side_by_side, has_frame
from rcompat._types import TableLike


@r_function("base::cbind", is_test=False)
def cbind(
    *columns: float | TableLike | None, deparse_level: int = 1, **named: float | TableLike | None
) -> Any:
    """R's `cbind`: vectors and matrices, side by side.

    Args:
        *columns: Vectors of numbers or two-way tables. A Series' name labels its column, and a
            dict's keys label the rows. The frames of a result's `massoc_detail` are bound as R
            binds data frames, and text may then stand beside them.
        deparse_level: With 0, the names of Series are not used.
        **named: More of them; the keyword labels the column.

    Returns:
        A two-way table with a column for each vector; or a `Frame`, if a column is text.

    Examples:
        >>> cbind(cancer=[33, 27], healthy=[1667, 2273])
             cancer healthy
        [1,]     33    1667
        [2,]     27    2273
    """
    if has_frame(columns, named):
        return frames_side_by_side(columns, named)
    return bound_as_rows(read_parts(columns, named, deparse_level, 1), "rows").T
