"""The one door through which counts enter every function."""

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Floats
from rcompat._tables import wide
from rcompat._tables.limits import check_shape
from rcompat._tables.misreadings import COUNT_FIRST, check_source
from rcompat._tables.numeric import LARGEST_COUNT, labelled_cell, read_array, too_large
from rcompat._tables.table import Table
from rcompat._tables.totals import warn_of_totals
from rcompat._warnings import RWarning, warn


def _bad_cell(table: Table, name: str) -> ValueError:
    values = table._values
    index = tuple(np.argwhere(~((values >= 0) & (values <= LARGEST_COUNT)))[0])
    cell, value = labelled_cell(name, index, table._labels), values[index]
    if np.isnan(value):
        return ValueError(f"{cell} is missing (NaN): every cell needs a count, 0 if it is empty")
    if np.isinf(value):
        return ValueError(f"{cell} is infinite: counts must be finite")
    if value < 0:
        return ValueError(f"{cell} is {value:g}: counts cannot be negative")
    return too_large(cell, value)


def _file_advice(data: object) -> str:
    is_frame = not isinstance(data, list | np.ndarray) and wide.is_wide(data)
    return wide.reading_advice(wide.headers_of(data)) if is_frame else ""


def read_numbers(data: object, name: str) -> Table:
    """A table of its own, of any shape. A Table's integers stay integers."""
    if isinstance(data, Table) and data._values.dtype.kind in "if":
        return data.copy()
    if data is None:
        raise TypeError(f"{name} must be a table of counts, not None")
    if isinstance(data, np.ndarray):
        check_shape(data.shape, name)
    return Table._of(*read_array(data, name, _file_advice(data) or f". {COUNT_FIRST}"))


def valid_counts(data: object, name: str) -> Table:
    """The same, with cells that are finite and not negative."""
    table = read_numbers(data, name)
    values = table._values
    if values.size == 0:
        raise ValueError(f"{name} is empty: it has no counts{_file_advice(data)}")
    # A Table's labels were typed, or were looked at when it was made.
    if not isinstance(data, Table | list | tuple):
        check_source(data, table, name)
    if not (values.min() >= 0 and values.max() <= LARGEST_COUNT):
        raise _bad_cell(table, name)
    return table


def read_counts(data: object, name: str) -> Table:
    """Valid counts, with a warning if they still hold their totals."""
    table = valid_counts(data, name)
    warn_of_totals(table, name)
    return table


def shape_text(table: Table) -> str:
    """The shape, for an error message."""
    if table.ndim == 1:
        return f"a vector of length {len(table)}"
    return "a " + "x".join(map(str, table.shape)) + " table"


def rounding_shows(values: Floats, whole: Floats) -> NDArray[np.bool_]:
    """For each column of counts, whether R warns that rounding changed them by more than noise."""
    changed = whole != values
    tolerance, count = 1.5e-8, np.maximum(changed.sum(axis=0), 1)
    difference = np.abs(whole - values).sum(axis=0) / count
    scale = (values * changed).sum(axis=0) / count
    return np.asarray(difference > tolerance * np.where(scale > tolerance, scale, 1))


def rounded_counts(table: Table, name: str) -> Table:
    """Whole counts for an exact test, as R rounds them."""
    values = table._values
    whole = np.rint(values)
    if (whole == values).all():
        return table
    if rounding_shows(values.ravel(), whole.ravel()):
        warn(RWarning, f"'{name}' has been rounded to integer: an exact test needs whole counts")
    return table._like(whole)
