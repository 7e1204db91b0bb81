"""The kinds of input, each with the adapter that takes it apart into cells and labels.

To accept a new kind, write one adapter and add it to `_ADAPTERS`.
"""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from rcompat._adapters import sheets
from rcompat._adapters.doubles import read_doubles
from rcompat._adapters.labels import AxisLabels, AxisNames, as_label, index_labels
from rcompat._adapters.libraries import library_of
from rcompat._numerics.arrays import Floats

# What the later steps need to know of the input's origin:
#   typed    a list, or a Table, whose labels were typed or have been looked at already
#   sheet    a data frame as a file or a spreadsheet gives it
#   pivot    a data frame from crosstab or pivot, which leave a name on the columns' axis
#   stacked  a Series whose index has several levels
#   other    anything else
Form: TypeAlias = Literal["typed", "sheet", "pivot", "stacked", "other"]


class Source(NamedTuple):
    """The cells, and the labels of as many dimensions as have any.

    `advice` ends the message of an error about the cells, if the input shows a likely cause.
    """

    form: Form
    cells: Any
    labels: AxisLabels = ()
    names: AxisNames = None
    advice: str = ""

    def doubles(self, name: str, advice: str = "") -> tuple[Floats, AxisLabels, AxisNames]:
        """A fresh array of at least one dimension, with an entry of labels for each."""
        values = np.atleast_1d(read_doubles(self.cells, name, self.labels, advice))
        return values, self.labels + (None,) * (values.ndim - len(self.labels)), self.names


def _plain(data: Any, name: str) -> Source | None:
    if isinstance(data, list | tuple):
        return Source("typed", data)
    return Source("other", data) if isinstance(data, np.ndarray | float | int) else None


def _table(data: Any, name: str) -> Source | None:
    if not hasattr(type(data), "_labels"):
        return None
    return Source("typed", data._values, data._labels, data._names)


def _mapping(data: Any, name: str) -> Source | None:
    """A dict is R's named vector."""
    if not isinstance(data, Mapping):
        return None
    return Source("other", list(data.values()), (tuple(map(as_label, data)),))


def _frame(data: Any, name: str) -> Source | None:
    if not sheets.is_wide(data):
        return None
    cells, labels, names = sheets.cells_and_labels(data, name)
    advice = sheets.reading_advice(sheets.headers_of(data))
    return Source("pivot" if names and names[1] else "sheet", cells, labels, names, advice)


def _series(data: Any, name: str) -> Source | None:
    if library_of(data) != "pandas" or not hasattr(data, "iloc"):
        return None
    index = data.index
    names = None if index.name is None else (str(index.name),)
    return Source("stacked" if index.nlevels > 1 else "other", data, (index_labels(index),), names)


def _data_array(data: Any, name: str) -> Source | None:
    if library_of(data) != "xarray" or not hasattr(data, "dtype"):
        return None
    axes = [getattr(data, "indexes", {}).get(dim) for dim in data.dims]
    labels = tuple(None if axis is None else index_labels(axis) for axis in axes)
    return Source("other", data.values, labels, tuple(map(str, data.dims)) or None)


def _not_in_memory(data: Any, name: str) -> None:
    library = library_of(data)
    if library in ("dask", "polars", "xarray") and not hasattr(data, "dtype"):
        raise TypeError(
            f"{name} cannot be a {library} {type(data).__name__}: if it is a table of counts, "
            "load it into a data frame; if it has one row a subject, count it with xtabs"
        )


_ADAPTERS = (_plain, _table, _mapping, _frame, _series, _data_array, _not_in_memory)


def adapt(data: object, name: str) -> Source:
    """The first adapter that knows the input takes it. NumPy gets whatever none knows."""
    for adapter in _ADAPTERS:
        if (source := adapter(data, name)) is not None:
            return source
    return Source("other", data)


def read_array(data: object, name: str) -> tuple[Floats, AxisLabels, AxisNames]:
    """The values, labels and dimension names of numbers that need not be counts."""
    return adapt(data, name).doubles(name)
