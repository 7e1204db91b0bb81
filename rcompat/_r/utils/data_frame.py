"""Rows of text as a data frame: its header, its row names and the types of its columns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from rcompat import _arguments
from rcompat._adapters.labels import read_labels
from rcompat._input.observations.exclusion import listed
from rcompat._lazy import pd
from rcompat._r.base.names import column_names
from rcompat._r.utils import file_doubts
from rcompat._r.utils.column_types import CLASSES, Texts, converted
from rcompat._r.utils.delimited import Rows, split_rows, stripped
from rcompat._warnings import InputWarning, warn

_MOST_WARNINGS = 5


class Reading(NamedTuple):
    """The arguments of `read_csv` that say what to make of the rows."""

    header: bool
    dec: str
    fill: bool
    row_names: Any
    col_names: list[str] | None
    na_strings: list[str]
    classes: Any
    check_names: bool
    as_factors: bool


def _warn_of(doubts: Iterable[str]) -> None:
    for doubt in islice(doubts, _MOST_WARNINGS):
        warn(InputWarning, doubt)


def _header(rows: Rows) -> list[str]:
    text = stripped(rows.first(1).data.decode(), rows.dialect)
    fields = split_rows(text, rows.dialect._replace(comment=""), 1, False, True).columns()
    return [column[0] for column in fields]


def _width(rows: Rows, reading: Reading, advice: str | None) -> int:
    """The number of fields in a full row. If the header has one fewer, the first is row names."""
    widths, lines = rows.widths[reading.header :], rows.lines[reading.header :]
    width = int(rows.widths[0] if reading.header else rows.widths[:5].max())
    if reading.col_names and not reading.header:
        width = max(width, len(reading.col_names))
    # R decides from the first five lines. Here the longer rows must also be the rule.
    if reading.header and (widths == width + 1).sum() * 2 > len(widths):
        width += 1
    for wrong, is_error in ((widths > width, True), (widths < width, not reading.fill)):
        if not wrong.any():
            continue
        line, count = lines[wrong.argmax()], widths[wrong.argmax()]
        problem = f"line {line:,} has {count:,} field{'s' * int(count > 1)}, and not {width:,}"
        if is_error:
            hint = "put a field that holds the separator in quotes, and check sep and skip"
            raise ValueError(f"{problem}; {advice or hint}")
        if not advice:
            warn(
                InputWarning,
                f"{problem}. As in R, it is filled with empty fields, like every short line "
                f"({wrong.sum():,} in all). To leave out notes, pass nrows or comment_char",
            )
    return width


def _classes(given: Any, names: list[str]) -> list[str | None]:
    if isinstance(given, Mapping):
        if unknown := [name for name in given if name not in names]:
            raise ValueError(f"colClasses names {unknown[0]!r}, which is not among the columns")
        classes = [given.get(name) for name in names]
    else:
        classes = listed(given, "colClasses") or [None]
        if len(classes) not in (1, len(names)):
            raise ValueError(f"colClasses has {len(classes)} classes for {len(names)} columns")
        classes *= len(names) // len(classes)
    return [
        kind and _arguments.choice(kind, "colClasses", CLASSES, shorten=False) for kind in classes
    ]


def _with_row_names(frame: pd.DataFrame, row_names: Any) -> pd.DataFrame:
    if isinstance(row_names, str) and row_names not in frame.columns:
        raise ValueError(f"row_names={row_names!r} is not among the columns")
    if np.ndim(row_names) == 0:
        names = list(frame.columns)
        number = names.index(row_names) + 1 if isinstance(row_names, str) else row_names
        place = _arguments.whole_number(number, "row_names", 1, len(names)) - 1
        row_names = frame.iloc[:, place]
        frame = frame.iloc[:, [other for other in range(len(names)) if other != place]]
    index = pd.Index(read_labels(row_names, len(frame), "row_names") or ())
    if index.hasnans or index.has_duplicates:
        raise ValueError(
            "the row names must be distinct and not missing. To number the rows instead, pass "
            "row_names=None"
        )
    return frame.set_axis(index)


def _names(written: list[str], reading: Reading) -> list[str]:
    names = reading.col_names or written
    if len(names) != len(written):
        raise ValueError(f"col_names has {len(names)} names for {len(written)} columns")
    return column_names(names) if reading.check_names else names


def as_frame(rows: Rows, reading: Reading, advice: str | None) -> pd.DataFrame:
    """`advice` names the argument to pass, if the file seems to have another layout."""
    width = _width(rows, reading, advice)
    written = _header(rows) if reading.header else [f"V{place + 1}" for place in range(width)]
    names, row_names = _names(written, reading), reading.row_names
    fields = rows.columns()
    fields += [np.full(len(rows.ends), "", object)] * (width - len(fields))
    columns = [Texts.of(cells[reading.header :], reading.na_strings) for cells in fields]
    doubts = [advice] if advice else []
    if width > len(names) and not any(columns[-1].values):
        columns.pop()
        doubts.append(
            "each line but the header ends in a separator, which is ignored. R would take the "
            "first column for row names, and put each name over the next column"
        )
    classes = _classes(reading.classes, names)
    if len(columns) > len(names):
        names, written, classes = ["row.names", *names], ["", *written], ["character", *classes]
        row_names = 1 if row_names is ... else row_names
    if reading.header and reading.check_names and not reading.col_names:
        doubts += file_doubts.of_header(written)
    doubts += file_doubts.of_rows(columns, written, rows.lines[reading.header :])
    arrays = {}
    for place, (texts, name, kind) in enumerate(zip(columns, names, classes, strict=True)):
        if kind != "NULL":
            arrays[place] = converted(texts, name, reading.dec, kind, reading.as_factors)
        if kind is None and len(doubts) < _MOST_WARNINGS:
            doubts += file_doubts.of_column(texts, name, arrays[place], reading.dec)
    # A wrong layout explains whatever else looks wrong.
    _warn_of(doubts[:1] if advice else doubts)
    frame = pd.DataFrame(arrays, copy=False)
    frame.columns = pd.Index([names[place] for place in arrays])
    return frame if row_names is ... or row_names is None else _with_row_names(frame, row_names)
