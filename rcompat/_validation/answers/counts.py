"""The counts that a call tested, in a form that reports may show and saved runs may hold."""

import math
from typing import Any, NamedTuple

import numpy as np

from rcompat._calls import Call
from rcompat._numerics.arrays import Floats
from rcompat._tables import Table, labels_of, titles_of
from rcompat._text import layout

# A table with more levels than this may have one for each subject, so its cells are not kept.
_MOST_LEVELS = 20
_MOST_STRATA_SHOWN = 12
DATA = ("x", "n", "T", "dat", "xtab", "x1", "n1", "x2", "n2")
_Labels = tuple[tuple[str, ...] | None, ...]


class Counts(NamedTuple):
    """`cells` are in row order. Of a withheld table they are three sums that tell tables apart."""

    cells: tuple[float, ...]
    shape: tuple[int, ...]
    labels: _Labels
    titles: tuple[str, ...] = ()

    @staticmethod
    def of(values: Any, labels: Any = None, titles: Any = ()) -> "Counts":
        array = np.asarray(values, dtype=float)
        if max(array.shape[:2], default=0) > _MOST_LEVELS:
            cells = np.nan_to_num(array.ravel())
            sums = cells.sum(), cells @ cells, cells @ np.arange(cells.size)
            return Counts(tuple(map(float, sums)), array.shape, (None,) * array.ndim)
        texts = tuple(entry and tuple(map(str, entry)) for entry in labels or (None,) * array.ndim)
        return Counts(tuple(array.ravel().tolist()), array.shape, texts, tuple(titles))

    @property
    def is_withheld(self) -> bool:
        return len(self.cells) != math.prod(self.shape)

    @property
    def total(self) -> float:
        return self.cells[0] if self.is_withheld else sum(self.cells)

    def array(self) -> Floats:
        return np.reshape(self.cells, self.shape)

    def levels(self, axis: int) -> list[str]:
        """The labels of an axis, or its numbers from 1."""
        labels = self.labels[axis] or [""] * self.shape[axis]
        return [label or str(number) for number, label in enumerate(labels, 1)]

    def text(self) -> str:
        """A small table, with one block of rows for each stratum."""
        strata = math.prod(self.shape[2:])
        if self.is_withheld or strata > _MOST_STRATA_SHOWN:
            size = "×".join(map(str, self.shape))
            return f"{size} cells, which add up to {figure(self.total)} and are not shown"
        if len(self.shape) < 2:
            rows = [self.labels[0] or (), list(map(figure, self.cells))]
            return _aligned([list(row) for row in rows if row])
        layers = np.moveaxis(self.array().reshape(*self.shape[:2], strata), 2, 0).tolist()
        names = self.levels(2) if len(self.shape) == 3 else list(map(str, range(1, strata + 1)))
        stubs = self.labels[0] or [""] * self.shape[0]
        lines = [["", *self.labels[1]]] if self.labels[1] else []
        for name, layer in zip(names, layers, strict=True):
            prefix = f"{name}: " if len(self.shape) > 2 else ""
            lines += [[prefix + stub, *map(figure, row)] for stub, row in zip(stubs, layer)]  # noqa: B905
        heading = [" by ".join(self.titles)] if all(self.titles or [""]) else []
        return "\n".join([*map(layout.escaped, heading), _aligned(lines)])


def figure(value: float) -> str:
    return f"{value:.12g}" if float(value).is_integer() else f"{value:.6g}"


def _aligned(rows: list[list[str]]) -> str:
    rows = [[layout.escaped(text[:40]) for text in row] for row in rows]
    widths = [max(map(layout.width, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        " ".join([layout.pad_right(head, widths[0]), *map(layout.pad_left, cells, widths[1:])])
        for head, *cells in rows
    )


def of_events(events: Any, totals: Any, labels: Any = None) -> Counts:
    """A row for each group, with the subjects that had the event and the others."""
    x, n = np.broadcast_arrays(np.ravel(np.asarray(events, float)), np.ravel(np.asarray(totals)))
    return Counts.of(np.column_stack([x, n - x]), (labels, None))


def counts_in(call: Call) -> Counts | None:
    """The data of a call of rcompat's. Events and their totals or times become one table."""
    given: dict[str, Any] = {name: call.arguments.get(name) for name in DATA}
    if given["x1"] is not None:
        groups = [of_events(given[f"x{i}"], given[f"n{i}"]).array() for i in (1, 2)]
        return Counts.of(np.vstack(np.broadcast_arrays(*groups)))
    x = next((given[name] for name in ("x", "dat", "xtab") if given[name] is not None), None)
    if x is None or isinstance(x, tuple):  # A tuple has a value for each subject.
        return None
    labels, titles = (labels_of(x), titles_of(x)) if isinstance(x, Table) else (None, ())
    if np.ndim(x) < 2 and given["n"] is not None:
        return of_events(x, given["n"], labels and labels[0])
    if given["T"] is not None:
        columns = np.broadcast_arrays(np.ravel(x), np.ravel(given["T"]))
        return Counts.of(np.column_stack(columns), (labels and labels[0], ("events", "time")))
    return Counts.of(np.atleast_1d(x), labels, titles)
