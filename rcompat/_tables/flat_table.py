"""R's flat contingency table: several dimensions laid out in rows and columns."""

from __future__ import annotations

import math
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.labels import Labels
from rcompat._lazy import mpl, pd
from rcompat._storage import reduced, stored
from rcompat._tables.labelled_array import Table
from rcompat._tables.printing import cell_texts
from rcompat._text import layout

# The name of each variable, None if the table had no names, and its levels.
Variables = tuple[tuple[str | None, Labels], ...]


def _combinations(variables: Variables) -> int:
    return math.prod(len(levels) for _, levels in variables)


def _stubs(variables: Variables) -> list[list[str]]:
    """For each variable, its label on the lines where that level begins, and blanks between."""
    stubs = []
    for index, (_, levels) in enumerate(variables):
        gap = [""] * (_combinations(variables[index + 1 :]) - 1)
        cycle = [text for level in levels for text in ("NA" if level is None else level, *gap)]
        stubs.append(cycle * _combinations(variables[:index]))
    return stubs


class FlatTable(Table):
    """What `ftable` returns: a two-way `Table` that knows the variables of its rows and columns.

    `as_table` gives those variables a dimension each again.
    """

    __slots__ = ("_column_vars", "_row_vars")

    _row_vars: Variables
    _column_vars: Variables

    @staticmethod
    def _laid_out(values: NDArray[Any], rows: Variables, columns: Variables) -> FlatTable:
        flat = object.__new__(FlatTable)
        flat._values = values.reshape(_combinations(rows), _combinations(columns))
        flat._values.setflags(write=False)
        flat._labels, flat._names, flat._kind, flat._note = (None, None), None, "array", None
        flat._row_vars, flat._column_vars = rows, columns
        return flat

    def _like(self, values: NDArray[Any]) -> FlatTable:
        return FlatTable._laid_out(values, self._row_vars, self._column_vars)

    def _unfolded(self) -> Table:
        names, labels = zip(*self._row_vars, *self._column_vars, strict=True)
        titles = None if None in names else names
        return Table._of(self._values.reshape(list(map(len, labels))), labels, titles, "table")

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced("FlatTable", self._values, self._row_vars, self._column_vars)

    @property
    def row_vars(self) -> dict[str, list[str | None]]:
        """The levels of each variable in the rows."""
        return {name or "": list(levels) for name, levels in self._row_vars}

    @property
    def col_vars(self) -> dict[str, list[str | None]]:
        """The levels of each variable in the columns."""
        return {name or "": list(levels) for name, levels in self._column_vars}

    def to_pandas(self) -> pd.DataFrame:
        """A DataFrame with one index level for each variable."""

        def index(variables: Variables) -> pd.MultiIndex | None:
            if not variables:
                return None
            names, levels = zip(*variables, strict=True)
            return pd.MultiIndex.from_tuples(list(product(*levels)), names=names)

        rows, columns = index(self._row_vars), index(self._column_vars)
        return pd.DataFrame(np.array(self._values), index=rows, columns=columns)

    def plot(self, ax: mpl.Axes | None = None) -> mpl.Axes:
        """A mosaic of the variables."""
        return self._unfolded().plot(ax)

    def _repr_html_(self) -> None:
        """A notebook shows the printout, whose layout is the point of a flat table."""

    def __repr__(self) -> str:
        rows, columns = self._row_vars, self._column_vars
        height, above = len(self), [""] * len(columns)
        left = [
            [*above, name or "", *stub] for (name, _), stub in zip(rows, _stubs(rows), strict=True)
        ]
        left.append([name or "" for name, _ in columns] + [""] * (height + 1))
        cells, heads = cell_texts(self._values.T), _stubs(columns)
        right = [
            [*(head[index] for head in heads), "", *cells[index * height : (index + 1) * height]]
            for index in range(self.shape[1])
        ]
        padded = [layout.justified(column, layout.pad_right) for column in left]
        padded += [layout.justified(column, layout.pad_left) for column in right]
        return "\n".join(map(" ".join, zip(*padded, strict=True)))


stored(FlatTable, FlatTable._laid_out)
