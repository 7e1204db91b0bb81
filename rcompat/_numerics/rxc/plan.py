"""What can be told from the margins before the network is built."""

import math

import numpy as np

from rcompat._numerics.arrays import Integers
from rcompat._numerics.kernel import choose
from rcompat._numerics.rxc.budget import Budget, OverBudget
from rcompat._numerics.rxc.likelihood import log_bounds, log_probability

# A table ties with the observed one if its log probability is no further above it than this.
# The margin is R's, as measured on tables with a near tie.
TIE_MARGIN = 3.45254e-7
# The seconds that plain Python takes to score one cell.
_CELL = 1e-6


def without_empty_lines(table: Integers) -> Integers:
    if not table.all():
        table = table[table.any(axis=1)][:, table.any(axis=0)]
    return np.ascontiguousarray(table)


def log_observed(table: Integers) -> float:
    score = choose(log_probability, _CELL * table.size)
    return float(score(table, table.sum(axis=1), table.sum(axis=0)))


def log_ceiling(rows: Integers, columns: Integers) -> float:
    """No table with these ascending margins has a greater log probability."""
    bounds = choose(log_bounds, _CELL * len(rows) * len(columns))
    return bounds(rows, columns, np.empty_like(rows))[0]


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
    *free, last = rows.tolist()
    chance = total / (sum(free) + last)
    spread = deviations * math.sqrt(chance * (1 - chance))
    box = sum(math.log(max(1, min(spread * math.sqrt(row), row + 1))) for row in free)
    return min(box, _log_compositions(total, len(rows)))


def new_budget(rows: Integers, columns: Integers, workspace: float, quick: float = 0) -> Budget:
    """The budget for these ascending margins. A hopeless table is refused before Numba loads."""
    budget = Budget(workspace, quick=quick)
    if log_likely_columns(rows, int(columns[0]), 2) > math.log(budget.bytes / 16):
        raise OverBudget
    return budget
