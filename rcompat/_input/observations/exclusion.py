"""Values given in `exclude` or `levels`, matched with a factor's levels as R matches them."""

from typing import Any, NamedTuple

import numpy as np

from rcompat._adapters.labels import as_label
from rcompat._adapters.vectors import encode
from rcompat._input.observations.levels import Factor, are_numeric, as_one_kind
from rcompat._warnings import InputWarning, warn

_TWINS = {"FALSE": "0", "TRUE": "1", "0": "FALSE", "1": "TRUE"}


def listed(values: Any, name: str) -> list[Any]:
    """One value or a vector of values, as a list. None is R's NULL, which holds nothing."""
    if values is None:
        return []
    if isinstance(values, str | bytes) or np.isscalar(values) or not hasattr(values, "__len__"):
        return [values]
    encoded = encode(list(values) if isinstance(values, set | frozenset) else values, name)
    return [None if code < 0 else encoded.values[code] for code in encoded.codes]


def spellings(value: object) -> list[str | None]:
    """The labels that match a value. Python's 100000 and 100000.0 are one number."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return [as_label(value), str(int(value))]
    if isinstance(value, int | np.integer) and not isinstance(value, bool) and -1e15 < value < 1e15:
        return [as_label(value), as_label(float(value))]
    return [as_label(value)]


class Exclusion(NamedTuple):
    """The labels of the values to exclude, with None for the missing value."""

    labels: set[str | None]
    numeric: bool

    def by_value(self, values: list[Any]) -> set[str | None]:
        """The labels that exclude some of these values, among which 0 does match FALSE."""
        if not (self.numeric and are_numeric(value for value in values if value is not None)):
            return self.labels
        return self.labels | {_TWINS[label] for label in _TWINS if label in self.labels}

    def near_misses(self, factor: Factor) -> list[str]:
        """The levels that equal an excluded value but are written otherwise, as 0 and FALSE are.

        R keeps such a level, which a Python user does not expect, so this warns.
        """
        if not (self.numeric and factor.numeric):
            return []
        missed = [level for level in _TWINS if level in factor.levels and level not in self.labels]
        missed = [level for level in missed if _TWINS[level] in self.labels]
        for level in missed:
            warn(
                InputWarning,
                f"exclude has {_TWINS[level].title()}, which does not remove the level {level}, as "
                f"in R, though it may drop its counts. Write {level.title()} instead",
            )
        return missed


def read_exclude(exclude: object) -> Exclusion:
    values = listed(exclude, "exclude")
    present = as_one_kind([value for value in values if value is not None])
    labels = {label for value in present for label in spellings(value)}
    if len(present) < len(values):
        labels.add(None)
    return Exclusion(labels, are_numeric(present))
