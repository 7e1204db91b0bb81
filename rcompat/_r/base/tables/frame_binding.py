"""`rbind` and `cbind` where a part is a result's frame. R then binds them as data frames."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from rcompat._adapters.labels import as_label
from rcompat._r.base.names import made_unique
from rcompat._r.base.tables.cells import read_cells
from rcompat._results import one_quirk_warning
from rcompat._results.frame import BoundFrames, Frame
from rcompat._tables import Table, labels_of, new_table
from rcompat._warnings import InputWarning, warn


class _Block(NamedTuple):
    """Columns of one length. A vector has no `names`, and numbered rows have no `rows`."""

    columns: list[list[Any]]
    names: list[str] | None = None
    rows: Sequence[str | None] | None = None


def has_frame(unnamed: Sequence[object], named: Mapping[str, object]) -> bool:
    return any(isinstance(part, Frame | BoundFrames) for part in (*unnamed, *named.values()))


def _numbered(count: int, start: int = 0) -> tuple[str, ...]:
    return tuple(str(start + row + 1) for row in range(count))


def _block(part: Any, name: str) -> _Block:
    if isinstance(part, Frame):
        return _Block(list(map(list, part._columns().values())), list(part), part._row_names)
    if isinstance(part, str):
        return _Block([[part]])
    if isinstance(part, list | tuple) and any(isinstance(cell, str) for cell in part):
        return _Block([list(map(as_label, part))])
    table = read_cells(part, name)
    if table.ndim > 2:
        raise ValueError(f"{name} must be a vector, a matrix or a frame")
    rows = None if labels_of(table)[0] == _numbered(len(table)) else labels_of(table)[0]
    if table.ndim == 1:
        return _Block([table.tolist()], None, rows)
    names = [label or "" for label in labels_of(table)[1] or _numbered(table.shape[1])]
    return _Block(table.T.tolist(), names, rows)


def _blocks(unnamed: Sequence[object], named: Mapping[str, object]) -> list[tuple[str, _Block]]:
    parts = [*(("", part) for part in unnamed), *named.items()]
    with one_quirk_warning():
        return [
            (label, _block(part, label or f"argument {place + 1}"))
            for place, (label, part) in enumerate(parts)
            if part is not None
        ]


def _bound(columns: list[list[Any]], names: list[str], rows: Sequence[str | None]) -> Table | Frame:
    """A table if every column holds numbers, and otherwise a frame."""
    labels = tuple(row or "" for row in rows)
    is_text = [any(isinstance(cell, str) for cell in column) for column in columns]
    if not any(is_text):
        values = np.array(columns, dtype=np.float64).T
        return BoundFrames._from(new_table(values, (labels, tuple(names))))
    kept = [
        tuple(map(as_label, column)) if text else np.array(column, dtype=np.float64)
        for column, text in zip(columns, is_text, strict=True)
    ]
    row_names = None if labels == _numbered(len(labels)) else labels
    return Frame(dict(zip(made_unique(names), kept, strict=True)), row_names=row_names)


def frames_side_by_side(unnamed: Sequence[object], named: Mapping[str, object]) -> Table | Frame:
    blocks = _blocks(unnamed, named)
    height = max(len(block.columns[0]) for _, block in blocks)
    columns: list[list[Any]] = []
    names: list[str] = []
    for label, block in blocks:
        length = len(block.columns[0])
        if not length or height % length:
            raise ValueError(f"a part with {length} rows cannot stand beside one with {height}")
        columns += [column * (height // length) for column in block.columns]
        if block.names is None:
            names.append(label or f"V{len(names) + 1}")
        else:
            names += [f"{label}.{name}" if label else name for name in block.names]
    labelled = (block.rows for _, block in blocks if block.rows and len(block.rows) == height)
    return _bound(columns, names, next(labelled, _numbered(height)))


def _under(names: list[str], block: _Block) -> list[list[Any]]:
    """A block's columns in the order of `names`. A vector is one row."""
    if block.names is None:
        cells = block.columns[0] * (len(names) if len(block.columns[0]) == 1 else 1)
        columns = [[cell] for cell in cells]
    else:
        columns = block.columns
    if len(columns) != len(names):
        raise ValueError(f"a part with {len(columns)} columns cannot go below {names}")
    if block.names is None or block.names == names:
        return columns
    if sorted(block.names) == sorted(set(names)):
        return [columns[block.names.index(name)] for name in names]
    warn(InputWarning, f"the columns {block.names} are not {names}; they are bound by position")
    return columns


def stacked_frames(unnamed: Sequence[object], named: Mapping[str, object]) -> Table | Frame:
    blocks = _blocks(unnamed, named)
    names = next(block.names for _, block in blocks if block.names)
    columns: list[list[Any]] = [[] for _ in names]
    rows: list[str] = []
    for label, block in blocks:
        added = _under(names, block)
        height = len(added[0])
        own = [row or "" for row in block.rows] if block.rows and block.names else None
        if label:
            suffixes = own or _numbered(height)
            rows += [label] if height == 1 else [f"{label}.{suffix}" for suffix in suffixes]
        else:
            rows += own or _numbered(height, len(rows))
        for column, cells in zip(columns, added, strict=True):
            column += cells
    return _bound(columns, names, made_unique(rows, ""))
