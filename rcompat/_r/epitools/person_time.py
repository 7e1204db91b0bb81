"""Cases and person-time, checked and laid out as epitools does."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rcompat import _arguments
from rcompat._input.checks import shape_text
from rcompat._input.doubts.pairing import pair_vectors, warn_of_accidental_reference
from rcompat._input.pipeline import read_counts
from rcompat._r.epitools.epitable import REVERSALS, labelled, reversed_as
from rcompat._tables import Table, labels_of, new_table, values_of
from rcompat._warnings import InputWarning, warn


class Rates(NamedTuple):
    """`given` is the table before `rev`, and `table` after it: cases, then person-time."""

    given: Table
    table: Table
    conf_level: float
    rev: str
    verbose: bool
    quirks: bool

    def arguments(self) -> dict[str, object]:
        """What a `Call` needs to repeat these."""
        options = ("conf_level", "rev", "verbose", "quirks")
        return {"x": self.given} | {name: getattr(self, name) for name in options}


def _two_vectors(x: object, y: object, texts: Sequence[str]) -> Table:
    cases, times = (
        read_counts(data, name, doubt_totals=False) for data, name in ((x, "x"), (y, "y"))
    )
    if cases.ndim != 1 or cases.shape != times.shape:
        raise ValueError(
            f"with y given, x and y must be vectors of one length, not {shape_text(cases)} and "
            f"{shape_text(times)}"
        )
    rows, others = labels_of(cases)[0], labels_of(times)[0]
    pair_vectors(x, y, "y", times)
    values = np.column_stack([values_of(cases), values_of(times)])
    if rows or others:
        return new_table(values, (rows or others, tuple(texts)))
    return labelled(new_table(values), tuple(texts))


def _read_table(x: object, y: object, texts: Sequence[str]) -> Table:
    table = read_counts(x, "x", doubt_totals=False) if y is None else _two_vectors(x, y, texts)
    if table.ndim == 1 and table.size >= 4 and table.size % 2 == 0:
        return labelled(new_table(values_of(table).reshape(2, -1).T), ("Cases", "Person-time"))
    if table.ndim != 2 or len(table) < 2 or table.shape[1] != 2:
        raise ValueError(
            "x must be a table of at least 2 rows with the columns (cases, person-time), or a "
            f"vector of the cases and then the person-times, not {shape_text(table)}"
        )
    return labelled(table, ("Count", "Person-time"))


def read_rates(
    x: object,
    y: object,
    texts: Sequence[str],
    conf_level: object,
    rev: str,
    verbose: object,
    quirks: object,
) -> Rates:
    """`texts` are x and y as the caller wrote them, which R makes the labels of the columns."""
    level, rev = _arguments.level(conf_level), _arguments.choice(rev, "rev", REVERSALS)
    flags = _arguments.flag(verbose, "verbose"), _arguments.flag(quirks, "quirks")
    given = _read_table(x, y, texts)
    table = reversed_as(given, rev)
    warn_of_accidental_reference(table)
    if not values_of(table)[:, 1].all():
        raise ValueError("x has a level with no person-time, which has no rate; drop that row")
    if rev in ("columns", "both") and (labels_of(given)[1] or ("",))[-1] == "Person-time":
        warn(InputWarning, f'rev="{rev}" makes the person-time the cases, as in R; use rev="rows"')
    return Rates(given, table, level, rev, *flags)
