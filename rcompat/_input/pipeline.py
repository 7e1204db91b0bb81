"""The one pass that counts make on their way into any function: adapt, label, check, doubt."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, get_args

import numpy as np

from rcompat._adapters.doubles import LARGEST_COUNT
from rcompat._adapters.kinds import Form, Source, adapt
from rcompat._adapters.labels import AxisLabels, AxisNames
from rcompat._adapters.limits import check_shape
from rcompat._input import checks
from rcompat._input.doubts import coded_labels, lookalikes, misreadings, percentages, totals
from rcompat._tables.labelled_array import Table
from rcompat._warnings import InputWarning, warn

_ANY: tuple[Form, ...] = get_args(Form)
_COLUMNS: tuple[Form, ...] = ("sheet", "pivot", "grouped", "records")

# To add a doubt, write one function that returns its message or "", and list it with the forms of
# input that it is for. Only the first doubt is raised, since one cause often shows in several ways.
_DOUBTS: tuple[tuple[Callable[[Table, str], str], tuple[Form, ...]], ...] = (
    (misreadings.stacked_index, ("stacked",)),
    (misreadings.counts_of_groups, ("grouped",)),
    (misreadings.repeated_columns, ("sheet", "records")),
    (misreadings.lost_row, ("sheet",)),
    (misreadings.dots_for_thousands, ("sheet", "pivot", "grouped")),
    (totals.totals_as_counts, _ANY),
    (coded_labels.grid_of_labels, _COLUMNS),
    (coded_labels.column_of_labels, _COLUMNS),
    (misreadings.key_of_labels, ("keyed",)),
    (percentages.table_of_percentages, _ANY),
    (percentages.line_of_percentages, _ANY),
)


def _labelled(data: object, name: str) -> tuple[Table, Source]:
    if data is None:
        raise TypeError(f"{name} must be a table of counts, not None")
    if isinstance(data, np.ndarray):
        check_shape(data.shape, name)
    source = adapt(data, name)
    if isinstance(data, Table) and data._values.dtype.kind in "if":
        return data.copy(), source
    values, labels, names = source.doubles(name, source.advice or checks.NOT_A_COUNT)
    if source.form != "counted":
        return Table._of(values, labels, names), source
    values = values.astype(np.int64) if source.cells.dtype.kind == "i" else values
    return Table._of(values, labels, names, "table"), source


def read_numbers(data: object, name: str) -> Table:
    """The first two steps alone, for a function that takes any numbers. Integers stay integers."""
    return _labelled(data, name)[0]


@lru_cache(maxsize=256)
def _raise_no_doubt(labels: AxisLabels, names: AxisNames) -> bool:
    return not any(
        totals.named_as_totals(entry) or percentages.named_as_shares(entry)
        for entry in (*labels, names)
        if entry
    )


def _plain_2x2(data: Any) -> Table | None:
    """The commonest input, four whole counts in a Table or in two lists, without the full pass.

    No check can fail on it, and with only two lines each way, only a label can raise a doubt.
    """
    if is_table := type(data) is Table:
        if data._values.shape != (2, 2) or not _raise_no_doubt(data._labels, data._names):
            return None
        rows = data._values.tolist()
    elif type(data) is list and len(data) == 2 and type(data[0]) is list is type(data[1]):
        rows = data
    else:
        return None
    if not len(rows[0]) == 2 == len(rows[1]):
        return None
    for cell in rows[0] + rows[1]:
        is_whole = type(cell) is int or (type(cell) is float and cell.is_integer())
        if not (is_whole and 0 <= cell <= LARGEST_COUNT):
            return None
    if is_table:
        return Table._of(data._values, data._labels, data._names, data._kind)
    return Table._of(np.array(rows, np.float64), (None, None))


def _first_doubt(table: Table, source: Source, name: str, doubt_totals: bool) -> str:
    for rule, forms in _DOUBTS:
        wanted = source.form in forms and (doubt_totals or rule is not totals.totals_as_counts)
        if wanted and (doubt := rule(table, name)):
            return doubt
    held_floats = source.form in ("sheet", "pivot") and source.cells.dtype.kind == "f"
    return percentages.whole_percentages(table, name) if held_floats else ""


def read_counts(
    data: object, name: str, *, doubt_totals: bool = True, symmetric: bool = False
) -> Table:
    """A table of finite counts that are not negative, with a warning if they look misread.

    A caller that refuses totals, or reads only part of a table, turns off `doubt_totals`. One
    whose answer is the same for the transposed table says that it is `symmetric`.
    """
    if (plain := _plain_2x2(data)) is not None:
        return plain
    table, source = _labelled(data, name)
    checks.check_counts(table, source, name)
    doubt = _first_doubt(table, source, name, doubt_totals)
    if not doubt and source.form == "keyed" and not symmetric:
        doubt = misreadings.keys_as_rows(table, name)
    if doubt:
        warn(InputWarning, doubt)
    if source.form != "typed":
        lookalikes.warn_of_labels(table, name)
    return table
