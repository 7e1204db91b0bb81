"""What can be told from the margins before the network is built."""

import itertools
import math
import sys

import numpy as np

from rcompat._numerics.arrays import Integers
from rcompat._numerics.kernel import compiled
from rcompat._numerics.rxc.budget import Budget, OverBudget
from rcompat._numerics.rxc.likelihood import log_probability

# A table ties with the observed one if its log probability is no further above it than this.
# The margin is R's, as measured on tables with a near tie.
TIE_MARGIN = 3.45254e-7
# Python scores a table of this many cells sooner than Numba loads.
_FEW_CELLS = 100_000
# Python also searches this many tables sooner, but not call after call.
_FEW_TABLES = 20_000
_FEW_CALLS = 10
_calls = itertools.count()


def without_empty_lines(table: Integers) -> Integers:
    return np.ascontiguousarray(table[table.any(axis=1)][:, table.any(axis=0)])


def log_observed(table: Integers) -> float:
    score = log_probability if table.size <= _FEW_CELLS else compiled(log_probability)
    return float(score(table, table.sum(axis=1), table.sum(axis=0)))


def _log_compositions(total: int, parts: int) -> float:
    """The log of the number of ways to split a total; a little over, if the total is vast."""
    if total > 1e9:
        return (parts - 1) * math.log(total + parts) - math.lgamma(parts)
    return math.lgamma(total + parts) - math.lgamma(total + 1) - math.lgamma(parts)


def log_most_tables(rows: Integers, columns: Integers) -> float:
    """A bound on the log of the number of tables with these ascending margins."""
    return min(
        sum(_log_compositions(total, len(across)) for total in lines[:-1].tolist())
        for lines, across in ((rows, columns), (columns, rows))
    )


def log_likely_columns(rows: Integers, total: int, deviations: float) -> float:
    """About the log of the number of columns in a box this many standard deviations wide."""
    chance = total / rows.sum()
    widths = np.clip(deviations * np.sqrt(rows[:-1] * chance * (1 - chance)), 1, rows[:-1] + 1)
    return min(float(np.log(widths).sum()), _log_compositions(total, len(rows)))


def new_budget(rows: Integers, columns: Integers, workspace: float) -> Budget:
    """The budget for these ascending margins. A hopeless table is refused before Numba loads."""
    tiny = log_most_tables(rows, columns) < math.log(_FEW_TABLES)
    interpret = tiny and "numba" not in sys.modules and next(_calls) < _FEW_CALLS
    budget = Budget(workspace, interpret=interpret)
    if log_likely_columns(rows, int(columns[0]), 2) > math.log(budget.bytes / 16):
        raise OverBudget
    return budget
