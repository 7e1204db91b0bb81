"""Percentages, rates and other figures that were worked out from counts, and stand among them."""

from functools import lru_cache

import numpy as np

from rcompat._adapters.labels import Labels
from rcompat._input.doubts import vocabulary as known
from rcompat._input.doubts.totals import line_name
from rcompat._input.doubts.vocabulary import words_of
from rcompat._numerics.arrays import Floats
from rcompat._tables.labelled_array import Table

# Among more lines than this, one would too often match another's percentages by chance.
_MOST_LINES = 12
_DEGREES = frozenset({"low", "high", "normal", "medium", "fixed", "variable", "heart"})
_NEEDS_COUNTS = "A test needs the counts themselves, since its result depends on their size"


@lru_cache(maxsize=256)
def named_as_shares(labels: Labels) -> tuple[int, ...]:
    """The positions of labels such as "% ill". With a number, as in "under 5%", one is a level."""
    found = []
    for position, words in enumerate(map(words_of, labels)):
        shares = known.SHARES.found_in(words)
        # Words such as "rate" also occur in levels, as in "high heart rate".
        is_clear = bool(shares & {"%", "pct", "percent"} or (shares and not _DEGREES & set(words)))
        if is_clear and not any(map(str.isdigit, "".join(words))):
            found.append(position)
    return tuple(found)


def _is_percentage(line: Floats, others: Floats) -> bool:
    """Whether a line is, to the nearest whole number, the share that another line has."""
    if line.max() > 100 or np.count_nonzero(line) < 2 or len(set(line.tolist())) < 2:
        return False
    with np.errstate(all="ignore"):
        shares = [100 * others / others.sum(axis=0)]
        # If the lines have 100 subjects each, their counts are their own percentages.
        if (others.sum(axis=1) != 100).any():
            shares.append(100 * others / others.sum(axis=1, keepdims=True))
            shares.append(100 * others.sum(axis=0, keepdims=True) / others.sum())
    return any((np.abs(share - line) <= 0.5).all(axis=1).any() for share in shares)


def _derived(lines: Floats, labels: Labels) -> int | None:
    named = named_as_shares(labels)
    if 0 < len(named) < len(labels):
        return named[0]
    # Halves are left alone, since people add 0.5 to a count.
    has_fractions = (2 * lines != np.rint(2 * lines)).mean(axis=1) >= 0.5
    is_whole = (lines == np.rint(lines)).all(axis=1)
    if lines.shape[1] > 1 and has_fractions.any() and is_whole.sum() >= len(lines) / 2:
        return int(has_fractions.argmax())
    if 3 <= len(lines) <= _MOST_LINES:
        if _is_percentage(lines[-1], lines[:-1]):
            return len(lines) - 1
        # The first level, or each one, may have its percentage beside it.
        each = len(lines) % 2 == 0 and all(_is_percentage(line, lines[::2]) for line in lines[1::2])
        if each or (len(lines) == 3 and _is_percentage(lines[1], lines[::2])):
            return 1
    return None


def line_of_percentages(table: Table, name: str) -> str:
    """A labelled row or column that its label, its fractions or its arithmetic gives away."""
    if table.ndim != 2:
        return ""
    for axis in (1, 0):
        labels, lines = table._labels[axis], table._values.T if axis else table._values
        if labels and (position := _derived(lines, labels)) is not None:
            return (
                f"the {line_name(table, axis, position)} of {name} looks like a percentage or "
                "another figure that is not a count, but is read as counts. Drop it first"
            )
    return ""


def _adds_up_to(values: Floats, whole: int) -> str:
    """The parts of the table that each add up to `whole`, within the rounding of their cells."""
    is_rounded = bool((values != np.rint(values)).any())
    parts = {"cells": None} if values.ndim != 2 else {"rows": 1, "columns": 0, "cells": None}
    for part, axis in parts.items():
        sums = values.sum(axis=axis)
        terms = values.size // np.size(sums)
        slack = min(terms, 10) * (0.051 if whole == 100 else 0.0051) * is_rounded
        if terms > 1 and (np.abs(sums - whole) <= slack).all():
            return part
    return ""


def table_of_percentages(table: Table, name: str) -> str:
    """Whole counts may well add up to 100, so this needs a fraction or a label as well."""
    values = table._values
    has_fractions = bool((values != np.rint(values)).any())
    titles = named_as_shares(table._names or ())
    if has_fractions or titles:
        for whole in (100, 1):
            if part := _adds_up_to(values, whole):
                kind = "percentages" if whole == 100 else "proportions"
                return f"the {part} of {name} add up to {whole}, as {kind} do. {_NEEDS_COUNTS}"
    for labels in filter(None, table._labels):
        if len(named_as_shares(labels)) == len(labels) and values.max() <= 100:
            return f"the labels of {name} say that it holds percentages. {_NEEDS_COUNTS}"
    return ""


def whole_percentages(table: Table, name: str) -> str:
    """For a frame that held floats: 45.0 and 55.0 were worked out, where counts would be 45."""
    if (part := _adds_up_to(table._values, 100)) in ("rows", "columns"):
        return f"the {part} of {name} add up to 100, as percentages do. {_NEEDS_COUNTS}"
    return ""
