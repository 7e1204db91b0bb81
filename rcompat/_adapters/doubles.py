"""Cells of any type as a fresh array of doubles, or an error that names the cell at fault."""

import numbers
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters import r_objects, sheets
from rcompat._adapters.labels import AxisLabels, is_missing
from rcompat._adapters.libraries import as_array, library_of
from rcompat._adapters.limits import check_nesting
from rcompat._arguments import shown
from rcompat._text.numbers import NA

LARGEST_COUNT = 2**53

_THOUSANDS = re.compile(r"\s*\d{1,3}(?:([,.' ])\d{3})+\s*")


def cell_name(name: str, index: tuple[Any, ...]) -> str:
    return f"{name}[{', '.join(map(str, index))}]"


def labelled_cell(name: str, index: tuple[Any, ...], labels: AxisLabels) -> str:
    """A cell by its position, and by its labels if it has any."""
    known = [shown(entry[place]) for entry, place in zip(labels, index, strict=False) if entry]
    cell = cell_name(name, index) if index else name
    return f"{cell} ({', '.join(known)})" if known else cell


def too_large(cell: str, value: object) -> ValueError:
    # Python refuses to write an integer of thousands of digits.
    seen = "huge" if isinstance(value, int) and value.bit_length() > 1000 else shown(value)
    return ValueError(f"{cell} is {seen}, past 2**53, the largest exact count")


def _as_double(value: object) -> float | None:
    """None for anything but a number that a double can hold, or a missing value."""
    if isinstance(value, bool | np.bool_ | np.timedelta64):
        return None
    if is_missing(value):
        return NA
    if isinstance(value, numbers.Rational):
        return (
            float(value)
            if abs(int(value.numerator)) <= LARGEST_COUNT * int(value.denominator)
            else None
        )
    return float(value) if isinstance(value, numbers.Real | Decimal) else None


def _from_text(text: str) -> str:
    if not (grouped := _THOUSANDS.fullmatch(text)):
        return "Convert the text to numbers, for instance with pd.to_numeric"
    return f"Convert the text to numbers, for instance with read_csv(..., thousands={grouped[1]!r})"


def _refusal(value: object, cell: str, advice: str) -> Exception:
    if isinstance(value, list | tuple | np.ndarray):
        return ValueError(f"the rows are ragged at {cell}: every row must have the same length")
    if isinstance(value, numbers.Rational) and not isinstance(value, bool | np.timedelta64):
        return too_large(cell, value)
    if isinstance(value, str) and sheets.is_written_number(value):
        advice = f". {_from_text(value)}"
    elif isinstance(value, str) and sheets.is_placeholder(value):
        advice = ". If it stands for none, write 0"
    elif isinstance(value, bool | np.bool_):
        advice = f". If it stands for a count, write {int(value)}{advice}"
    kind = "the text " if isinstance(value, str | bytes) else ""
    return TypeError(f"{cell} is {kind}{shown(value)}, not a number{advice}")


def _cell_by_cell(data: object, name: str, labels: AxisLabels, advice: str) -> NDArray[np.float64]:
    """The slow way, which can say which cell is wrong."""
    try:
        cells = np.array(as_array(data) if library_of(data) == "polars" else data, dtype=object)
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


def _hides_other_values(data: object, raw: NDArray[Any]) -> bool:
    """Among numbers, NumPy takes True and False for 1 and 0, and rpy2's NA for -2**31."""
    suspects = (raw == 0) | (raw == 1) | (raw == -(2**31))
    if not suspects.any():
        return False
    kinds = set(map(type, np.array(data, dtype=object)[suspects]))
    return any(kind in (bool, np.bool_) or kind.__name__.startswith("NA") for kind in kinds)


def read_doubles(
    data: object, name: str, labels: AxisLabels = (), advice: str = ""
) -> NDArray[np.float64]:
    """The values alone. `labels` and `advice` go into the error about a cell that is no number."""
    if r_objects.is_r_vector(data):
        data = r_objects.r_array(data)[0]
    is_sequence = isinstance(data, list | Sequence)
    if is_sequence:
        check_nesting(data, name)
    elif type(data).__name__ == "MaskedArray":
        data = np.ma.filled(np.ma.array(data, dtype=object), NA)
    try:
        raw = as_array(data)
    except (ValueError, OverflowError):
        return _cell_by_cell(data, name, labels, advice)
    kind = raw.dtype.kind
    if kind in "mM":
        raise TypeError(f"{name} holds dates or times, not numbers{advice}")
    if is_sequence and kind in "iuf" and _hides_other_values(data, raw):
        return _cell_by_cell(data, name, labels, advice)
    # NumPy rounds an integer past 2**53 that stands among floats, but not to less than 2**53.
    exact = kind == "f" and not (is_sequence and (raw == LARGEST_COUNT).any())
    if exact or (kind in "iu" and raw.max(initial=0) <= LARGEST_COUNT):
        return raw.astype(np.float64, order="C")
    return _cell_by_cell(data, name, labels, advice)


def is_single(value: Any) -> bool:
    """Whether numbers that have been read were one number, rather than a vector of one."""
    return not isinstance(value, Mapping) and np.ndim(value) == 0
