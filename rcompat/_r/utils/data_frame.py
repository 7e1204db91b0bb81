"""Rows of text as a data frame: its header, its row names and the types of its columns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import cycle, islice
from typing import Any, NamedTuple

import numpy as np

from rcompat import _arguments
from rcompat._adapters.labels import read_labels
from rcompat._input.observations.exclusion import listed
from rcompat._lazy import pd
from rcompat._r.base.names import column_names
from rcompat._r.utils import file_doubts
from rcompat._r.utils.column_types import CLASSES, SYNONYMS, Texts, converted, without_thousands
from rcompat._r.utils.delimited import Rows, split_rows, stripped
from rcompat._warnings import InputWarning, RWarning, warn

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
    as_is: Any
    try_logical: bool
    thousands: str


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
        fields = "fields" if count > 1 else "field"
        problem = f"line {line:,} has {count:,} {fields}, and not {width:,}"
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


def _recycled(values: list[Any], count: int, name: str) -> list[Any]:
    if len(values) > count:
        raise ValueError(f"{name} has {len(values)} entries for {count} columns")
    if count % len(values):
        warn(
            InputWarning,
            f"the {len(values)} entries of {name} are repeated for {count} columns, as in R",
        )
    return list(islice(cycle(values), count))


def _classes(given: Any, names: list[str]) -> list[str | None]:
    if isinstance(given, Mapping):
        if unknown := [name for name in given if name not in names]:
            raise ValueError(f"colClasses names {unknown[0]!r}, which is not among the columns")
        classes = [given.get(name) for name in names]
    else:
        classes = _recycled(listed(given, "colClasses") or [None], len(names), "colClasses")
    choices = (*CLASSES, *SYNONYMS)
    chosen = (
        kind and _arguments.choice(kind, "colClasses", choices, shorten=False) for kind in classes
    )
    return [kind and SYNONYMS.get(kind, kind) for kind in chosen]


def _kept_as_text(as_is: Any, names: list[str]) -> list[bool]:
    """For each column, whether its text stays text. `as_is` has flags, names or numbers from 1."""
    entries = listed(as_is, "as_is")
    if entries and all(isinstance(entry, bool | np.bool_) for entry in entries):
        return _recycled(entries, len(names), "as_is")
    if all(isinstance(entry, str) for entry in entries):
        if set(entries) - set(names):
            warn(RWarning, "not all columns named in 'as.is' exist")
        return [name in entries for name in names]
    numbers = {_arguments.whole_number(entry, "as_is", 1, len(names)) for entry in entries}
    return [place + 1 in numbers for place in range(len(names))]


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
    has_row_names = len(columns) > len(names)
    if has_row_names:
        names, written = ["row.names", *names], ["", *written]
        row_names = 1 if row_names is ... else row_names
    classes, as_is = _classes(reading.classes, names), _kept_as_text(reading.as_is, names)
    if has_row_names:
        classes[0] = "character"
    if reading.header and reading.check_names and not reading.col_names:
        doubts += file_doubts.of_header(written)
    if reading.header and not advice:
        advice = file_doubts.further_headers(columns, written, rows.lines[1:])
        if advice:
            doubts.insert(0, advice)
    doubts += file_doubts.of_rows(columns, written, rows.lines[reading.header :])
    arrays = {}
    for place, (texts, name, kind) in enumerate(zip(columns, names, classes, strict=True)):
        if reading.thousands and kind in (None, "integer", "numeric"):
            texts = without_thousands(texts, reading.thousands, reading.dec)
        if kind != "NULL":
            as_factor = not as_is[place]
            arrays[place] = converted(
                texts, name, reading.dec, kind, as_factor, reading.try_logical
            )
        if kind is None and len(doubts) < _MOST_WARNINGS:
            doubts += file_doubts.of_column(texts, name, arrays[place], reading.dec)
    # A wrong layout explains whatever else looks wrong.
    _warn_of(doubts[:1] if advice else doubts)
    frame = pd.DataFrame(arrays, copy=False)
    frame.columns = pd.Index([names[place] for place in arrays])
    return frame if row_names is ... or row_names is None else _with_row_names(frame, row_names)
