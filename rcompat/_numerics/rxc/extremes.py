"""The likeliest table with given margins, exactly."""

import math

import numpy as np

from rcompat._numerics.arrays import Integers
from rcompat._numerics.kernel import kernel
from rcompat._numerics.rxc.likelihood import fill_with_mode, log_probability, sum_of

# A smaller gain than this is rounding, and could send the search round a cycle.
_GAIN = 1 - 1e-14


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
    # With each column at its mode, the row sums may be a little off.
    table, cells = np.empty((len(rows), len(columns)), np.int64), np.empty(len(rows), np.int64)
    for j in range(len(columns)):
        fill_with_mode(cells, rows, columns[j])
        for i in range(len(rows)):
            table[i, j] = cells[i]
    moves = 1
    for giver in range(len(rows)):
        for taker in range(len(rows)):
            while sum_of(table[giver]) > rows[giver] and sum_of(table[taker]) < rows[taker]:
                _move_one(table, giver, taker)
                moves += 1
    return log_probability(table, rows, columns), moves * table.size * (40 + len(rows) ** 2)
