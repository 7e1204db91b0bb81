"""Pairing an argument with an axis: probabilities, scores, weights, totals, or a second axis.

R pairs them by position, and so does rcompat. Every function that takes such an argument calls
`pair_with_axis`, which warns if the labels say otherwise or if the axis's order is an accident.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from rcompat._adapters.kinds import adapt, has_labels
from rcompat._adapters.labels import Labels, as_label
from rcompat._arguments import shown
from rcompat._input.doubts import ordering
from rcompat._input.doubts.orientation import distinct_parts, negative_first
from rcompat._input.doubts.totals import named_as_totals
from rcompat._input.doubts.vocabulary import Words, words_of
from rcompat._tables import Table, labels_of
from rcompat._warnings import InputWarning, warn

_LINES = ("rows", "columns")
_ITS_COLUMNS = "its columns"
_SET_THE_ORDER = "To set the order, count with table(factor(v, levels=[...]))"


class Axis(NamedTuple):
    """The levels along which values lie. `data` is the argument as given, if it is a vector."""

    name: str
    labels: Labels
    data: Any = None

    @property
    def is_numbering(self) -> bool:
        """Whether the labels are only pandas' own numbering of a Series."""
        return _is_series(self.data) and type(self.data.index).__name__ == "RangeIndex"


def _is_series(data: Any) -> bool:
    return hasattr(data, "iloc") and data.ndim == 1


def vector_axis(data: Any, name: str) -> Axis:
    """The axis of a vector, of a table's rows, or of the columns of a table with one row."""
    if not has_labels(data):
        return Axis(name, ())
    if _is_series(data):
        return Axis(name, tuple(map(as_label, data.index)), data)
    axes = adapt(data, name).labels
    labels = next((labels or () for labels in axes if labels is None or len(labels) > 1), ())
    return Axis(name, labels, data)


def table_axis(table: Table, axis: int, name: str) -> Axis:
    """The rows, or for `axis` 1 the columns."""
    return Axis(f"the {_LINES[axis]} of {name}", labels_of(table)[axis] or ())


def _is_short_for(first: Words, second: Words) -> bool:
    short, long = sorted(("".join(first), "".join(second)), key=len)
    return short == long or (short.isalpha() and long.startswith(short))


@lru_cache(maxsize=256)
def _contradict(first: Labels, second: Labels) -> bool:
    """Whether two axes share a level, and yet have different levels at some position."""
    polarities = {negative_first(first), negative_first(second)}
    if polarities == {True, False}:
        return True
    for ours, theirs in (
        (list(map(words_of, first)), list(map(words_of, second))),
        (distinct_parts(first), distinct_parts(second)),
    ):
        unlike = [(a, b) for a, b in zip(ours, theirs, strict=False) if a != b]
        # A total is no level, and has a warning of its own.
        shared = set(ours) & set(theirs) - {ours[place] for place in named_as_totals(first)}
        if any(a in shared for a, _ in unlike):
            return True
        # Beside "exposed", both "unexposed" and "not exposed" are the negative level.
        are_synonyms = len(first) == 2 and None not in polarities
        if shared - {()} and not are_synonyms and not all(_is_short_for(*pair) for pair in unlike):
            return True
    # Labels that differ only in case or punctuation, as genotypes do, have the same words.
    return any(a != b and a in second for a, b in zip(first, second, strict=False))


def _disagree(axis: Axis, other: Axis) -> bool:
    if axis.labels == other.labels:
        return False
    if _is_series(axis.data) and _is_series(other.data):
        return True
    if axis.is_numbering or other.is_numbering:
        return set(axis.labels) == set(other.labels)
    return _contradict(axis.labels, other.labels)


def _rise_unevenly(values: Sequence[float]) -> bool:
    """Scores in equal steps give the same test in either direction."""
    steps = {round(after - before, 9) for before, after in pairwise(values)}
    return len(steps) > 1 and min(steps) > 0


def _accident(axis: Axis, values: Sequence[float], is_default: bool) -> str:
    """Why `values`, which have no labels, were hardly written for the order that the axis has."""
    if len(set(values)) < 2 or len(values) != len(axis.labels) or axis.is_numbering:
        return ""
    by_counting = ordering.left_by_counting(axis.data, axis.name, axis.labels, values)
    ranks = ordering.ranks_of(axis.labels)
    # The default scores of two levels give one test in either order.
    if is_default and len(values) < 3:
        return ""
    if ranks is None or len(ranks) < 3:
        return by_counting
    as_text = f"the labels of {axis.name} are sorted as text, and not in the order of their meaning"
    is_text = ordering.is_sorted_as_text(axis.labels)
    if ordering.is_monotone(ranks):
        if is_default or ranks[0] <= ranks[-1]:
            return ""
        # "10 mg", "5 mg" and "placebo" fall, so rising doses were written for the other order.
        return by_counting or (as_text if is_text and _rise_unevenly(values) else "")
    in_natural_order = [value for _, value in sorted(zip(ranks, values, strict=True))]
    if len(set(values)) > 2 and ordering.is_monotone(in_natural_order):
        return ""
    is_counted = _is_series(axis.data) and axis.data.name == "count"
    if not by_counting and is_text:
        return as_text
    if not by_counting and (is_default or is_counted):
        return f"the labels of {axis.name} are not in the order of their meaning"
    return by_counting


def pair_with_axis(
    axis: Axis, other: Axis, values: Sequence[float] = (), *, is_default: bool = False
) -> bool:
    """Warn if pairing `other` with `axis` by position is probably not meant, and tell whether so.

    `values` are those of `other`, for a caller that doubts an accidental order too. `is_default`
    says that the user gave none, and that they only number the levels.
    """
    if not axis.labels:
        return False
    if other.labels and _disagree(axis, other):
        fix = "Put them in one order first"
        if set(distinct_parts(axis.labels)) != set(distinct_parts(other.labels)):
            fix = "Give both the same levels in one order, as factor(v, levels=[...]) does"
        elif other.name == _ITS_COLUMNS:
            fix = "Put the columns in the order of the rows"
        warn(
            InputWarning,
            f"the labels of {axis.name}, {shown(axis.labels)}, and of {other.name}, "
            f"{shown(other.labels)}, differ; their values are paired by position, as in R. {fix}",
        )
        return True
    is_unlabelled = not other.labels or other.is_numbering
    if is_unlabelled and (cause := _accident(axis, values, is_default)):
        use = "follow that order" if is_default else "is paired with them by position"
        warn(
            InputWarning,
            f"{cause}: {shown(axis.labels)}. As in R, {other.name} {use}. {_SET_THE_ORDER}",
        )
        return True
    return False


def pair_vectors(x: object, other: object, name: str, values: Table | None = None) -> bool:
    """Pair a vector argument with the vector `x`. `values` are the numbers read from it."""
    if not has_labels(x) or other is None:
        return False
    numbers = () if values is None else values.tolist()
    return pair_with_axis(vector_axis(x, "x"), vector_axis(other, name), numbers)


def pair_with_steps(axis: Axis, name: str) -> bool:
    """Pair an axis with default scores or weights, which take its levels for equal steps."""
    return pair_with_axis(axis, Axis(name, ()), range(len(axis.labels)), is_default=True)


def pair_axes(table: Table, name: str) -> bool:
    """Pair the columns of a square table with its rows."""
    rows, columns = labels_of(table)
    if rows == columns:
        return False
    return pair_with_axis(table_axis(table, 0, name), Axis(_ITS_COLUMNS, columns or ()))


def warn_of_accidental_reference(table: Table) -> None:
    """The first row is the reference of a ratio, and sorting as text may have put it there."""
    labels = labels_of(table)[0] or ()
    ranks = ordering.ranks_of(labels) if len(labels) > 2 else None
    if not ranks or ordering.is_monotone(ranks) or ranks[0] == min(ranks):
        return
    if ordering.is_sorted_as_text(labels):
        warn(
            InputWarning,
            f"the rows of x are sorted as text, {shown(labels)}, so as in R the reference is "
            f"{shown(labels[0])}. {_SET_THE_ORDER}",
        )
