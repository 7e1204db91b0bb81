"""Warnings about levels that are probably one level spelled in several ways."""

import re
import unicodedata
from itertools import filterfalse

from rcompat._adapters.labels import Labels
from rcompat._arguments import shown
from rcompat._tables import Table, labels_of, titles_of
from rcompat._warnings import InputWarning, warn

# HTML's tags, Markdown's bold and a terminal's colours, which pasted text brings along.
_MARKUP = re.compile(
    r"</?(b|i|u|p|em|strong|span|br)\b[^<>]{0,80}>|&nbsp;"
    r"|\*\*(?=\w)|(?<=\w)\*\*|\x1b\[[\d;]*m"
)
# In AA, Aa and aa, or in AaBb, the case is the meaning.
_GENOTYPE = re.compile(r"(([a-z])\2)+", re.IGNORECASE)
_MISSING = frozenset({"NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null"})
# What R's missing integer becomes when rpy2 converts it for NumPy or pandas.
_R_MISSING = "-2147483648"


def _trimmed(label: str) -> str:
    spaced = " ".join(label.split())
    if spaced.isprintable():
        return spaced
    return "".join(
        char for char in spaced if unicodedata.category(char) not in ("Cc", "Cf")
    ).strip()


def plain_form(label: str) -> str:
    """A label without regard to case, spacing, invisible characters, markup and Unicode form."""
    return _trimmed(unicodedata.normalize("NFKC", _MARKUP.sub("", label))).casefold()


def _first_line(label: str) -> str:
    return label.strip().partition("\n")[0].partition("\t")[0].strip()


def _difference(first: str, second: str) -> str:
    if _trimmed(first) == _trimmed(second):
        return "spaces or invisible characters"
    if _MARKUP.sub("", first) == _MARKUP.sub("", second):
        return "markup"
    if _first_line(first) == _first_line(second):
        return "what follows a line break or a tab"
    if first.casefold() == second.casefold():
        return "case"
    if unicodedata.normalize("NFKC", first) == unicodedata.normalize("NFKC", second):
        return f"Unicode form ({first!a} and {second!a})"
    return "case, spaces or Unicode form"


def _warn_of_strays(levels: list[str], name: str) -> None:
    """Warn of text that is probably not a level at all."""
    if blank := [label for label in levels if not _trimmed(label)]:
        warn(
            InputWarning,
            f"{name} has an empty string, {shown(blank[0])}, as a level, and it is counted as in "
            "R. If it means a missing value, replace it with None",
        )
    if spelled := [label for label in levels if label.strip() in _MISSING]:
        warn(
            InputWarning,
            f"{name} has the text {spelled[0]!r} as a level, and it is counted as in R. If it "
            "means a missing value, name it when you read the file: in na_strings, or in pandas' "
            "na_values or Polars' null_values",
        )
    if _R_MISSING in levels:
        warn(
            InputWarning,
            f"{name} has {_R_MISSING} as a level, which is R's NA after a conversion by rpy2. Pass "
            "the R object itself, or replace that value with None",
        )
    # A single letter may well name both a variable and one of its levels.
    if len(levels) > 2 and len(name) > 1 and name in levels:
        warn(InputWarning, f"{name} has its own name as a level: is the header repeated?")


def _groups(levels: list[str]) -> list[list[str]]:
    """The sets of levels that look alike. A cell may show only its first line."""
    known = set(levels)
    groups: dict[str, list[str]] = {}
    for label in filterfalse(_GENOTYPE.fullmatch, levels):
        start = _first_line(label)
        groups.setdefault(plain_form(start if start in known else label), []).append(label)
    return [group for form, group in groups.items() if form and len(group) > 1]


def warn_of_lookalikes(levels: Labels, name: str) -> None:
    """Warn of levels that look alike, and of any that is probably not a level at all."""
    texts = [label for label in dict.fromkeys(levels) if label is not None]
    _warn_of_strays(texts, name)
    if alike := _groups(texts):
        first, second = alike[0][:2]
        others = f", as are {len(alike) - 1} more such groups" if len(alike) > 1 else ""
        warn(
            InputWarning,
            f"the levels {shown(first)} and {shown(second)} of {name} differ only in "
            f"{_difference(first, second)}. They are counted apart as in R{others}; if they mean "
            "the same, recode them",
        )


def warn_of_labels(table: Table, name: str) -> None:
    """Warn of look-alike labels. Without a title, a blank one is a missing header, not a level."""
    for labels, title in zip(labels_of(table), titles_of(table) or ("",) * table.ndim, strict=True):
        if labels:
            warn_of_lookalikes(labels if title else tuple(filter(None, labels)), name)
