"""Labelled parts joined by their labels, in the forms for which R has no call."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.collation import level_order
from rcompat._adapters.labels import AxisLabels, Labels, as_label, is_missing
from rcompat._adapters.limits import check_shape
from rcompat._arguments import shown
from rcompat._warnings import InputWarning, warn

# The cells of one row or one stratum, with an entry of labels for each of their dimensions.
Part = tuple[NDArray[Any], AxisLabels]


def _all_levels(given: Mapping[str, Labels | None]) -> Labels | None:
    """The levels of one dimension over all the parts, in the order in which they first appear."""
    labelled = {name: labels for name, labels in given.items() if labels is not None}
    if not labelled:
        return None
    first, levels = next(iter(labelled.items()))
    if set(labelled.values()) == {levels}:
        return levels
    if len(labelled) < len(given):
        bare = next(name for name in given if name not in labelled)
        raise ValueError(f"{bare} has no labels, and those of the others differ: label it too")
    for name, labels in labelled.items():
        if len(set(labels)) < len(labels):
            raise ValueError(f"{name} repeats a label, {shown(labels)}, so it cannot be aligned")
        others = (theirs for other, theirs in labelled.items() if other != name)
        if len(labels) > 1 and all(map(set(labels).isdisjoint, others)):
            other = first if name != first else list(labelled)[1]
            raise ValueError(
                f"{name} has the labels {shown(labels)}, but {other} has {shown(labelled[other])}: "
                "give them the same labels, or none to pair them by position"
            )
    return tuple(dict.fromkeys(label for labels in labelled.values() for label in labels))


def _warn_of_renamed(given: Mapping[str, Labels | None], levels: Labels) -> None:
    """A part may lack a level. If none has them all, one level may go by two names."""
    if all(1 < len(labels or ()) < len(levels) for labels in given.values()):
        name, labels = next(iter(given.items()))
        lacking = next(level for level in levels if level not in (labels or ()))
        warn(
            InputWarning,
            f"{name} lacks the label {shown(lacking)}, and each of the others lacks one too; those "
            "counts are taken as 0. If one level has two names, rename it",
        )


def aligned(parts: Mapping[str, Part], name: str) -> Part:
    """The parts, by their names in messages, along a new first axis. Its labels are left out.

    A level that a part lacks has a count of 0, since `value_counts` and `crosstab` omit those.
    """
    first, (cells, _) = next(iter(parts.items()))
    for other, (values, _) in parts.items():
        if values.ndim != cells.ndim:
            raise ValueError(f"{name} is ragged: {other} and {first} differ in their dimensions")
    given = [{key: part[1][axis] for key, part in parts.items()} for axis in range(cells.ndim)]
    levels = tuple(map(_all_levels, given))
    shape = [len(labels) if labels else n for labels, n in zip(levels, cells.shape, strict=True)]
    check_shape([len(parts), *shape], name)
    joined = np.zeros((len(parts), *shape))
    for index, (other, (values, labels)) in enumerate(parts.items()):
        places = list(map(_places, labels, levels, shape))
        if values.shape != tuple(map(len, places)):
            raise ValueError(
                f"{name} is ragged: {other} has the shape {values.shape}, but {first} has "
                f"{cells.shape}. All must have one shape, or labels"
            )
        joined[index][np.ix_(*places)] = values
    for axis_labels, axis_levels in zip(given, levels, strict=True):
        _warn_of_renamed(axis_labels, axis_levels or ())
    return joined, levels


def _places(labels: Labels | None, levels: Labels | None, extent: int) -> Sequence[int]:
    if labels is None or levels is None or labels == levels:
        return range(extent)
    place = {level: index for index, level in enumerate(levels)}
    return [place[label] for label in labels]


def squared(cells: NDArray[Any], labels: AxisLabels) -> Part:
    """If the columns have the same levels as the rows, they get the same order."""
    if len(labels) != 2:
        return cells, labels
    rows, columns = labels[0] or (), labels[1] or ()
    if not (0 < len(rows) == len(columns) == len(set(rows)) and set(rows) == set(columns)):
        return cells, labels
    return cells[:, list(_places(rows, columns, len(rows)))], (rows, rows)


def crossed(counts: Mapping[Any, Any], name: str, *, sort: bool) -> tuple[NDArray[Any], AxisLabels]:
    """The table of counts whose keys are combinations of levels, as in a Counter of pairs.

    As in `table`, a combination with a missing value is left out.
    """
    if len(set(map(len, counts))) > 1:
        raise ValueError(f"the keys of {name} must all have one level for each dimension")
    keys = [key for key in counts if not any(map(is_missing, key))]
    levels: list[list[Any]] = []
    for column in zip(*keys, strict=True):
        values = list(dict.fromkeys(column))
        order = level_order(values, list(map(as_label, values))) if sort else range(len(values))
        levels.append([values[place] for place in order])
    shape = list(map(len, levels)) or [0]
    check_shape(shape, name)
    cells = np.zeros(shape, dtype=object)
    places = [{value: place for place, value in enumerate(values)} for values in levels]
    for key in keys:
        cells[tuple(place[value] for place, value in zip(places, key, strict=True))] = counts[key]
    return squared(cells, tuple(tuple(map(as_label, values)) for values in levels))
