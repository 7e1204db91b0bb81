"""A vector of observations as R's factor: levels in R's order, and a code for each row."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._options import shown
from rcompat._tables.collation import collation_key
from rcompat._tables.labels import Labels, as_label, is_missing


@dataclass(frozen=True)
class Factor:
    """`codes` index `levels`, with -1 for a missing value. Declared levels may be unused."""

    codes: NDArray[np.intp]
    levels: Labels
    declared: bool


def _sorted_levels(values: set[Any]) -> list[Any]:
    if any(isinstance(value, str) for value in values):
        return sorted(values, key=lambda value: collation_key(as_label(value) or ""))
    return sorted(values)


def read_factor(data: Any, name: str) -> Factor:
    """R's as.factor(): a Categorical keeps its own levels."""
    categorical = getattr(data, "cat", data) if hasattr(data, "iloc") else data
    if hasattr(categorical, "categories"):
        levels = tuple(map(as_label, categorical.categories))
        return Factor(np.asarray(categorical.codes, dtype=np.intp), levels, True)
    cells = np.array(data, dtype=object)
    if cells.ndim != 1 or any(isinstance(cell, list | tuple | dict | set) for cell in cells):
        raise ValueError(f"{name} must be a vector with one value a subject, not {shown(data)}")
    ordered = _sorted_levels({value for value in cells if not is_missing(value)})
    levels = tuple(dict.fromkeys(map(as_label, ordered)))
    place = {label: index for index, label in enumerate(levels)}
    code = {value: place[as_label(value)] for value in ordered}
    return Factor(np.array([code.get(value, -1) for value in cells], dtype=np.intp), levels, False)
