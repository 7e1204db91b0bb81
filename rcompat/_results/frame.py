"""R's data frames inside results, held without pandas."""

from __future__ import annotations

from typing import Any

import numpy as np

from rcompat._lazy import pd
from rcompat._results.quirks import warn_of_quirks
from rcompat._results.record import Record
from rcompat._text import layout
from rcompat._text.numbers import format_numbers


class Frame(Record):
    """A small data frame. A column reads as a float if there is one row, else as an array."""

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

    def to_pandas(self) -> pd.DataFrame:
        """A DataFrame with R's column names."""
        warn_of_quirks(*self._all_quirks())
        index = None if self._row_names is None else list(self._row_names)
        return pd.DataFrame({key: self._stored(key) for key in self}, index=index, copy=True)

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
