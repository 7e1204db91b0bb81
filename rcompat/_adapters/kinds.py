"""The kinds of input, each with the adapter that takes it apart into cells and labels.

To accept a new kind, write one adapter and add it to `_ADAPTERS`.
"""

from collections import Counter
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from rcompat._adapters import by_label, r_objects, sheets
from rcompat._adapters.doubles import read_doubles
from rcompat._adapters.labels import AxisLabels, AxisNames, as_label, index_labels
from rcompat._adapters.libraries import library_of
from rcompat._adapters.limits import check_nesting, check_shape
from rcompat._lazy import pd
from rcompat._numerics.arrays import Floats
from rcompat._warnings import InputWarning, warn

# What the later steps need to know of the input's origin:
#   typed    a list, or a Table, whose labels were typed or have been looked at already
#   sheet    a data frame as a file or a spreadsheet gives it
#   pivot    a data frame from crosstab or pivot, which leave a name on the columns' axis
#   grouped  any other data frame whose index has several levels, as groupby leaves it
#   blocks   a data frame with a block of columns for each variable, as pivot_table leaves it
#   stacked  a Series whose index has several levels
#   records  a list of dicts or of Series, one for each row
#   keyed    a dict of vectors. Its keys label the rows, though pandas would take them for columns
#   counted  an R object of the class "table"
#   other    anything else
Form: TypeAlias = Literal[
    "typed", "sheet", "pivot", "grouped", "blocks", "stacked", "records", "keyed", "counted",
    "other",
]  # fmt: skip

_COUNT_IT = ". If it has one row a subject, count it with xtabs"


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


def shape_of(data: Any) -> tuple[int, ...]:
    """The shape that an array, a Series or a frame declares; none for anything else."""
    if r_objects.is_r_vector(data):
        return r_objects.r_shape(data)
    return () if library_of(data) == "dask" else tuple(getattr(data, "shape", ()))


def has_labels(entry: object) -> bool:
    """Whether an entry of a list or a dict is of a kind that can bring labels of its own."""
    if isinstance(entry, list | int | float | tuple | np.ndarray | np.generic):
        return False
    return (
        isinstance(entry, Mapping)
        or hasattr(type(entry), "_taken_apart")
        or bool(library_of(entry))
    )


def is_nested(entry: object) -> bool:
    """Whether an entry of a list or a dict holds several values."""
    return isinstance(entry, list | tuple | Mapping) or bool(shape_of(entry))


def _part(entry: Any, name: str, keeps_numbers: bool) -> by_label.Part:
    values, labels, _ = read_array(entry, name)
    if values.shape[1:] == (1,) and labels[0] and sheets.is_wide(entry):
        # Polars' value_counts gives a frame of one column, where pandas' gives a Series.
        return values[:, 0], labels[:1]
    if keeps_numbers and labels == (None,) and hasattr(entry, "iloc"):
        return values, (tuple(map(as_label, entry.index)),)
    return values, labels


def _joined(entries: Mapping[Any, Any], name: str) -> tuple[Floats, AxisLabels]:
    """Rows or layers, aligned by their labels."""
    indexes = [entry.index for entry in entries.values() if hasattr(entry, "iloc")]
    # pandas' own numbering is a label too, beside an index of other integers.
    keeps_numbers = any(
        index.dtype.kind in "iu" and not index.equals(pd.RangeIndex(len(index)))
        for index in indexes
    )
    named = {f"{name}[{key!r}]": entry for key, entry in entries.items()}
    parts = {key: _part(entry, key, keeps_numbers) for key, entry in named.items()}
    axes = [labels[0] or () for values, labels in parts.values() if values.ndim == 1]
    if len(axes) > 1 and len(set().union(*axes)) == len(axes) * min(map(len, axes)) > len(axes):
        # No label is shared, so there is nothing to align. Filtering leaves such row numbers.
        counted = any(getattr(entry, "name", None) == "count" for entry in entries.values())
        if counted or not keeps_numbers:
            warn(InputWarning, f"the rows of {name} share no label, and are paired by position")
        parts = {key: (values, (None,)) for key, (values, _) in parts.items()}
    return by_label.aligned(parts, name)


def _holds_text(entry: object) -> bool:
    """Whether a record, or a column, has some text among its values."""
    values: Any = entry.values() if isinstance(entry, Mapping) else entry
    is_flat = isinstance(entry, Mapping | list | tuple) or len(shape_of(entry)) == 1
    return is_flat and any(isinstance(value, str) for value in values)


def _crosstab(data: Any, name: str) -> Source | None:
    """The result of SciPy's crosstab, which is a tuple of the levels and the counts."""
    if type(data).__name__ != "CrosstabResult":
        return None
    labels = tuple(tuple(map(as_label, levels)) for levels in data.elements)
    return Source("other", adapt(data.count, name).cells, labels)


def _plain(data: Any, name: str) -> Source | None:
    if not isinstance(data, list | tuple):
        return Source("other", data) if isinstance(data, np.ndarray | float | int) else None
    if not (data and is_nested(data[0]) and any(map(has_labels, data))):
        return Source("typed", data)
    check_nesting(data, name)
    if all(isinstance(entry, Mapping) for entry in data) and _holds_text(data[0]):
        return _frame(pd.DataFrame(data), name)
    values, labels = _joined(dict(enumerate(data)), name)
    names = tuple(as_label(getattr(entry, "name", None)) for entry in data)
    rows = names if None not in names and len(set(names)) == len(names) > 1 else None
    return Source("records" if values.ndim == 2 else "other", values, (rows, *labels))


def _table(data: Any, name: str) -> Source | None:
    """The class `Table` is built on this module, so here it is known by a method."""
    return Source("typed", *data._taken_apart()) if hasattr(type(data), "_taken_apart") else None


def _mapping(data: Any, name: str) -> Source | None:
    """A dict of numbers is R's named vector. Keys that are tuples label several dimensions."""
    if not isinstance(data, Mapping):
        return None
    entries, keys = list(data.values()), tuple(map(as_label, data))
    if data and all(isinstance(key, tuple) and key for key in data) and np.isscalar(entries[0]):
        # A Counter has its keys in the order of the subjects, which means nothing.
        return Source("other", *by_label.crossed(data, name, sort=isinstance(data, Counter)))
    if not (entries and is_nested(entries[0])):
        return Source("other", entries, (keys,))
    check_nesting(entries, name)
    if all(map(_holds_text, entries)) and isinstance(entries[0], Mapping):
        return _frame(pd.DataFrame.from_dict(dict(data), orient="index"), name)
    if any(map(_holds_text, entries)):
        return _frame(pd.DataFrame(dict(data)), name)
    if any(map(has_labels, entries)):
        values, labels = _joined(data, name)
    else:
        values, labels = read_doubles(entries, name, (keys,)), ()
    if values.ndim != 2:
        return Source("other", values, (keys, *labels))
    return Source("keyed", *by_label.squared(values, (keys, labels[0] if labels else None)))


def _has_blocks(columns: Any) -> bool:
    """Whether the outer level of the columns names several variables that were aggregated."""
    is_spread = columns.nlevels > 1 and columns.names[0] is None and any(columns.names[1:])
    if not is_spread:
        return False
    # After reset_index, the column of labels has a name at the outer level alone.
    return len({outer for outer, *inner in columns if any(label != "" for label in inner)}) > 1


def _frame(data: Any, name: str) -> Source | None:
    if not sheets.is_wide(data):
        return None
    check_shape(data.shape, name, _COUNT_IT)
    data = sheets.with_saved_index(data)
    cells, labels, names = sheets.cells_and_labels(data, name)
    advice = sheets.reading_advice(sheets.headers_of(data))
    form: Form = "pivot" if names and names[1] else "sheet"
    if form == "sheet" and library_of(data) == "pandas" and data.index.nlevels > 1:
        form = "grouped"
    if library_of(data) == "pandas" and _has_blocks(data.columns):
        form = "blocks"
    return Source(form, cells, labels, names, advice)


def _relation(data: Any, name: str) -> Source | None:
    """A DuckDB relation is run only once its size is known."""
    if library_of(data) != "duckdb" or not hasattr(type(data), "df"):
        return None
    check_shape(data.shape, name, _COUNT_IT)
    return _frame(data.df(), name)


def _sparse(data: Any, name: str) -> Source | None:
    if library_of(data) != "scipy" or not hasattr(data, "toarray"):
        return None
    check_shape(data.shape, name)
    return Source("other", data.toarray())


def _r_object(data: Any, name: str) -> Source | None:
    if not r_objects.is_r_vector(data):
        return None
    check_shape(r_objects.r_shape(data), name)
    if r_objects.inherits(data, "data.frame"):
        return _frame(r_objects.r_frame(data), name)
    if r_objects.is_r_list(data):
        return adapt(r_objects.r_entries(data), name)
    form: Form = "counted" if r_objects.inherits(data, "table") else "other"
    return Source(form, *r_objects.r_array(data))


def _series(data: Any, name: str) -> Source | None:
    if library_of(data) != "pandas" or not hasattr(data, "iloc"):
        return None
    index = data.index
    names = None if index.name is None else (str(index.name),)
    # NumPy would turn the NA of a nullable dtype into a plain NaN.
    cells = data.astype(object) if hasattr(data.dtype, "na_value") and data.hasnans else data
    return Source("stacked" if index.nlevels > 1 else "other", cells, (index_labels(index),), names)


def _data_array(data: Any, name: str) -> Source | None:
    if library_of(data) != "xarray" or not hasattr(data, "dtype"):
        return None
    check_shape(data.shape, name)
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


_ADAPTERS = (
    _crosstab,
    _plain,
    _table,
    _sparse,
    _mapping,
    _frame,
    _series,
    _data_array,
    _relation,
    _r_object,
    _not_in_memory,
)


def adapt(data: object, name: str) -> Source:
    """The first adapter that knows the input takes it. NumPy gets whatever none knows."""
    for adapter in _ADAPTERS:
        if (source := adapter(data, name)) is not None:
            return source
    return Source("other", data)


def warn_of_stacking(data: object, shape: tuple[int, ...], name: str) -> None:
    """A list of tables that is read as one array, of this shape, has them on its first axis."""
    if len(shape) != 3 or not isinstance(data, list | tuple | Mapping):
        return
    entries = data.values() if isinstance(data, Mapping) else data
    if any(len(shape_of(entry)) == 2 for entry in entries):
        tables = f"list({name}.values())" if isinstance(data, Mapping) else name
        warn(
            InputWarning,
            f"the tables in {name} are stacked on the first axis, but R's strata are the last. If "
            f"they are strata, write array({tables}, dim={(*shape[1:], shape[0])}), or give {name} "
            "itself to the test",
        )


def read_array(data: object, name: str) -> tuple[Floats, AxisLabels, AxisNames]:
    """The values, labels and dimension names of numbers that need not be counts."""
    return adapt(data, name).doubles(name)
