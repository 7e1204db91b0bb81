"""R's array."""

from typing import Any

from rcompat._calls import r_function
from rcompat._r.base.tables.filling import filled, flat_values, read_extent
from rcompat._tables import Table
from rcompat._types import Dimnames, Numbers


@r_function("base::array", is_test=False)
def array(
    data: Numbers, dim: Any = None, dimnames: Dimnames | None = None, *, byrow: bool = False
) -> Table:
    """R's `array`: a table of any number of dimensions, filled by column, stratum after stratum.

    Args:
        data: A flat list of numbers, or one number for every cell.
        dim: The extent of each dimension: (rows, columns, strata, ...).
        dimnames: The labels: a dict from each dimension's name to its labels, or a list of lists.
        byrow: Fill each stratum row after row.

    Returns:
        A table with the extents `dim`.

    Examples:
        >>> array([120, 80, 111, 155, 161, 130, 117, 124], dim=(2, 2, 2))[:, :, 1]
             [,1] [,2]
        [1,]  161  117
        [2,]  130  124
    """
    values = flat_values(data)
    if dim is None:
        dim = values.size
    extents = list(dim) if isinstance(dim, list | tuple) or getattr(dim, "ndim", 0) > 0 else [dim]
    if not extents:
        raise ValueError("dim is empty: give the extent of each dimension, such as (2, 2, 3)")
    return filled(values, tuple(read_extent(entry, "dim") for entry in extents), byrow, dimnames)
