"""A frame with one row a cell, as dplyr's count makes it: (stratum,) exposure, outcome, n."""

from typing import Any

import numpy as np

from rcompat._options import shown
from rcompat._tables.counts import read_counts
from rcompat._tables.factor import Factor, read_factor
from rcompat._tables.table import Table

_COUNT_NAMES = frozenset({"n", "count", "counts", "freq", "frequency", "len", "size", "weight"})
_TO_COUNT = "If it has one row a subject, count first: xtabs('~ exposure + outcome', data=dat)"


def columns_of(dat: Any) -> list[tuple[str, Any]]:
    """The named columns of a data frame; none for anything else."""
    if hasattr(dat, "column_names"):
        return [(name, dat[name].to_pylist()) for name in dat.column_names]
    if hasattr(dat, "iloc") and dat.ndim == 2:
        return [(str(name), column) for name, column in dat.items()]
    return [(column.name, column) for column in dat] if hasattr(dat, "iter_columns") else []


def _is_numeric(column: Any) -> bool:
    return np.array(list(column)).dtype.kind in "iuf"


def _is_cross_table(columns: list[tuple[str, Any]]) -> bool:
    """Whether the last columns are counts side by side: two rows of them, or three with totals."""
    if columns[-1][0].casefold() in _COUNT_NAMES or len(columns[0][1]) > 3:
        return False
    return _is_numeric(columns[-2][1])


def is_long(columns: list[tuple[str, Any]]) -> bool:
    return len(columns) in (3, 4) and not _is_cross_table(columns)


def _factor(name: str, column: Any, two_levels: bool) -> Factor:
    factor = read_factor(column, f"dat[{name!r}]")
    if (factor.codes < 0).any():
        raise ValueError(f"dat[{name!r}] has a missing value: drop or recode that row")
    if two_levels and len(factor.levels) != 2:
        raise ValueError(
            f"dat is read as a frame of ([stratum,] exposure, outcome, n), so dat[{name!r}] must "
            f"have two levels, not {shown(list(factor.levels))}. {_TO_COUNT}"
        )
    return factor


def _check_counted(cells: Any, count_name: str, counts: Any) -> None:
    """Rows of one cell add up, as in R, only if the last column says that it holds counts."""
    if count_name.casefold() in _COUNT_NAMES:
        return
    if len(np.unique(cells)) < len(cells) or not _is_numeric(counts):
        raise ValueError(
            f"dat does not have one row a cell with its count in {count_name!r}. {_TO_COUNT}. "
            "If that column holds counts to add up, name it 'n'"
        )


def read_long(columns: list[tuple[str, Any]]) -> Table:
    """The 2×2 or 2×2×K table. A cell without a row is 0."""
    *strata, exposure, outcome, (count_name, counts) = columns
    factors = [_factor(*exposure, True), _factor(*outcome, True)]
    factors += [_factor(*stratum, False) for stratum in strata]
    shape = tuple(len(factor.levels) for factor in factors)
    cells = np.ravel_multi_index([factor.codes for factor in factors], shape)
    _check_counted(cells, count_name, counts)
    weights = read_counts(list(counts), f"dat[{count_name!r}]")._values
    values = np.bincount(cells, weights, int(np.prod(shape))).reshape(shape)
    names = tuple(name for name, _ in (exposure, outcome, *strata))
    return Table._of(values, tuple(factor.levels for factor in factors), names, "table")
