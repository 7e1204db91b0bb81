"""R's as.vector."""

from typing import Any

import numpy as np

from rcompat._adapters.libraries import library_of
from rcompat._calls import r_function
from rcompat._input.observations.levels import read_factor
from rcompat._lazy import pd
from rcompat._r.base.tables.cells import read_cells
from rcompat._tables import new_table, values_of
from rcompat._types import TableLike


@r_function("base::as.vector", is_test=False)
def as_vector(x: float | TableLike) -> Any:
    """R's `as.vector`: the cells column by column, without labels.

    Args:
        x: A table, a vector, a factor or one number.

    Returns:
        A `Table` of one dimension, which prints as R's vector. A factor, or a column of text or
        flags, gives a pandas array.

    Examples:
        >>> as_vector([[5, 2], [30, 23]])
        [1]  5 30  2 23
    """
    if getattr(getattr(x, "dtype", None), "name", "") == "category":
        source = read_factor(x, "x")
        return pd.array(np.array([*source.levels, None], object)[source.codes], dtype="string")
    column: Any = x
    if library_of(x) == "pandas" and column.ndim == 1 and column.dtype.kind in "bOU":
        return pd.array(column, copy=True)
    table = read_cells(np.array(x) if isinstance(x, bool | np.bool_) else x, "x")
    return new_table(values_of(table).flatten("F"))
