"""Signs that numbers which are valid as counts are something else."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._options import shown
from rcompat._tables import wide
from rcompat._tables.lookalikes import warn_of_lookalikes
from rcompat._tables.orientation import negative_first
from rcompat._tables.table import Table
from rcompat._warnings import InputWarning, warn

COUNT_HEADERS = frozenset({"n", "count", "counts", "freq", "frequency", "len", "size", "weight"})
COUNT_FIRST = "If it has one row a subject, count first with table(a, b) or xtabs('~ a + b', data)"

_IF_COUNTS = "If these are counts, pass them through as_table()"
# More rows than this, of small codes only, are more likely subjects than levels.
_MANY_ROWS = 20


def _is_binary(column: NDArray[Any]) -> bool:
    return set(np.unique(column[~np.isnan(column)]).tolist()) in ({0, 1}, {1, 2})


def _is_subject_level(table: Table) -> bool:
    """Whether a frame's columns are yes-or-no codes: all, or two in a long unlabelled frame."""
    if len(table) < 6 or table.shape[1] < 2:
        return False
    binary = [_is_binary(column) for column in table._values.T]
    rows = table._labels[0]
    numbered = rows is None or all((label or "").isdecimal() for label in rows)
    return all(binary) or (numbered and len(table) >= _MANY_ROWS and sum(binary) >= 2)


def _is_long(table: Table) -> bool:
    """Whether a frame has a row for each combination of coded levels, and then its count."""
    headers = table._labels[1] or ()
    if len(headers) < 3 or (headers[-1] or "").strip().casefold() not in COUNT_HEADERS:
        return False
    codes = table._values[:, :-1]
    repeats = all(len(np.unique(column)) < len(column) for column in codes.T)
    return repeats and len(np.unique(codes, axis=0)) == len(codes)


def _refuse_rows_of_data(table: Table, name: str) -> None:
    headers = [header or "" for header in table._labels[1] or ("a", "b")]
    if _is_subject_level(table):
        raise ValueError(
            f"{name} has one row a subject, to judge by its {len(table):,} rows of codes. Count "
            f"first: xtabs('~ {' + '.join(headers[-2:])}', data={name}). {_IF_COUNTS}"
        )
    if _is_long(table):
        raise ValueError(
            f"{name} has one row a cell, with its count in {headers[-1]!r}. Make the table first: "
            f"xtabs('{headers[-1]} ~ {' + '.join(headers[:-1])}', data={name}). {_IF_COUNTS}"
        )


def _warn_of_coded_labels(table: Table, name: str) -> None:
    """A first column of numeric labels passes for counts."""
    rows, headers = table._labels
    if rows is not None or headers is None or len(headers) < 3:
        return
    first, *others = (header or "" for header in headers)
    are_levels = negative_first(tuple(others[:2])) is not None or wide.is_run(others)
    stands_apart = are_levels and not wide.is_written_number(first)
    coded = wide.is_run(table._values[:, 0].tolist())
    if wide.has_no_header(first) or (coded and (stands_apart or len(table) > 3)):
        warn(
            InputWarning,
            f"the first column of {name}, {shown(first)}, is numeric and so is read as counts, but "
            "it looks like the rows' labels. If it is, make it the index, or a categorical column",
        )


def _warn_of_lost_row(table: Table, name: str) -> None:
    """A reader takes the first row of a file for its header, even if it holds counts."""
    rows, headers = table._labels
    if not headers or (rows is not None and len(rows) > 1) or wide.is_run(headers):
        return
    if all(wide.is_written_number(header or "") for header in headers):
        warn(
            InputWarning,
            f"the headers of {name}, {shown(headers)}, look like counts. If the file has no "
            "header, its first row has been lost: read it with header=None",
        )


def warn_of_thousands(values: NDArray[Any], name: str) -> None:
    """Where a dot separates thousands, a reader takes 1.667 for a fraction."""
    fractions = values[values != np.rint(values)]
    fractions = fractions[~np.isnan(fractions)]
    if not 0 < len(fractions) < values.size or fractions.min() < 1 or np.nanmax(values) >= 1000:
        return
    thousandths = np.rint(fractions * 1000)
    telling = fractions[(thousandths % 10 != 0) & (thousandths % 125 != 0)]
    if len(telling) and (thousandths / 1000 == fractions).all():
        warn(
            InputWarning,
            f"{name} holds {telling[0]:.3f} among whole counts, and it is read as a fraction. If "
            "the dot separates thousands, read the file with thousands='.'",
        )


def warn_of_observations(table: Table, name: str) -> None:
    """Many unlabelled rows of nothing but 0 and 1 are valid counts, but hardly meant as such."""
    values = table._values
    narrow = values.ndim == 1 or (values.ndim == 2 and values.shape[1] <= 3)
    if len(values) >= _MANY_ROWS and narrow and not table._labels[0] and _is_binary(values):
        warn(
            InputWarning,
            f"{name} is read as counts, as in R, but its {len(values):,} rows hold only two "
            f"codes. {COUNT_FIRST}",
        )


def check_source(data: Any, table: Table, name: str) -> None:
    """Look for what goes wrong between a file, a data frame and `table`, read from `data`."""
    if wide.is_wide(data):
        # A name on the columns' axis is the mark of crosstab and pivot.
        if not (table._names and table._names[1]):
            _refuse_rows_of_data(table, name)
            _warn_of_coded_labels(table, name)
            _warn_of_lost_row(table, name)
        warn_of_thousands(table._values, name)
    elif table.ndim == 1 and getattr(getattr(data, "index", None), "nlevels", 1) > 1:
        warn(
            InputWarning,
            f"{name} has an index of several levels, but is read as one vector of counts. For a "
            f"two-way table, write {name}.unstack(fill_value=0)",
        )
    warn_of_labels(table, name)


def warn_of_labels(table: Table, name: str) -> None:
    """Warn of look-alike labels. Without a title, a blank one is a missing header, not a level."""
    for labels, title in zip(table._labels, table._names or ("",) * table.ndim, strict=True):
        if labels:
            warn_of_lookalikes(labels if title else tuple(filter(None, labels)), name)
