"""Drawing tables evenly from a count of them all, so that no cluster can be missed.

A table's probability is in proportion to the product of its columns' multinomial coefficients. The
log of each is rounded to a whole number of steps, and their sum is the table's *level*. Tables are
counted exactly, by what they put in each row and by level. A draw picks a level near the observed
one, and then any table of that level with equal chance. Its weight uses its true probability, so
a coarse step costs precision and adds no bias.

The count has an axis for each row but the largest, so it suits few rows, or small ones.
"""

import math

import numpy as np
from numpy.random import Generator

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.rxc import plan
from rcompat._numerics.rxc.estimate.walk import ISLAND

# The rounding blurs the log probability of a level by about one of these standard deviations.
_BLURS = (0.5, 1.0, 2.0, 4.0)
_MOST_ENTRIES, _MOST_FILLINGS = 6e7, 5000
# A count must fit in a float.
_MOST_LOG_TABLES = 700
# So many additions make one unit of work.
_ADDITIONS = 25
# This share of the draws is spread over all levels, which bounds the weights.
_SPREAD = 0.1
_PILOT = 2048


def _fillings(free: Integers, total: int) -> tuple[Integers, Floats]:
    """Every way for a column to fill the `free` rows, and the log of its coefficient."""
    cells = np.indices((np.minimum(free, total) + 1).tolist()).reshape(len(free), -1).T
    cells = cells[cells.sum(axis=1) <= total]
    taken = cells.sum(axis=1)
    before = np.arange(taken.max())
    log_falling = np.append(0, np.log(total - before).cumsum())
    log_factorial = np.append(0, np.log1p(before).cumsum())
    return cells, log_falling[taken] - log_factorial[cells].sum(axis=1)


class Census:
    """The tables by level, and the `work` that counting and drawing them has taken so far."""

    def __init__(
        self,
        shape: tuple[int, ...],
        fillings: list[tuple[Integers, Floats]],
        step: float,
        limit: float,
        rng: Generator,
    ) -> None:
        """`shape` has the free rows and then the levels. Tables count up to a log of `limit`."""
        self._shape, self._limit, self._rng, self.work = shape, limit, rng, 0
        self._logs = [logs for _, logs in fillings]
        self._moves = [
            np.column_stack([cells, np.rint(logs / step).astype(np.int64)])
            for cells, logs in fillings
        ]
        # The ways to fill the first j columns, for each j.
        self._ways = [np.zeros(shape)]
        self._ways[0].flat[0] = 1
        for moves in self._moves:
            self._ways.append(self._extended(self._ways[-1], moves))
        whole = self._ways.pop().reshape(-1, shape[-1])[-1]
        self._levels = np.flatnonzero(whole)
        self._log_counts = np.log(whole[self._levels])
        self._chances = self._aimed(step)

    def _extended(self, ways: Floats, moves: Integers) -> Floats:
        after = np.zeros(self._shape)
        for move in moves.tolist():
            part = ways[tuple(slice(n - by) for n, by in zip(self._shape, move, strict=True))]
            after[tuple(slice(by, None) for by in move)] += part
            self.work += 100 + part.size // _ADDITIONS
        return after

    def _aimed(self, step: float) -> Floats:
        """The chance of drawing each level. A pilot shows how far the rounding moves a table."""
        rounded = self._levels * step
        nearby = _shares(self._log_counts - abs(rounded - self._limit) / (1 + step))
        places = self._rng.choice(len(rounded), _PILOT, p=nearby)
        moved = self._drawn(self._levels[places]) - rounded[places]
        excess, blur = rounded + moved.mean() - self._limit, moved.std() + step / 2
        log_use = np.minimum(excess + blur, 0) - (np.maximum(excess, 0) / blur) ** 2 / 4
        return (1 - _SPREAD) * _shares(self._log_counts + log_use) + _SPREAD / len(rounded)

    def _drawn(self, levels: Integers) -> Floats:
        """The log of the product of the coefficients, for a random table of each level."""
        strides = np.array(self._ways[0].strides) // self._ways[0].itemsize
        places = math.prod(self._shape) - self._shape[-1] + levels
        total = np.zeros(len(levels))
        for column in reversed(range(len(self._moves))):
            moves = self._moves[column]
            offsets = moves @ strides
            # Many tables are at the same place, and share its chances.
            distinct, which = np.unique(places, return_inverse=True)
            ways = self._ways[column].take(distinct[:, None] - offsets, mode="clip")
            for left, taken in zip(np.unravel_index(distinct, self._shape), moves.T, strict=True):
                ways *= left[:, None] >= taken
            running = ways.cumsum(axis=1, out=ways)
            # As whole numbers, the running shares of all places make one exact ascending list.
            ends = (running / running[:, -1:] * 2**40).astype(np.int64)
            ends += np.arange(len(distinct))[:, None] << 40
            points = (which << 40) + self._rng.integers(2**40, size=len(which))
            chosen = np.searchsorted(ends.ravel(), points, side="right") % len(moves)
            total += self._logs[column][chosen]
            places -= offsets[chosen]
            self.work += ways.size + 8 * len(levels)
        return total

    def log_estimates(self, islands: int) -> Floats:
        """For each island, the log of the p-value over the probability of a table at the limit."""
        places = self._rng.choice(len(self._levels), (islands, ISLAND), p=self._chances)
        excess = self._drawn(self._levels[places].ravel()).reshape(places.shape) - self._limit
        log_weights = self._log_counts[places] - np.log(self._chances[places])
        logs = np.where(excess <= 0, excess + log_weights, -np.inf)
        return np.asarray(np.logaddexp.reduce(logs, axis=1) - math.log(ISLAND))


def _shares(logs: Floats) -> Floats:
    return np.asarray(np.exp(logs - np.logaddexp.reduce(logs)))


def census(
    rows: Integers, columns: Integers, threshold: float, work: float, rng: Generator
) -> Census | None:
    """The census for these ascending margins, or None if it takes more than this much work.

    The tables that count have a log probability of at most `threshold`.
    """
    free = rows[:-1]
    extents = [row + 1 for row in free.tolist()]
    nodes = math.prod(extents)
    is_too_large = nodes * len(columns) ** 2 / 2 > _MOST_ENTRIES or nodes > _MOST_FILLINGS * 20
    if is_too_large or plan.log_most_tables(rows, columns) > _MOST_LOG_TABLES:
        return None
    log_all = np.log(rows.sum() - np.arange(free.sum())).sum() - sum(map(math.lgamma, extents))
    limit, fillings = threshold + float(log_all), []
    for total in columns.tolist():
        cells, logs = _fillings(free, total)
        fillings.append((cells[logs <= limit], logs[logs <= limit]))
    sizes = [len(logs) for _, logs in fillings]
    if max(sizes) > _MOST_FILLINGS:
        return None
    # A move adds to the part of the count from which it stays within the rows.
    reached = sum(float((free + 1.0 - cells).prod(axis=1).sum()) for cells, _ in fillings)
    for blur in _BLURS:
        step = blur * math.sqrt(12 / len(columns))
        levels = int(limit / step + len(columns) / 2) + 1
        # A finer step saves some draws, so it is worth only a share of the work.
        is_cheap = reached * levels / _ADDITIONS <= work * (blur / _BLURS[-1]) ** 1.5
        if is_cheap and nodes * levels * len(columns) <= _MOST_ENTRIES:
            return Census((*extents, levels), fillings, step, limit, rng)
    return None
