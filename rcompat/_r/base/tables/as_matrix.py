"""R's as.matrix."""

from itertools import product

from rcompat._adapters.labels import Labels
from rcompat._calls import r_function
from rcompat._r.base.tables.cells import read_cells
from rcompat._tables import Table, labels_of, new_table, values_of
from rcompat._tables.flat_table import FlatTable, Variables
from rcompat._types import TableLike


def _joined(variables: Variables) -> tuple[str, Labels | None]:
    """The title and the labels of one side of a flat table, with underscores between variables."""
    title = "_".join(name for name, _ in variables if name is not None)
    combinations = product(*(levels for _, levels in variables))
    labels = tuple("_".join("NA" if x is None else x for x in entry) for entry in combinations)
    return title, labels if variables else None


@r_function("base::as.matrix", is_test=False)
def as_matrix(x: TableLike) -> Table:
    """R's `as.matrix`: numbers as a two-way table.

    Args:
        x: A data frame of numbers, a flat table, or a table. As in R, a vector or a table of more
            than two dimensions becomes one column.

    Returns:
        A two-way table.

    Examples:
        >>> import pandas as pd
        >>> as_matrix(pd.DataFrame({"ill": [45, 30], "well": [55, 170]}, index=["a", "b"]))
          ill well
        a  45   55
        b  30  170
    """
    if isinstance(x, FlatTable):
        (left, rows), (top, columns) = _joined(x._row_vars), _joined(x._column_vars)
        return new_table(values_of(x), (rows, columns), (left, top))
    table = read_cells(x, "x")
    if table.ndim == 2:
        return table
    rows = labels_of(table)[0] if table.ndim == 1 else None
    return new_table(values_of(table).reshape(-1, 1, order="F"), (rows, None))
