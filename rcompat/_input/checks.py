"""The check step: what makes numbers unfit to be counts. Each check raises an error."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.doubles import LARGEST_COUNT, labelled_cell, too_large
from rcompat._adapters.kinds import Source
from rcompat._adapters.sheets import as_term
from rcompat._tables import Table, labels_of, values_of


def _bad_cell(table: Table, name: str) -> ValueError:
    values = values_of(table)
    index = tuple(np.argwhere(~((values >= 0) & (values <= LARGEST_COUNT)))[0])
    cell, value = labelled_cell(name, index, labels_of(table)), values[index]
    if np.isnan(value):
        return ValueError(f"{cell} is missing (NaN): every cell needs a count, 0 if it is empty")
    if np.isinf(value):
        return ValueError(f"{cell} is infinite: counts must be finite")
    if value < 0:
        return ValueError(f"{cell} is {value:g}: counts cannot be negative")
    return too_large(cell, value)


def shape_text(table: Table) -> str:
    """The shape, for an error message."""
    if table.ndim == 1:
        return f"a vector of length {len(table)}"
    return "a " + "x".join(map(str, table.shape)) + " table"


COUNT_HEADERS = frozenset({"n", "count", "counts", "freq", "frequency", "len", "size", "weight"})


COUNT_FIRST = "If it has one row a subject, count first with table(a, b) or xtabs('~ a + b', data)"


NOT_A_COUNT = f". Labels belong in a frame's index, or in dimnames. {COUNT_FIRST}"


_IF_COUNTS = "If these are counts, pass them through as_table()"


# More rows than this, of small codes only, are more likely subjects than levels.
MANY_ROWS = 20


def is_binary(column: NDArray[Any]) -> bool:
    return set(np.unique(column[~np.isnan(column)]).tolist()) in ({0, 1}, {1, 2})


def _is_subject_level(table: Table) -> bool:
    """Whether a frame's columns are yes-or-no codes: all, or two in a long unlabelled frame."""
    if len(table) < 6 or table.shape[1] < 2:
        return False
    binary = [is_binary(column) for column in values_of(table).T]
    rows = labels_of(table)[0]
    numbered = rows is None or all((label or "").isdecimal() for label in rows)
    return all(binary) or (numbered and len(table) >= MANY_ROWS and sum(binary) >= 2)


def _is_long(table: Table) -> bool:
    """Whether a frame has a row for each combination of coded levels, and then its count."""
    headers = labels_of(table)[1] or ()
    if len(headers) < 3 or (headers[-1] or "").strip().casefold() not in COUNT_HEADERS:
        return False
    codes = values_of(table)[:, :-1]
    repeats = all(len(np.unique(column)) < len(column) for column in codes.T)
    return repeats and len(np.unique(codes, axis=0)) == len(codes)


def _refuse_rows_of_data(table: Table, name: str) -> None:
    headers = list(map(as_term, labels_of(table)[1] or ("a", "b")))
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


def check_counts(table: Table, source: Source, name: str) -> None:
    values = values_of(table)
    if values.size == 0:
        raise ValueError(f"{name} is empty: it has no counts{source.advice}")
    if source.form in ("sheet", "records"):
        _refuse_rows_of_data(table, name)
    elif source.form == "keyed" and table.shape[1] >= MANY_ROWS:
        _refuse_rows_of_data(table.T, name)
    if not (values.min() >= 0 and values.max() <= LARGEST_COUNT):
        raise _bad_cell(table, name)
