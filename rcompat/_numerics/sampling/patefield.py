"""Random two-way tables with given margins, under independence.

Patefield (1981), Algorithm AS 159, Applied Statistics 30, 91–97.
"""

import math
from collections.abc import Iterator

import numpy as np

from rcompat._numerics.arrays import Integers
from rcompat._numerics.kernel import compiled, kernel
from rcompat._numerics.sampling.factorials import LogFactorials, look_up
from rcompat._numerics.sampling.twister import Twister, uniform

# Compiled code cannot be interrupted, so it returns after about this many steps of the search.
_STEPS_AT_ONCE = 2**18
_MEMO_SLOTS = 2**12


@kernel
def _probability(logs: LogFactorials, cell: int, row: int, column: int, total: int) -> float:
    """The hypergeometric probability of a cell, given what is left of its margins.

    The terms are in the order that rounds as R's do, which shows in tables of millions.
    """
    return math.exp(
        look_up(logs, row)
        + look_up(logs, total - row)
        + look_up(logs, total - column)
        + look_up(logs, column)
        - look_up(logs, total)
        - look_up(logs, cell)
        - look_up(logs, column - cell)
        - look_up(logs, row - cell)
        - look_up(logs, total - row - column + cell)
    )


@kernel
def _search(
    target: float, start: int, chance: float, row: int, column: int, total: int
) -> tuple[int, float]:
    """Add up probabilities, above and below `start` in turn, until they reach `target`.

    Gives the cell at which they do, or -1 if they never do, and their sum.
    """
    rest = total - row - column
    highest, lowest = min(row, column), max(0, -rest)
    above = below = start
    mass = chance_above = chance_below = chance
    if mass >= target:
        return start, mass
    while above < highest or below > lowest:
        if above < highest:
            chance_above *= (column - above) * (row - above) / ((above + 1) * (rest + above + 1))
            above += 1
            mass += chance_above
            if mass >= target:
                return above, mass
        if below > lowest:
            chance_below *= below * (rest + below) / ((column - below + 1) * (row - below + 1))
            below -= 1
            mass += chance_below
            if mass >= target:
                return below, mass
    return -1, mass


@kernel
def _fill_tables(
    twister: Twister, rows: Integers, columns: Integers, logs: LogFactorials, tables: Integers
) -> None:
    """Draw each cell given those before it. The last row holds what the columns have left.

    In small tables the same margins are left again and again, so a memo keeps their first step.
    """
    memo = np.zeros((_MEMO_SLOTS, 4), dtype=np.int64)
    chances = np.empty(_MEMO_SLOTS)
    last_row, last_column = len(rows) - 1, len(columns) - 1
    for k in range(len(tables)):
        for j in range(last_column + 1):
            tables[k, last_row, j] = columns[j]
        unplaced = columns.sum()
        for i in range(last_row):
            row, total = rows[i], unplaced
            unplaced -= row
            for j in range(last_column):
                if total == 0:
                    break
                column = tables[k, last_row, j]
                slot = (row * 17 + column * 289 + total) % _MEMO_SLOTS
                if (memo[slot, 0], memo[slot, 1], memo[slot, 2]) != (row, column, total):
                    memo[slot, 0], memo[slot, 1], memo[slot, 2] = row, column, total
                    memo[slot, 3] = int(row * (column / total) + 0.5)
                    chances[slot] = _probability(logs, memo[slot, 3], row, column, total)
                start, chance = memo[slot, 3], chances[slot]
                # Rounding can leave the whole mass short of the target; then it is drawn anew.
                cell, mass = -1, 1.0
                while cell < 0:
                    target = mass * uniform(twister)
                    cell, mass = _search(target, start, chance, row, column, total)
                tables[k, i, j] = cell
                tables[k, last_row, j] -= cell
                row -= cell
                total -= column
            tables[k, i, last_column] = row
            tables[k, last_row, last_column] -= row


def random_tables(
    twister: Twister, rows: Integers, columns: Integers, logs: LogFactorials, count: int
) -> Iterator[Integers]:
    """`count` tables, in stacks of a bounded size. `logs` must reach the total of the margins."""
    cells = len(rows) * len(columns)
    steps = cells * (1 + math.isqrt(int(rows.sum()) // cells))
    stack = max(1, _STEPS_AT_ONCE // steps)
    for done in range(0, count, stack):
        tables = np.zeros((min(stack, count - done), len(rows), len(columns)), dtype=np.int64)
        compiled(_fill_tables)(twister, rows, columns, logs, tables)
        yield tables
