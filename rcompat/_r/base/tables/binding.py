"""What `rbind` and `cbind` share."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.labels import Labels
from rcompat._adapters.vectors import series_names
from rcompat._arguments import shown
from rcompat._input.checks import shape_text
from rcompat._r.base.tables.cells import read_cells
from rcompat._r.base.tables.filling import recycled
from rcompat._tables import Table, labels_of, new_table, values_of
from rcompat._warnings import InputWarning, warn

# A part is a vector or a matrix, with its own label and its name in messages.
_Part = tuple[Table, str, str]


def read_parts(
    unnamed: tuple[object, ...], named: Mapping[str, object], deparse_level: object, axis: int
) -> list[_Part]:
    """The parts, turned so that they are bound as rows. Like R's NULL, None adds nothing."""
    labels = series_names(unnamed, deparse_level)
    given = [(data, labels[index], f"argument {index + 1}") for index, data in enumerate(unnamed)]
    given += [(data, label, label) for label, data in named.items()]
    parts = []
    for data, label, name in given:
        if data is None:
            continue
        part = read_cells(data, name)
        if part.ndim > 2:
            raise ValueError(f"{name} must be a vector or a matrix, not {shape_text(part)}")
        if part.ndim == 2 or part.size:
            parts.append((part.T if axis else part, label, name))
    if not parts:
        raise ValueError("there is nothing to bind: give at least one vector or matrix")
    return parts


def _common_length(parts: list[_Part], across: str) -> int:
    matrices = [(part.shape[1], name) for part, _, name in parts if part.ndim == 2]
    for length, name in matrices:
        if length != matrices[0][0]:
            raise ValueError(
                f"{name} has {length} {across}, but {matrices[0][1]} has {matrices[0][0]}"
            )
    return matrices[0][0] if matrices else max(part.size for part, _, _ in parts)


def _shared_labels(parts: list[_Part], length: int) -> Labels | None:
    """The labels of the first part of full length that has any."""
    labelled = [(labels_of(part)[-1], name) for part, _, name in parts if part.shape[-1] == length]
    labelled = [(labels, name) for labels, name in labelled if labels is not None]
    for labels, name in labelled:
        if labels != labelled[0][0]:
            warn(
                InputWarning,
                f"the labels of {name}, {shown(labels)}, are not those of {labelled[0][1]}, "
                f"{shown(labelled[0][0])}; the values are bound by position, as in R",
            )
            break
    return labelled[0][0] if labelled else None


def bound_as_rows(parts: list[_Part], across: str) -> Table:
    length = _common_length(parts, across)
    blocks: list[NDArray[Any]] = []
    labels: list[str | None] = []
    for part, label, name in parts:
        if part.ndim == 2:
            blocks.append(values_of(part))
            labels += labels_of(part)[0] or [""] * len(part)
        else:
            blocks.append(recycled(values_of(part), length, name, f"{length} {across}"))
            labels.append(label)
    own = tuple(labels) if set(labels) - {""} else None
    return new_table(np.vstack(blocks), (own, _shared_labels(parts, length)))
