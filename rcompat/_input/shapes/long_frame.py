"""A frame with one row a cell, as dplyr's count makes it: (stratum,) exposure, outcome, n."""

from typing import Any

from rcompat._adapters.r_objects import inherits
from rcompat._adapters.sheets import is_written_number
from rcompat._arguments import shown
from rcompat._input.checks import COUNT_FIRST, COUNT_HEADERS
from rcompat._input.observations import engines
from rcompat._input.observations.crossing import counted, cross, observe_frame
from rcompat._input.observations.levels import Factor
from rcompat._input.pipeline import read_counts
from rcompat._tables import Table


def _names_counts(header: str) -> bool:
    return header.strip().casefold() in COUNT_HEADERS


def _holds_labels(factor: Factor) -> bool:
    return factor.declared or not any(is_written_number(level or "") for level in factor.levels)


def long_columns(dat: Any) -> list[str]:
    """The column names of a long frame; none for anything else, such as a table in a frame.

    A table has two rows, or three with its totals, and counts in its last two columns.
    """
    has_columns = hasattr(type(dat), "columns") or inherits(dat, "data.frame")
    if not (has_columns and engines.is_frame(dat)):
        return []
    names = engines.column_names(dat)
    if len(names) not in (3, 4):
        return []
    (outcome,), weights = observe_frame(dat, names[-2:-1])
    rows = cross([outcome], *weights).sum()
    labelled = rows > 0 and _holds_labels(outcome)
    return names if labelled or rows > 3 or (rows == 3 and _names_counts(names[-1])) else []


def _check_factor(factor: Factor, name: str, two_levels: bool) -> None:
    if factor.has_missing:
        raise ValueError(f"dat[{name!r}] has a missing value: drop or recode that row")
    if two_levels and len(factor.levels) != 2:
        raise ValueError(
            f"dat is read as a frame of ([stratum,] exposure, outcome, n), so dat[{name!r}] must "
            f"have two levels, not {shown(list(factor.levels))}. Drop any totals. {COUNT_FIRST}"
        )


def read_long(dat: Any, columns: list[str]) -> Table:
    """The 2×2 or 2×2×K table. A cell without a row is 0.

    Rows of one cell add up, as in R, but only if the last column's name says that it has counts.
    """
    *strata, exposure, outcome, count = columns
    names = [exposure, outcome, *strata]
    factors, weights = observe_frame(dat, names)
    for position, (factor, name) in enumerate(zip(factors, names, strict=True)):
        _check_factor(factor, name, two_levels=position < 2)
    if not _names_counts(count) and cross(factors, *weights).max() > 1:
        raise ValueError(
            f"dat has several rows for one cell. {COUNT_FIRST}. If its column {count!r} holds "
            "counts to add up, name it 'n'"
        )
    observations = observe_frame(dat, names, [count])
    read_counts(observations.weights[0], f"dat[{count!r}]", doubt_totals=False)
    return counted(observations, names, [f"dat[{name!r}]" for name in names])
