"""R's addmargins."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat import _arguments
from rcompat._adapters.limits import check_shape
from rcompat._calls import r_function
from rcompat._input.pipeline import read_numbers
from rcompat._r.base.tables.margins import kept_sums, read_axes
from rcompat._tables import Table, kind_of, labels_of, new_table, titles_of, values_of
from rcompat._types import Margin, TableLike

_Summaries = list[tuple[str, Callable[..., Any]]]


def _entries(functions: object) -> list[tuple[str, Any]]:
    """What a dict or a list holds, each with its key or with an empty name."""
    if isinstance(functions, Mapping):
        return [(str(key), entry) for key, entry in functions.items()]
    return [
        ("", entry) for entry in (functions if isinstance(functions, list | tuple) else [functions])
    ]


def _summaries(functions: object, margins: int) -> list[_Summaries]:
    """For each margin, the labelled functions that add a line to it."""
    entries = _entries(functions)
    if len(entries) not in (1, margins):
        raise ValueError(
            f"FUN has {len(entries)} entries for {margins} margins: give one, or one for each. "
            "Several functions for one margin go in a list or dict of their own"
        )
    groups = [[pair] if callable(pair[1]) else _entries(pair[1]) for pair in entries]
    if not all(callable(function) for group in groups for _, function in group):
        raise TypeError(f"FUN must hold functions, such as sum, not {_arguments.shown(functions)}")
    named = [[(key or getattr(f, "__name__", ""), f) for key, f in group] for group in groups]
    return named if len(named) == margins else named * margins


def _line(values: NDArray[Any], axis: int, function: Callable[..., Any]) -> NDArray[Any]:
    if function is sum or function is np.sum:
        return kept_sums(values, [axis])
    with np.errstate(all="ignore"):
        line = np.apply_along_axis(lambda cells: _one_number(function(cells)), axis, values)
    return np.expand_dims(line, axis)


def _one_number(value: object) -> float:
    return np.nan if value != value else _arguments.number(value, "what FUN returns")


def _extended(table: Table, axis: int, summaries: _Summaries) -> Table:
    values = values_of(table).astype(np.float64)
    lines = [_line(values, axis, function) for _, function in summaries]
    labels = list(labels_of(table))
    labels[axis] = (*(labels[axis] or [""] * table.shape[axis]), *(key for key, _ in summaries))
    whole = np.concatenate([values, *lines], axis=axis)
    return new_table(whole, tuple(labels), titles_of(table), kind_of(table))


@r_function("stats::addmargins", is_test=False)
def addmargins(
    A: TableLike,
    margin: Margin | None = None,
    FUN: Callable[..., Any] | Collection[Any] | None = None,
    quiet: bool = False,
) -> Table:
    """R's `addmargins`: a table with its totals.

    Args:
        A: A table.
        margin: The dimensions to extend, by name or numbered from 1: 1 adds a last row, and 2 a
            last column. By default, all.
        FUN: What to add in place of the sum: a function, or `{label: function}`. A list or a dict
            with an entry for each margin treats each in its own way, and an entry may itself be a
            list or a dict of functions.
        quiet: Don't print the order of the margins, as R does when `FUN` is given.

    Returns:
        The table with the further rows and columns.

    Examples:
        >>> addmargins([[5, 2], [30, 23]])
                  Sum
             5  2   7
            30 23  53
        Sum 35 25  60
    """
    quiet = _arguments.flag(quiet, "quiet")
    table = read_numbers(A, "A")
    axes = list(range(table.ndim)) if margin is None else read_axes(table, margin)
    summaries = _summaries({"Sum": sum} if FUN is None else FUN, len(axes))
    shape = list(table.shape)
    for axis, group in zip(axes, summaries, strict=True):
        shape[axis] += len(group)
    check_shape(shape, "the table with its margins", ". Name fewer dimensions in margin")
    if FUN is not None and not quiet and len(axes) > 1:
        print("Margins computed over dimensions\nin the following order:")
        for number, axis in enumerate(axes, 1):
            print(f"{number}: {titles_of(table)[axis] if titles_of(table) else ''}")
    for axis, group in zip(axes, summaries, strict=True):
        table = _extended(table, axis, group)
    return table
