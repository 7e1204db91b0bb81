"""The commonest input, a small table of whole counts, told quickly to need no check or doubt.

NumPy takes about a microsecond for each step on an array of any size, so this is plain Python.
"""

from functools import lru_cache
from itertools import accumulate
from operator import eq
from typing import Any

import numpy as np

from rcompat._adapters.doubles import LARGEST_COUNT
from rcompat._adapters.labels import AxisLabels, AxisNames
from rcompat._input.doubts.percentages import named_as_shares
from rcompat._input.doubts.totals import named_as_totals
from rcompat._tables import Table, kind_of, labels_of, new_table, titles_of, values_of

_MOST_CELLS = 100


@lru_cache(maxsize=256)
def _are_ordinary(labels: AxisLabels, names: AxisNames) -> bool:
    return not any(
        named_as_totals(entry) or named_as_shares(entry) for entry in (*labels, names) if entry
    )


def _are_counts(cells: list[Any]) -> bool:
    for cell in cells:
        kind = type(cell)
        is_whole = kind is int or (kind is float and cell.is_integer())
        if not (is_whole and 0 <= cell <= LARGEST_COUNT):
            return False
    return bool(cells)


def _may_hold_totals(table: Table, cells: list[Any]) -> bool:
    """Whether a cell of the first line each way is the sum of the others, or of those before."""
    stride = len(cells)
    for extent, labels in zip(values_of(table).shape, labels_of(table), strict=True):
        line, stride = cells[: stride : stride // extent], stride // extent
        if extent > 2 and 2 * max(line) == sum(line):
            return True
        if labels and extent > 3 and any(map(eq, line[2:], list(accumulate(line))[1:])):
            return True
    return False


def _unless_totals(table: Table, cells: list[Any]) -> Table | None:
    """Without labels, only totals on both sides are doubted, and those take nine cells."""
    return None if len(cells) >= 9 and _may_hold_totals(table, cells) else table


def _of_table(table: Table) -> Table | None:
    values = values_of(table)
    labels, titles = labels_of(table), titles_of(table)
    if values.size > _MOST_CELLS or not _are_ordinary(labels, titles):
        return None
    cells = values.ravel().tolist()
    if not _are_counts(cells) or (values.shape != (2, 2) and _may_hold_totals(table, cells)):
        return None
    return new_table(values, labels, titles, kind_of(table))


def _of_list(data: list[Any]) -> Table | None:
    cells = data
    if data and type(data[0]) is list:
        cells, width = [], len(data[0])
        for row in data:
            if type(row) is not list or len(row) != width or len(cells) > _MOST_CELLS:
                return None
            cells += row
    if len(cells) > _MOST_CELLS or not _are_counts(cells):
        return None
    return _unless_totals(new_table(np.array(data, np.float64)), cells)


def plain_counts(data: Any) -> Table | None:
    """The table that the full pass would give in silence, or None if that pass is needed."""
    if type(data) is Table:
        return _of_table(data)
    if type(data) is list:
        return _of_list(data)
    is_small = type(data) is np.ndarray and data.ndim > 0 and data.size <= _MOST_CELLS
    if is_small and data.dtype.kind in "iuf" and _are_counts(cells := data.ravel().tolist()):
        return _unless_totals(new_table(data.astype(np.float64, order="C")), cells)
    return new_table(np.array([data], np.float64)) if _are_counts([data]) else None
