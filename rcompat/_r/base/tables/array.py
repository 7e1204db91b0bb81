"""R's array."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.kinds import shape_of
from rcompat._adapters.limits import check_shape
from rcompat._calls import r_function
from rcompat._input.doubts.pairing import pair_with_axis, table_axis
from rcompat._input.pipeline import read_numbers
from rcompat._r.base.tables.filling import filled, flat_values, read_extent
from rcompat._tables import Table, values_of
from rcompat._types import Dimnames, Numbers


def _holds_tables(data: object) -> bool:
    entries = data if isinstance(data, list | tuple) else ()
    return any(
        isinstance(entry, Table) or len(shape_of(entry)) > 1
        for entry in entries
        if not isinstance(entry, int | float)
    )


def _joined(entries: Any) -> NDArray[Any]:
    """R's c(): the cells of each entry by column, one entry after another."""
    tables = [read_numbers(entry, f"data[{place}]") for place, entry in enumerate(entries)]
    check_shape([sum(table.size for table in tables)], "data")
    for place, (entry, table) in enumerate(zip(entries, tables, strict=True)):
        if isinstance(entry, list | tuple) and table.ndim > 1:
            raise ValueError(f"data[{place}] is a list of rows: pass as_table(data[{place}])")
    matrices = [(f"data[{place}]", t) for place, t in enumerate(tables) if t.ndim > 1]
    for name, table in matrices[1:]:
        first_name, first = matrices[0]
        axes = ((table_axis(first, k, first_name), table_axis(table, k, name)) for k in (0, 1))
        if any(pair_with_axis(*pair) for pair in axes):
            break
    return np.concatenate([values_of(table).ravel(order="F") for table in tables])


@r_function("base::array", is_test=False)
def array(
    data: Numbers, dim: Any = None, dimnames: Dimnames | None = None, *, byrow: bool = False
) -> Table:
    """R's `array`: a table of any number of dimensions, filled by column, stratum after stratum.

    Args:
        data: A flat list of numbers, or one number for every cell. Tables in the list are joined
            by column, as R's `c(m, n)` joins them.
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
    values = _joined(data) if _holds_tables(data) else flat_values(data)
    if dim is None:
        dim = values.size
    extents = list(dim) if isinstance(dim, list | tuple) or getattr(dim, "ndim", 0) > 0 else [dim]
    if not extents:
        raise ValueError("dim is empty: give the extent of each dimension, such as (2, 2, 3)")
    return filled(values, tuple(read_extent(entry, "dim") for entry in extents), byrow, dimnames)
