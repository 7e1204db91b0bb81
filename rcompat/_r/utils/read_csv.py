"""R's read.csv, read.csv2 and read.delim."""

from __future__ import annotations

import re
from collections.abc import Mapping
from os import PathLike
from types import EllipsisType
from typing import IO, Any, TypeAlias

from rcompat import _arguments
from rcompat._adapters.labels import as_label
from rcompat._calls import r_function
from rcompat._input.observations.exclusion import listed
from rcompat._lazy import pd
from rcompat._r.utils import file_doubts
from rcompat._r.utils.data_frame import Reading, as_frame
from rcompat._r.utils.delimited import Dialect, split_rows
from rcompat._r.utils.file_text import read_text
from rcompat._types import OneOrMore

File: TypeAlias = str | PathLike[str] | IO[str] | IO[bytes]

# The first line with which Excel lets a file name its separator.
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\n')
_OF_PANDAS = {
    "na_values": "Here it is na_strings=",
    "index_col": "Here it is row_names=, numbered from 1",
    "skiprows": "Here it is skip=",
    "delimiter": "Here it is sep=",
    "decimal": "Here it is dec=",
    "dtype": "Here it is colClasses=",
    "names": "Here it is col_names=",
}


def _character(value: object, name: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {_arguments.shown(value)}")
    if len(value) > 1 or not value.isascii() or value.isalnum() or value in ("\n", "\r", "\0"):
        raise ValueError(f"{name} must be one ASCII symbol, or empty, not {value!r}")
    return value


def _read_dialect(sep: object, quote: object, comment: object) -> Dialect:
    dialect = Dialect(
        _character(sep, "sep"), _character(quote, "quote"), _character(comment, "comment_char")
    )
    if len(set(given := list(filter(None, dialect)))) < len(given):
        raise ValueError("sep, quote and comment_char must all differ")
    return dialect


def _after(text: str, skip: int, sep: str) -> tuple[str, int]:
    """The text after the lines to skip and any `sep=` line, and the number of its first line."""
    text = text.split("\n", skip)[-1]
    if not (declared := _SEP_LINE.match(text)):
        return text, skip + 1
    if declared[1] != sep:
        raise ValueError(f"the file's first line names its separator: pass sep={declared[1]!r}")
    return text[declared.end() :], skip + 2


def _texts(values: object, name: str) -> list[str]:
    return [as_label(value) or "NA" if value != "" else "" for value in listed(values, name)]


def _read_as_is(as_is: object) -> object:
    """As for any flag, a single 0 or 1 stands for False or True."""
    return bool(as_is) if type(as_is) is int and as_is in (0, 1) else as_is


@r_function("utils::read.csv", is_test=False, former=_OF_PANDAS)
def read_csv(
    file: File | None = None,
    header: bool = True,
    sep: str = ",",
    quote: str = '"',
    dec: str = ".",
    fill: bool = True,
    comment_char: str = "",
    *,
    row_names: OneOrMore | EllipsisType | None = ...,
    col_names: OneOrMore | None = None,
    as_is: OneOrMore | None = None,
    na_strings: OneOrMore | None = "NA",
    colClasses: OneOrMore | Mapping[str, str] | None = None,
    nrows: int = -1,
    skip: int = 0,
    check_names: bool = True,
    strip_white: bool = False,
    blank_lines_skip: bool = True,
    stringsAsFactors: bool = False,
    fileEncoding: str = "",
    encoding: str = "unknown",
    text: str | None = None,
    tryLogical: bool = True,
    thousands: str = "",
) -> pd.DataFrame:
    """R's `read.csv`: a file as a pandas DataFrame, read by R's rules.

    Only `NA`, and a blank among numbers or flags, is missing: "None" and "N/A" are text. A file
    that seems to be laid out otherwise gets a warning or an error that names the argument to pass.

    Args:
        file: A path or an open file, which may be compressed with gzip, bzip2 or xz. It may have
            up to 20,000 columns, and fields of up to a million bytes.
        header: Whether the first line holds the names of the columns.
        sep: The character between fields; "" for any white space.
        quote: The character that encloses a field; "" for none.
        dec: The decimal mark.
        fill: Whether a short line is filled with empty fields, with a warning, or is an error.
        comment_char: The character from which the rest of a line is ignored.
        row_names: The column that becomes the index, by name or numbered from 1, or the labels
            themselves. By default it is the first column if the header has no name for it. With
            None the rows are numbered.
        col_names: Names to use in place of the header's.
        as_is: The columns whose text stays text, while all other text becomes a factor: their
            names, their numbers from 1, or flags. It overrides `stringsAsFactors`.
        na_strings: The texts that stand for a missing value.
        colClasses: "logical", "integer", "numeric" or "double", "character", "factor", "Date",
            "POSIXct", or "NULL" to drop the column. Give a list, which is repeated if it is short,
            or a dict by name. None lets the values decide.
        nrows: The most rows to read; a negative number for all.
        skip: The number of lines to ignore at the start.
        check_names: Make the names valid in R and distinct: "age group" becomes "age.group".
        strip_white: Remove the spaces around text that is not in quotes.
        blank_lines_skip: Whether a blank line is ignored, or is a row.
        stringsAsFactors: Make text a factor, with its levels in R's order.
        fileEncoding: The file's encoding, such as "CP1252". By default it is UTF-8, or what a
            byte-order mark says.
        encoding: "latin1" or "UTF-8", which here does the same as `fileEncoding`.
        text: The data itself, in place of `file`.
        tryLogical: Whether a column of T, F, TRUE and FALSE becomes flags, or stays text.
        thousands: The mark between the thousands of a number, as in "1,667". If it is a dot, the
            decimal mark is a comma. R has no such argument.

    Returns:
        A DataFrame of pandas' nullable types, so that a gap stays missing through a comparison.

    Examples:
        >>> d = read_csv(text="pain,age in years\\nNone,31\\nMild,\\n")
        >>> d["pain"].tolist(), (d["age.in.years"] > 30).tolist()
        (['None', 'Mild'], [True, <NA>])
    """
    flag, dialect = _arguments.flag, _read_dialect(sep, quote, comment_char)
    as_factors = flag(stringsAsFactors, "stringsAsFactors")
    reading = Reading(
        header=flag(header, "header"),
        dec=_character(dec, "dec") or ".",
        fill=flag(fill, "fill"),
        row_names=row_names,
        col_names=_texts(col_names, "col_names") or None,
        na_strings=_texts(na_strings, "na_strings"),
        classes=colClasses,
        check_names=flag(check_names, "check_names"),
        as_is=not as_factors if as_is is None else _read_as_is(as_is),
        try_logical=flag(tryLogical, "tryLogical"),
        thousands=_character(thousands, "thousands"),
    )
    if reading.thousands == reading.dec:
        # With a dot between the thousands, the decimal mark can only be a comma.
        if reading.dec != ".":
            raise ValueError(f"thousands and dec must differ, but both are {dec!r}")
        reading = reading._replace(dec=",")
    most = _arguments.whole_number(nrows, "nrows", -(2**53))
    skip = _arguments.whole_number(skip, "skip")
    charset = _arguments.text_or_none(fileEncoding or encoding, "fileEncoding") or "unknown"
    contents = read_text(
        file, _arguments.text_or_none(text, "text"), charset.replace("unknown", "")
    )
    contents, line = _after(contents, skip, dialect.sep)
    strip, keep_blank = (
        flag(strip_white, "strip_white"),
        not flag(blank_lines_skip, "blank_lines_skip"),
    )
    rows = split_rows(contents or "\n", dialect, line, strip, keep_blank)
    if not rows.data.strip():
        where = f" after skip={skip}" if skip else ""
        raise ValueError(f"the file has no lines to read{where}")
    # R takes nrows=0 as no limit.
    rows = rows.first(most + reading.header) if most > 0 else rows
    advice = file_doubts.other_separator(contents, dialect)
    if reading.header and not advice:
        advice = file_doubts.title_above_header(rows)
    return as_frame(rows, reading, advice)


@r_function("utils::read.csv2", is_test=False)
def read_csv2(
    file: File | None = None,
    header: bool = True,
    sep: str = ";",
    quote: str = '"',
    dec: str = ",",
    fill: bool = True,
    comment_char: str = "",
    **options: Any,
) -> pd.DataFrame:
    """R's `read.csv2`: `read_csv` for a file with semicolons and decimal commas.

    Args:
        file: A path or an open file.
        header: Whether the first line holds the names of the columns.
        sep: The character between fields.
        quote: The character that encloses a field.
        dec: The decimal mark.
        fill: Whether a short line is filled with empty fields.
        comment_char: The character from which the rest of a line is ignored.
        **options: The other arguments of `read_csv`.

    Returns:
        A DataFrame of pandas' nullable types.

    Examples:
        >>> read_csv2(text="dose;n\\n0,5;12")["dose"].tolist()
        [0.5]
    """
    return read_csv(file, header, sep, quote, dec, fill, comment_char, **options)


@r_function("utils::read.delim", is_test=False)
def read_delim(
    file: File | None = None,
    header: bool = True,
    sep: str = "\t",
    quote: str = '"',
    dec: str = ".",
    fill: bool = True,
    comment_char: str = "",
    **options: Any,
) -> pd.DataFrame:
    """R's `read.delim`: `read_csv` for a file with tabs.

    Args:
        file: A path or an open file.
        header: Whether the first line holds the names of the columns.
        sep: The character between fields.
        quote: The character that encloses a field.
        dec: The decimal mark.
        fill: Whether a short line is filled with empty fields.
        comment_char: The character from which the rest of a line is ignored.
        **options: The other arguments of `read_csv`.

    Returns:
        A DataFrame of pandas' nullable types.

    Examples:
        >>> read_delim(text="dose\\tn\\n0.5\\t12")["dose"].tolist()
        [0.5]
    """
    return read_csv(file, header, sep, quote, dec, fill, comment_char, **options)
