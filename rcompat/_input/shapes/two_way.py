"""The `x, y` of a test: a table of counts, or two vectors to cross-tabulate."""

from collections.abc import Mapping
from typing import Any

from rcompat._adapters.kinds import is_nested, shape_of
from rcompat._input.checks import MANY_ROWS
from rcompat._input.doubts.misreadings import warn_of_observations
from rcompat._input.doubts.wrong_test import counts_as_subjects, expected_line
from rcompat._input.pipeline import read_counts
from rcompat._tables import Table, labels_of, values_of
from rcompat._warnings import InputWarning, warn

_NAMES = ("x", "y")
SAME_LEVELS = (
    ". To count a level that does not occur, give both the same levels with factor(x, levels=[...])"
)


def is_vector(data: Any) -> bool:
    if isinstance(data, list | tuple):
        return not data or not is_nested(data[0])
    dimensions = data.ndim if hasattr(type(data), "ndim") else len(shape_of(data)) or 1
    return not isinstance(data, Mapping) and dimensions == 1


def cross_tabulate(x: object, y: object, *, keep_unused: bool) -> Table:
    """The table of complete pairs. Unused levels stay only if declared and `keep_unused`."""
    from rcompat._input.observations.crossing import counted, observe_vectors

    observations = observe_vectors(_NAMES, (x, y))
    table = counted(observations, _NAMES, _NAMES)
    counts, (first, second) = values_of(table), observations.factors
    rows = counts.any(axis=1) | (keep_unused and first.declared)
    columns = counts.any(axis=0) | (keep_unused and second.declared)
    doubt = counts_as_subjects(table, observations.factors)
    for name, used in (("x", rows), ("y", columns)):
        if used.sum() < 2:
            advice = SAME_LEVELS if keep_unused else ""
            raise ValueError(
                f"{name} must have at least 2 levels among the complete pairs, not {used.sum()}"
                + (f". {doubt}" if doubt else advice)
            )
    if doubt:
        warn(InputWarning, doubt)
    result: Table = table[rows, columns]
    return result


def read_table_or_pair(x: object, y: object, *, keep_unused: bool) -> tuple[Table, bool]:
    """The table, and whether it was counted from two vectors."""
    if y is not None:
        if is_vector(x):
            return cross_tabulate(x, y, keep_unused=keep_unused), True
        warn(InputWarning, "y is ignored, as in R, because x is a table; pass options by name")
    table = read_counts(x, "x", symmetric=True)
    if type(x) is not list and (doubt := expected_line(labels_of(table))):
        warn(InputWarning, doubt)
    if not isinstance(x, Table) and len(values_of(table)) >= MANY_ROWS:
        warn_of_observations(table, "x")
    return table, False
