"""R's objects as rpy2 holds them, read through their attributes. rpy2 is never imported."""

from typing import Any

import numpy as np

from rcompat._adapters.labels import AxisLabels, AxisNames, Labels, as_label, is_missing
from rcompat._adapters.libraries import library_of
from rcompat._lazy import pd


def _attribute(data: Any, name: str) -> Any:
    return data.do_slot(name) if name in list(data.list_attrs()) else ()


def _labels(vector: Any) -> Labels | None:
    """R's NULL, which has no length here, stands for no labels."""
    return (tuple(map(as_label, vector)) or None) if hasattr(vector, "__len__") else None


def is_r_vector(data: object) -> bool:
    """Whether this is a vector, factor, array, list or data frame of R's."""
    return library_of(data) == "rpy2" and hasattr(data, "__len__") and hasattr(data, "list_attrs")


def inherits(data: object, r_class: str) -> bool:
    return is_r_vector(data) and r_class in list(_attribute(data, "class"))


def is_r_list(data: Any) -> bool:
    return is_r_vector(data) and data.typeof.name == "VECSXP"


def r_shape(data: Any) -> tuple[int, ...]:
    if inherits(data, "data.frame"):
        return len(_attribute(data, "row.names")), len(data)
    return tuple(_attribute(data, "dim")) or (len(data),)


def r_levels(data: Any) -> Labels | None:
    """The levels of a factor; None for any other vector."""
    return _labels(_attribute(data, "levels"))


def r_values(data: Any) -> list[Any]:
    """The elements in R's order, with None for NA. A factor gives its labels."""
    values = [None if is_missing(value) else value for value in data]
    if levels := r_levels(data):
        return [None if code is None else levels[code - 1] for code in values]
    if inherits(data, "Date"):
        return [None if day is None else np.datetime64(int(day), "D") for day in values]
    return values


def r_entries(data: Any) -> dict[Any, Any] | list[Any]:
    """The entries of a list or the columns of a data frame, under their names if they have any."""
    names, entries = _labels(_attribute(data, "names")), [data[i] for i in range(len(data))]
    if names and len(set(names)) == len(names):
        return dict(zip(names, entries, strict=True))
    return entries


def r_frame(data: Any) -> "pd.DataFrame":
    """A data frame as pandas'. Row names that are only R's numbering are not labels."""
    columns = [
        pd.Categorical(r_values(column)) if r_levels(column) else r_values(column)
        for column in (data[i] for i in range(len(data)))
    ]
    rows = list(_attribute(data, "row.names"))
    frame = pd.DataFrame(dict(enumerate(columns)), rows if str in map(type, rows) else None)
    return frame.set_axis(list(_attribute(data, "names")), axis=1)


def r_array(data: Any) -> tuple[Any, AxisLabels, AxisNames]:
    """The cells of a vector, matrix or table, which R stores by column, and their labels."""
    values = r_values(data)
    is_plain = set(map(type, values)) <= {int, float}
    cells = np.array(values, dtype=None if is_plain else object).reshape(r_shape(data), order="F")
    dimnames = _attribute(data, "dimnames")
    if not len(dimnames):
        return cells, (_labels(_attribute(data, "names")) if cells.ndim == 1 else None,), None
    names = tuple(map(str, _attribute(dimnames, "names")))
    return cells, tuple(map(_labels, dimnames)), names or None
