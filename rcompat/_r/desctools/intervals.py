"""The matrix that `BinomCI` and `BinomDiffCI` return."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from rcompat._arguments import flag
from rcompat._calls import Call
from rcompat._lazy import pd
from rcompat._numerics.intervals.one_proportion import Limits
from rcompat._results.quirks import quirk_message, warn_of_quirks
from rcompat._results.r_script import r_script
from rcompat._results.record import as_json
from rcompat._settings import current
from rcompat._storage import reduced, stored
from rcompat._tables import Table, new_table, values_of

_TIDY_NAMES = ["estimate", "conf.low", "conf.high"]
# A limit of 0 may be left as rounding error of this size, which is no cause for a warning.
_NOISE = 1e-15


class Intervals(Table):
    """A matrix with the columns `est`, `lwr.ci` and `upr.ci`, which `verify` can repeat in R.

    Indexing, rounding and arithmetic give a plain `Table`.
    """

    __slots__ = ("_call",)

    def __init__(self, table: Table, call: Call) -> None:
        super().__init__(table)
        self._call = call

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced("Intervals", self.copy(), self._call)

    def _as_result(self) -> Intervals:
        return self

    def get(self, column: str, default: Any = None) -> Any:
        """The column of that name, or `default` if there is none."""
        return self[:, column] if column in (self.colnames or ()) else default

    def tidy(self) -> pd.DataFrame:
        """A row for each interval under broom's names, with the row's name as `term`."""
        frame = pd.DataFrame(np.array(self), columns=_TIDY_NAMES)
        if self.rownames:
            frame.insert(0, "term", list(self.rownames))
        return frame

    def to_dict(self) -> dict[str, Any]:
        """The columns as strict JSON, with None for nan."""
        return dict(zip(self.colnames, as_json(values_of(self).T), strict=True))

    def to_r(self, check: bool = False) -> str:
        """An R script that repeats the call, and with `check` compares the numbers."""
        return r_script(self, self._call, flag(check, "check"))  # type: ignore[arg-type]


stored(Intervals)


class Row(NamedTuple):
    """One interval: the limits to give, and the right ones, before either is truncated."""

    estimate: float
    given: Limits
    right: Limits
    method: str
    side: str


def _bounded(limits: Limits, side: str, least: float) -> Limits:
    lower, upper = np.maximum(limits[0], least), np.minimum(limits[1], 1.0)
    return least if side == "right" else lower, 1.0 if side == "left" else upper


def intervals(
    rows: Sequence[Row], names: Sequence[str] | None, least: float, call: Call, first: str = "est"
) -> Intervals:
    """The rows with their limits kept from `least` to 1. `first` heads the estimates."""
    given = [_bounded(row.given, row.side, least) for row in rows]
    right = [_bounded(row.right, row.side, least) for row in rows]
    places = [
        f"{end} {row.method!r} limit in row {place}"
        for place, row in enumerate(rows)
        for end in ("lower", "upper")
    ]
    warn_of_quirks(quirk_message("the {}", given, right, _NOISE, places))
    values = np.column_stack([[row.estimate for row in rows], given])
    table = new_table(values, (tuple(names) if names else None, (first, "lwr.ci", "upr.ci")))
    return Intervals(table, call._replace(settings=current()))
