"""A vector of observations as R's factor: levels in R's order, and a code for each row."""

import numbers
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.collation import level_order
from rcompat._adapters.labels import Labels, as_label
from rcompat._adapters.vectors import Encoded, encode

# pandas allows no missing category, so this one stands for R's NA as a level.
NA_CATEGORY = "<NA>"


@dataclass(frozen=True)
class Factor:
    """`codes` index `levels`, with -1 for a missing value. Declared levels may be unused.

    `numeric` says that the levels stand for a plain vector's numbers or flags, and not for text.
    """

    codes: NDArray[np.intp]
    levels: Labels
    declared: bool
    numeric: bool = False

    @property
    def has_missing(self) -> bool:
        return bool(self.codes.min(initial=0) < 0)

    def with_levels(self, levels: Iterable[str | None], *, count_missing: bool = False) -> "Factor":
        """The same rows under other levels; a row whose level has gone becomes missing.

        With `count_missing`, the rows that were missing before go to the level None.
        """
        place = {label: code for code, label in enumerate(dict.fromkeys(levels))}
        if tuple(place) == self.levels and not count_missing:
            return self
        moves = [place.get(label, -1) for label in self.levels]
        moves.append(place.get(None, -1) if count_missing else -1)
        return replace(self, codes=np.array(moves, dtype=np.intp)[self.codes], levels=tuple(place))

    def without(self, excluded: Iterable[str | None]) -> "Factor":
        gone = set(excluded)
        return self.with_levels(label for label in self.levels if label not in gone)

    def with_missing_level(self) -> "Factor":
        """R's addNA()."""
        return self.with_levels((*self.levels, None), count_missing=True)

    def without_unused(self) -> "Factor":
        """R's droplevels()."""
        uses = np.bincount(self.codes + 1, minlength=len(self.levels) + 1)[1:]
        return self.without(self.levels[code] for code in np.flatnonzero(uses == 0))


def are_numeric(values: Iterable[object]) -> bool:
    return all(issubclass(kind, numbers.Real | np.bool_) for kind in set(map(type, values)))


def as_one_kind(values: Sequence[Any]) -> Sequence[Any]:
    """As in R's c(TRUE, 0), flags among numbers are numbers."""
    kinds = set(map(type, values))
    if kinds <= {bool, np.bool_} or not kinds & {bool, np.bool_} or not are_numeric(values):
        return values
    return [int(value) if isinstance(value, bool | np.bool_) else value for value in values]


def _labels(encoded: Encoded) -> list[str | None]:
    if encoded.declared:
        return [None if label == NA_CATEGORY else label for label in map(as_label, encoded.values)]
    return list(map(as_label, as_one_kind(encoded.values)))


def as_factor(encoded: Encoded) -> Factor:
    """Values that have one label, such as 1 and "1", become one level."""
    labels = _labels(encoded)
    numeric = not encoded.declared and are_numeric(encoded.values)
    unsorted = Factor(encoded.codes, tuple(labels), encoded.declared, numeric)
    order = range(len(labels)) if encoded.declared else level_order(encoded.values, labels)
    return unsorted.with_levels(labels[code] for code in order)


def read_factor(data: object, name: str) -> Factor:
    """R's as.factor(): a Categorical or an Enum keeps its own levels."""
    return as_factor(encode(data, name))
