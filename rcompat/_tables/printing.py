"""A table as R prints it."""

from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._tables.labels import AxisLabels, AxisNames, Labels
from rcompat._text import layout
from rcompat._text.numbers import format_numbers


def _cells(values: NDArray[Any]) -> list[str]:
    if values.dtype == bool:
        return ["TRUE" if value else "FALSE" for value in values.flat]
    if values.dtype == object:
        return list(values.flat)
    return format_numbers(values.ravel().tolist())


def _shown(labels: Labels | None) -> list[str] | None:
    return None if labels is None else [layout.escaped(label) for label in labels]


def _vector(values: NDArray[Any], labels: Labels | None) -> list[str]:
    names = _shown(labels)
    cells = _cells(values)
    return layout.plain_vector(cells) if names is None else layout.named_vector(names, cells)


def _matrix(values: NDArray[Any], labels: AxisLabels, names: AxisNames) -> list[str]:
    columns = [_cells(column) for column in values.T]
    titles = (names[0], names[1]) if names else None
    return layout.grid(columns, _shown(labels[0]), _shown(labels[1]), titles)


def _slice_title(index: tuple[int, ...], labels: AxisLabels, names: AxisNames) -> str:
    parts = []
    for axis, position in enumerate(index, start=2):
        levels = labels[axis]
        if levels is None:
            parts.append(str(position + 1))
        else:
            level = "NA" if levels[position] is None else levels[position]
            parts.append(f"{names[axis]} = {level}" if names else f"{level}")
    return ", , " + ", ".join(parts)


def table_lines(
    values: NDArray[Any], labels: AxisLabels, names: AxisNames, is_table: bool
) -> list[str]:
    """The printed lines. A table has one number format; a matrix has one for each column."""
    if values.size == 0:
        extent = " x ".join(map(str, values.shape))
        return [f"< table of extent {extent} >" if is_table else f"<{extent} array>"]
    if is_table:
        cells = np.array(_cells(values), dtype=object).reshape(values.shape)
        values = np.where(values != values, "", cells)
    if values.ndim == 1:
        return [*(names or ()), *_vector(values, labels[0])]
    if values.ndim == 2:
        return _matrix(values, labels, names)
    lines = []
    for reverse in product(*map(range, values.shape[:1:-1])):
        index = reverse[::-1]
        lines += [_slice_title(index, labels, names), ""]
        lines += [*_matrix(values.T[reverse].T, labels, names), ""]
    return lines
