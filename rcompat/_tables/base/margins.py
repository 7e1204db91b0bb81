"""Sums and proportions over the dimensions of a table."""

import numbers
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat import _options
from rcompat._spelling import checks_keywords
from rcompat._tables.counts import read_numbers
from rcompat._tables.table import Table

_Summaries = list[tuple[str, Callable[..., Any]]]


def _axis(table: Table, margin: object, name: str) -> int:
    if isinstance(margin, str):
        names = [entry for entry in table._names or () if entry]
        if margin not in names:
            known = f"they are named {names}" if names else "they have no names, so use 1, 2, ..."
            raise ValueError(f"{name}={margin!r} is not one of the table's dimensions; {known}")
        return (table._names or ()).index(margin)
    if isinstance(margin, numbers.Real) and not isinstance(margin, bool) and margin == 0:
        raise ValueError(
            f"{name}=0 is not a dimension: R numbers them from 1, so 1 is rows and 2 is columns"
        )
    return _options.whole_number(margin, name, 1, table.ndim) - 1


def read_axes(table: Table, margin: Any, name: str = "margin") -> list[int]:
    """NumPy's axes for dimensions given by R's numbers, from 1, or by their names."""
    several = isinstance(margin, list | tuple | range) or getattr(margin, "ndim", 0) > 0
    axes = [_axis(table, entry, name) for entry in (margin if several else [margin])]
    if len(set(axes)) < len(axes):
        raise ValueError(f"{name} names a dimension twice: {_options.shown(margin)}")
    return axes


def other_axes(table: Table, axes: list[int]) -> list[int]:
    return [axis for axis in range(table.ndim) if axis not in axes]


def _sums(values: NDArray[Any], axes: list[int]) -> NDArray[Any]:
    """Sums with their dimensions kept. R adds in long doubles, which decides a tie in rounding."""
    wide = np.longdouble if values.dtype.kind == "f" else None
    with np.errstate(all="ignore"):
        return np.asarray(values.sum(tuple(axes), wide, keepdims=True), dtype=values.dtype)


def summed_to(table: Table, axes: list[int]) -> Table:
    """The sums over all other dimensions, with these in the order given."""
    others = other_axes(table, axes)
    sums = _sums(table._values, others).transpose([*axes, *others])
    labels = tuple(table._labels[axis] for axis in axes)
    return table._take_axes(sums.reshape(sums.shape[: len(axes)]), axes, labels)


@checks_keywords
def margin_table(x: object, margin: object = None) -> Any:
    """R's `margin.table`: the sums over all dimensions but those of `margin`.

    Args:
        x: A table.
        margin: The dimensions to keep, by name or numbered from 1: 1 gives the row totals. With
            none, the result is the grand total, as a number.

    Examples:
        >>> margin_table([[5, 2], [30, 23]], 1)
        [1]  7 53
    """
    table = read_numbers(x, "x")
    axes = [] if margin is None else read_axes(table, margin)
    return summed_to(table, axes) if axes else table.sum()


@checks_keywords
def prop_table(x: object, margin: object = None) -> Table:
    """R's `prop.table`: each cell as a share of its total.

    Args:
        x: A table.
        margin: The dimensions whose totals are used, by name or numbered from 1: 1 gives row
            proportions and 2 column proportions. With none, shares of the grand total.

    Examples:
        >>> prop_table([[5, 15], [30, 10]], margin=1)
             [,1] [,2]
        [1,] 0.25 0.75
        [2,] 0.75 0.25
    """
    table = read_numbers(x, "x")
    axes = [] if margin is None else read_axes(table, margin)
    shares: Table = table / _sums(table._values, other_axes(table, axes))
    return shares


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
        raise TypeError(f"FUN must hold functions, such as sum, not {_options.shown(functions)}")
    named = [[(key or getattr(f, "__name__", ""), f) for key, f in group] for group in groups]
    return named if len(named) == margins else named * margins


def _line(values: NDArray[Any], axis: int, function: Callable[..., Any]) -> NDArray[Any]:
    if function is sum or function is np.sum:
        return _sums(values, [axis])
    with np.errstate(all="ignore"):
        line = np.apply_along_axis(lambda cells: _one_number(function(cells)), axis, values)
    return np.expand_dims(line, axis)


def _one_number(value: object) -> float:
    return np.nan if value != value else _options.number(value, "what FUN returns")


def _extended(table: Table, axis: int, summaries: _Summaries) -> Table:
    values = table._values.astype(np.float64)
    lines = [_line(values, axis, function) for _, function in summaries]
    labels = list(table._labels)
    labels[axis] = (*(labels[axis] or [""] * table.shape[axis]), *(key for key, _ in summaries))
    whole = np.concatenate([values, *lines], axis=axis)
    return Table._of(whole, tuple(labels), table._names, table._kind)


@checks_keywords
def addmargins(A: object, margin: object = None, FUN: object = None, quiet: bool = False) -> Table:
    """R's `addmargins`: a table with its totals.

    Args:
        A: A table.
        margin: The dimensions to extend, by name or numbered from 1: 1 adds a last row, and 2 a
            last column. By default, all.
        FUN: What to add in place of the sum: a function, or `{label: function}`. A list or a dict
            with an entry for each margin treats each in its own way, and an entry may itself be a
            list or a dict of functions.
        quiet: Don't print the order of the margins, as R does when `FUN` is given.

    Examples:
        >>> addmargins([[5, 2], [30, 23]])
                  Sum
             5  2   7
            30 23  53
        Sum 35 25  60
    """
    quiet = _options.flag(quiet, "quiet")
    table = read_numbers(A, "A")
    axes = list(range(table.ndim)) if margin is None else read_axes(table, margin)
    summaries = _summaries({"Sum": sum} if FUN is None else FUN, len(axes))
    if FUN is not None and not quiet and len(axes) > 1:
        print("Margins computed over dimensions\nin the following order:")
        for number, axis in enumerate(axes, 1):
            print(f"{number}: {table._names[axis] if table._names else ''}")
    for axis, group in zip(axes, summaries, strict=True):
        table = _extended(table, axis, group)
    return table
