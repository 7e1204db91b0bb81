"""R's apply."""

import numbers
from collections.abc import Callable
from typing import Any

import numpy as np

from rcompat._arguments import shown
from rcompat._calls import r_function
from rcompat._r.base.tables.cells import read_cells
from rcompat._r.base.tables.margins import kept_sums, other_axes, read_axes
from rcompat._results import Number, Record
from rcompat._tables import Table, labels_of, margin_of, new_table, titles_of, values_of
from rcompat._types import Margin, TableLike


def _total(cells: Table) -> Any:
    return kept_sums(values_of(cells), list(range(cells.ndim))).item()


def _as_in_r(function: Callable[..., Any], is_cell: bool) -> Callable[..., Any]:
    """Python's own sum, min and max would take a slice row by row, and R's take all its cells."""
    pairs = ((sum, np.sum if is_cell else _total), (min, np.min), (max, np.max))
    return next((whole for builtin, whole in pairs if function is builtin), function)


def _as_cells(value: Any, whole: bool) -> Table | None:
    """What FUN returned, as numbers; None if R would keep it in a list."""
    if value is None or isinstance(value, Record | str) or hasattr(value, "columns"):
        return None
    if isinstance(value, bool | np.bool_) or (whole and isinstance(value, numbers.Integral)):
        return new_table(np.array([value]))
    return read_cells({value.name: value} if isinstance(value, Number) else value, "FUN's value")


def _stacked(table: Table, axes: list[int], parts: list[Table]) -> Table:
    """The values of each call go down a new first dimension, unless each is a single number."""
    extents = [table.shape[axis] for axis in axes]
    values = np.concatenate([values_of(part).ravel(order="F") for part in parts])
    if parts[0].size == 1:
        return margin_of(table, axes, values.reshape(extents, order="F"), plain=True)
    own = {labels_of(part)[0] if part.ndim == 1 else None for part in parts}
    labels = own.pop() if len(own) == 1 else None
    names = None
    if titles_of(table):
        # R titles named values as the first dimension that has gone, if that has their length.
        gone = other_axes(table, axes)[:1]
        fits = labels is not None and [table.shape[axis] for axis in gone] == [len(labels)]
        names = (
            titles_of(table)[gone[0]] if fits else "",
            *(titles_of(table)[axis] for axis in axes),
        )
    values = values.reshape([parts[0].size, *extents], order="F")
    return new_table(values, (labels, *(labels_of(table)[axis] for axis in axes)), names)


@r_function("base::apply", is_test=False)
def apply(X: TableLike, MARGIN: Margin, FUN: Callable[..., Any], *args: Any, **options: Any) -> Any:
    """R's `apply`: a function's value for each row, column or stratum of a table.

    Args:
        X: A table.
        MARGIN: The dimensions to keep, by name or numbered from 1: 1 calls `FUN` on each row.
        FUN: A function of a `Table`. Here `sum`, `min` and `max` take all of its cells, as in R.
        *args: Passed on to `FUN`.
        **options: Passed on too, except for R's `simplify=False`, which always gives a dict.

    Returns:
        A vector or table of the values. If each is a vector, they are the columns, as in R. If
        they are results, text or of several lengths, a dict under the labels (or the positions).

    Examples:
        >>> from rcompat import array
        >>> strata = array([10, 20, 5, 40, 8, 2, 4, 6], dim=(2, 2, 2))
        >>> apply(strata, 3, lambda x: x[0, 0] * x[1, 1] / (x[0, 1] * x[1, 0]))
        [1] 4 6
    """
    table = read_cells(X, "X")
    axes = read_axes(table, MARGIN, "MARGIN")
    if not callable(FUN):
        raise TypeError(f"FUN must be a function, such as sum, not {shown(FUN)}")
    if not (axes and table.size):
        raise ValueError("there is nothing to apply FUN to: X or MARGIN is empty")
    simplify = options.pop("simplify", True)
    others = other_axes(table, axes)
    function = _as_in_r(FUN, is_cell=not others)
    moved = values_of(table).transpose([*axes, *others])
    places = [place[::-1] for place in np.ndindex(moved.shape[: len(axes)][::-1])]
    # A cell goes in as NumPy's number, so that dividing by zero gives Inf or NaN, as in R.
    slices = (
        margin_of(table, others, moved[at], plain=True) if others else moved[at] for at in places
    )
    with np.errstate(all="ignore"):
        values = [function(cells, *args, **options) for cells in slices]
    parts = [_as_cells(value, table.dtype.kind != "f") for value in values] if simplify else []
    numeric = [part for part in parts if part is not None]
    if len(numeric) == len(values) and len({part.size for part in numeric}) == 1:
        return _stacked(table, axes, numeric)
    labels = [labels_of(table)[axis] or range(table.shape[axis]) for axis in axes]
    keys = [tuple(entry[i] for entry, i in zip(labels, at, strict=True)) for at in places]
    if len(set(keys)) < len(keys):
        keys = list(places)
    return {key if len(key) > 1 else key[0]: value for key, value in zip(keys, values, strict=True)}
