"""The likeliest and the least likely table with given margins, exactly."""

import math
from functools import cache

import numpy as np

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.kernel import kernel
from rcompat._numerics.rxc.budget import Budget
from rcompat._numerics.rxc.likelihood import column_modes, log_probability, sum_of

Margin = tuple[int, ...]

# A smaller gain than this is rounding, and could send the search round a cycle.
_GAIN = 1 - 1e-14
_VERTEX_WORK = 5000


@kernel
def _move_one(table: Integers, giver: int, taker: int) -> None:
    """Pass one count from row to row by the chain that costs least probability (Bellman–Ford)."""
    height, width = table.shape
    cost, via = np.empty(height), np.empty((height, 2), np.int64)
    for row in range(height):
        cost[row] = 1.0 if row == giver else math.inf
    for _ in range(height - 1):
        for row in range(height):
            for j in range(width):
                for to in range(height if table[row, j] > 0 else 0):
                    through = cost[row] * (table[to, j] + 1) / table[row, j]
                    if through < cost[to] * _GAIN and to != giver:
                        cost[to], via[to, 0], via[to, 1] = through, row, j
    while taker != giver:
        row, j = via[taker, 0], via[taker, 1]
        table[taker, j] += 1
        table[row, j] -= 1
        taker = row


@kernel
def log_likeliest(rows: Integers, columns: Integers) -> tuple[float, int]:
    """The greatest log probability, by successive shortest paths, and the work that it took."""
    table, moves = column_modes(rows, columns), 1
    for giver in range(len(rows)):
        for taker in range(len(rows)):
            while sum_of(table[giver]) > rows[giver] and sum_of(table[taker]) < rows[taker]:
                _move_one(table, giver, taker)
                moves += 1
    return log_probability(table, rows, columns), moves * table.size * (40 + len(rows) ** 2)


def log_factorials(counts: Margin) -> float:
    return sum(math.lgamma(count + 1) for count in counts)


def _less(margin: Margin, line: int, count: int) -> Margin:
    rest = list(margin)
    rest[rest.index(line)] -= count
    return tuple(sorted(filter(None, rest)))


def packed_greedily(rows: Integers, columns: Integers) -> Floats:
    """For each set of row sums, the sum of the cells' log factorials in one unlikely table."""
    from scipy.special import gammaln

    left = rows.copy(), np.tile(columns, (len(rows), 1))
    nodes, packed = np.arange(len(rows)), np.zeros(len(rows))
    while left[0].any():
        cell = np.minimum(*(margin.max(axis=1) for margin in left))
        packed += gammaln(cell + 1)
        for margin in left:
            margin[nodes, margin.argmax(axis=1)] -= cell
    return packed


def packed_most(rows: Margin, columns: Margin, budget: Budget) -> float:
    """The same sum in the least likely table.

    The sum is convex, so that table is a vertex, where some cell takes all of its row or column
    (Joe 1988, Communications in Statistics, Theory and Methods 17, 3677–3685).
    """

    @cache
    def most(rows: Margin, columns: Margin) -> float:
        if min(len(rows), len(columns)) < 2:
            return log_factorials(max(rows, columns, key=len))
        cells = [(row, column, min(row, column)) for row in set(rows) for column in set(columns)]
        budget.spend(_VERTEX_WORK * len(cells))
        return max(
            math.lgamma(cell + 1) + most(_less(rows, row, cell), _less(columns, column, cell))
            for row, column, cell in cells
        )

    return most(rows, columns)
