"""Signs that numbers which are valid as counts are something else."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters import sheets
from rcompat._arguments import shown
from rcompat._input.checks import COUNT_FIRST, MANY_ROWS, is_binary
from rcompat._input.doubts.coded_labels import column_of_labels
from rcompat._input.doubts.orientation import are_opposites, role_of
from rcompat._tables import Table, labels_of, values_of
from rcompat._warnings import InputWarning, warn


def lost_row(table: Table, name: str) -> str:
    """A reader takes the first row of a file for its header, even if it holds counts."""
    rows, headers = labels_of(table)
    if not headers or (rows is not None and len(rows) > 1) or sheets.is_run(headers):
        return ""
    if not all(sheets.is_written_number(header or "") for header in headers):
        return ""
    return (
        f"the headers of {name}, {shown(headers)}, look like counts. If the file has no header, "
        "its first row has been lost: read it with header=False, or in pandas header=None"
    )


def dots_for_thousands(counts: Table | NDArray[Any], name: str) -> str:
    """Where a dot separates thousands, a reader takes 1.667 for a fraction."""
    values = np.asarray(counts)
    fractions = values[values != np.rint(values)]
    fractions = fractions[~np.isnan(fractions)]
    if not 0 < len(fractions) < values.size or fractions.min() < 1 or np.nanmax(values) >= 1000:
        return ""
    thousandths = np.rint(fractions * 1000)
    telling = fractions[(thousandths % 10 != 0) & (thousandths % 125 != 0)]
    if not (len(telling) and (thousandths / 1000 == fractions).all()):
        return ""
    return (
        f"{name} holds {telling[0]:.3f} among whole counts, and it is read as a fraction. If the "
        "dot separates thousands, read the file with thousands='.'"
    )


def warn_of_thousands(counts: Table | NDArray[Any], name: str) -> None:
    if doubt := dots_for_thousands(counts, name):
        warn(InputWarning, doubt)


def warn_of_observations(table: Table, name: str) -> None:
    """Many unlabelled rows of nothing but 0 and 1 are valid counts, but hardly meant as such."""
    values = values_of(table)
    narrow = values.ndim == 1 or (values.ndim == 2 and values.shape[1] <= 3)
    if len(values) >= MANY_ROWS and narrow and not labels_of(table)[0] and is_binary(values):
        warn(
            InputWarning,
            f"{name} is read as counts, as in R, but its {len(values):,} rows hold only two "
            f"codes. {COUNT_FIRST}",
        )


def stacked_index(table: Table, name: str) -> str:
    return (
        f"{name} has an index of several levels, but is read as one vector of counts. For a "
        f"two-way table, write {name}.unstack(fill_value=0)"
    )


def blocks_of_columns(table: Table, name: str) -> str:
    return (
        f"{name} has a block of columns for each of several variables, and they are read as one "
        f"table. Select one block, as with {name}[{name}.columns[0][0]]"
    )


def _full_columns(table: Table) -> int:
    """If the columns count the same rows, less any missing values, how many of them miss none."""
    values = values_of(table)
    fullest = values.max(axis=1, keepdims=True)
    if values.sum(axis=0).min() < 0.6 * fullest.sum() or are_opposites(labels_of(table)[1] or ()):
        return 0
    return int((values == fullest).all(axis=0).sum())


def counts_of_groups(table: Table, name: str) -> str:
    """groupby([a, b]).count() has a row for each cell, with its count in every column."""
    if not _full_columns(table):
        return ""
    return (
        f"{name} seems to have one row a cell, as groupby leaves it, but its rows and columns are "
        f"read as the table's. For the two-way table, write {name}.iloc[:, 0].unstack(fill_value=0)"
    )


def repeated_columns(table: Table, name: str) -> str:
    """groupby(a).count() repeats the size of each group in every column."""
    if not labels_of(table)[0] or len(table) < 2 or values_of(table).max() < 10:
        return ""
    # Small counts repeat by chance, though seldom in every column.
    if (full := _full_columns(table)) < 2 or (
        full < table.shape[1] and values_of(table).min() < 10
    ):
        return ""
    return (
        f"columns of {name} are equal, as after groupby(...).count(), but they are read as "
        "the levels of a second variable. For a two-way table, use xtabs('~ a + b', data)"
    )


def key_of_labels(table: Table, name: str) -> str:
    """A dict may hold the columns of a frame, with the labels of its rows among them."""
    if labels_of(table)[1] or not column_of_labels(table.T, name):
        return ""
    return (
        f"every entry of {name} is read as a row of counts, but one looks like labels. If it is, "
        f"pass pd.DataFrame({name}) with that column as the index"
    )


def series_as_rows(table: Table, name: str) -> str:
    """Series that are named after outcomes were probably the columns of a frame."""
    if role_of(labels_of(table)[0]) != "outcome":
        return ""
    return (
        f"the Series {shown(labels_of(table)[0])} are read as the rows of {name}. If they are its "
        f"columns, pass as_table({name}).T"
    )


def keys_as_rows(table: Table, name: str) -> str:
    """Nothing in a dict says whether its keys label rows or columns, unless its labels do."""
    keys, inner = labels_of(table)
    if role_of(keys) == "exposure" or (role_of(keys), role_of(inner)) == (None, "outcome"):
        return ""
    return (
        f"the keys of {name}, {shown(keys)}, are read as its rows. If they are columns, pass "
        f"pd.DataFrame({name}); if they are rows, pass as_table({name})"
    )
