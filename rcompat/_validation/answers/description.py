"""rcompat's side of a comparison: any value, described as the bridge describes R's."""

import warnings
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np

from rcompat._results.frame import Frame
from rcompat._results.record import Record
from rcompat._results.values import ConfInt, Number
from rcompat._tables import Table, labels_of, titles_of, values_of
from rcompat._validation.answers.answer import Answer, Values
from rcompat._warnings import InputWarning, QuirkWarning, RWarning

_Entries: TypeAlias = Iterator[tuple[str, Values]]


def values_in(array: Any) -> Values:
    if isinstance(array, float | str):
        return [float(array) if isinstance(array, float) else array]
    cells = np.asarray(array).ravel(order="F")
    if cells.dtype.kind in "biuf":
        return list(cells.astype(np.float64).tolist())
    return [cell if isinstance(cell, str) else None for cell in cells.tolist()]


def _describe_table(table: Table, path: str) -> _Entries:
    yield path, values_in(values_of(table))
    if table.ndim > 1:
        yield f"{path}@dim", list(map(float, table.shape))
    for axis, labels in enumerate(labels_of(table), start=1):
        if labels is not None:
            yield f"{path}@dimnames{axis}" if table.ndim > 1 else f"{path}@names", list(labels)
    if titles_of(table):
        yield f"{path}@dimtitles", list(titles_of(table))


def _describe_list(entries: dict[str, Any], path: str) -> _Entries:
    yield f"{path}@names", list(entries)
    for key, entry in entries.items():
        yield from describe(entry, f"{path}${key}")


def describe(value: Any, path: str = "res") -> _Entries:
    """Every vector within a value, under the paths that the bridge gives those of R."""
    if isinstance(value, Record):
        if isinstance(value, Frame) and value._row_names is not None:
            yield f"{path}@row.names", list(value._row_names)
        yield from _describe_list({key: value._stored(key) for key in value}, path)
    elif isinstance(value, Table):
        yield from _describe_table(value, path)
    elif hasattr(value, "columns"):
        yield from _describe_list({name: value[name].to_numpy() for name in value.columns}, path)
    elif isinstance(value, list) and value and isinstance(value[0], Table):
        yield from _describe_list({str(i): entry for i, entry in enumerate(value, 1)}, path)
    else:
        yield path, [] if value is None else values_in(value)
        if isinstance(value, Number):
            yield f"{path}@names", [value.name]
        if isinstance(value, ConfInt):
            yield f"{path}@conf.level", [value.conf_level]


def answer_of(call: Callable[[], object], printed: bool = True) -> Answer:
    """rcompat's answer. A refusal is an answer; any other error or warning is raised."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("error")
        warnings.simplefilter("always", RWarning)
        for category in (InputWarning, QuirkWarning, DeprecationWarning):
            warnings.simplefilter("ignore", category)
        try:
            value = call()
        except (ValueError, TypeError) as error:
            return Answer(error=str(error))
        fields, text = dict(describe(value)), str(value) if printed else ""
    return Answer(fields, text, tuple(str(warning.message) for warning in caught))
