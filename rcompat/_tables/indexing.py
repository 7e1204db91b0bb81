"""Selecting from a table by position or label. Each dimension is selected on its own, as in R."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.labels import AxisLabels, Labels
from rcompat._arguments import shown


def is_for_numpy(key: object, shape: tuple[int, ...]) -> bool:
    """Whether no labels can go with `key`: a mask of cells such as `x < 5`, or a new axis."""
    if key is None or (isinstance(key, tuple) and any(entry is None for entry in key)):
        return True
    return len(shape) > 1 and getattr(key, "shape", None) == shape and np.asarray(key).dtype == bool


def _position(key: object, extent: int, labels: Labels | None) -> int:
    if isinstance(key, str):
        if labels is None or key not in labels:
            raise KeyError(f"no label {key!r}; the labels are {shown(labels and list(labels))}")
        return labels.index(key)
    if not isinstance(key, numbers.Integral) or isinstance(key, bool):
        raise TypeError(f"a table is indexed by position or by label text, not by {shown(key)}")
    if not -extent <= int(key) < extent:
        raise IndexError(f"position {key} is outside a dimension of {extent}; the first is 0")
    return int(key)


def _positions(key: Any, extent: int, labels: Labels | None) -> int | list[int]:
    if isinstance(key, slice):
        return list(range(extent)[key])
    if np.ndim(key) == 0:
        return _position(key, extent, labels)
    if np.asarray(key).dtype == bool:
        return [int(index) for index in np.arange(extent)[np.asarray(key)]]
    return [_position(entry, extent, labels) for entry in key]


def select(
    values: NDArray[Any], labels: AxisLabels, key: object
) -> tuple[NDArray[Any], list[int], AxisLabels]:
    """The selected values, the dimensions that remain, and their labels."""
    keys = list(key) if isinstance(key, tuple) else [key]
    gap = next((index for index, entry in enumerate(keys) if entry is ...), len(keys))
    before, after = keys[:gap], keys[gap + 1 :]
    keys = [*before, *[slice(None)] * (values.ndim - len(before) - len(after)), *after]
    if len(keys) > values.ndim:
        raise IndexError(f"{len(keys)} indices for a table of {values.ndim} dimensions")
    picks = [_positions(*entry) for entry in zip(keys, values.shape, labels, strict=True)]
    kept = {axis: pick for axis, pick in enumerate(picks) if isinstance(pick, list)}
    chosen = values[np.ix_(*(np.array(pick, dtype=np.intp, ndmin=1) for pick in picks))]
    new_labels = tuple(
        tuple(old[index] for index in pick) if (old := labels[axis]) and pick else None
        for axis, pick in kept.items()
    )
    return chosen.reshape([len(pick) for pick in kept.values()]), list(kept), new_labels
