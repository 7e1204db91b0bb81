"""R's rbind and cbind."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._options import shown
from rcompat._tables.base.build import recycled
from rcompat._tables.counts import read_numbers, shape_text
from rcompat._tables.labels import Labels
from rcompat._tables.table import Table
from rcompat._tables.vectors import series_names
from rcompat._warnings import InputWarning, warn

# A part is a vector or a matrix, with its own label and its name in messages.
_Part = tuple[Table, str, str]


def _read_parts(
    unnamed: tuple[object, ...], named: dict[str, object], deparse_level: object, axis: int
) -> list[_Part]:
    """The parts, turned so that they are bound as rows. Like R's NULL, None adds nothing."""
    labels = series_names(unnamed, deparse_level)
    given = [(data, labels[index], f"argument {index + 1}") for index, data in enumerate(unnamed)]
    given += [(data, label, label) for label, data in named.items()]
    parts = []
    for data, label, name in given:
        if data is None:
            continue
        part = read_numbers(data, name)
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
    labelled = [(part._labels[-1], name) for part, _, name in parts if part.shape[-1] == length]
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


def _bound_as_rows(parts: list[_Part], across: str) -> Table:
    length = _common_length(parts, across)
    blocks: list[NDArray[Any]] = []
    labels: list[str | None] = []
    for part, label, name in parts:
        if part.ndim == 2:
            blocks.append(part._values)
            labels += part._labels[0] or [""] * len(part)
        else:
            blocks.append(recycled(part._values, length, name, f"{length} {across}"))
            labels.append(label)
    own = tuple(labels) if set(labels) - {""} else None
    return Table._of(np.vstack(blocks), (own, _shared_labels(parts, length)))


def rbind(*rows: object, deparse_level: int = 1, **named: object) -> Table:
    """R's `rbind`: vectors and matrices, one below the other.

    Args:
        *rows: Vectors of numbers or two-way tables. A Series' name labels its row, and a dict's
            keys label the columns.
        deparse_level: With 0, the names of Series are not used.
        **named: More of them; the keyword labels the row.

    Examples:
        >>> rbind(smokers=[33, 1667], others=[27, 2273])
                [,1] [,2]
        smokers   33 1667
        others    27 2273
    """
    return _bound_as_rows(_read_parts(rows, named, deparse_level, 0), "columns")


def cbind(*columns: object, deparse_level: int = 1, **named: object) -> Table:
    """R's `cbind`: vectors and matrices, side by side.

    Args:
        *columns: Vectors of numbers or two-way tables. A Series' name labels its column, and a
            dict's keys label the rows.
        deparse_level: With 0, the names of Series are not used.
        **named: More of them; the keyword labels the column.

    Examples:
        >>> cbind(cancer=[33, 27], healthy=[1667, 2273])
             cancer healthy
        [1,]     33    1667
        [2,]     27    2273
    """
    return _bound_as_rows(_read_parts(columns, named, deparse_level, 1), "rows").T
