"""Stratified counts, brought to R's axes: row, column, stratum."""

from collections.abc import Mapping

import numpy as np

from rcompat._tables.counts import shape_text, valid_counts
from rcompat._tables.labels import as_label
from rcompat._tables.limits import check_nesting
from rcompat._tables.table import Table
from rcompat._tables.totals import warn_of_totals
from rcompat._warnings import InputWarning, warn

_RESTACK = "pass the list of tables itself, or np.moveaxis({name}, 0, -1)"


def _is_two_way(entry: object) -> bool:
    if isinstance(entry, list | tuple):
        return bool(entry) and isinstance(entry[0], list | tuple | np.ndarray | Table)
    return len(getattr(entry, "shape", ())) == 2


def _stacked(entries: Mapping[object, object], name: str, labelled: bool) -> Table:
    tables = {key: valid_counts(entry, f"{name}[{key!r}]") for key, entry in entries.items()}
    first = next(iter(tables.values()))
    for key, table in tables.items():
        if table.shape != first.shape or table.ndim != 2:
            raise ValueError(
                f"{name}[{key!r}] is {shape_text(table)}, but the first stratum is "
                f"{shape_text(first)}: all strata must be two-way tables of one shape"
            )
        for ours, theirs in zip(table._labels, first._labels, strict=True):
            if ours and theirs and ours != theirs:
                raise ValueError(
                    f"{name}[{key!r}] has the labels {list(ours)}, but the first stratum has "
                    f"{list(theirs)}: all strata must have the same levels in the same order"
                )
    values = np.stack([table._values for table in tables.values()], axis=-1)
    strata = tuple(map(as_label, tables)) if labelled else None
    return Table._of(values, (*first._labels, strata), first._names and (*first._names, ""))


def on_r_axes(data: object, name: str, only_2x2: bool) -> Table:
    """As `read_strata`, for a caller that has its own answer to totals."""
    if isinstance(data, Mapping | list | tuple):
        check_nesting(data, name)
        entries = data if isinstance(data, Mapping) else dict(enumerate(data))
        if _is_two_way(next(iter(entries.values()), None)):
            return _stacked(entries, name, isinstance(data, Mapping))
    table = valid_counts(data, name)
    if isinstance(data, np.ndarray) and table.shape[1:] == (2, 2):
        fix = f"If the strata are on its first axis, {_RESTACK.format(name=name)}"
        if only_2x2 and len(table) != 2:
            raise ValueError(
                f"{name} has the shape {table.shape}, but R's axes are (row, column, stratum). "
                + fix
            )
        warn(
            InputWarning,
            f"{name}, of shape {table.shape}, is read on R's axes: (row, column, stratum). {fix}",
        )
    return table


def read_strata(data: object, name: str, *, only_2x2: bool) -> Table:
    """Counts of any shape, where a list or dict of two-way tables is one table a stratum.

    `only_2x2` says that the function takes no larger strata. So (K, 2, 2) cannot be meant, and
    a row or a column of totals is left to the caller's error about the shape.
    """
    table = on_r_axes(data, name, only_2x2)
    if not only_2x2 or table.shape[:2] == (2, 2):
        warn_of_totals(table, name)
    return table
