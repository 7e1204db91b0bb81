"""The forms in which `epi_2by2` takes its counts."""

import numpy as np

from rcompat._epi import long_frame
from rcompat._epi.study import Cells
from rcompat._tables.counts import shape_text
from rcompat._tables.strata import read_strata
from rcompat._tables.table import Table
from rcompat._warnings import InputWarning, warn

_GROUPS = ("exposed", "unexposed")


def _wrong_shape(table: Table) -> ValueError:
    fix = ""
    if table.ndim > 1 and set(table.shape[:2]) <= {2, 3} and table.ndim < 4:
        fix = ". If it still has its totals, drop them"
    elif table.ndim <= 2 and len(table) > 4:
        fix = ". If it has one row a subject, count first: xtabs('~ exposure + outcome', data=dat)"
    return ValueError(
        "dat must be a 2x2 or 2x2xK table, four counts, or a frame of ([stratum,] exposure, "
        f"outcome, n), not {shape_text(table)}{fix}"
    )


def read_table(dat: object) -> Table:
    """A 2×2 or 2×2×K table from a table, tables by stratum, four counts, or a long frame."""
    columns = long_frame.columns_of(dat)
    if long_frame.is_long(columns):
        table = long_frame.read_long(columns)
    else:
        table = read_strata(dat, "dat", only_2x2=True)
    if table.shape == (4,):
        return Table._of(table._values.reshape(2, 2))
    if table.shape[:2] != (2, 2) or table.ndim > 3:
        raise _wrong_shape(table)
    return table[:, :, 0] if table.shape == (2, 2, 1) else table


def stratum_name(table: Table, index: int) -> str:
    labels = table._labels[2]
    return f"stratum {index}" + ("" if labels is None else f" ({labels[index]!r})")


def _empty_row(table: Table, line: str, group: str, stratum: int) -> ValueError:
    cause = f"an empty {line}: there are no {group} subjects to compare"
    if table.ndim == 2:
        return ValueError(f"dat has {cause}")
    return ValueError(
        f"{stratum_name(table, stratum)} of dat has {cause}. Drop that stratum, or merge it"
    )


def cells_of(table: Table, outcome_in_rows: bool) -> Cells:
    """The four cells, exposure in the rows, each as an array over the strata."""
    cells = Cells(*table._values.astype(np.float64).reshape(4, -1))
    return cells.transposed if outcome_in_rows else cells


def read_cells(table: Table, outcome_in_rows: bool, has_time: bool) -> Cells:
    """The same, checked: every stratum must have both exposed and unexposed subjects."""
    cells = cells_of(table, outcome_in_rows)
    empty = np.argwhere(np.transpose([cells.exposed, cells.unexposed]) == 0)
    if empty.size:
        stratum, row = empty[0]
        raise _empty_row(table, "column" if outcome_in_rows else "row", _GROUPS[row], stratum)
    counts = np.array((cells.a, cells.c) if has_time else cells)
    if (counts != np.rint(counts)).any():
        warn(InputWarning, "dat has fractional counts; as in epiR, the exact methods round them")
    return cells
