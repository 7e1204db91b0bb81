"""R's dim."""

from typing import Any

import numpy as np

from rcompat._calls import r_function
from rcompat._r.base.tables.cells import read_cells
from rcompat._results import Frame
from rcompat._tables import Table, kind_of, new_table, titles_of
from rcompat._types import TableLike


class Extents(tuple[int, ...]):
    """A tuple that prints as R's vector, and equals a list of the same numbers."""

    def __repr__(self) -> str:
        return repr(new_table(np.array(self)))

    def __eq__(self, other: object) -> bool:
        return super().__eq__(tuple(other) if isinstance(other, list) else other)

    def __ne__(self, other: object) -> bool:
        return super().__ne__(tuple(other) if isinstance(other, list) else other)

    __hash__ = tuple.__hash__

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)


@r_function("base::dim", is_test=False)
def dim(x: TableLike) -> tuple[int, ...] | None:
    """R's `dim`: the extent of each dimension.

    Args:
        x: A table or a data frame.

    Returns:
        A tuple that prints as in R. As in R, a plain vector has none, and gives None.

    Examples:
        >>> dim([[5, 2, 1], [30, 23, 4]])
        [1] 2 3
    """
    if isinstance(x, Frame):
        return Extents(x.to_pandas().shape)
    shape = x.shape if hasattr(x, "shape") else read_cells(x, "x").shape
    is_table = isinstance(x, Table) and (kind_of(x) == "table" or bool(titles_of(x)))
    return Extents(map(int, shape)) if len(shape) > 1 or is_table else None
