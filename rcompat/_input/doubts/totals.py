"""Telling that a table still holds its totals."""

import re
from functools import lru_cache

import numpy as np

from rcompat._adapters.labels import Labels
from rcompat._input.doubts.lookalikes import plain_form
from rcompat._tables.labelled_array import Table
from rcompat._warnings import InputWarning, warn

_TOTAL = re.compile(
    r"\W*((grand|row|col|column)[ _.]?)?(all|totals?|sums?|overall|summe|gesamt|totale|totaal)\W*"
)
_LINES = ("row", "column", "stratum")


@lru_cache(maxsize=256)
def _labelled_as_total(labels: Labels, counted: bool) -> tuple[int, ...]:
    """The positions of such labels. People also leave a last row of totals with no label.

    In a table that was `counted`, no label is the level of missing values instead.
    """
    found = [i for i, label in enumerate(labels) if _TOTAL.fullmatch(plain_form(label or ""))]
    unlabelled = not counted and len(labels) > 2 and labels[-1] is None
    return (*found, len(labels) - 1) if unlabelled else tuple(found)


def _is_sum_of_others(table: Table, axis: int, position: int) -> bool:
    lines = np.moveaxis(table._values, axis, 0)
    with np.errstate(all="ignore"):
        others = lines.sum(axis=0) - lines[position]
        # A long file often lacks the grand total, so a total may be 0 where two totals meet.
        agrees = np.isclose(lines[position], others, rtol=1e-9, atol=0)
    for other, labels in enumerate(table._labels[:axis] + table._labels[axis + 1 :]):
        for corner in _labelled_as_total(labels or (), True):
            np.moveaxis(agrees, other, 0)[corner] = True
    return bool(agrees.all() and others.any())


def totals_found(table: Table, name: str) -> str:
    """A sentence on the lines that are labelled as totals and are the sum of the others, or "".

    Sorting moves a total away from the end, so every position is looked at.
    """
    found = [
        f"{_LINES[min(axis, 2)] if table.ndim > 1 else 'entry'} {labels[position]!r}"
        for axis, labels in enumerate(table._labels)
        if labels
        for position in _labelled_as_total(labels, table._kind == "table")[:3]
        if _is_sum_of_others(table, axis, position)
    ]
    if not found:
        return ""
    verb = "is the sum" if len(found) == 1 else "are the sums"
    return f"{name} still has its totals: the {' and the '.join(found)} {verb} of the others."


def warn_of_totals(table: Table, name: str) -> None:
    if found := totals_found(table, name):
        warn(InputWarning, f"{found} As in R, totals are treated as more counts; drop them first")
