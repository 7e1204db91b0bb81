"""A column of text as flags, integers, numbers or text, by the rules of R's type.convert."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._arguments import LARGEST_INTEGER, shown
from rcompat._input.observations.levels import read_factor
from rcompat._lazy import pd
from rcompat._r.base.columns.factor import as_categorical
from rcompat._warnings import InputWarning, warn

CLASSES = ("logical", "integer", "numeric", "character", "factor", "Date", "POSIXct", "NULL")
# R's other names for a class.
SYNONYMS = {"double": "numeric", "real": "numeric"}
_FLAGS = {"T": True, "TRUE": True, "F": False, "FALSE": False}
# R takes these too where a column is declared to be logical.
_DECLARED_FLAGS = _FLAGS | {"true": True, "True": True, "false": False, "False": False}
_SAMPLE = 10_000
_INTEGER = r"[ \t]*+[-+]?+[0-9]++"
_WORDS = "(?i:nan|inf(?:inity)?+)|0[xX][0-9a-fA-F]++"


class Texts(NamedTuple):
    """A column as texts, and for each row a code that picks one. `missing` marks R's na.strings."""

    codes: NDArray[np.intp]
    values: NDArray[Any]
    missing: NDArray[np.bool_]

    @staticmethod
    def of(cells: NDArray[Any], na_strings: Collection[str]) -> Texts:
        # Finding the distinct texts saves work later, unless nearly all of them are distinct.
        if len(set(cells[:_SAMPLE])) > 0.99 * _SAMPLE:
            codes, values = np.arange(len(cells)), cells
        else:
            codes, values = pd.factorize(cells)
        missing = np.zeros(len(values), bool)
        for text in na_strings:
            missing |= values == text
        return Texts(codes, values, missing)


def number_pattern(dec: str) -> str:
    mark = re.escape(dec)
    digits = rf"(?:[0-9]++(?:{mark}[0-9]*+)?+|{mark}[0-9]++)(?:[eE][-+]?+[0-9]++)?+"
    return rf"[ \t]*+[-+]?+(?:{_WORDS}|{digits})[ \t]*+"


def _all_match(pattern: str, joined: str) -> bool:
    """Whether each of the texts, which are joined by NUL characters, matches the pattern."""
    return re.fullmatch(f"(?:{pattern}\0)*+", joined) is not None


def _numbers(texts: list[str], joined: str, dec: str) -> NDArray[np.float64]:
    if dec != ".":
        texts = joined.replace(dec, ".").split("\0")[:-1]
    if "x" in joined or "X" in joined:
        return np.array([_with_hexadecimals(text) for text in texts])
    return np.fromiter(map(float, texts), np.float64, len(texts))


def _with_hexadecimals(text: str) -> float:
    try:
        return float.fromhex(text) if "x" in text.lower() else float(text)
    except OverflowError:
        return -np.inf if "-" in text else np.inf


def _spread(texts: Texts, known: NDArray[np.bool_], values: NDArray[Any]) -> tuple[Any, Any]:
    """A value for each row, and whether it is missing."""
    every = np.zeros(len(known), values.dtype)
    every[known] = values
    return every[texts.codes], (~known | (every != every))[texts.codes]


def _parsed(texts: Texts, dec: str, wanted: str | None) -> Any:
    """The first of flags, integers and numbers that fits, or None. Blanks are missing in each."""
    # Most columns of text show it in their first values, which spares a pass over the rest.
    head = Texts(texts.codes[:0], texts.values[:10], texts.missing[:10])
    if len(texts.values) > _SAMPLE and _parsed(head, dec, wanted) is None:
        return None
    known = ~texts.missing & np.fromiter(map(bool, map(str.strip, texts.values)), bool)
    present = texts.values[known].tolist()
    if wanted in (None, "logical"):
        flags = _DECLARED_FLAGS if wanted else _FLAGS
        if all(text in flags for text in present):
            values = np.array([flags[text] for text in present], bool)
            return pd.arrays.BooleanArray(*_spread(texts, known, values))
    joined = "\0".join([*present, ""])
    whole = wanted != "numeric" and _all_match(_INTEGER, joined)
    if wanted == "logical" or not (whole or _all_match(number_pattern(dec), joined)):
        return None
    if whole and max(map(len, present), default=0) < 19:
        integers = np.fromstring(joined.replace("\0", " "), np.int64, sep=" ")
        if (np.abs(integers) <= LARGEST_INTEGER).all():
            return pd.arrays.IntegerArray(*_spread(texts, known, integers))
    if wanted == "integer":
        return None
    return pd.arrays.FloatingArray(*_spread(texts, known, _numbers(present, joined, dec)))


def _as_text(texts: Texts, as_factor: bool) -> Any:
    distinct: Any = pd.array(np.where(texts.missing, np.array(None), texts.values), dtype="string")
    if not as_factor:
        return distinct.take(texts.codes)
    levels = read_factor(distinct, "the column")
    return as_categorical(levels.codes[texts.codes], list(levels.levels), ordered=False)


def _as_dates(texts: Texts, name: str, with_time: bool) -> Any:
    """As in R, the first date sets the format, and text that does not fit it becomes missing."""
    cells = pd.Series(np.where(texts.missing, "", texts.values), dtype=object).str.strip()
    given = cells != ""
    first = cells[given].iloc[0] if given.any() else "1970-01-01"
    mark = "/" if "/" in first else "-"
    pattern, layout = rf"\d{{4}}{mark}\d\d?{mark}\d\d?", f"%Y{mark}%m{mark}%d"
    for more, fields in ((r" \d\d?:\d\d?", " %H:%M"), (r":\d\d?", ":%S")) if with_time else ():
        if not cells[given].str.match(pattern + more).all():
            break
        pattern, layout = pattern + more, layout + fields
    dates = pd.to_datetime(cells.str.extract(f"^({pattern})")[0], format=layout, errors="coerce")
    lost = cells[given & dates.isna()].tolist()
    if first in lost:
        raise ValueError(
            f"colClasses makes the column {name!r} dates, but {shown(first)} is not "
            "year-month-day. Read it as text, and convert it with "
            "pd.to_datetime(column, format=...)"
        )
    if lost:
        warn(
            InputWarning,
            f"{shown(lost[0])} in the column {name!r} is no date like the first, so it is "
            "missing, as in R",
        )
    return dates.array.take(texts.codes)


def without_thousands(texts: Texts, mark: str, dec: str) -> Texts:
    """A column with the mark taken out of its numbers, provided that it then holds only numbers."""
    grouped = re.compile(
        rf"\s*[-+]?\d{{1,3}}(?:{re.escape(mark)}\d{{3}})+(?:{re.escape(dec)}\d*)?\s*"
    )
    values = [text.replace(mark, "") if grouped.fullmatch(text) else text for text in texts.values]
    plain = texts._replace(values=np.array(values, dtype=object))
    return texts if _parsed(plain, dec, "numeric") is None else plain


def converted(
    texts: Texts, name: str, dec: str, wanted: str | None, as_factor: bool, try_logical: bool
) -> Any:
    """A pandas array that keeps a gap through a comparison. `wanted` is one of `CLASSES`."""
    if wanted in ("character", "factor"):
        return _as_text(texts, wanted == "factor")
    if wanted in ("Date", "POSIXct"):
        return _as_dates(texts, name, with_time=wanted == "POSIXct")
    if (column := _parsed(texts, dec, wanted)) is not None:
        has_flags = column.dtype.kind == "b" and not column.isna().all()
        return _as_text(texts, as_factor) if has_flags and not (wanted or try_logical) else column
    if wanted is None:
        return _as_text(texts, as_factor)
    singles = (Texts.of(np.array([text], object), ()) for text in texts.values[~texts.missing])
    culprit = next(one.values[0] for one in singles if _parsed(one, dec, wanted) is None)
    raise ValueError(f"colClasses makes the column {name!r} {wanted}, but it has {shown(culprit)}")
