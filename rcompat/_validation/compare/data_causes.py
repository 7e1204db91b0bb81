"""Saying how the data of two calls differ, and the likely cause where the pattern shows it."""

import math
from collections.abc import Iterator

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._validation.answers.counts import Counts, figure
from rcompat._validation.answers.samples import Sample, Samples, fingerprint
from rcompat._validation.answers.statistic import Data
from rcompat._validation.compare.likeness import is_same_sample, plain_labels

_MOST_NAMED = 4
_AXES = "row", "column", "stratum"
_PLURALS = "rows", "columns", "strata"
_ORDINALS = "first", "second", "third"


def _listed(texts: list[str]) -> str:
    more = [f"{len(texts) - _MOST_NAMED} more"] if len(texts) > _MOST_NAMED else []
    *others, last = texts[:_MOST_NAMED] + more
    return f"{', '.join(others)} and {last}" if others else last


def _quoted(labels: list[str]) -> str:
    return _listed([f'"{label[:40]}"' for label in labels])


def _title(counts: Counts, axis: int) -> str:
    named = counts.titles[axis] if counts.titles else ""
    return named or ("the table" if len(counts.shape) == 1 else f"the {_PLURALS[min(axis, 2)]}")


def _line(counts: Counts, axis: int, index: int) -> str:
    word = "level" if len(counts.shape) == 1 else _AXES[min(axis, 2)]
    labels = counts.labels[axis]
    return f"the {word} {_quoted([labels[index]])}" if labels else f"{word} {index + 1}"


def _transposed(counts: Counts) -> Counts:
    labels, titles = counts.labels, counts.titles
    swapped = (labels[1], labels[0], *labels[2:]), (*titles[1::-1], *titles[2:])
    return Counts.of(counts.array().swapaxes(0, 1), *swapped)


def _is_turned(r: Counts, python: Counts) -> bool:
    """Whether Python has R's rows as its columns, to judge by labels or else by shape."""
    if len(r.shape) < 2:
        return False
    rows, columns = (
        [
            {*plain_labels(counts, axis), *counts.titles[axis : axis + 1]} - {""}
            for counts in (r, python)
        ]
        for axis in (0, 1)
    )
    upright = len(rows[0] & rows[1]) + len(columns[0] & columns[1])
    turned = len(rows[0] & columns[1]) + len(columns[0] & rows[1])
    if upright or turned:
        return turned > upright
    return r.shape[:2] != python.shape[:2] and r.shape[:2] == python.shape[1::-1]


def _slices(array: Floats, axis: int) -> list[tuple[float, ...]]:
    return list(map(tuple, np.moveaxis(array, axis, 0).reshape(array.shape[axis], -1).tolist()))


def _is_filled_by_row(r: Counts, python: Counts) -> bool:
    """Whether one table, read by row, has the cells of the other read by column."""
    by_column = [tuple(counts.array().ravel(order="F").tolist()) for counts in (r, python)]
    is_table = r.shape == python.shape and len(r.shape) > 1
    return is_table and (by_column[0] == python.cells or by_column[1] == r.cells)


def _reordered(r: Counts, python: Counts) -> Iterator[str]:
    """The axes whose levels are in another order, if that is all the difference."""
    # What each level holds, whatever the order of the other axes.
    contents = [
        [[sorted(line) for line in _slices(counts.array(), axis)] for counts in (r, python)]
        for axis in range(len(r.shape))
    ]
    if any(sorted(first) != sorted(second) for first, second in contents):
        return
    moved = [axis for axis, (first, second) in enumerate(contents) if first != second]
    for axis in moved or [0]:
        orders = ""
        if r.labels[axis] and python.labels[axis]:
            orders = f": R has {_quoted(r.levels(axis))}, and Python {_quoted(python.levels(axis))}"
        yield f"The levels of {_title(r, axis)} are in another order{orders}."


def _has_totals(counts: Counts, axis: int) -> bool:
    *parts, last = np.moveaxis(counts.array(), axis, 0)
    return len(parts) > 1 and bool(np.array_equal(sum(parts), last))


def _levels(r: Counts, python: Counts) -> Iterator[str]:
    """The levels that one side lacks."""
    for axis in range(len(r.shape)):
        labels = [plain_labels(counts, axis) for counts in (r, python)]
        by_label = bool(set(labels[0]) & set(labels[1]))
        for side, counts, other in ((0, r, python), (1, python, r)):
            name = ("R", "Python")[side]
            if by_label:
                own = [i for i, label in enumerate(labels[side]) if label not in labels[1 - side]]
            else:
                others = _slices(other.array(), axis)
                own = [i for i, x in enumerate(_slices(counts.array(), axis)) if x not in others]
            surplus = counts.shape[axis] - other.shape[axis]
            if surplus == 1 and _has_totals(counts, axis):
                yield f"The last of {_title(counts, axis)} in {name} is the total of the others."
            elif own and by_label and (surplus > 0 or r.total != python.total):
                levels = _quoted([counts.levels(axis)[i] for i in own])
                words = ("level", "is") if len(own) == 1 else ("levels", "are")
                yield f"The {words[0]} {levels} of {_title(r, axis)} {words[1]} only in {name}."
            elif surplus > 0 and len(own) == surplus:
                lines = _listed([_line(counts, axis, i) for i in own])
                yield f"A level is missing: {lines} is only in {name}."
            elif surplus > 0:
                sizes = f"R has {r.shape[axis]} levels of {_title(r, axis)}"
                yield f"{sizes}, and Python {python.shape[axis]}."


def _cells(r: Counts, python: Counts) -> Iterator[str]:
    """The cells that differ, and the level that has all the subjects that one side has gained."""
    first, second = r.array(), python.array()
    places = np.argwhere(~np.isclose(first, second, rtol=1e-9, atol=0, equal_nan=True))
    if not len(places):
        return
    texts = [
        f"[{', '.join(r.levels(axis)[i] for axis, i in enumerate(place))}] is "
        f"{figure(first[tuple(place)])} in R and {figure(second[tuple(place)])} in Python"
        for place in places[:_MOST_NAMED]
    ]
    if len(places) > _MOST_NAMED:
        texts.append(f"{len(places) - _MOST_NAMED} more cells differ")
    yield f"{'; '.join(texts)}."
    if (second >= first).all():
        for axis in range(first.ndim):
            if len(set(places[:, axis])) == 1 and first.ndim > 1:
                line = _line(r, axis, places[0, axis])
                yield (
                    f"Python's gain is all in {line}, as when gaps are taken for a value or a "
                    "total is too large."
                )
                break
    elif r.total == python.total:
        yield "The total is the same, so some subjects are at another level."


def _of_counts(r: Counts, python: Counts) -> Iterator[str]:
    if not math.isclose(r.total, python.total, rel_tol=1e-9):
        yield f"R has {figure(r.total)} subjects and Python {figure(python.total)}."
    if r.is_withheld or python.is_withheld or len(r.shape) != len(python.shape):
        sizes = ["×".join(map(str, counts.shape)) for counts in (r, python)]
        yield "R's table is {} and Python's {}, with other counts.".format(*sizes)
        return
    is_turned = _is_turned(r, python)
    if len(r.shape) > 1 and _transposed(python)[:2] == r[:2]:
        yield "Python's table is R's with rows and columns swapped."
        if not is_turned:
            yield "It may have been filled by row, where R's matrix() fills by column."
        return
    if _is_filled_by_row(r, python):
        yield "One table was filled by row, and the other by column, as R's matrix() does."
        return
    if is_turned:
        python = _transposed(python)
        yield "Python has rows and columns swapped."
    if r.shape == python.shape and (reordered := list(_reordered(r, python))):
        yield from reordered
        return
    yield from _levels(r, python)
    if r.shape == python.shape:
        yield from _cells(r, python)


def _of_sample(r: Sample, python: Sample, name: str) -> Iterator[str]:
    if not math.isclose(r.n, python.n):
        yield f"In {name}, R has {figure(r.n)} values and Python {figure(python.n)}."
        if r.gaps and python.n == r.n + r.gaps:
            yield "R has left out as many gaps, and Python has values there."
    elif not is_same_sample(r._replace(link=0.0), python._replace(link=0.0)):
        yield (
            f"In {name}, R has a mean of {r.mean:.7g} and a spread of {r.spread:.7g}, and Python "
            f"{python.mean:.7g} and {python.spread:.7g}."
        )


def _of_groups(r: tuple[Sample, ...], python: tuple[Sample, ...]) -> Iterator[str]:
    if len(r) != len(python):
        sizes = [", ".join(figure(x.n) for x in side) for side in (r, python)]
        yield f"R has {len(r)} groups, of {sizes[0]}, and Python {len(python)}, of {sizes[1]}."
        return
    if sorted(map(fingerprint, r)) == sorted(map(fingerprint, python)) and len(r) > 1:
        yield "The groups are in another order."
        return
    names = [
        f"the group {_quoted([x.label])}" if x.label and len(r) > 1 else x.label or "the sample"
        for x in r
    ]
    if len(r) == 2 and not r[0].label:
        names = [f"the {word} group" for word in _ORDINALS[:2]]
    found = [text for pair in zip(r, python, names, strict=True) for text in _of_sample(*pair)]
    yield from found[:_MOST_NAMED] or ["The values are the same, but are matched with other rows."]


def _of_model(r: tuple[Sample, ...], python: tuple[Sample, ...]) -> Iterator[str]:
    if not math.isclose(r[0].n, python[0].n):
        yield f"R has {figure(r[0].n)} observations and Python {figure(python[0].n)}."
        if r[0].gaps:
            yield f"R has left out {figure(r[0].gaps)} rows with gaps."
        return
    if not is_same_sample(r[0], python[0]):
        if is_same_sample(r[0], python[0]._replace(mean=1 - python[0].mean)):
            yield f"Python takes the other level of the response, {r[0].label}, for the event."
        else:
            yield from _of_sample(r[0], python[0], f"the response, {r[0].label}")
        return
    own = [
        [x for x in side[1:] if not any(is_same_sample(x, y) for y in other[1:])]
        for side, other in ((r, python), (python, r))
    ]
    for name, columns in zip(("R", "Python"), own, strict=True):
        if columns:
            yield f"Only {name}'s model has the columns {_quoted([x.label for x in columns])}."
    if any(x.label == "(Intercept)" for x in own[0]):
        yield "Python's model has no intercept. Without a formula, add_constant supplies one."
    elif len(own[0]) == len(own[1]) > 0:
        yield "A factor may have another reference level, or a column other values."


def difference(kind: str, r: Data, python: Data) -> str:
    if isinstance(r, Counts) and isinstance(python, Counts):
        sentences = _of_counts(r, python)
    else:
        assert isinstance(r, Samples)
        assert isinstance(python, Samples)
        if kind in ("model", "limits"):
            sentences = _of_model(r.groups, python.groups)
        elif kind == "adjustment":
            first, second = (figure(side.groups[0].n) for side in (r, python))
            sizes = f"R adjusts {first} p-values and Python {second}"
            return f"{sizes}, and they are not the same. Mend the tests that give them first."
        elif len(r.groups) == len(python.groups):
            sentences = _of_groups(r.groups, python.groups)
        else:
            sentences = _of_groups(r.tested, python.tested)
    return " ".join(sentences) or "The two calls were given other data."
