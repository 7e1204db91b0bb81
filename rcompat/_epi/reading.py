"""The forms in which `epi_2by2` takes its counts."""

from typing import Any

import numpy as np

from rcompat._epi.study import Cells
from rcompat._tables.counts import read_counts, shape_text
from rcompat._tables.factor import read_factor
from rcompat._tables.table import Table
from rcompat._warnings import InputWarning, warn

_ROWS = ("exposed", "unexposed")


def _long_table(frame: Any) -> Table | None:
    """The table of a frame with the columns exposure, outcome and count; None for any other."""
    if len(getattr(frame, "columns", ())) != 3:
        return None
    *names, count_name = frame.columns
    factors = [read_factor(frame[name], f"dat[{name!r}]") for name in names]
    if any(len(factor.levels) != 2 for factor in factors):
        return None
    for name, factor in zip(names, factors, strict=True):
        if (factor.codes < 0).any():
            raise ValueError(f"dat[{name!r}] has a missing value: drop or recode that row")
    counts = np.zeros((2, 2))
    weights = read_counts(frame[count_name], f"dat[{count_name!r}]")._values
    np.add.at(counts, (factors[0].codes, factors[1].codes), weights)
    labels = tuple(factor.levels for factor in factors)
    return Table._of(counts, labels, tuple(map(str, names)), "table")


def read_table(dat: object) -> Table:
    """A 2×2 table from a table, four counts in row order, or a long frame."""
    table = _long_table(dat)
    if table is None:
        table = read_counts(dat, "dat")
    if table.shape == (4,):
        return Table._of(table._values.reshape(2, 2))
    if table.ndim == 3:
        raise NotImplementedError(f"dat must have one stratum, but it is {shape_text(table)}")
    if table.shape != (2, 2):
        hint = ". If it still has its totals, drop them" if 3 in table.shape else ""
        raise ValueError(
            "dat must be a 2x2 table, four counts, or a frame of (exposure, outcome, n) with "
            f"two levels of each, not {shape_text(table)}{hint}"
        )
    return table


def read_cells(table: Table, outcome_in_rows: bool, has_time: bool) -> Cells:
    """The four cells, exposure in the rows, each as an array over the strata."""
    values = table._values.astype(np.float64).reshape(2, 2, -1)
    if outcome_in_rows:
        values = values.transpose(1, 0, 2)
    for group, row in zip(_ROWS, values, strict=True):
        if not row.any():
            line = "column" if outcome_in_rows else "row"
            raise ValueError(f"dat has an empty {line}: there are no {group} subjects to compare")
    counts = values[:, 0] if has_time else values
    if (counts != np.rint(counts)).any():
        warn(InputWarning, "dat has fractional counts; as in epiR, the exact methods round them")
    return Cells(*values.reshape(4, -1))
