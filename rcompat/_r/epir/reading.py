"""The forms in which `epi_2by2` takes its counts."""

import numpy as np

from rcompat._adapters.doubles import cell_name
from rcompat._arguments import shown
from rcompat._input.checks import COUNT_FIRST, shape_text
from rcompat._input.doubts.orientation import warn_of_transposition
from rcompat._input.doubts.totals import marked, totals_as_counts, totals_found
from rcompat._input.doubts.vocabulary import TIMES
from rcompat._input.rounding import has_fractions
from rcompat._input.shapes import long_frame
from rcompat._input.shapes.strata import on_r_axes
from rcompat._r.epir.study import Cells
from rcompat._tables import Table, labels_of, new_table, values_of
from rcompat._warnings import InputWarning, warn

_GROUPS = ("exposed", "unexposed")
_SMALLEST_CELL = 1e-20
_DROP = "Drop that stratum, or merge it with another"


def _wrong_shape(table: Table) -> ValueError:
    fix = ""
    if table.ndim > 1 and set(table.shape[:2]) <= {2, 3} and table.ndim < 4:
        fix = ". If it still has its totals, drop them"
    elif table.ndim <= 2 and len(table) > 4:
        fix = f". {COUNT_FIRST}"
    return ValueError(
        "dat must be a 2x2 or 2x2xK table, four counts, or a frame of ([stratum,] exposure, "
        f"outcome, n), not {shape_text(table)}{fix}"
    )


def _warn_of_named_cells(dat: object, cells: Table) -> None:
    """A Series with an index of several levels has had its warning already."""
    labels = labels_of(cells)[0]
    is_stacked = getattr(getattr(dat, "index", None), "nlevels", 1) > 1
    if labels and not is_stacked and "".join(map(str, labels)).lower() not in ("abcd", "0123"):
        warn(
            InputWarning,
            f"the labels of dat, {shown(labels)}, are ignored: its counts are read in row order, "
            "with the exposed cases first. To be sure of the layout, pass a 2x2 table",
        )


def read_table(dat: object) -> Table:
    """A 2×2 or 2×2×K table from a table, tables by stratum, four counts, or a long frame."""
    if columns := long_frame.long_columns(dat):
        table = long_frame.read_long(dat, columns)
    else:
        table = on_r_axes(dat, "dat", only_2x2=True)
    if table.shape == (4,):
        _warn_of_named_cells(dat, table)
        return new_table(values_of(table).reshape(2, 2))
    if table.shape[:2] != (2, 2) or table.ndim > 3:
        raise _wrong_shape(table)
    if found := totals_found(table, "dat"):
        raise ValueError(f"{found} Drop them first")
    return table[:, :, 0] if table.shape == (2, 2, 1) else table


def stratum_name(table: Table, index: int) -> str:
    labels = labels_of(table)[2]
    return f"stratum {index}" + ("" if labels is None else f" ({labels[index]!r})")


def _refuse_empty_rows(table: Table, cells: Cells, line: str) -> None:
    empty = np.argwhere(np.transpose([cells.exposed, cells.unexposed]) == 0)
    if not empty.size:
        return
    stratum, row = empty[0]
    cause = f"an empty {line}: there are no {_GROUPS[row]} subjects to compare"
    if table.ndim == 2:
        raise ValueError(f"dat has {cause}")
    raise ValueError(f"{stratum_name(table, stratum)} of dat has {cause}. {_DROP}")


def _refuse_small_strata(table: Table, cells: Cells) -> None:
    """The variance of the Mantel–Haenszel test divides by a stratum's total less 1."""
    small = np.flatnonzero(cells.total < 2)
    if small.size and table.ndim == 3:
        name, total = stratum_name(table, small[0]), cells.total[small[0]]
        raise ValueError(f"{name} of dat adds up to {total:g}, but needs at least 2. {_DROP}")


def _refuse_specks(table: Table) -> None:
    """The powers of so small a cell underflow in the variances."""
    specks = np.argwhere((values_of(table) > 0) & (values_of(table) < _SMALLEST_CELL))
    if specks.size:
        index = tuple(specks[0])
        raise ValueError(
            f"{cell_name('dat', index)} is {values_of(table)[index]:g}: a cell must be 0 or at "
            f"least {_SMALLEST_CELL:g}. Round it to 0, or rescale the table"
        )


def cells_of(table: Table, outcome_in_rows: bool) -> Cells:
    """The four cells, exposure in the rows, each as an array over the strata."""
    cells = Cells(*values_of(table).astype(np.float64).reshape(4, -1))
    return cells.transposed if outcome_in_rows else cells


def _warn_of_layout(table: Table, outcome_in_rows: bool, has_time: bool) -> None:
    """Beside the cases there must be the non-cases, or for cohort.time alone the time at risk."""
    upright = table.transpose([1, 0, *range(2, table.ndim)]) if outcome_in_rows else table
    outcome = labels_of(upright)[1]
    other = "as.columns" if outcome_in_rows else "as.rows"
    warn_of_transposition(upright, f'Pass outcome="{other}"')
    times = marked(outcome or (), TIMES)
    if has_time:
        if times == [0]:
            warn(InputWarning, f"dat has {shown(outcome)}, but the cases must come before the time")
    elif doubt := totals_as_counts(table, "dat"):
        warn(InputWarning, doubt)
    elif outcome and times == [1] and not any(map(str.isdigit, outcome[1] or "")):
        warn(
            InputWarning,
            f"{shown(outcome[1])} in dat is read as the non-cases. If it is the time at risk, "
            'pass method="cohort.time"',
        )


def read_cells(table: Table, outcome_in_rows: bool, has_time: bool) -> Cells:
    """The same, checked: every stratum must have both exposed and unexposed subjects."""
    cells = cells_of(table, outcome_in_rows)
    _refuse_empty_rows(table, cells, "column" if outcome_in_rows else "row")
    _refuse_small_strata(table, cells)
    _refuse_specks(table)
    _warn_of_layout(table, outcome_in_rows, has_time)
    counts = np.array((cells.a, cells.c) if has_time else cells)
    if has_fractions(counts):
        warn(InputWarning, "dat has fractional counts; as in epiR, the exact methods round them")
    return cells
