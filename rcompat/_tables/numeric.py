"""Any container of numbers, read into a fresh array of doubles with its labels."""

import numbers
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._options import shown
from rcompat._tables.labels import AxisLabels, AxisNames, Labels, as_label, is_missing
from rcompat._text.numbers import NA

LARGEST_COUNT = 2**53


def cell_name(name: str, index: tuple[Any, ...]) -> str:
    return f"{name}[{', '.join(map(str, index))}]"


def too_large(cell: str, value: object) -> ValueError:
    return ValueError(f"{cell} is {shown(value)}, past 2**53, the largest exact count")


def _one_number(value: object, cell: str) -> float:
    if isinstance(value, list | tuple | np.ndarray):
        raise ValueError(f"the rows are ragged at {cell}: every row must have the same length")
    if is_missing(value):
        return NA
    if isinstance(value, bool | np.bool_) or not isinstance(value, numbers.Real | Decimal):
        kind = "the text " if isinstance(value, str | bytes) else ""
        raise TypeError(f"{cell} is {kind}{shown(value)}, not a number")
    if isinstance(value, numbers.Integral) and abs(int(value)) > LARGEST_COUNT:
        raise too_large(cell, value)
    return float(value)


def _cell_by_cell(data: object, name: str) -> NDArray[np.float64]:
    """The slow way, which can say which cell is wrong."""
    try:
        cells = np.array(data, dtype=object)
    except ValueError:
        raise ValueError(f"{name} is ragged: every row must have the same length") from None
    values = np.empty(cells.shape)
    for index in np.ndindex(cells.shape):
        values[index] = _one_number(cells[index], cell_name(name, index) if index else name)
    return values


def read_doubles(data: object, name: str) -> NDArray[np.float64]:
    try:
        raw = np.asarray(data)
    except ValueError:
        return _cell_by_cell(data, name)
    kind = raw.dtype.kind
    if kind == "f" or (kind in "iu" and raw.max(initial=0) <= LARGEST_COUNT):
        return raw.astype(np.float64, order="C")
    return _cell_by_cell(data, name)


def _index_labels(index: Any) -> Labels | None:
    """The labels of a pandas index; its default numbering is not a label."""
    if type(index).__name__ == "RangeIndex" and index.name is None:
        return None
    return tuple(map(as_label, index))


def _labels_of(data: Any, ndim: int) -> tuple[AxisLabels, AxisNames]:
    library = type(data).__module__.partition(".")[0]
    if library == "rcompat":
        return data._labels, data._names
    if library == "pandas" and hasattr(data, "axes"):
        names = tuple("" if axis.name is None else str(axis.name) for axis in data.axes)
        return tuple(map(_index_labels, data.axes)), names if any(names) else None
    if library == "polars" and ndim == 2:
        return (None, tuple(data.columns)), None
    if library == "xarray":
        axes = [data.indexes.get(dim) for dim in data.dims]
        labels = tuple(None if axis is None else _index_labels(axis) for axis in axes)
        return labels, tuple(map(str, data.dims))
    return (None,) * ndim, None


def read_array(data: object, name: str) -> tuple[NDArray[np.float64], AxisLabels, AxisNames]:
    """Values, labels and dimension names. A dict is R's named vector; a number has length 1."""
    if isinstance(data, Mapping):
        values = read_doubles(list(data.values()), name)
        return values, (tuple(map(as_label, data)), *(None,) * (values.ndim - 1)), None
    values = np.atleast_1d(read_doubles(data, name))
    return values, *_labels_of(data, values.ndim)
