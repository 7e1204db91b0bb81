"""Stratified counts, brought to R's axes: row, column, stratum."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from rcompat._adapters.by_label import aligned
from rcompat._adapters.kinds import is_nested, shape_of
from rcompat._adapters.labels import as_label
from rcompat._adapters.limits import check_nesting
from rcompat._adapters.r_objects import inherits, is_r_list, r_entries
from rcompat._input.checks import shape_text
from rcompat._input.doubts.totals import warn_of_totals
from rcompat._input.observations.crossing import counted, observe_vectors
from rcompat._input.pipeline import read_counts
from rcompat._input.shapes.two_way import is_vector
from rcompat._numerics.arrays import Floats
from rcompat._tables import Table, labels_of, new_table, titles_of, values_of
from rcompat._warnings import InputWarning, warn

_RESTACK = "pass the list of tables itself, or np.moveaxis({name}, 0, -1)"


def _is_two_way(entry: Any) -> bool:
    if shape := shape_of(entry):
        return len(shape) == 2
    if isinstance(entry, Mapping) and entry:
        key, value = next(iter(entry.items()))
        return is_nested(value) or (isinstance(key, tuple) and len(key) == 2)
    return isinstance(entry, list | tuple) and bool(entry) and is_nested(entry[0])


def holds_strata(data: object) -> bool:
    """Whether this is a list or a dict of two-way tables."""
    if not isinstance(data, Mapping | list | tuple) or type(data).__name__ == "CrosstabResult":
        return False
    return _is_two_way(next(iter(data.values() if isinstance(data, Mapping) else data), None))


def _turned_like(table: Table, first: Table) -> Table:
    """A stratum with its rows and columns the way round that the first stratum has them."""
    ours, theirs = (titles_of(table) or ("", "")), (titles_of(first) or ("", ""))
    if all(ours) and ours != theirs and ours == theirs[::-1]:
        return table.T
    rows, columns = (set(labels or ()) for labels in labels_of(table))
    swapped = [columns, rows] == [set(labels or ()) for labels in labels_of(first)]
    return table.T if swapped and rows and columns and rows != columns else table


def _stacked(entries: Mapping[object, object], name: str, labelled: bool, symmetric: bool) -> Table:
    """R has no call that takes a list of strata, so they are aligned by their labels."""
    tables = {}
    for key, entry in entries.items():
        part = f"{name}[{key!r}]"
        tables[part] = table = read_counts(entry, part, doubt_totals=False, symmetric=symmetric)
        if table.ndim != 2:
            raise ValueError(f"{part} is {shape_text(table)}: all strata must be two-way tables")
    first = next(iter(tables.values()))
    turned = {part: _turned_like(table, first) for part, table in tables.items()}
    values, labels = aligned(
        {part: (values_of(t), labels_of(t)) for part, t in turned.items()}, name
    )
    if all(table.dtype.kind == "i" for table in tables.values()):
        values = values.astype(np.int64)
    strata = tuple(map(as_label, entries)) if labelled else None
    names = (*titles_of(first), "") if titles_of(first) else None
    return new_table(np.ascontiguousarray(np.moveaxis(values, 0, -1)), (*labels, strata), names)


def on_r_axes(data: Any, name: str, only_2x2: bool, symmetric: bool = False) -> Table:
    """As `read_strata`, for a caller that has its own answer to totals."""
    if is_r_list(data) and not inherits(data, "data.frame"):
        data = r_entries(data)
    if holds_strata(data):
        check_nesting(data, name)
        entries = data if isinstance(data, Mapping) else dict(enumerate(data))
        return _stacked(entries, name, isinstance(data, Mapping), symmetric)
    table = read_counts(data, name, doubt_totals=False)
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
    table = on_r_axes(data, name, only_2x2, symmetric=True)
    if not only_2x2 or table.shape[:2] == (2, 2):
        warn_of_totals(table, name)
    return table


_PARTS = ("row", "column", "stratum")


_VECTORS = ("x", "y", "z")


def part_name(table: Table, axis: int, place: int) -> str:
    """A row, column or stratum, by its label if it has one and by its index."""
    index = ", ".join(str(place) if other == axis else ":" for other in range(3))
    labels = labels_of(table)[axis]
    return f"{_PARTS[axis]} {place if labels is None else repr(labels[place])} (x[{index}])"


def read_three_way(x: object, *, only_2x2: bool) -> Table:
    table = read_strata(x, "x", only_2x2=only_2x2)
    if table.ndim != 3 or min(table.shape) < 2 or (only_2x2 and table.shape[:2] != (2, 2)):
        kind = "2x2 tables" if only_2x2 else "tables of at least 2 rows and 2 columns"
        raise ValueError(
            f"x must hold 2 or more strata that are {kind}, as a list of them or on the axes "
            f"(row, column, stratum), not {shape_text(table)}"
        )
    return table


def _cross_tabulate(x: object, y: object, z: object) -> Table:
    """R drops the unused levels of x and y, but keeps those that z declares."""
    observations = observe_vectors(_VECTORS, (x, y, z))
    table = counted(observations, _VECTORS, _VECTORS)
    rows, columns, strata = (values_of(table).any(axis=axes) for axes in ((1, 2), (0, 2), (0, 1)))
    for name, used in (("x", rows), ("y", columns)):
        if used.sum() < 2:
            raise ValueError(
                f"{name} must have at least 2 levels among the complete cases, not {used.sum()}"
            )
    kept: Table = table[rows, columns, strata | observations.factors[2].declared]
    return kept


def read_table_or_triple(x: object, y: object, z: object) -> tuple[Table, bool]:
    """The table, and whether it was counted from three vectors."""
    if y is not None or z is not None:
        if isinstance(x, Mapping) or not is_vector(x):
            warn(
                InputWarning,
                "y and z are ignored, as in R, because x is a table; pass options by name",
            )
        elif y is None or z is None:
            raise ValueError(f"{'y' if y is None else 'z'} must be given too, when x is a vector")
        else:
            return _cross_tabulate(x, y, z), True
    return read_three_way(x, only_2x2=False), False


def _without_small_strata(x: object, counted: bool) -> str:
    """A line that drops the strata of fewer than 2 subjects from `x`, in the form that it has."""
    if isinstance(x, Mapping) and holds_strata(x):
        return "x = {k: t for k, t in x.items() if as_table(t).sum() > 1}"
    if holds_strata(x):
        return "x = [t for t in x if as_table(t).sum() > 1]"
    if counted:
        return "t = table(x, y, z); mantelhaen_test(t[:, :, t.sum(axis=(0, 1)) > 1])"
    start = "" if isinstance(x, Table) else "x = as_table(x); "
    return start + "x = x[:, :, x.sum(axis=(0, 1)) > 1]"


def check_stratum_sizes(table: Table, x: object = None, counted: bool = False) -> None:
    """A stratum needs two subjects to have a variance. `x` is the argument that held the strata."""
    sizes = values_of(table).sum(axis=(0, 1), dtype=np.float64)
    if len(small := np.flatnonzero(sizes < 2)):
        others = f", and so have {len(small) - 1} more" if len(small) > 1 else ""
        raise ValueError(
            f"{part_name(table, 2, small[0])} has fewer than 2 subjects{others}. The sample size "
            "in each stratum must be > 1. Such a stratum adds nothing to the test, so drop it:\n"
            f"    {_without_small_strata(x, counted)}"
        )


def cell_columns(table: Table) -> Floats:
    """The cells a, b, c and d of 2×2 strata, each as one row."""
    return values_of(table).astype(np.float64).reshape(4, -1)
