"""The ways to fill one column, given the row sums.

A column is multivariate hypergeometric: independent binomial cells, given their total. Its cells
are chosen one by one. Each choice is log-concave, so the likely values form a range, and the two
tails beside it are summed without being opened.
"""

import math
from typing import NamedTuple

import numpy as np

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.kernel import kernel
from rcompat._numerics.rxc.budget import OVERRUN, Budget
from rcompat._numerics.rxc.likelihood import sum_of
from rcompat._numerics.saddlepoint import log_binomial

LOG_UNDERFLOW = -746.0
# Mass is dropped in two places alone. First, a cell's value that is less likely than the whole
# observed table by this many nats; the p-value is at least that table's probability.
_NEGLIGIBLE = 60.0
# Second, the end of a tail. By log-concavity, once a term is this share of the tail's first,
# all that follows is at most this share of the tail.
_TAIL_END = 1e-13
_MOST_RUN_WORDS = 2**24
# Binomial distributions are kept for later nodes: at most so many for a cell, and so many values.
_MOST_KEPT, _MOST_KEPT_VALUES = 64, 2**16

LOW, HIGH, ORIGIN, TRIALS = range(4)
FIRST, LAST, LEFT = range(-3, 0)
LOG, MASS = range(2)
# The rows of a cell and of the later cells, and the sum of the two places that go together.
_Pair = tuple[int, int, int]


class Column(NamedTuple):
    """A column's total, and the space in which `find_runs` leaves its answer.

    Row `rows[2 * i]` of `logs` and `masses` holds the binomial probabilities of cell i, and row
    `rows[2 * i + 1]` those of the sum of the later cells. They go from `LOW` to `HIGH` of `spans`,
    and the value `ORIGIN` is stored first. Within a stage they depend on the `TRIALS` alone.

    A run is a set of columns that differ only in the last two cells. A row of `runs` holds the
    other cells, then the `FIRST` and `LAST` value of the last cell but one, then what is `LEFT`
    for the two. A row of `weights` holds the `LOG` and the `MASS` of the other cells.
    """

    total: int
    depth: float
    # Minus the log probability that the independent cells add up to the total.
    scale: float
    logs: Floats
    masses: Floats
    spans: Integers
    rows: Integers
    # The row sums of the node in hand.
    sums: Integers
    runs: Integers
    weights: Floats
    # For each cell: its value and its last value, what is left to place, and the rows from it on.
    counters: tuple[Integers, ...]
    # For each cell: the log and the mass of the cells before it, and the mass of all that follows.
    products: tuple[Floats, ...]
    # Its one entry is the work past which a kernel gives up on a node.
    most_work: Integers


def new_column(total: int, sums: Integers, threshold: float, budget: Budget) -> Column:
    """Space enough for any node of a stage; `sums` has a row for each."""
    height, whole = sums.shape[1], sum(sums[0].tolist()) if len(sums) else total
    depth = max(threshold, LOG_UNDERFLOW) - _NEGLIGIBLE
    # Bernstein's inequality, for a binomial whose variance is at most the total.
    reach = int(math.sqrt(-2 * depth * total) - depth) + 2
    beside_largest = whole - int(sums[sums[:, -1].argmin(), -1]) if len(sums) else 0
    rows, width = 2 * (height - 1), min(total, beside_largest, 2 * reach) + 1
    shape = rows * max(1, min(len(sums), _MOST_KEPT, _MOST_KEPT_VALUES // (rows * width))), width
    counters, products = np.empty((5, height), np.int64), np.empty((3, height))
    runs = min(math.comb(total + height - 2, height - 2), _MOST_RUN_WORDS // (height + 3))
    return Column(
        total,
        depth,
        -log_binomial(float(total), float(whole), total / whole, 1 - total / whole),
        budget.empty(shape),
        budget.empty(shape),
        np.full((shape[0], 4), -1, np.int64),
        np.empty(rows, np.int64),
        counters[4],
        budget.empty((runs, height + 1), np.int64),
        budget.empty((runs, 2)),
        (counters[0], counters[1], counters[2], counters[3]),
        (products[0], products[1], products[2]),
        budget.node_work,
    )


def work_ahead(column: Column) -> int:
    """About the most work that one node can take."""
    return len(column.runs) * (100 + int(column.logs.shape[1]))


@kernel
def _tabulate(column: Column, row: int, trials: int, whole: int) -> int:
    """Fill one row of binomial probabilities outward from the mode. Returns their number."""
    logs, spans, total, depth = column.logs, column.spans, column.total, column.depth
    width, chance = logs.shape[1], total / whole
    least, most = max(0, total - (whole - trials)), min(trials, total)
    mode = max(least, min(int((trials + 1) * chance), most))
    origin = max(least, min(mode - width // 2, most + 1 - width))
    odds = chance / (1 - chance)
    logs[row, mode - origin] = log_binomial(float(mode), float(trials), chance, 1 - chance)
    low = high = mode
    while low > origin and logs[row, low - origin] > depth:
        step = math.log(low / ((trials - low + 1) * odds))
        logs[row, low - origin - 1] = logs[row, low - origin] + step
        low -= 1
    while high < min(most, origin + width - 1) and logs[row, high - origin] > depth:
        step = math.log((trials - high) * odds / (high + 1))
        logs[row, high - origin + 1] = logs[row, high - origin] + step
        high += 1
    for place in range(low - origin, high - origin + 1):
        column.masses[row, place] = math.exp(logs[row, place])
    spans[row, LOW], spans[row, HIGH], spans[row, ORIGIN] = low, high, origin
    spans[row, TRIALS] = trials
    return high - low + 1


@kernel
def _edge(logs: Floats, pair: _Pair, inside: int, outside: int, cut: float) -> int:
    """The place nearest to `outside` that is above the cut."""
    row, other, mirror = pair
    while not -1 <= outside - inside <= 1:
        middle = (inside + outside) >> 1
        if logs[row, middle] + logs[other, mirror - middle] > cut:
            inside = middle
        else:
            outside = middle
    return inside


@kernel
def _tail(masses: Floats, pair: _Pair, place: int, end: int) -> tuple[float, int]:
    """The mass strictly between two places, and the number of terms that it took."""
    row, other, mirror = pair
    step = 1 if end > place else -1
    mass, least, terms = 0.0, 0.0, 0
    while place + step != end:
        place += step
        term = masses[row, place] * masses[other, mirror - place]
        if term <= least:
            break
        if terms == 0:
            least = _TAIL_END * term
        mass += term
        terms += 1
    return mass, terms


@kernel
def find_runs(
    column: Column, nodes: Integers, node: int, cutoff: float
) -> tuple[int, int, float, int]:
    """Find the columns out of a node whose log probability is above the cutoff.

    Returns the number of runs, the number of columns in them, the mass of all other columns, and
    the work done.
    """
    logs, masses, spans, runs = column.logs, column.masses, column.spans, column.runs
    rows, sums = column.rows, column.sums
    for i in range(len(sums)):
        sums[i] = nodes[node, i]
    levels, later, kept = len(sums) - 1, sum_of(sums), len(spans) // len(rows)
    cell, last, left, pool = column.counters
    log, mass, whole = column.products
    work, most_work = 0, column.most_work[0]
    for level in range(levels):
        pool[level] = later
        later -= sums[level]
        for i in range(2 * level, 2 * level + 2):
            trials = later if i & 1 else sums[level]
            row = rows[i] = i * kept + trials % kept
            if spans[row, TRIALS] != trials:
                work += 150 + 15 * _tabulate(column, row, trials, pool[0])
    left[0], log[0], mass[0], whole[0] = column.total, column.scale, math.exp(column.scale), 1.0

    level, entering, count, columns, others = 0, True, 0, 0, 0.0
    while level >= 0:
        row, other = rows[2 * level], rows[2 * level + 1]
        origin = spans[row, ORIGIN]
        mirror = left[level] - origin - spans[other, ORIGIN]
        if entering:
            low = max(spans[row, LOW], left[level] - spans[other, HIGH]) - origin
            high = min(spans[row, HIGH], left[level] - spans[other, LOW]) - origin
            mode = int((left[level] + 1.0) * (sums[level] + 1.0) / (pool[level] + 2.0)) - origin
            mode, cut = max(low, min(mode, high)), cutoff - log[level]
            work += 40
            if low > high or logs[row, mode] + logs[other, mirror - mode] <= cut:
                others += whole[level]
                level, entering = level - 1, False
                continue
            pair = row, other, mirror
            start = _edge(logs, pair, mode, low - 1, cut)
            stop = _edge(logs, pair, mode, high + 1, cut)
            below, terms_below = _tail(masses, pair, start, low - 1)
            above, terms_above = _tail(masses, pair, stop, high + 1)
            others += mass[level] * (below + above)
            work += terms_below + terms_above
            cell[level], last[level] = origin + start - 1, origin + stop
            if count == len(runs) or work > most_work:
                return 0, 0, 0.0, OVERRUN
            if level == levels - 1:
                for earlier in range(level):
                    runs[count, earlier] = cell[earlier]
                runs[count, FIRST], runs[count, LAST] = origin + start, origin + stop
                runs[count, LEFT] = left[level]
                column.weights[count, LOG], column.weights[count, MASS] = log[level], mass[level]
                count, columns = count + 1, columns + stop - start + 1
                cell[level] = last[level]
        cell[level] += 1
        entering = cell[level] <= last[level]
        if entering:
            place = cell[level] - origin
            left[level + 1] = left[level] - cell[level]
            log[level + 1] = log[level] + logs[row, place]
            mass[level + 1] = mass[level] * masses[row, place]
            whole[level + 1] = mass[level + 1] * masses[other, mirror - place]
        level += 1 if entering else -1
    return count, columns, others, work


@kernel
def run_places(column: Column, run: int) -> tuple[int, int, int]:
    """A run's range in the last but one of `rows`; the last of them is read at `mirror - place`."""
    runs, origin = column.runs, column.spans[column.rows[-2], ORIGIN]
    mirror = runs[run, LEFT] - origin - column.spans[column.rows[-1], ORIGIN]
    return runs[run, FIRST] - origin, runs[run, LAST] - origin + 1, mirror
