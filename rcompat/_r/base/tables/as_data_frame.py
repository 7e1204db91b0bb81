"""R's as.data.frame."""

from __future__ import annotations

from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._adapters.labels import lettered, read_labels
from rcompat._calls import r_function
from rcompat._lazy import pd
from rcompat._r.base.columns.factor import as_categorical
from rcompat._r.base.names import column_names, made_unique
from rcompat._r.base.tables.cells import read_cells
from rcompat._results import Frame
from rcompat._tables import Table, kind_of, labels_of, titles_of, values_of
from rcompat._tables.flat_table import FlatTable
from rcompat._types import TableLike, VectorLike


def is_r_table(table: Table) -> bool:
    """Whether R has it as a table of counts, and not as a matrix or a vector."""
    return kind_of(table) == "table" or isinstance(table, FlatTable)


def long_form(table: Table, response: str = "Freq") -> dict[str, Any]:
    """A row for each cell, with the first dimension changing fastest."""
    if isinstance(table, FlatTable):
        table = table._unfolded()
    positions = np.unravel_index(np.arange(table.size), table.shape, order="F")
    titles = titles_of(table) or ("",) * table.ndim
    names = [title or f"Var{axis + 1}" for axis, title in enumerate(titles)]
    columns: list[Any] = [
        as_categorical(codes, list(labels or lettered(extent)), ordered=False)
        for codes, labels, extent in zip(positions, labels_of(table), table.shape, strict=True)
    ]
    columns.append(values_of(table).flatten("F"))
    return dict(zip(made_unique([*names, response]), columns, strict=True))


def wide_form(table: Table) -> dict[str, Any]:
    """A column for each column of a matrix."""
    labels = labels_of(table)[1] or ("",) * table.shape[1]
    names = made_unique(label or f"V{place + 1}" for place, label in enumerate(labels))
    return dict(zip(names, values_of(table).T, strict=True))


def _from_table(table: Table, response: str, as_factors: bool) -> pd.DataFrame:
    if is_r_table(table):
        *variables, counts = (columns := long_form(table, response)).values()
        if not as_factors:
            variables = [pd.array(column, dtype="string") for column in variables]
        # R leaves the name of the counts as it was given.
        names = made_unique([*column_names(list(columns)[:-1]), response])
        return pd.DataFrame(dict(zip(names, [*variables, counts], strict=True)))
    if table.ndim > 2:
        raise ValueError("x is an array: for a row for each cell, write as_data_frame(as_table(x))")
    columns = wide_form(table) if table.ndim == 2 else {"x": values_of(table)}
    rows = labels_of(table)[0]
    return pd.DataFrame(columns, index=list(rows) if rows else None)


@r_function("base::as.data.frame", is_test=False)
def as_data_frame(
    x: TableLike,
    row_names: VectorLike | None = None,
    *,
    responseName: str = "Freq",
    stringsAsFactors: bool = True,
) -> pd.DataFrame:
    """R's `as.data.frame`: a table in its long form, with a row for each cell.

    Args:
        x: A table, as `table`, `xtabs`, `ftable` and `as_table` make it. As in R, a matrix keeps
            its rows and columns instead, and so does a data frame.
        row_names: The index. By default it is pandas' numbering, from 0.
        responseName: The name of the column of counts.
        stringsAsFactors: Whether the other columns are factors, with the table's order of levels.

    Returns:
        A pandas DataFrame. Counts that were typed are doubles, as in R, and pandas writes them as
        8.0. For 8, add `.astype({"Freq": int})`.

    Examples:
        >>> from rcompat import table
        >>> as_data_frame(table(smoker=["yes", "no", "yes"]))
          smoker  Freq
        0     no     1
        1    yes     2
    """
    response = _arguments.text_or_none(responseName, "responseName") or "Freq"
    as_factors = _arguments.flag(stringsAsFactors, "stringsAsFactors")
    if isinstance(x, Frame):
        frame = x.to_pandas()
    elif isinstance(x, pd.DataFrame | dict):
        frame = pd.DataFrame(x, copy=True)
    else:
        frame = _from_table(read_cells(x, "x"), response, as_factors)
    if labels := read_labels(row_names, len(frame), "row_names"):
        frame.index = pd.Index(labels)
    return frame
