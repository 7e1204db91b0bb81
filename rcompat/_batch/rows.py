"""Naming rows in errors and warnings."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._arguments import shown
from rcompat._lazy import pd

_NAMED = 5


class BadRow(Exception):
    """A table that the single call refuses. `RowNames.error` makes the user's error of it."""

    def __init__(self, row: int, cause: str, kind: type[Exception] = ValueError) -> None:
        super().__init__(row, cause, kind)
        self.row, self.cause, self.kind = row, cause, kind


class Concern(NamedTuple):
    """A warning that holds for `total` tables, of which `rows` are the first few.

    `detail` describes the worst of them, which is in `worst_row` and is off by `gap`.
    """

    category: type[UserWarning]
    text: str
    rows: tuple[int, ...]
    total: int
    detail: str = ""
    worst_row: int = 0
    gap: float = 0.0

    def shifted(self, offset: int) -> Concern:
        rows = tuple(row + offset for row in self.rows)
        return self._replace(rows=rows, worst_row=self.worst_row + offset)

    def joined(self, later: Concern) -> Concern:
        rows = (self.rows + later.rows)[:_NAMED]
        worse = later if later.gap > self.gap else self
        return worse._replace(rows=rows, total=self.total + later.total)


def concerns(category: type[UserWarning], text: str, where: NDArray[Any]) -> list[Concern]:
    """The concern for the rows `where` it holds, if any."""
    rows = np.flatnonzero(where)
    if rows.size == 0:
        return []
    return [Concern(category, text, tuple(rows[:_NAMED].tolist()), rows.size)]


@dataclass(frozen=True)
class RowNames:
    """A row goes by its position, from 0, and by its label where that says more."""

    index: pd.Index[Any] | None = None
    partition: int | None = None

    def _name(self, row: int) -> str:
        label = row if self.index is None else self.index[row : row + 1].tolist()[0]
        if type(label) is int and label == row:
            return str(row)
        return f"{row} (index {shown(label) if isinstance(label, str) else label})"

    def _listed(self, rows: tuple[int, ...], total: int) -> str:
        names = [self._name(row) for row in rows]
        if total > len(rows):
            names.append(f"{total - len(rows):,} more")
        text = f"rows {', '.join(names[:-1])} and {names[-1]}" if total > 1 else f"row {names[0]}"
        return text if self.partition is None else f"{text} of partition {self.partition}"

    def error(self, bad: BadRow, offset: int = 0) -> Exception:
        return bad.kind(f"in {self._listed((offset + bad.row,), 1)}, {bad.cause}")

    def message(self, concern: Concern) -> str:
        text = f"{concern.text} in {self._listed(concern.rows, concern.total)}"
        if concern.detail:
            text += f". In row {concern.worst_row}, {concern.detail}"
        return text
