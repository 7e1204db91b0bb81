"""Telling that a table still holds its totals, by their arithmetic together with their labels."""

import math
import re
from functools import lru_cache
from itertools import pairwise

import numpy as np

from rcompat._adapters.labels import Labels
from rcompat._arguments import shown
from rcompat._input.doubts import vocabulary as known
from rcompat._input.doubts.vocabulary import words_of
from rcompat._numerics.arrays import Floats
from rcompat._tables import Table, kind_of, labels_of, values_of
from rcompat._warnings import InputWarning, warn

_LINES = ("row", "column", "stratum")
# A line under any other name is a total if counts would add up so by chance once in this many
# tables, or less often. Between other lines, where totals seldom stand, it must be rarer still.
_ODDS_AT_AN_END, _ODDS_WITHIN = 50, 200


def line_name(table: Table, axis: int, position: int) -> str:
    line = _LINES[min(axis, 2)] if table.ndim > 1 else "entry"
    if labels := labels_of(table)[axis]:
        return f"{line} {shown(labels[position])}"
    return f"last {line}"


def marked(labels: Labels, vocabulary: known.Vocabulary) -> list[int]:
    """The positions of the labels that have one of these words, unless every label has."""
    found = [i for i, label in enumerate(labels) if vocabulary.found_in(words_of(label))]
    return found if len(found) < len(labels) else []


@lru_cache(maxsize=256)
def named_as_totals(labels: Labels) -> tuple[int, ...]:
    """The positions of the labels that may name a total."""
    wholes = [i for i, label in enumerate(labels) if words_of(label) in known.WHOLES]
    # N is also short for no, north and so on, beside other single letters.
    is_letters = all(len(label or "") == 1 for label in labels)
    # Beside controls, patients are a level.
    has_controls = any(words_of(label) in known.CONTROLS for label in labels) and len(labels) == 2
    if has_controls or (is_letters and not {"x", "k", "r"} & set(labels)):
        wholes = []
    alls = [i for i, label in enumerate(labels) if words_of(label)[:1] in (("all",), ("overall",))]
    return tuple(sorted({*marked(labels, known.TOTALS), *wholes, *alls}))


def is_series(labels: Labels) -> bool:
    """Whether labels only count their lines off, as a, b, c or "week 1", "week 2" do."""
    texts = [label or "" for label in labels]
    stems = {re.sub(r"[\W\d_]+", "", text) for text in texts}
    if len(stems) == 1 and all(any(map(str.isdigit, text)) for text in texts):
        return True
    if len({text[:-1] for text in texts}) > 1 or not all(texts):
        return False
    return all(after - before == 1 for before, after in pairwise(sorted(ord(t[-1]) for t in texts)))


def _lines(table: Table, axis: int) -> Floats:
    """The cells with a row for each level of the dimension, without those where totals meet.

    A long file often lacks the grand total.
    """
    values = values_of(table)
    for other, labels in enumerate(labels_of(table)):
        if other != axis and labels and len(labels) > 2 and (corners := named_as_totals(labels)):
            values = np.delete(values, corners, other) if len(corners) < len(labels) else values
    return np.moveaxis(values, axis, 0).reshape(table.shape[axis], -1).astype(np.float64)


def _odds_against(total: Floats, lines: Floats) -> float:
    """About one in how many tables has this sum by chance. Round numbers add up more easily."""
    if (lines != np.rint(lines)).any():
        return math.inf
    unit = int(np.gcd.reduce(lines.astype(np.int64), axis=None))
    return math.prod((total[:50] / unit + 1).tolist())


def _first_line_has_sum(table: Table, axis: int) -> bool:
    """One line across the dimension rules out nearly every table, and quickly."""
    first = values_of(table)[(0,) * axis + (slice(None),) + (0,) * (table.ndim - axis - 1)]
    return math.isclose(2 * first.max(), first.sum())


def _sums(table: Table, axis: int, labels: Labels) -> list[tuple[int, bool]]:
    """The totals along one dimension, each with whether its label says so too."""
    named = named_as_totals(labels)
    if not table.size or (len(labels) < 3 and not named):
        return []
    has_names = any(named_as_totals(entry) for entry in labels_of(table) if entry)
    if not (has_names or _first_line_has_sum(table, axis)):
        return []
    lines = _lines(table, axis)
    with np.errstate(all="ignore"):
        whole = lines.sum(axis=0)
        is_half = (np.abs(2 * lines - whole) <= 1e-9 * whole).all(axis=1) & whole.any()
    found = []
    for position in np.flatnonzero(is_half).tolist():
        at_end = position == len(labels) - 1 or (position == 0 and table.ndim > 1)
        # People leave a last row of totals with no label. In a counted table, that is R's NA.
        is_bare = at_end and labels[position] is None and kind_of(table) != "table"
        if position in named or (is_bare and len(labels) > 2):
            found.append((position, True))
        elif np.count_nonzero(lines.any(axis=1)) > 2 and not is_series(labels):
            odds = _odds_against(lines[position], lines)
            if odds >= (_ODDS_AT_AN_END if at_end else _ODDS_WITHIN):
                found.append((position, False))
    return found


def _ends_in_sum(table: Table, axis: int) -> bool:
    if table.shape[axis] < 3 or not _first_line_has_sum(table, axis):
        return False
    lines = _lines(table, axis)
    is_sum = np.allclose(lines[-1], lines[:-1].sum(axis=0), rtol=1e-9, atol=0)
    return bool(is_sum and np.count_nonzero(lines.any(axis=1)) > 2)


def _bare_totals(table: Table) -> list[tuple[int, int]]:
    """Totals on both sides are no coincidence, so they need no labels to give them away."""
    if table.size < 9 or table.ndim < 2 or not (_ends_in_sum(table, 0) and _ends_in_sum(table, 1)):
        return []
    return [(axis, table.shape[axis] - 1) for axis in (0, 1)]


def totals_found(table: Table, name: str, *, named_only: bool = True) -> str:
    """A sentence on the lines that are the sum of the others, or "".

    Sorting moves a total away from the end, so every position is looked at.
    """
    places = [
        (axis, position)
        for axis, labels in enumerate(labels_of(table))
        if labels
        for position, is_named in _sums(table, axis, labels)
        if is_named or not named_only
    ]
    if not named_only and len(places) < 2:
        places = _bare_totals(table) or places
    if not places:
        return ""
    found = [line_name(table, *place) for place in places]
    verb = "is the sum" if len(found) == 1 else "are the sums"
    return f"{name} still has its totals: the {' and the '.join(found)} {verb} of the others."


def _denominator(table: Table, axis: int, labels: Labels) -> int | None:
    """A line that is labelled as a total and exceeds the others, though it is not their sum."""
    if not (named := named_as_totals(labels)) or len(labels) < 2:
        return None
    others = [label for position, label in enumerate(labels) if position not in named]
    if any(known.DEGREES.found_in(words_of(label)) for label in others):
        return None
    lines = _lines(table, axis)
    plain = marked(labels, known.TOTALS)
    for position in named:
        # Both labels may name totals, as the sum and the count of a yes-or-no column do.
        rest = np.delete(lines, named if others else position, axis=0)
        is_clear = position in plain or len(labels) == 2
        # A subtotal exceeds only the lines that it adds up.
        above = lines[max(position - 2, 0) : position]
        is_subtotal = (
            position in plain and len(above) == 2 and (lines[position] >= above.sum(0)).all()
        )
        if is_subtotal or (lines[position] >= (rest if is_clear else rest.sum(axis=0))).all():
            return position
    return None


def _running_total(table: Table, axis: int, labels: Labels) -> int | None:
    """A line under any name that is the sum of those before it, with percentages after it."""
    if table.ndim != 2 or not 3 < len(labels) <= 20 or table.shape[1 - axis] < 2:
        return None
    lines = values_of(table).T if axis else values_of(table)
    for position in np.flatnonzero((lines.cumsum(axis=0) == 2 * lines).all(axis=1)).tolist():
        is_sum = np.count_nonzero(lines[:position].any(axis=1)) > 1 and not is_series(labels)
        if is_sum and _odds_against(lines[position], lines[: position + 1]) >= _ODDS_WITHIN:
            return int(position)
    return None


def totals_as_counts(table: Table, name: str) -> str:
    if found := totals_found(table, name, named_only=False):
        return f"{found} As in R, totals are treated as more counts; drop them first"
    for axis, labels in enumerate(labels_of(table)):
        if not (labels and table.size):
            continue
        position = _denominator(table, axis, labels)
        position = _running_total(table, axis, labels) if position is None else position
        if position is not None:
            fix = "drop it first"
            if len(labels) == 2:
                fix = f"subtract {shown(labels[1 - position])} from it first"
            return (
                f"the {line_name(table, axis, position)} of {name} looks like a total, but as in R "
                f"it is counted as a level of its own. If it includes the others, {fix}"
            )
    return ""


def warn_of_totals(table: Table, name: str) -> None:
    if doubt := totals_as_counts(table, name):
        warn(InputWarning, doubt)
