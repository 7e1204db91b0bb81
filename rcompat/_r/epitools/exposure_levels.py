"""The arguments that `oddsratio` and `riskratio` share, checked and laid out as epitools does."""

from typing import NamedTuple

import numpy as np

from rcompat import _arguments
from rcompat._input.checks import shape_text
from rcompat._input.doubts.orientation import negative_first, warn_of_transposition
from rcompat._input.doubts.pairing import warn_of_accidental_reference
from rcompat._input.observations.crossing import counted, observe_vectors
from rcompat._input.pipeline import read_counts
from rcompat._input.rounding import rounded_counts
from rcompat._input.shapes.two_way import is_vector
from rcompat._tables import Table, labels_of, new_table, titles_of, values_of
from rcompat._warnings import InputWarning, warn

# For each value of `rev`, whether it reverses the rows and the columns.
_REVERSALS = {
    "neither": (False, False),
    "rows": (True, False),
    "columns": (False, True),
    "both": (True, True),
}
_TITLES = ("Predictor", "Outcome")

# The reference row's non-cases a and cases b, then another row's non-cases c and cases d.
Cells = tuple[float, float, float, float]
WholeCells = tuple[int, int, int, int]


class Study(NamedTuple):
    """`given` is the table before `rev`, and `table` after it. `whole` is that, rounded."""

    given: Table
    table: Table
    whole: Table
    conf_level: float
    rev: str
    correction: bool
    verbose: bool
    quirks: bool

    def cells(self) -> list[Cells]:
        """Each row after the first, with the reference row."""
        (a, b), *rows = values_of(self.table)[:, :2].astype(float)
        return [(a, b, c, d) for c, d in rows]

    def whole_cells(self) -> list[WholeCells]:
        (a, b), *rows = values_of(self.whole)[:, :2].astype(int).tolist()
        return [(a, b, c, d) for c, d in rows]

    def arguments(self) -> dict[str, object]:
        """What a `Call` needs to repeat these."""
        options = ("conf_level", "rev", "correction", "verbose", "quirks")
        return {"x": self.given} | {name: getattr(self, name) for name in options}


def _counted(x: object, y: object) -> Table:
    if not is_vector(x):
        raise ValueError(
            f"y must be None when x is a table, not {_arguments.shown(y)}; pass options by name"
        )
    counts = counted(observe_vectors(("x", "y"), (x, y)), _TITLES, ("x", "y"))
    for name, levels in zip("xy", counts.shape, strict=True):
        if levels < 2:
            raise ValueError(f"{name} must have at least 2 levels, not {levels}")
    return counts


def _typed(x: object) -> Table:
    counts = read_counts(x, "x")
    if counts.ndim == 1 and counts.size >= 4 and counts.size % 2 == 0:
        counts = new_table(values_of(counts).reshape(-1, 2))
    if counts.ndim != 2 or min(counts.shape) < 2:
        raise ValueError(
            "x must be a table of at least 2 rows and 2 columns, its counts in row order, or a "
            f"vector with y given, not {shape_text(counts)}"
        )
    if any(labels_of(counts)) or titles_of(counts):
        return counts
    labels = tuple(
        tuple(f"{stem}{place + 1}" for place in range(extent))
        for stem, extent in zip(("Exposed", "Disease"), counts.shape, strict=True)
    )
    return new_table(values_of(counts), labels, _TITLES)


def _check_rows(whole: Table) -> None:
    empty = np.flatnonzero(~values_of(whole).any(axis=1))
    if len(empty) > 1 and empty[0] == 0:
        raise ValueError(
            f"the reference row of x and row {empty[1]} (after rev) are both empty, so there is "
            "nothing to compare; drop the empty rows"
        )


def _rev_that_turns(rev: str, turns: list[bool]) -> str:
    """The argument that turns these axes of the table that `rev` has given."""
    needed = tuple(done != turn for done, turn in zip(_REVERSALS[rev], turns, strict=True))
    return next(f'rev="{name}"' for name, axes in _REVERSALS.items() if axes == needed)


def _warn_of_order(table: Table, rev: str, paired: bool) -> None:
    """Turning one axis alone inverts the ratio, so an axis that cannot be read is asked about."""
    rows, columns = labels_of(table)
    warn_of_transposition(table, "Exchange x and y" if paired else "Pass as_table(x).T")
    in_order = [negative_first(rows), negative_first(columns) if table.shape[1] == 2 else None]
    if False not in in_order:
        return
    found = " and ".join(
        f"the {axis} are {_arguments.shown(list(labels or ()))}"
        for axis, labels, right in zip(("rows", "columns"), labels_of(table), in_order, strict=True)
        if right is False
    )
    turns = [right is False for right in in_order]
    fix = f"Pass {_rev_that_turns(rev, turns)} to turn the table"
    if None in in_order:
        axis = in_order.index(None)
        labels, role = labels_of(table)[axis], ("is the reference", "holds the non-cases")[axis]
        last = _arguments.shown(labels[-1]) if labels else f"the last {('row', 'column')[axis]}"
        fix = (
            f"Pass {_rev_that_turns(rev, [True, True])} if {last} {role}, and otherwise "
            + _rev_that_turns(rev, turns)
        )
    warn(
        InputWarning,
        f"{found}, with the positive level first, but epitools takes the first row as the "
        f"reference and the first column as the non-cases. {fix}.",
    )


def read_study(
    x: object,
    y: object,
    conf_level: object,
    rev: str,
    correction: object,
    verbose: object,
    quirks: object,
) -> Study:
    conf_level = _arguments.level(conf_level)
    rev = _arguments.choice(rev, "rev", tuple(_REVERSALS))
    correction, verbose = (
        _arguments.flag(correction, "correction"),
        _arguments.flag(verbose, "verbose"),
    )
    quirks = _arguments.flag(quirks, "quirks")
    given = _typed(x) if y is None else _counted(x, y)
    table = given[tuple(slice(None, None, -1 if turn else 1) for turn in _REVERSALS[rev])]
    whole = rounded_counts(table, "x")
    _check_rows(whole)
    _warn_of_order(table, rev, paired=y is not None)
    warn_of_accidental_reference(table)
    if table.shape[1] > 2:
        warn(
            InputWarning,
            f"x has {table.shape[1]} columns. As in R, the ratios and the mid-P test use only the "
            "first two, and the other tests use them all. Each exposure level should be a row.",
        )
    return Study(given, table, whole, conf_level, rev, correction, verbose, quirks)
