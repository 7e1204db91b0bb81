"""Four columns of counts, checked where they lie: a numeric column is never copied."""

from __future__ import annotations

import numbers
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.doubles import LARGEST_COUNT
from rcompat._adapters.labels import is_missing
from rcompat._adapters.libraries import as_array
from rcompat._arguments import shown
from rcompat._batch.rows import BadRow, RowNames
from rcompat._lazy import pd
from rcompat._numerics.arrays import Floats
from rcompat._warnings import InputWarning, warn

CELLS = "abcd"


class Tables(NamedTuple):
    """The columns a, b, c and d, each in its own dtype, and the names of their rows."""

    columns: tuple[NDArray[Any], ...]
    names: RowNames

    @property
    def size(self) -> int:
        return len(self.columns[0])

    def cells(self, rows: slice) -> Floats:
        """A fresh array of doubles for these rows, one table to a column."""
        return np.array([column[rows] for column in self.columns], dtype=np.float64)


def _as_vector(column: object, name: str) -> NDArray[Any]:
    """An array of numbers, or else of the objects that were given."""
    if isinstance(column, np.ma.MaskedArray) and column.mask.any():
        column = column.tolist()
    try:
        values = as_array(column)
    except ValueError:
        raise ValueError(f"{name} must be a flat column of counts, not nested lists") from None
    if values.ndim == 0 or isinstance(column, Mapping):
        raise TypeError(
            f"{name} must be a column of counts, one for each table, such as a list, an array "
            f"or a Series, not {shown(column)}"
        )
    if values.ndim > 1:
        raise ValueError(f"{name} must be one column of counts, but its shape is {values.shape}")
    if values.dtype.kind not in "iufO" and isinstance(column, list | tuple):
        return np.array(column, dtype=object)  # one text has turned all the numbers into text
    return values


def _count(value: Any, name: str, row: int) -> float:
    if not isinstance(value, list | tuple) and is_missing(value):
        raise BadRow(row, f"{name} is missing: every cell needs a count, 0 if it is empty")
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, numbers.Real | Decimal):
        kind = "the text " if isinstance(value, str | bytes) else ""
        raise BadRow(row, f"{name} is {kind}{shown(value)}, not a number", TypeError)
    if value < 0:
        raise BadRow(row, f"{name} is {shown(value)}: counts cannot be negative")
    if value == np.inf:
        raise BadRow(row, f"{name} is infinite: counts must be finite")
    if int(cast(int, value)) > LARGEST_COUNT:
        raise BadRow(row, f"{name} is {shown(value)}, past 2**53, the largest exact count")
    return float(value)


def _counts(values: NDArray[Any], name: str) -> NDArray[Any]:
    if values.dtype.kind not in "iuf":
        counts = (_count(value, name, row) for row, value in enumerate(values))
        return np.fromiter(counts, np.float64, len(values))
    # As a NumPy scalar the limit widens a narrow dtype, where a Python integer overflows it.
    largest = np.float64(LARGEST_COUNT) if values.dtype.kind == "f" else np.uint64(LARGEST_COUNT)
    if len(values) and not (values.min() >= 0 and values.max() <= largest):
        row = int(np.argmin((values >= 0) & (values <= largest)))
        _count(values[row], name, row)
    return values


def _shared_index(columns: Sequence[object]) -> pd.Index[Any] | None:
    """The index of the first pandas column."""
    indexes = {
        name: column.index
        for name, column in zip(CELLS, columns, strict=True)
        if isinstance(column, pd.Series)
    }
    if not indexes:
        return None
    first, *others = indexes
    if differing := [name for name in others if not indexes[name].equals(indexes[first])]:
        warn(
            InputWarning,
            f"the indexes of {first} and {differing[0]} differ; the columns are paired by "
            f"position, as in R, and the result has the index of {first}",
        )
    return indexes[first]


def check_lengths(lengths: Sequence[int], where: str = "") -> None:
    if len(set(lengths)) > 1:
        raise ValueError(
            f"a, b, c and d must have the same length, one count for each table, but{where} "
            "their lengths are {:,}, {:,}, {:,} and {:,}".format(*lengths)
        )


def read_tables(columns: Sequence[object], partition: int | None = None) -> Tables:
    """The four columns, or an error that names the first row that is not a table of counts."""
    vectors = list(map(_as_vector, columns, CELLS))
    where = "" if partition is None else f" in partition {partition}"
    check_lengths([len(vector) for vector in vectors], where)
    names = RowNames(_shared_index(columns), partition)
    checked, refused = [], []
    for vector, name in zip(vectors, CELLS, strict=True):
        try:
            checked.append(_counts(vector, name))
        except BadRow as bad:
            refused.append(bad)
    if refused:
        raise names.error(min(refused, key=lambda bad: bad.row))
    return Tables(tuple(checked), names)
