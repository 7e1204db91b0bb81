"""The one pass that counts make on their way into any function: adapt, label, check, doubt."""

from collections.abc import Callable

import numpy as np

from rcompat._adapters.kinds import Form, Source, adapt
from rcompat._adapters.limits import check_shape
from rcompat._input import checks
from rcompat._input.doubts import lookalikes, misreadings, totals
from rcompat._tables.labelled_array import Table

# To add a doubt, write one function that warns, and list it with the forms of input that it is for.
_DOUBTS: tuple[tuple[Callable[[Table, str], None], tuple[Form, ...]], ...] = (
    (misreadings.warn_of_coded_labels, ("sheet",)),
    (misreadings.warn_of_lost_row, ("sheet",)),
    (misreadings.warn_of_thousands, ("sheet", "pivot")),
    (misreadings.warn_of_stacked_index, ("stacked",)),
    (lookalikes.warn_of_labels, ("sheet", "pivot", "stacked", "other")),
)


def _labelled(data: object, name: str) -> tuple[Table, Source]:
    if data is None:
        raise TypeError(f"{name} must be a table of counts, not None")
    if isinstance(data, np.ndarray):
        check_shape(data.shape, name)
    source = adapt(data, name)
    if isinstance(data, Table) and data._values.dtype.kind in "if":
        return data.copy(), source
    return Table._of(*source.doubles(name, source.advice or f". {checks.COUNT_FIRST}")), source


def read_numbers(data: object, name: str) -> Table:
    """The first two steps alone, for a function that takes any numbers. Integers stay integers."""
    return _labelled(data, name)[0]


def read_counts(data: object, name: str, *, doubt_totals: bool = True) -> Table:
    """A table of finite counts that are not negative, with a warning if they look misread.

    A caller that refuses totals, or reads only part of a table, turns off `doubt_totals`.
    """
    table, source = _labelled(data, name)
    checks.check_counts(table, source, name)
    for doubt, forms in _DOUBTS:
        if source.form in forms:
            doubt(table, name)
    if doubt_totals:
        totals.warn_of_totals(table, name)
    return table
