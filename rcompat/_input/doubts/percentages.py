"""Percentages, rates and other figures that were worked out from counts, and stand among them."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from rcompat._adapters.labels import Labels
from rcompat._input.doubts import vocabulary as known
from rcompat._input.doubts.totals import line_name
from rcompat._input.doubts.vocabulary import words_of
from rcompat._numerics.arrays import Floats
from rcompat._tables import Table, labels_of, titles_of, values_of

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


def _doubt_of_line(table: Table, name: str, find: Callable[[Floats, Labels], int | None]) -> str:
    for axis in (1, 0) if table.ndim == 2 else ():
        labels, lines = labels_of(table)[axis], values_of(table).T if axis else values_of(table)
        if labels and (position := find(lines, labels)) is not None:
            return (
                f"the {line_name(table, axis, position)} of {name} looks like a percentage or "
                "another figure that is not a count, but is read as counts. Drop it first"
            )
    return ""


def _by_label_or_fractions(lines: Floats, labels: Labels) -> int | None:
    named = named_as_shares(labels)
    if 0 < len(named) < len(labels):
        return named[0]
    if lines.shape[1] < 2 or not (fractions := lines % 1).any():
        return None
    # Halves are left alone, since people add 0.5 to a count.
    is_figure = (fractions % 0.5 != 0).mean(axis=1) >= 0.5
    is_among_counts = is_figure.any() and fractions.any(axis=1).mean() <= 0.5
    return int(is_figure.argmax()) if is_among_counts else None


def line_of_figures(table: Table, name: str) -> str:
    """A row or a column that its label, or its fractions among whole counts, give away."""
    return _doubt_of_line(table, name, _by_label_or_fractions)


def _is_percentage(line: Floats, others: Floats) -> bool:
    """Whether a line is, to the nearest whole number, the share that another line has."""
    if line.max() > 100 or np.count_nonzero(line) < 2 or line.min() == line.max():
        return False
    sizes = others.sum(axis=1, keepdims=True)
    with np.errstate(all="ignore"):
        shares = [others / others.sum(axis=0)]
        if len(others) == 2 and (others[0] <= others[1]).all():
            shares.append(others[:1] / others[1])
        # If the lines have 100 subjects each, their counts are their own percentages.
        if (sizes != 100).any():
            shares += [others / sizes, others.sum(axis=0, keepdims=True) / sizes.sum()]
    return bool((np.abs(100 * np.vstack(shares) - line) <= 0.5).all(axis=1).any())


def _by_arithmetic(lines: Floats, labels: Labels) -> int | None:
    if not 3 <= len(lines) <= _MOST_LINES:
        return None
    if _is_percentage(lines[-1], lines[:-1]):
        return len(lines) - 1
    if len(lines) == 3 and _is_percentage(lines[0], lines[1:]):
        return 0
    # The first level, or each one, may have its percentage beside it.
    beside = lines[1::2] if len(lines) == 3 or len(lines) % 2 == 0 else ()
    return 1 if len(beside) and all(_is_percentage(line, lines[::2]) for line in beside) else None


def line_of_percentages(table: Table, name: str) -> str:
    """A row or a column under any name that holds the percentages of another."""
    return _doubt_of_line(table, name, _by_arithmetic)


def _adds_up_to(values: Floats, whole: int) -> str:
    """The parts of the table that each add up to `whole`, within the rounding of their cells."""
    is_rounded = bool((values != np.rint(values)).any())
    rounding = 0.051 if whole == 100 else 0.0051
    if not is_rounded:
        rounding = 0
    parts = {"cells": None} if values.ndim != 2 else {"rows": 1, "columns": 0, "cells": None}
    for part, axis in parts.items():
        sums = values.sum(axis=axis)
        terms = values.size // np.size(sums)
        slack = min(terms, 10) * rounding
        if terms > 1 and (np.abs(sums - whole) <= slack).all():
            return part
    return ""


def table_of_percentages(table: Table, name: str) -> str:
    """Whole counts may well add up to 100, so this needs a fraction or a label as well."""
    values = values_of(table)
    has_fractions = bool((values != np.rint(values)).any())
    titles = named_as_shares(titles_of(table))
    if has_fractions or titles:
        for whole in (100, 1):
            if part := _adds_up_to(values, whole):
                kind = "percentages" if whole == 100 else "proportions"
                return f"the {part} of {name} add up to {whole}, as {kind} do. {_NEEDS_COUNTS}"
    for labels in filter(None, labels_of(table)):
        if len(named_as_shares(labels)) == len(labels) and values.max() <= 100:
            return f"the labels of {name} say that it holds percentages. {_NEEDS_COUNTS}"
    return ""


def whole_percentages(table: Table, name: str) -> str:
    """For a frame that held floats: 45.0 and 55.0 were worked out, where counts would be 45."""
    if (part := _adds_up_to(values_of(table), 100)) in ("rows", "columns"):
        return f"the {part} of {name} add up to 100, as percentages do. {_NEEDS_COUNTS}"
    return ""
