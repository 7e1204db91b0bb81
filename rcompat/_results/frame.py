"""R's data frames inside results, held without pandas."""

from __future__ import annotations

import numbers
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from rcompat._lazy import pd
from rcompat._results.quirks import warn_of_quirks
from rcompat._results.record import Record, attribute_name
from rcompat._results.values import Elementwise, Operation
from rcompat._storage import reduced, stored
from rcompat._tables import Table, labels_of, new_table, titles_of, values_of
from rcompat._text import layout
from rcompat._text.numbers import format_numbers


def _down_the_columns(vector: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    if vector.size not in (1, shape[0], shape[0] * shape[1]):
        raise ValueError(f"a vector of {vector.size} values does not fit a frame of shape {shape}")
    return np.resize(vector, shape[::-1]).T


class Frame(Elementwise, Record):
    """A small data frame. A column reads as a float if there is one row, else as an array.

    Arithmetic and `round` give a frame, and a comparison gives a table of flags, as in R.
    """

    _row_names: tuple[str, ...] | None

    def __init__(
        self,
        columns: dict[str, Any],
        quirks: dict[str, Any] | None = None,
        row_names: tuple[str, ...] | None = None,
    ) -> None:
        """Each column is an array of floats or a tuple of strings."""
        super().__init__(columns, quirks)
        self.__dict__["_row_names"] = row_names

    def __getitem__(self, key: str) -> Any:
        column = super().__getitem__(key)
        return column.item() if isinstance(column, np.ndarray) and column.size == 1 else column

    def _plain(self) -> dict[str, Any]:
        columns = super()._plain().items()
        return {key: cells[0] if len(cells) == 1 else cells for key, cells in columns}

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        warn_of_quirks(*self._all_quirks())
        return np.array([self._stored(key) for key in self], dtype=dtype).T

    def _columns(self) -> dict[str, Any]:
        """The columns as they are kept. This counts as reading them all."""
        warn_of_quirks(*self._all_quirks())
        return {key: self._stored(key) for key in self}

    def _as_table(self) -> Table:
        """R's as.matrix(), for a frame of numbers."""
        columns = self._columns()
        for key, column in columns.items():
            if not isinstance(column, np.ndarray):
                raise TypeError(f"the frame's column {key!r} is text; select the others first")
        values = np.column_stack(list(columns.values())).astype(np.float64)
        return new_table(values, (self._row_names, tuple(self)))

    def _operate(self, operation: Operation, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return operation(np.asarray(self), other)
        cells = self._as_table()
        if isinstance(other, Frame):
            other = other._as_table()
        elif isinstance(other, list | tuple | Table) and np.ndim(other) == 1:
            other = _down_the_columns(np.asarray(other), cells.shape)
        elif not isinstance(other, numbers.Real | Table):
            return NotImplemented
        if np.ndim(other) and np.shape(other) != cells.shape:
            raise ValueError(f"the shapes {cells.shape} and {np.shape(other)} do not match")
        result = operation(cells, other)
        if result.dtype == bool:
            return result
        return Frame(dict(zip(self, values_of(result).T, strict=True)), row_names=self._row_names)

    def to_pandas(self) -> pd.DataFrame:
        """A DataFrame with R's column names."""
        index = None if self._row_names is None else list(self._row_names)
        return pd.DataFrame(self._columns(), index=index, copy=True)

    def _lines(self, path: str = "") -> list[str]:
        columns = [
            format_numbers(column.tolist())
            if isinstance(column, np.ndarray)
            else [layout.escaped(cell) for cell in column]
            for column in map(self._stored, self)
        ]
        rows = self._row_names or [str(row + 1) for row in range(len(columns[0]))]
        return layout.grid(columns, rows, [layout.escaped(key) for key in self])


class PandasFrame(Frame):
    """A frame that users get as a pandas DataFrame: a new one each time, so edits stay theirs."""

    def _as_entry(self) -> pd.DataFrame:
        return self.to_pandas()


class BoundFrames(Table):
    """Frames of numbers after `rbind` or `cbind`: a table whose columns also read by name."""

    __slots__ = ()

    @staticmethod
    def _from(table: Table) -> BoundFrames:
        bound = new_table(values_of(table), labels_of(table), titles_of(table))
        bound.__class__ = BoundFrames
        return cast(BoundFrames, bound)

    def _like(self, values: NDArray[Any]) -> BoundFrames:
        return BoundFrames._from(super()._like(values))

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced("BoundFrames", new_table(values_of(self), labels_of(self), titles_of(self)))

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str) and key not in self and key in (self.colnames or ()):
            column = values_of(self)[:, self.colnames.index(key)]
            return column.item() if column.size == 1 else column.copy()
        return super().__getitem__(key)

    def __getattr__(self, name: str) -> Any:
        for label in () if name.startswith("_") else self.colnames or ():
            if attribute_name(label or "") == name:
                return self[label]
        raise AttributeError(f"the table has no column or attribute {name!r}")


stored(BoundFrames, BoundFrames._from)
