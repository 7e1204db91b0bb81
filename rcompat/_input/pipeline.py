"""The one pass that counts make on their way into any function: adapt, label, check, doubt."""

from collections.abc import Callable
from typing import get_args

import numpy as np

from rcompat._adapters.kinds import Form, Source, adapt
from rcompat._adapters.limits import check_shape
from rcompat._input import checks
from rcompat._input.doubts import coded_labels, lookalikes, misreadings, percentages, totals
from rcompat._input.rounding import without_noise
from rcompat._input.shortcut import plain_counts
from rcompat._tables import Table, new_table, values_of, with_values
from rcompat._warnings import InputWarning, warn

_ANY: tuple[Form, ...] = get_args(Form)
_COLUMNS: tuple[Form, ...] = ("sheet", "pivot", "grouped", "records")

# To add a doubt, write one function that returns its message or "", and list it with the forms of
# input that it is for. Only the first doubt is raised, since one cause often shows in several ways.
# One that can apply to small whole counts in a list, an array or a Table concerns `shortcut` too.
_DOUBTS: tuple[tuple[Callable[[Table, str], str], tuple[Form, ...]], ...] = (
    (misreadings.stacked_index, ("stacked",)),
    (misreadings.blocks_of_columns, ("blocks",)),
    (misreadings.counts_of_groups, ("grouped",)),
    (misreadings.repeated_columns, ("sheet", "records")),
    (misreadings.lost_row, ("sheet",)),
    (misreadings.dots_for_thousands, ("sheet", "pivot", "grouped")),
    (totals.totals_as_counts, _ANY),
    (coded_labels.grid_of_labels, _COLUMNS),
    (coded_labels.column_of_labels, _COLUMNS),
    (misreadings.key_of_labels, ("keyed",)),
    (percentages.table_of_percentages, _ANY),
    (percentages.line_of_figures, _ANY),
    (percentages.line_of_percentages, (*_COLUMNS, "keyed")),
)
# These forms may hold either rows or columns, which matters only to some functions.
_ORIENTATIONS = {"keyed": misreadings.keys_as_rows, "records": misreadings.series_as_rows}


def _labelled(data: object, name: str) -> tuple[Table, Source]:
    if data is None:
        raise TypeError(f"{name} must be a table of counts, not None")
    if isinstance(data, np.ndarray):
        check_shape(data.shape, name)
    source = adapt(data, name)
    if isinstance(data, Table) and values_of(data).dtype.kind in "if":
        return data.copy(), source
    values, labels, names = source.doubles(name, source.advice or checks.NOT_A_COUNT)
    if source.form != "counted":
        return new_table(values, labels, names), source
    values = values.astype(np.int64) if source.cells.dtype.kind == "i" else values
    return new_table(values, labels, names, "table"), source


def read_numbers(data: object, name: str) -> Table:
    """The first two steps alone, for a function that takes any numbers. Integers stay integers."""
    return _labelled(data, name)[0]


def _first_doubt(table: Table, source: Source, name: str, doubt_totals: bool) -> str:
    held_integers = isinstance(source.cells, np.ndarray) and source.cells.dtype.kind in "iu"
    if not held_integers and (values_of(table) % 1).any():
        table = with_values(table, without_noise(values_of(table)))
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
    if (plain := plain_counts(data)) is not None:
        return plain
    table, source = _labelled(data, name)
    checks.check_counts(table, source, name)
    doubt = _first_doubt(table, source, name, doubt_totals)
    if not (doubt or symmetric) and source.form in _ORIENTATIONS:
        doubt = _ORIENTATIONS[source.form](table, name)
    if doubt:
        warn(InputWarning, doubt)
    if source.form != "typed":
        lookalikes.warn_of_labels(table, name)
    return table
