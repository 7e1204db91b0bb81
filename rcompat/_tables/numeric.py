"""Any container of numbers, read into a fresh array of doubles with its labels."""

import numbers
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._options import shown
from rcompat._tables import wide
from rcompat._tables.labels import AxisLabels, AxisNames, as_label, index_labels, is_missing
from rcompat._tables.limits import check_nesting
from rcompat._tables.vectors import library_of
from rcompat._text.numbers import NA

LARGEST_COUNT = 2**53

_FROM_TEXT = "Convert the text to numbers, for instance with read_csv(..., thousands=',')"


def cell_name(name: str, index: tuple[Any, ...]) -> str:
    return f"{name}[{', '.join(map(str, index))}]"


def labelled_cell(name: str, index: tuple[Any, ...], labels: AxisLabels) -> str:
    """A cell by its position, and by its labels if it has any."""
    known = [shown(entry[place]) for entry, place in zip(labels, index, strict=False) if entry]
    return (cell_name(name, index) if index else name) + f" ({', '.join(known)})" * bool(known)


def too_large(cell: str, value: object) -> ValueError:
    # Python refuses to write an integer of thousands of digits.
    seen = "huge" if isinstance(value, int) and value.bit_length() > 1000 else shown(value)
    return ValueError(f"{cell} is {seen}, past 2**53, the largest exact count")


def _as_double(value: object) -> float | None:
    """None for anything but a number that a double can hold, or a missing value."""
    if isinstance(value, bool | np.bool_ | np.timedelta64):
        return None
    if isinstance(value, numbers.Rational):
        return (
            float(value)
            if abs(int(value.numerator)) <= LARGEST_COUNT * int(value.denominator)
            else None
        )
    if is_missing(value):
        return NA
    return float(value) if isinstance(value, numbers.Real | Decimal) else None


def _refusal(value: object, cell: str, advice: str) -> Exception:
    if isinstance(value, list | tuple | np.ndarray):
        return ValueError(f"the rows are ragged at {cell}: every row must have the same length")
    if isinstance(value, numbers.Rational) and not isinstance(value, bool | np.timedelta64):
        return too_large(cell, value)
    if isinstance(value, str) and wide.is_written_number(value):
        advice = f". {_FROM_TEXT}"
    elif isinstance(value, str) and wide.is_placeholder(value):
        advice = ". If it stands for none, write 0"
    kind = "the text " if isinstance(value, str | bytes) else ""
    return TypeError(f"{cell} is {kind}{shown(value)}, not a number{advice}")


def _cell_by_cell(data: object, name: str, labels: AxisLabels, advice: str) -> NDArray[np.float64]:
    """The slow way, which can say which cell is wrong."""
    try:
        cells = np.array(data, dtype=object)
    except ValueError:
        raise ValueError(f"{name} is ragged: every row must have the same length") from None
    values, culprit = np.empty(cells.size), None
    for place, cell in enumerate(cells.flat):
        if (value := _as_double(cell)) is not None:
            values[place] = value
        elif not (isinstance(cell, str) and cell.strip().isdecimal()):
            culprit = place
            break
        elif culprit is None:
            # One "1,667" makes text of a whole column, so a plain "33" is blamed only at last.
            culprit = place
    if culprit is None:
        return values.reshape(cells.shape)
    index = np.unravel_index(culprit, cells.shape) if cells.ndim else ()
    raise _refusal(cells[index], labelled_cell(name, index, labels), advice)


def read_doubles(
    data: object, name: str, labels: AxisLabels = (), advice: str = ""
) -> NDArray[np.float64]:
    """The values alone. `labels` and `advice` go into the error about a cell that is no number."""
    is_sequence = isinstance(data, list | Sequence)
    if is_sequence:
        check_nesting(data, name)
    elif type(data).__name__ == "MaskedArray":
        data = np.ma.filled(np.ma.array(data, dtype=object), NA)
    try:
        raw = np.asarray(data)
    except (ValueError, OverflowError):
        return _cell_by_cell(data, name, labels, advice)
    kind = raw.dtype.kind
    if kind in "mM":
        raise TypeError(f"{name} holds dates or times, not numbers{advice}")
    # NumPy rounds an integer past 2**53 that stands among floats, but not to less than 2**53.
    exact = kind == "f" and not (is_sequence and (raw == LARGEST_COUNT).any())
    if exact or (kind in "iu" and raw.max(initial=0) <= LARGEST_COUNT):
        return raw.astype(np.float64, order="C")
    return _cell_by_cell(data, name, labels, advice)


def _with_labels(data: Any, name: str) -> tuple[Any, AxisLabels, AxisNames]:
    """The cells, and the labels of as many dimensions as have any."""
    if isinstance(data, list | tuple | np.ndarray | float | int):
        return data, (), None
    if isinstance(data, Mapping):
        return list(data.values()), (tuple(map(as_label, data)),), None
    if hasattr(type(data), "_labels"):
        return data._values, data._labels, data._names
    if wide.is_wide(data):
        return wide.cells_and_labels(data, name)
    library = library_of(data)
    if library == "pandas" and hasattr(data, "iloc"):
        title = data.index.name
        return data, (index_labels(data.index),), None if title is None else (str(title),)
    if library == "xarray" and hasattr(data, "dtype"):
        axes = [getattr(data, "indexes", {}).get(dim) for dim in data.dims]
        labels = tuple(None if axis is None else index_labels(axis) for axis in axes)
        return data.values, labels, tuple(map(str, data.dims)) or None
    if library in ("dask", "polars", "xarray") and not hasattr(data, "dtype"):
        raise TypeError(
            f"{name} cannot be a {library} {type(data).__name__}: if it is a table of counts, "
            "load it into a data frame; if it has one row a subject, count it with xtabs"
        )
    return data, (), None


def read_array(
    data: object, name: str, advice: str = ""
) -> tuple[NDArray[np.float64], AxisLabels, AxisNames]:
    """Values, labels and dimension names. A dict is R's named vector; a number has length 1."""
    cells, labels, names = _with_labels(data, name)
    values = np.atleast_1d(read_doubles(cells, name, labels, advice))
    return values, labels + (None,) * (values.ndim - len(labels)), names
