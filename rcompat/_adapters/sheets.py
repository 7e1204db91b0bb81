"""A data frame that holds a two-way table of counts, as people type one into a spreadsheet."""

import numbers
import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise, repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.labels import (
    AxisLabels,
    AxisNames,
    Labels,
    as_label,
    index_labels,
    is_missing,
)
from rcompat._adapters.libraries import as_array, library_of
from rcompat._arguments import shown
from rcompat._lazy import pd
from rcompat._text.numbers import NA

_WRITTEN_NUMBER = re.compile(r"[\s'$]*[-+(]?\d[\d\s,.'\u2019_]*[%*)]?\s*")
_ANNOTATED_COUNT = re.compile(r"\s*\d[\d,.\s]*([(\[].*|[%*†‡a-z]?)\s*")
# What a spreadsheet holds in place of a count.
_PLACEHOLDER = re.compile(r"\s*([-–—?.*]*|n/?a|null|#\S+)\s*", re.IGNORECASE)
# What pandas and Polars call a column that has no header.
_NO_HEADER = re.compile(r"\s*|Unnamed: \d+|_duplicated_\d+|__UNNAMED__\d+")
_SAVED_INDEX = re.compile(r"__index_level_\d+__")


class _Column(NamedTuple):
    """`declared` marks a categorical column, which cannot hold counts."""

    header: str
    cells: NDArray[Any]
    declared: bool


def is_written_number(text: str) -> bool:
    """Whether text is a number as people write one: 1,667 or 1 667 or 33*."""
    return bool(_WRITTEN_NUMBER.fullmatch(text))


def has_no_header(header: str | None) -> bool:
    return bool(_NO_HEADER.fullmatch(header or ""))


def is_placeholder(text: str) -> bool:
    return bool(_PLACEHOLDER.fullmatch(text))


def reading_advice(headers: Sequence[str]) -> str:
    """The end of an error message, if the headers show that a file was read in the wrong way."""
    if any("\0" in header or "\N{REPLACEMENT CHARACTER}" in header for header in headers):
        return ". Was the file read with the wrong encoding?"
    if len(headers) == 1 and any(mark in headers[0] for mark in ";\t|,"):
        return ". Was the file read with the wrong separator?"
    if any(map(has_no_header, headers[1:])):
        return ". Is there a title above the header? Skip it when you read the file"
    return ""


def as_term(header: str | None) -> str:
    """A header as it is written in a formula."""
    return header if header and header.isidentifier() else f"`{header}`"


def headers_of(frame: Any) -> list[str]:
    if library_of(frame) == "pyarrow":
        return list(frame.column_names)
    labels = index_labels(frame.columns) if library_of(frame) == "pandas" else None
    return [str(header or "") for header in labels or map(str, frame.columns)]


def is_run(values: Sequence[Any]) -> bool:
    """Whether values go up or down in steps of 1, as codes do and counts seldom do."""
    try:
        steps = {float(after) - float(before) for before, after in pairwise(values)}
    except (TypeError, ValueError):
        return False
    return steps in ({1}, {-1})


def is_wide(data: Any) -> bool:
    """Whether `data` is a pandas, Polars or Arrow frame in memory."""
    return library_of(data) in ("pandas", "polars", "pyarrow") and (
        len(getattr(data, "shape", ())) == 2 and hasattr(data, "columns")
    )


def with_saved_index(frame: Any) -> Any:
    """Arrow and Parquet store a pandas index as further columns. Make them the index again."""
    library = library_of(frame)
    if library == "pyarrow":
        saved = (frame.schema.pandas_metadata or {}).get("index_columns", ())
        if any(column in frame.column_names for column in saved):
            return frame.to_pandas()
    if library == "pandas" or not (
        saved := list(filter(_SAVED_INDEX.fullmatch, headers_of(frame)))
    ):
        return frame
    columns = pd.DataFrame({column.header: column.cells for column in _columns(frame)})
    return columns.set_index(saved).rename_axis([None] * len(saved))


def _columns(frame: Any) -> list[_Column]:
    library = library_of(frame)
    if library == "pandas":
        first, *others = frame.dtypes.tolist() or [None]
        # Making a Series of each column is slow, and one type of number needs none.
        if isinstance(first, np.dtype) and first.kind in "iuf" and set(others) <= {first}:
            return list(map(_Column, headers_of(frame), frame.to_numpy().T, repeat(False)))
        series = [column for _, column in frame.items()]
    else:
        series = frame.columns if library == "pyarrow" else frame.get_columns()
    kinds = (str(entry.type if library == "pyarrow" else entry.dtype).lower() for entry in series)
    return [
        _Column(header, as_array(entry), kind.startswith(("categor", "enum", "diction")))
        for header, entry, kind in zip(headers_of(frame), series, kinds, strict=True)
    ]


def _is_blank(cell: object) -> bool:
    return not cell.strip() if isinstance(cell, str) else is_missing(cell)


def _is_number(cell: object) -> bool:
    return isinstance(cell, numbers.Real | Decimal) and not isinstance(cell, bool | np.timedelta64)


def _is_numeric(column: _Column) -> bool:
    cells = column.cells
    return cells.dtype.kind in "iuf" or all(_is_number(cell) or is_missing(cell) for cell in cells)


def _holds_labels(first: _Column, others: list[_Column]) -> bool:
    """Whether a first column holds labels, and not counts that were read as text."""
    if first.declared:
        return True
    if _is_numeric(first):
        return False
    texts = [str(cell) for cell in first.cells[:1000] if not _is_blank(cell)]
    written = [text for text in texts if not is_placeholder(text)]
    if not (written and all(map(is_written_number, written))):
        return True
    return len(others) > 1 and is_run(texts) and all(map(_is_numeric, others))


def _place_of_labels(columns: list[_Column]) -> int | None:
    """The labels are in the first column, or else in the last if it alone holds words."""
    if len(columns) < 2:
        return None
    if _holds_labels(columns[0], columns[1:]):
        return 0
    *others, last = columns
    is_text = last.declared or last.cells.dtype.kind not in "mM"
    if not (is_text and all(map(_is_numeric, others)) and _holds_labels(last, others)):
        return None
    # A count with a footnote or a percentage, such as "45 (15%)", is not a label.
    texts = [str(cell) for cell in last.cells[:1000] if not _is_blank(cell)]
    has_counts = any(_ANNOTATED_COUNT.fullmatch(text) for text in texts)
    # Nor is a column of remarks, which only some rows have.
    pairs = zip(last.cells, others[0].cells, strict=True)
    is_complete = all(_is_blank(count) or not _is_blank(label) for label, count in pairs)
    return -1 if last.declared or (is_complete and not has_counts) else None


def _has_own_labels(frame: Any) -> bool:
    """Whether a pandas index is more than the numbering that filtering leaves behind."""
    index = frame.index if library_of(frame) == "pandas" else None
    return index is not None and (index.name is not None or index.dtype.kind not in "iu")


def _check_distinct(first: _Column, others: list[_Column], name: str) -> None:
    seen = set()
    for label in map(as_label, first.cells):
        if label in seen and not _is_blank(label):
            names = [as_term(column.header) for column in (first, *others)]
            raise ValueError(
                f"{name} is not a table of counts: its column {shown(first.header)} holds "
                f"{shown(label)} more than once. If it has one row a subject, count first: "
                f"xtabs('~ {' + '.join(names[:2])}', data={name}). If it has one row a "
                f"cell: xtabs('{names[-1]} ~ {' + '.join(names[:-1][:2])}', data={name})"
            )
        seen.add(label)


def _stacked(columns: list[_Column], height: int) -> NDArray[Any]:
    kinds = {column.cells.dtype.kind for column in columns}
    dtype: Any = np.float64 if kinds == {"f"} else np.int64 if kinds == {"i"} else object
    is_mixed = dtype is object and kinds <= set("iuf")
    if is_mixed and not any((column.cells >= 2**53).any() for column in columns):
        dtype = np.float64 if "f" in kinds else np.int64
    cells: NDArray[Any] = np.empty((height, len(columns)), dtype)
    for index, column in enumerate(columns):
        # As objects, NumPy's dates would turn into integers.
        cells[:, index] = (
            column.cells.astype(str) if column.cells.dtype.kind in "mM" else column.cells
        )
    if dtype is np.float64:
        cells[np.isnan(cells)] = NA
    return cells


def _without_blank_rows(cells: NDArray[Any], rows: Labels) -> tuple[NDArray[Any], Labels]:
    kept = [
        index
        for index, label in enumerate(rows)
        if not (_is_blank(label) and all(map(_is_blank, cells[index])))
    ]
    return cells[kept], tuple(rows[index] for index in kept)


def cells_and_labels(frame: Any, name: str) -> tuple[NDArray[Any], AxisLabels, AxisNames]:
    """The cells of a frame. A first or last column that is not numeric holds the rows' labels.

    A row or a column that has neither a label nor a value is layout, and is left out.
    """
    columns = [
        column
        for column in _columns(frame)
        if not (has_no_header(column.header) and all(map(_is_blank, column.cells)))
    ]
    rows, titles, headed = None, ["", ""], True
    if library_of(frame) == "pandas":
        rows, headed = index_labels(frame.index), index_labels(frame.columns) is not None
        titles = ["" if axis.name is None else str(axis.name) for axis in frame.axes]
    if not _has_own_labels(frame) and (place := _place_of_labels(columns)) is not None:
        first = columns.pop(place)
        _check_distinct(first, columns, name)
        rows = tuple(map(as_label, first.cells))
        titles[0] = first.header if headed and not has_no_header(first.header) else ""
    cells = _stacked(columns, len(frame))
    if rows is not None:
        cells, rows = _without_blank_rows(cells, rows)
    headers = tuple(column.header for column in columns) if headed else None
    return cells, (rows, headers), tuple(titles) if any(titles) else None
