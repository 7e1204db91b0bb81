"""How alike the data of two calls are: equal, equal but for their order, or near."""

import math
from collections.abc import Hashable
from itertools import zip_longest
from typing import Any

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._validation.answers.counts import Counts
from rcompat._validation.answers.samples import Sample, Samples, fingerprint
from rcompat._validation.answers.statistic import Data

# Summaries of the same data agree to this share of their spread, even from single precision.
_SAME = 1e-7
# The p-values that are adjusted may come from a glm, and be only as near as its numbers are.
_SAME_P_VALUES = 1e-3


def _cells(counts: Counts) -> list[float]:
    """Counts that were worked out in two ways may differ in their last digits."""
    return [x if x.is_integer() else float(f"{x:.9g}") if x == x else -1.0 for x in counts.cells]


def _lines(cells: list[float], width: int) -> tuple[Any, ...]:
    """What is left of a two-way table when neither its order nor its empty lines count."""
    rows = [cells[start : start + width] for start in range(0, len(cells), width)]
    columns = [cells[start::width] for start in range(width)]
    sides = [
        sorted([tuple(sorted(filter(None, line))) for line in lines if any(line)])
        for lines in (rows, columns)
    ]
    return tuple(map(tuple, sorted(sides)))


def key_of(kind: str, data: Data) -> Hashable:
    """Equal for data that are the same in any order of their levels, strata or groups."""
    if isinstance(data, Samples):
        if kind == "adjustment":
            return data.groups[0].n
        return tuple(sorted((round(x.n, 6), *fingerprint(x)) for x in data.tested))
    cells = _cells(data)
    if data.is_withheld:
        return tuple(sorted(data.shape)), *cells[:2]
    if len(data.shape) == 1:
        return tuple(sorted(cells))
    strata = math.prod(data.shape[2:])
    layers = [_lines(cells[k::strata], data.shape[1]) for k in range(strata)]
    return tuple(sorted(filter(any, layers)))


def is_same_sample(first: Sample, second: Sample, slack: float = _SAME) -> bool:
    scale = slack * (first.spread + 1e-2 * abs(first.mean))
    return (
        math.isclose(first.n, second.n, rel_tol=_SAME)
        and math.isclose(first.mean, second.mean, rel_tol=0, abs_tol=scale)
        and math.isclose(first.spread, second.spread, rel_tol=0, abs_tol=scale)
        and math.isclose(first.link, second.link, rel_tol=0, abs_tol=10 * slack)
    )


def _are_same(first: tuple[Sample, ...], second: tuple[Sample, ...]) -> bool:
    return len(first) == len(second) and all(map(is_same_sample, first, second))


def _comparable(first: Samples, second: Samples) -> list[tuple[Sample, ...]]:
    """If only one side has paired its two columns, only that side knows how they are linked."""
    if len(first.groups) == len(second.groups) and len(first.tested) != len(second.tested):
        return [tuple(x._replace(link=0.0) for x in side.groups) for side in (first, second)]
    return [first.tested, second.tested]


def is_identical(kind: str, first: Data, second: Data) -> bool:
    """Whether the data are the same in the same order. Labels do not count."""
    if isinstance(first, Counts) and isinstance(second, Counts):
        return first[:2] == second[:2] or (first.shape, _cells(first)) == (
            second.shape,
            _cells(second),
        )
    assert isinstance(first, Samples)
    assert isinstance(second, Samples)
    if kind == "adjustment":
        (x,), (y,) = first.groups, second.groups
        gaps = abs(x.mean - y.mean), abs(x.spread - y.spread)
        return x.n == y.n and max(gaps) <= _SAME_P_VALUES / max(x.n, 1) * max(1, -x.mean)
    return _are_same(*_comparable(first, second))


def is_equivalent(kind: str, first: Data, second: Data) -> bool:
    """Whether the data are the same, but perhaps for their order."""
    if is_identical(kind, first, second):
        return True
    if isinstance(first, Samples) and isinstance(second, Samples):
        ordered = (tuple(sorted(side.tested, key=fingerprint)) for side in (first, second))
        return kind != "adjustment" and _are_same(*ordered)
    return key_of(kind, first) == key_of(kind, second)


def _gap(
    first: "list[float] | tuple[float, ...]", second: "list[float] | tuple[float, ...]"
) -> float:
    """From 0 for equal lists to 1 for lists with nothing in common."""
    gaps = sum(abs(x - y) for x, y in zip_longest(first, second, fillvalue=0.0))
    share = gaps / (sum(map(abs, first)) + sum(map(abs, second)) or 1)
    return share if share == share else 1.0


def _of_samples(first: Sample, second: Sample) -> float:
    scale = first.spread + second.spread + 0.1 * (abs(first.mean) + abs(second.mean)) or 1.0
    shifts = abs(first.mean - second.mean) + abs(first.spread - second.spread)
    gaps = _gap([first.n], [second.n]), min(1.0, shifts / scale), abs(first.link - second.link) / 2
    return sum(gaps) / 2


def _of_groups(first: tuple[Sample, ...], second: tuple[Sample, ...]) -> float:
    nearest = [min(_of_samples(x, y) for y in second) for x in first]
    nearest += [min(_of_samples(x, y) for x in first) for y in second]
    return sum(nearest) / len(nearest)


def plain_labels(counts: Counts, axis: int) -> list[str]:
    """The labels of an axis as both languages would write them, or none."""
    labels = (label.strip().lower().removesuffix(".0") for label in counts.labels[axis] or ())
    return ["na" if label in ("nan", "<na>") else label for label in labels]


def distance(first: Data, second: Data) -> float:
    """About the share of the data that would have to change."""
    if isinstance(first, Samples) and isinstance(second, Samples):
        return min(_of_groups(first.groups, second.groups), _of_groups(*_comparable(first, second)))
    assert isinstance(first, Counts)
    assert isinstance(second, Counts)
    in_order = _gap(first.cells, second.cells) if first.shape == second.shape else 1.0
    sizes = (sorted(counts.cells, reverse=True) for counts in (first, second))
    gap = min(in_order, 0.02 + _gap(*sizes))
    if first.shape != second.shape:
        shared = len(set(first.cells) & set(second.cells)) / min(
            len(first.cells), len(second.cells)
        )
        gap = min(gap + 0.05, 1.05 - shared)
    names = [
        {
            *counts.titles,
            *(x for axis in range(len(counts.shape)) for x in plain_labels(counts, axis)),
        }
        - {""}
        for counts in (first, second)
    ]
    if all(names):
        gap += 0.2 * (1 - len(names[0] & names[1]) / min(map(len, names)))
    return gap


def distances(firsts: list[Data], seconds: list[Data]) -> Floats:
    return np.array([[distance(first, second) for second in seconds] for first in firsts])
