"""Signs that a file is not laid out as the arguments say. R would misread most in silence."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._arguments import shown
from rcompat._r.utils.column_types import Texts, number_pattern
from rcompat._r.utils.delimited import Dialect, Rows

_HEAD = 20
_SAMPLE = 1000
# The most lines that are looked at as further headers, and the most names that advice spells out.
_MOST_HEADERS, _MOST_NAMES = 2, 12
_SEPARATORS = ",;\t|"
_NUMBER = re.compile(f"{number_pattern('.')}|{number_pattern(',')}")
_FORMATTED = re.compile(
    r"\s*['=\"]*[-+(\u2212]?[$€£]?\s?[-\u2212]?\d[\d\s,.'\u2019\uff0e]*[%$€£)\"-]?\s*"
)
_GROUPED = re.compile(r"\s*[-+]?[1-9]\d{0,2}([,.' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?\s*")
_PLACEHOLDER = re.compile(r"\s*([-–—?.*]+|n[./]?a\.?|nan|null|none|missing|#\S+)\s*", re.IGNORECASE)
_LONG_INTEGER = re.compile(r"\s*[1-9]\d{16,}\s*")
_TOTAL = re.compile(r"\s*(grand )?(totals?|sum)\s*:?\s*", re.IGNORECASE)


def other_separator(text: str, dialect: Dialect) -> str | None:
    """A separator that divides the first lines more evenly, and into more fields."""
    head = re.sub(dialect.quoted, "", text[:200_000]).split("\n")[:-1]
    lines = [line for line in head if line][:_HEAD]
    if not (lines and dialect.sep):
        return None
    own = [line.count(dialect.sep) for line in lines]
    for other in _SEPARATORS.replace(dialect.sep, ""):
        counts = [line.count(other) for line in lines]
        if len(set(counts[len(counts) // 2 :])) == 1 and counts[-1] > min(own):
            first = counts.index(counts[-1])
            if (first == 0 or (counts[-1] > 1 and not any(own))) and (
                not own[0] or len(set(own)) > 1
            ):
                return f"the fields seem to be separated by {other!r}: pass sep={other!r}"
    return None


def title_above_header(rows: Rows) -> str | None:
    """The header is taken to be the first line that leaves at most one column empty."""
    head = rows.first(_HEAD)
    cells = list(zip(*head.columns(), strict=True))
    filled = [sum(bool(cell.strip()) for cell in row) for row in cells]
    if max(filled) < 2:
        return None
    place = next(at for at, count in enumerate(filled) if count >= max(2, max(filled) - 1))
    if place == 0 or all(map(_NUMBER.fullmatch, filter(None, cells[place][1:]))):
        return None
    line = head.lines[place]
    return f"the header seems to be line {line:,}, below a title: pass skip={line - 1}"


def of_header(names: Sequence[str]) -> Iterator[str]:
    if all(map(_NUMBER.fullmatch, names)):
        yield "the first line holds only numbers; if it is data and not names, pass header=False"


def _is_stray(column: Texts, row: int) -> bool | None:
    """Whether a cell is a word that no other row has, among numbers or among a few levels.

    It is None for a cell that could be a header as well as data: a blank, or one of many names.
    """
    cell = column.values[column.codes[row]]
    others = column.values[column.codes[_MOST_HEADERS:_SAMPLE]].tolist()
    if not cell.strip():
        return None
    if cell in others or _NUMBER.fullmatch(cell) or column.missing[column.codes[row]]:
        return False
    distinct = set(others) - {"", "NA"}
    return (
        True if 5 * len(distinct) <= len(others) or all(map(_NUMBER.fullmatch, distinct)) else None
    )


def _is_header(columns: Sequence[Texts], row: int) -> bool:
    strays = 0
    for column in columns:
        is_stray = _is_stray(column, row)
        if is_stray:
            strays += 1
        elif is_stray is False:
            return False
    return strays >= 2


def further_headers(
    columns: Sequence[Texts], names: Sequence[str], lines: NDArray[Any]
) -> str | None:
    """Survey tools put the questions below the names, and people put the units there."""
    if len(lines) < _MOST_HEADERS + 10:
        return None
    count = 0
    while count < _MOST_HEADERS and _is_header(columns, count):
        count += 1
    if not count:
        return None
    listed = list(names) if len(names) <= _MOST_NAMES else "[...]"
    return (
        f"line {lines[0]:,} seems to be a second header, and is read as data, as in R. To leave it "
        f"out, pass header=False, skip={lines[count] - 1}, col_names={listed}"
    )


def of_rows(columns: Sequence[Texts], names: Sequence[str], lines: NDArray[Any]) -> Iterator[str]:
    """`names` are those in the file, and `lines` the line of each row."""
    if len(columns) < 2 or not len(lines):
        return
    empty, repeats = np.ones((2, len(lines)), bool)
    for column, name in zip(columns, names, strict=True):
        if empty.any():
            empty &= (column.values == "")[column.codes]
        if repeats.any():
            repeats &= (column.values == name)[column.codes]
    if empty.any():
        kept = len(lines) - empty.sum()
        fix = "remove them from the file" if empty[:kept].any() else f"pass nrows={kept}"
        yield (
            f"{empty.sum():,} rows are empty, the first on line {lines[empty.argmax()]:,}. As in R "
            f'they count, with "" as a level of text. To leave them out, {fix}'
        )
    if (repeats & ~empty).any():
        yield f"line {lines[repeats.argmax()]:,} repeats the header, and is read as data, as in R"
    first, *others = (column.values[column.codes[-1]] for column in columns)
    if _TOTAL.fullmatch(first) or (" " in first.strip() and not any(others) and len(others) > 2):
        yield (
            f"the last row, {shown(first)}, seems to be a total or a note. To leave it out, pass "
            f"nrows={len(lines) - 1}"
        )


def _why_not_numbers(values: list[str], dec: str) -> str | None:
    is_number = re.compile(number_pattern(dec)).fullmatch
    odd = [text for text in values if not is_number(text)]
    if not odd:
        return None
    marks = [text for text in odd if _PLACEHOLDER.fullmatch(text)]
    written = [text for text in odd if _FORMATTED.fullmatch(text)]
    if len(marks) == len(values):
        return None
    if len(marks) + len(written) < len(odd):
        return f"{shown(odd[0])} is not a number" if 10 * len(odd) <= len(values) else None
    if not written:
        return f"if {shown(marks[0])} is missing, pass na_strings={['NA', *marks[:5]]}"
    other = "," if dec == "." else "."
    separators = {grouped[1] if (grouped := _GROUPED.fullmatch(text)) else "" for text in written}
    if len(separators) == 1 and (mark := separators.pop()) not in ("", dec):
        fix = f"if {shown(written[0])} has a mark between its thousands, pass thousands={mark!r}"
        is_decimal = all(re.fullmatch(number_pattern(other), text) for text in written)
        return f"{fix}; if that is a decimal mark, pass dec={other!r}" if is_decimal else fix
    if all(re.fullmatch(number_pattern(other), text) for text in written):
        return f"if {shown(written[0])} has a decimal mark, pass dec={other!r}"
    # Dates and codes such as 1.2.2020 are text on purpose.
    if all(re.fullmatch(r"\d{1,4}\.\d\d?\.\d{1,4}", text) for text in written):
        return None
    return f"{shown(written[0])} is not a plain number; save the file without number formats"


def of_column(texts: Texts, name: str, column: Any, dec: str) -> Iterator[str]:
    """`column` is what the texts became."""
    kind = column.dtype.kind
    if kind == "f" and any(map(_LONG_INTEGER.fullmatch, texts.values[:_SAMPLE])):
        yield (
            f"the column {name!r} has numbers too long to hold exactly. If they are identifiers, "
            f"pass colClasses={ {name: 'character'} }"
        )
    if kind in "if":
        return
    values = [text for text in texts.values[~texts.missing][:_SAMPLE] if text.strip()]
    if kind == "b":
        if values == ["F"]:
            yield (
                f"the column {name!r} holds only F, which is read as False, as in R. To keep the "
                f"letter, pass colClasses={ {name: 'character'} }"
            )
    elif reason := _why_not_numbers(values, dec):
        yield f"the column {name!r} is read as text, as in R: {reason}"
    elif padded := [text for text in values if text != text.strip(" \t")]:
        yield (
            f"the column {name!r} has spaces around {shown(padded[0])}, which are kept, as in R. "
            "To remove them, pass strip_white=True"
        )
