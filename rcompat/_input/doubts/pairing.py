"""Labels that contradict the positions by which R pairs two vectors, or the axes of a table."""

from collections import Counter
from functools import lru_cache
from itertools import pairwise
from typing import Any

from rcompat._adapters.collation import level_order
from rcompat._adapters.kinds import adapt, has_labels
from rcompat._adapters.labels import Labels, as_label
from rcompat._arguments import shown
from rcompat._input.doubts.orientation import distinct_parts, negative_first
from rcompat._input.doubts.vocabulary import words_of
from rcompat._tables import Table, labels_of
from rcompat._warnings import InputWarning, warn


def _is_series(data: Any) -> bool:
    return hasattr(data, "iloc") and data.ndim == 1


def _labels_of(data: Any) -> Labels:
    """The labels of a vector, of a table's rows, or of the columns of a table with one row."""
    if _is_series(data):
        return tuple(map(as_label, data.index))
    if not has_labels(data):
        return ()
    axes = adapt(data, "x").labels
    return next((labels or () for labels in axes if labels is None or len(labels) > 1), ())


def _conflict(first: Labels, second: Labels) -> bool:
    """Whether some level is in both, but at different positions."""
    if not first or not second or first == second:
        return False
    for ours, theirs in (
        (list(map(words_of, first)), list(map(words_of, second))),
        (distinct_parts(first), distinct_parts(second)),
    ):
        places = {words: place for place, words in enumerate(theirs)}
        moved = (a != b and a in places for a, b in zip(ours, theirs, strict=False))
        if any(moved):
            return True
    return {negative_first(first), negative_first(second)} == {True, False}


def warn_of_pairing(x: object, other: object, name: str, x_name: str = "x") -> None:
    """Two vectors look misaligned if they differ and share a label, or are both Series."""
    if not (has_labels(x) and has_labels(other)):
        return
    first, second = _labels_of(x), _labels_of(other)
    overlap = (_is_series(x) and _is_series(other)) or not set(first).isdisjoint(second)
    if (overlap and first != second) or _conflict(first, second):
        warn(
            InputWarning,
            f"the labels of {x_name}, {shown(first)}, and of {name}, {shown(second)}, differ; "
            "their values are paired by position, as in R. Put them in one order first",
        )


def _accidental_order(x: Any, values: list[float]) -> str:
    """How the order of `x` came about, if unlabelled `values` were hardly written in that order."""
    if isinstance(x, Counter) and len(set(values)) > 1:
        is_sorted = level_order(list(x), _labels_of(x)) == list(range(len(x)))
        return "" if is_sorted else "a Counter has the levels of x as it first met them"
    is_by_frequency = _is_series(x) and x.name == "count" and x.is_monotonic_decreasing
    if is_by_frequency and not x.index.is_monotonic_increasing:
        rises = any(after > before for before, after in pairwise(values))
        return "value_counts has sorted x by frequency" * rises
    return ""


def warn_of_accidental_order(x: object, other: object, values: Table, name: str) -> None:
    if has_labels(x) and not has_labels(other) and (cause := _accidental_order(x, values.tolist())):
        warn(
            InputWarning,
            f"{cause}, {shown(_labels_of(x))}, and {name} is paired with it by position. Select "
            f"the levels of x in the order of {name}",
        )


def warn_of_unordered_groups(x: object) -> None:
    """A trend with the default scores follows the positions of the groups."""
    labels = _labels_of(x)
    try:
        numbers = [float(label or "") for label in labels]
        unordered = numbers not in (sorted(numbers), sorted(numbers, reverse=True))
    except ValueError:
        unordered = False
    if unordered:
        warn(
            InputWarning,
            f"the groups of x, {shown(labels)}, are not in the order of their labels, but are "
            "scored 1, 2, 3 and so on by position, as in R. Sort them, or give score",
        )


@lru_cache(maxsize=256)
def _axes_conflict(rows: Labels, columns: Labels) -> bool:
    return _conflict(rows, columns)


def warn_of_unpaired_axes(table: Table, name: str) -> None:
    """The rows and the columns of a table of pairs must have their levels in one order."""
    rows, columns = labels_of(table)
    if rows and columns and rows != columns and _axes_conflict(rows, columns):
        warn(
            InputWarning,
            f"the rows of {name} are {shown(rows)} but its columns are {shown(columns)}, and they "
            "are paired by position, as in R. Put the columns in the order of the rows",
        )
