"""A table as R prints it."""

import math
from itertools import accumulate, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.labels import AxisLabels, AxisNames, Labels
from rcompat._settings import current
from rcompat._text import layout
from rcompat._text.numbers import format_numbers

# R's option max.print.
_MOST_SHOWN = 99_999
# Laying out more cells than this as R does would take many seconds, so only a corner is printed.
_MOST_LAID_OUT = 500_000


def _omitted(what: str) -> str:
    limit = 'getOption("max.print")'
    if current().r_is_at_least("4.5"):
        limit = f"'max' / {limit}"
    return f" [ reached {limit} -- omitted {what} ]"


def cell_texts(values: NDArray[Any]) -> list[str]:
    """The values in row order, in one common format."""
    if values.dtype == bool:
        return ["TRUE" if value else "FALSE" for value in values.flat]
    if values.dtype == object:
        return list(values.flat)
    if values.size < 100 or values.itemsize != 8:
        return format_numbers(values.ravel().tolist())
    # A large table holds few distinct numbers. Their bits also tell NA from NaN.
    distinct, places = np.unique(values.ravel().view(np.int64), return_inverse=True)
    texts = np.array(format_numbers(distinct.view(values.dtype).tolist()), dtype=object)
    return list(texts[places])


def _shown(labels: Labels | None) -> list[str] | None:
    return None if labels is None else [layout.escaped(label) for label in labels]


def _vector(values: NDArray[Any], labels: Labels | None) -> list[str]:
    if len(values) > _MOST_SHOWN + 1:
        head = _vector(values[:_MOST_SHOWN], labels and labels[:_MOST_SHOWN])
        return [*head, _omitted(f"{len(values) - _MOST_SHOWN} entries")]
    names = _shown(labels)
    cells = cell_texts(values)
    return layout.plain_vector(cells) if names is None else layout.named_vector(names, cells)


def _grid(values: NDArray[Any], labels: AxisLabels, names: AxisNames, shown: int) -> list[str]:
    columns = [cell_texts(column) for column in values.T]
    titles = (names[0], names[1]) if names else None
    rows = _shown(labels[0]) if len(values) else None
    return layout.grid(columns, rows, _shown(labels[1]), titles, height=len(values), shown=shown)


def _matrix(values: NDArray[Any], labels: AxisLabels, names: AxisNames) -> list[str]:
    shown = _MOST_SHOWN // max(1, values.shape[1])
    lines, left = _grid(values, labels, names, shown), len(values) - shown
    return lines if left <= 0 else [*lines, _omitted(f"{left} rows" if left > 1 else "1 row")]


def slice_title(index: tuple[int, ...], labels: AxisLabels, names: AxisNames) -> str:
    parts = []
    for axis, position in enumerate(index, start=2):
        levels = labels[axis]
        if levels is None:
            parts.append(str(position + 1))
        else:
            level = "NA" if levels[position] is None else levels[position]
            parts.append(f"{names[axis]} = {level}" if names else f"{level}")
    return ", , " + ", ".join(parts)


def _slices(values: NDArray[Any], labels: AxisLabels, names: AxisNames) -> list[str]:
    height, count = len(values), math.prod(values.shape[2:])
    room = _MOST_SHOWN // values.shape[1] if values.size else math.inf
    lines: list[str] = []
    for done, reverse in enumerate(product(*map(range, values.shape[:1:-1])), start=1):
        shown = int(min(height, room))
        lines += [slice_title(reverse[::-1], labels, names), ""]
        lines += [*_grid(values.T[reverse].T, labels, names, shown), ""]
        room -= height
        left = {"row(s)": height - shown, "matrix slice(s)": count - done}
        if room <= 0 and any(left.values()):
            what = " and ".join(f"{number} {unit}" for unit, number in left.items() if number)
            return [*lines, _omitted(what)]
    return lines


def _empty(values: NDArray[Any], is_table: bool) -> str | None:
    """The one line that stands for a table with no cells; None if R prints its labels."""
    extent = " x ".join(map(str, values.shape))
    if is_table:
        return f"< table of extent {extent} >"
    mode = {"b": "logical", "i": "integer"}.get(values.dtype.kind, "numeric")
    if values.ndim == 1:
        return f"{mode}(0)"
    if values.shape == (0, 0):
        return "<0 x 0 matrix>"
    if 0 in values.shape[2:]:
        return f"<{extent} array of {mode.replace('numeric', 'double')}>"
    return None


def _corner(
    values: NDArray[Any], labels: AxisLabels, names: AxisNames, is_table: bool
) -> list[str]:
    cuts = [slice(10 if axis < 2 else 2 if axis == 2 else 1) for axis in range(values.ndim)]
    kept = tuple(entry and entry[cut] for entry, cut in zip(labels, cuts, strict=True))
    extent = " x ".join(f"{length:,}" for length in values.shape)
    note = f" [ only the first of {extent} cells are shown; index the table to see others ]"
    return [*table_lines(values[tuple(cuts)], kept, names, is_table), note]


def table_lines(
    values: NDArray[Any], labels: AxisLabels, names: AxisNames, is_table: bool
) -> list[str]:
    """The printed lines. A table has one number format; a matrix has one for each column."""
    if values.size == 0 and (summary := _empty(values, is_table)):
        return [summary]
    if values.size > _MOST_LAID_OUT:
        return _corner(values, labels, names, is_table)
    if is_table:
        cells = np.array(cell_texts(values), dtype=object).reshape(values.shape)
        values = np.where(values != values, "", cells)
    if values.ndim == 1:
        return [*(names if names and labels[0] else ()), *_vector(values, labels[0])]
    if values.ndim == 2:
        return _matrix(values, labels, names)
    return _slices(values, labels, names)


def _levels_line(levels: list[str], separator: str) -> str:
    """As many levels as fit on a line, with the last one after the dots."""
    room = current().width - len("Levels: ") - 7
    ends = accumulate(layout.width(level) + len(separator) for level in levels)
    fitting = max(1, sum(end <= room for end in ends))
    if fitting >= len(levels):
        return "Levels: " + separator.join(levels)
    shown = [*levels[: fitting - 1], "...", levels[-1]] if fitting > 1 else [levels[0], "..."]
    return f"{len(levels)} Levels: " + separator.join(shown)


def factor_lines(codes: NDArray[np.intp], levels: Labels, ordered: bool) -> list[str]:
    """The printed lines of a factor."""
    texts = [layout.escaped(level) for level in (*levels, None)]
    if len(codes):
        lines = _vector(np.array(texts, dtype=object)[codes], None)
    else:
        lines = [
            ("ordered" if ordered else "factor")
            + ("()" if current().r_is_at_least("4.3") else "(0)")
        ]
    return [*lines, _levels_line(texts[:-1], " < " if ordered else " ")]
