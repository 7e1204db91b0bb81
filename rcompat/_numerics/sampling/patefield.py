"""Random two-way tables with given margins, under independence.

Patefield (1981), Algorithm AS 159, Applied Statistics 30, 91–97.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.kernel import choose, kernel, lean_kernel
from rcompat._numerics.sampling.factorials import LogFactorials, look_up
from rcompat._numerics.sampling.twister import Twister, uniform

# Compiled code cannot be interrupted, so it returns after about this many steps of the search.
_STEPS_AT_ONCE = 2**18
_MEMO_SLOTS = 2**12
_MEMO_STEPS = 7


class _Memo(NamedTuple):
    """In small tables the same margins are left again and again, so their searches are kept.

    Each slot has the margins, and for the first steps the cell reached and the probability added
    up so far. That is infinite for the steps not yet seen, and always for one past the last kept.
    """

    margins: Integers
    cells: Integers
    masses: Floats


@kernel
def _probability(logs: LogFactorials, cell: int, row: int, column: int, total: int) -> float:
    """The hypergeometric probability of a cell, given what is left of its margins.

    The terms are in the order that rounds as R's do, which shows in tables of millions.
    """
    exponent = 0.0
    for count in (row, total - row, total - column, column):
        exponent += look_up(logs, count)
    for count in (total, cell, column - cell, row - cell, total - row - column + cell):
        exponent -= look_up(logs, count)
    return math.exp(exponent)


@kernel
def _search(
    target: float, start: int, chance: float, row: int, column: int, total: int
) -> tuple[int, float, int]:
    """Add up probabilities, above and below `start` in turn, until they reach `target`.

    Gives the cell at which they do, or -1 if they never do; their sum; and the steps taken.
    """
    rest = total - row - column
    highest, lowest = min(row, column), max(0, -rest)
    above = below = start
    mass = chance_above = chance_below = chance
    if mass >= target:
        return start, mass, 0
    # Each product is rounded before the division, as compiled code would round it.
    while above < highest or below > lowest:
        if above < highest:
            top, bottom = (column - above) * (row - above), (above + 1) * (rest + above + 1)
            chance_above *= float(top) / bottom
            above += 1
            mass += chance_above
            if mass >= target:
                return above, mass, above - below
        if below > lowest:
            top, bottom = below * (rest + below), (column - below + 1) * (row - below + 1)
            chance_below *= float(top) / bottom
            below -= 1
            mass += chance_below
            if mass >= target:
                return below, mass, above - below
    return -1, mass, -1


@lean_kernel
def _fill_tables(
    twister: Twister,
    rows: Integers,
    columns: Integers,
    logs: LogFactorials,
    memo: _Memo,
    tables: Integers,
) -> None:
    """Draw each cell given those before it. The last row holds what the columns have left."""
    margins, cells, masses = memo
    last_row, last_column = len(rows) - 1, len(columns) - 1
    for k in range(len(tables)):
        unplaced = 0
        for j in range(last_column + 1):
            tables[k, last_row, j] = columns[j]
            unplaced += columns[j]
        for i in range(last_row):
            row, total = rows[i], unplaced
            unplaced -= row
            for j in range(last_column):
                if total == 0:
                    break
                column = tables[k, last_row, j]
                slot = (row * 17 + column * 289 + total) & (_MEMO_SLOTS - 1)
                if (
                    margins[slot, 0] != row
                    or margins[slot, 1] != column
                    or margins[slot, 2] != total
                ):
                    margins[slot, 0], margins[slot, 1], margins[slot, 2] = row, column, total
                    cells[slot, 0] = int(row * (column / total) + 0.5)
                    masses[slot, 0] = _probability(logs, cells[slot, 0], row, column, total)
                    for step in range(1, _MEMO_STEPS + 1):
                        masses[slot, step] = math.inf
                # Rounding can leave the whole mass short of the target; then it is drawn anew.
                cell, mass = -1, 1.0
                while cell < 0:
                    target, known = mass * uniform(twister), 0
                    for step in range(_MEMO_STEPS):  # a count has no branch to mispredict
                        known += target > masses[slot, step]
                    cell = cells[slot, known]
                    if masses[slot, known] == math.inf:
                        start, chance = cells[slot, 0], masses[slot, 0]
                        cell, mass, step = _search(target, start, chance, row, column, total)
                        if step == known < _MEMO_STEPS:
                            cells[slot, step], masses[slot, step] = cell, mass
                tables[k, i, j] = cell
                tables[k, last_row, j] -= cell
                row -= cell
                total -= column
            tables[k, i, last_column] = row
            tables[k, last_row, last_column] -= row


def _steps(rows: Integers, columns: Integers) -> int:
    """About how many steps of the search a table takes."""
    cells = len(rows) * len(columns)
    return cells * (1 + math.isqrt(int(rows.sum()) // cells))


def plain_seconds(rows: Integers, columns: Integers, count: int) -> float:
    """About how long so many tables take without compiling."""
    return count * (6e-6 * (len(rows) - 1) * (len(columns) - 1) + 2e-7 * _steps(rows, columns))


def random_tables(
    twister: Twister, rows: Integers, columns: Integers, logs: LogFactorials, count: int
) -> Iterator[Integers]:
    """`count` tables, in stacks of a bounded size. `logs` must reach the total of the margins."""
    fill = choose(_fill_tables, plain_seconds(rows, columns, count))
    shape = _MEMO_SLOTS, _MEMO_STEPS + 1
    margins = np.zeros((_MEMO_SLOTS, 3), dtype=np.int64)
    memo = _Memo(margins, np.empty(shape, dtype=np.int64), np.empty(shape))
    stack = max(1, _STEPS_AT_ONCE // _steps(rows, columns))
    for done in range(0, count, stack):
        tables = np.zeros((min(stack, count - done), len(rows), len(columns)), dtype=np.int64)
        fill(twister, rows, columns, logs, memo, tables)
        yield tables
