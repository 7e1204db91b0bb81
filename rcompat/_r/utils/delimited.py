"""Delimited text, brought into the strict form in which pandas' parser and R's read it alike."""

from __future__ import annotations

import csv
import io
import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._lazy import pd
from rcompat._warnings import InputWarning, warn

MOST_COLUMNS = 20_000
LONGEST_FIELD = 1_000_000
_CHUNK = 20_000
_NEWLINE = ord("\n")
# Stands for a run of white space where that separates the fields.
_GAP = "\x1f"


class Dialect(NamedTuple):
    """Each is one ASCII character, or empty. An empty `sep` is any white space."""

    sep: str
    quote: str
    comment: str = ""

    @property
    def quoted(self) -> str:
        """A pattern for text in quotes, which holds no separator, comment or end of line."""
        quote = re.escape(self.quote)
        return f"{quote}[^{quote}]*+{quote}" if quote else "(?!)"


class Rows(NamedTuple):
    """The rows that are not blank: where each ends in `data`, its fields, its line in the file."""

    data: bytes
    dialect: Dialect
    ends: NDArray[np.intp]
    widths: NDArray[np.intp]
    lines: NDArray[np.intp]

    def first(self, count: int) -> Rows:
        if count >= len(self.ends):
            return self
        data = self.data[: self.ends[count - 1] + 1] if count else b""
        return Rows(data, self.dialect, self.ends[:count], self.widths[:count], self.lines[:count])

    def columns(self) -> list[NDArray[Any]]:
        """The text of every field, by column. A row that is too short ends in empty fields."""
        if not self.data:
            return []
        width = int(self.widths.max())
        if width * len(self.ends) > 10 * len(self.data) + 1_000_000:
            raise ValueError(
                f"line {self.lines[self.widths.argmax()]:,} has {width:,} fields, but most lines "
                "have far fewer, so the file is not one table"
            )
        # Small chunks are read twice as fast, but pandas refuses one that has only short rows.
        chunks = pd.read_csv(
            io.BytesIO(self.data),
            sep=self.dialect.sep,
            quotechar=self.dialect.quote or '"',
            quoting=csv.QUOTE_MINIMAL if self.dialect.quote else csv.QUOTE_NONE,
            header=None,
            names=range(width),
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            low_memory=False,
            chunksize=_CHUNK if (self.widths[1:] == width).all() else len(self.ends),
            engine="c",
        )
        with chunks:
            cells = np.concatenate([chunk.to_numpy().T for chunk in chunks], axis=1)
        return list(cells)


def stripped(text: str, dialect: Dialect) -> str:
    """The text without white space at the ends of its fields, except within quotes."""
    blank = "[" + " \t".replace(dialect.sep, "") + "]"
    edge = re.escape(dialect.sep) + "\n"
    ends = f"(?<![^{edge}]){blank}++|(?<!{blank}){blank}++(?![^{edge}])"
    return re.sub(f"({dialect.quoted})|{ends}", r"\1", text)


def _is_strict(octets: NDArray[np.uint8], dialect: Dialect) -> bool:
    """Whether quotes only enclose whole fields, or stand doubled within those."""
    quotes = np.flatnonzero(octets == ord(dialect.quote))
    if len(quotes) % 2:
        return False
    # Before the first byte, this looks at the last, which is a newline.
    outside = np.concatenate([octets[quotes[::2] - 1], octets[quotes[1::2] + 1]])
    return bool(np.isin(outside, [ord(dialect.sep), ord(dialect.quote), _NEWLINE]).all())


def _requoted(text: str, dialect: Dialect, first_line: int) -> str:
    """As in R, quotes may open anywhere in a field. Unlike in R, a stray one ends with its line."""
    mark, quote, edge = dialect.quote, re.escape(dialect.quote), re.escape(dialect.sep) + "\n"
    strict = f"(?:{dialect.quoted})++(?=[{edge}])"
    pairs = f"(?:{quote}[^{quote}\n]*+{quote})++"
    loose = f"[^{edge}{quote}]*+(?={quote})(?:{pairs}|[^{edge}])++"
    strays: list[int] = []

    def rewritten(field: re.Match[str]) -> str:
        if field[1] is not None:
            return field[1]
        if field[0].count(mark) % 2:
            strays.append(field.start())
            return mark + field[0].replace(mark, mark * 2) + mark
        value = re.sub(pairs, lambda part: part[0][1:-1].replace(mark * 2, mark), field[0])
        return mark + value.replace(mark, mark * 2) + mark

    result = re.sub(f"(?<![^{edge}])(?:({strict})|{loose})", rewritten, text)
    if strays:
        line = first_line + text.count("\n", 0, strays[0])
        warn(
            InputWarning,
            f"line {line:,} has a {mark} that is not closed. It is kept as text, where R would "
            'run the next lines together. If the file does not quote its fields, pass quote=""',
        )
    return result


def _check_limits(
    rows: Rows, breaks: NDArray[np.intp], octets: NDArray[np.uint8], line: int
) -> None:
    if rows.widths.max() > MOST_COLUMNS:
        raise ValueError(
            f"line {rows.lines[rows.widths.argmax()]:,} has {rows.widths.max():,} fields, past "
            f"the limit of {MOST_COLUMNS:,} columns"
        )
    lengths = np.diff(breaks, prepend=-1) - 1
    if lengths.max() > LONGEST_FIELD:
        start = breaks[lengths.argmax()] - lengths.max()
        raise ValueError(
            f"line {line + np.count_nonzero(octets[:start] == _NEWLINE):,} has a field of "
            f"{lengths.max():,} bytes, past the limit of {LONGEST_FIELD:,}"
        )


def _scanned(data: bytes, dialect: Dialect, first_line: int, keep_blank: bool) -> Rows:
    octets = np.frombuffer(data, np.uint8)
    is_newline = octets == _NEWLINE
    is_break = is_newline | (octets == ord(dialect.sep))
    if dialect.quote and dialect.quote.encode() in data:
        is_break &= ~np.logical_xor.accumulate(octets == ord(dialect.quote))
    breaks = np.flatnonzero(is_break)
    closing = np.flatnonzero(is_newline[breaks])
    ends = breaks[closing]
    starts = np.append(0, ends[:-1] + 1)
    lines = first_line + np.searchsorted(np.flatnonzero(is_newline), starts)
    rows = Rows(data, dialect, ends, np.diff(closing, prepend=-1), lines)
    _check_limits(rows, breaks, octets, first_line)
    filled = ends > starts
    if keep_blank or filled.all():
        return rows
    data = np.delete(octets, ends[~filled]).tobytes()
    ends = ends - np.cumsum(~filled)
    return Rows(data, dialect, ends[filled], rows.widths[filled], lines[filled])


def split_rows(text: str, dialect: Dialect, first_line: int, strip: bool, keep_blank: bool) -> Rows:
    """`first_line` is the number, in the file, of the first line of the text."""
    if dialect.comment:
        text = re.sub(f"({dialect.quoted})|{re.escape(dialect.comment)}.*", r"\1", text)
    if not dialect.sep:
        dialect = dialect._replace(sep=_GAP)
        pattern = f"({dialect.quoted})|[ \t]+"
        text = re.sub(pattern, lambda match: match[1] or _GAP, stripped(text, dialect))
    elif strip:
        text = stripped(text, dialect)
    data = text.encode()
    if dialect.quote and not _is_strict(np.frombuffer(data, np.uint8), dialect):
        data = _requoted(text, dialect, first_line).encode()
    return _scanned(data, dialect, first_line, keep_blank)
