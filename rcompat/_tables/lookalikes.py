"""Warnings about levels that are probably one level spelled in several ways."""

import unicodedata

from rcompat._options import shown
from rcompat._tables.labels import Labels
from rcompat._warnings import InputWarning, warn


def _trimmed(label: str) -> str:
    visible = (char for char in label if unicodedata.category(char) != "Cf")
    return " ".join((label if label.isascii() else "".join(visible)).split())


def plain_form(label: str) -> str:
    """A label without regard to case, spacing, invisible characters and Unicode form."""
    return _trimmed(unicodedata.normalize("NFKC", label)).casefold()


def _difference(first: str, second: str) -> str:
    if _trimmed(first) == _trimmed(second):
        return "spaces (or other invisible white space)"
    if first.casefold() == second.casefold():
        return "case"
    if unicodedata.normalize("NFKC", first) == unicodedata.normalize("NFKC", second):
        return f"Unicode form ({first!a} and {second!a})"
    return "case, spaces or Unicode form"


def warn_of_lookalikes(levels: Labels, name: str) -> None:
    """At most one warning for a blank level, and one for levels that look alike."""
    groups: dict[str, list[str]] = {}
    for label in dict.fromkeys(levels):
        if label is not None:
            groups.setdefault(plain_form(label), []).append(label)
    if blank := groups.pop("", None):
        warn(
            InputWarning,
            f"{name} has an empty string, {shown(blank[0])}, as a level, and it is counted as in "
            "R. If it means a missing value, replace it with None",
        )
    if alike := [group for group in groups.values() if len(group) > 1]:
        first, second = alike[0][:2]
        others = f", as are {len(alike) - 1} more such groups" if len(alike) > 1 else ""
        warn(
            InputWarning,
            f"the levels {shown(first)} and {shown(second)} of {name} differ only in "
            f"{_difference(first, second)}. They are counted apart as in R{others}; if they mean "
            "the same, recode them",
        )
