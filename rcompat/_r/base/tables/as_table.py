"""R's as.table."""

from rcompat._adapters.kinds import warn_of_stacking
from rcompat._adapters.labels import lettered
from rcompat._calls import r_function
from rcompat._input.doubts.lookalikes import warn_of_labels
from rcompat._input.pipeline import read_numbers
from rcompat._tables import Table, labels_of, new_table, titles_of, values_of
from rcompat._tables.flat_table import FlatTable
from rcompat._types import TableLike


@r_function("base::as.table", is_test=False)
def as_table(x: TableLike) -> Table:
    """R's `as.table`: the same counts as a table, with A, B, ... for labels that are missing.

    Args:
        x: Counts in any form: nested lists (rows first), an array, a data frame, a flat table.

    Returns:
        A table with labels on every dimension.

    Examples:
        >>> as_table([[5, 2], [30, 23]])
           A  B
        A  5  2
        B 30 23
    """
    if isinstance(x, FlatTable):
        return x._unfolded()
    source = read_numbers(x, "x")
    if not isinstance(x, Table):
        warn_of_labels(source, "x")
        warn_of_stacking(x, source.shape, "x")
    labels = tuple(
        lettered(extent) if entry is None else entry
        for extent, entry in zip(source.shape, labels_of(source), strict=True)
    )
    return new_table(values_of(source), labels, titles_of(source), "table")
