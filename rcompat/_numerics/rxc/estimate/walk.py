"""Drawing whole tables, a cell at a time, in islands that are resampled on the way.

Del Moral, Doucet and Jasra (2006), Journal of the Royal Statistical Society B 68, 411–436. Each
island gives an unbiased estimate, and islands are independent, so their spread gives the error.
"""

import math
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.rxc.estimate import one_cell
from rcompat._numerics.rxc.estimate.one_cell import Room, Step
from rcompat._numerics.rxc.estimate.outlook import LOG_SUM, MEAN, Block

ISLAND = 512
# Islands are resampled once this share of the cells then left is filled, or this many cells.
_SHARE, _INTERVAL = 0.3, 10
# A wary guide gives no candidate this many nats less than the best, and resamples on this power
# of the weights. These were chosen by trial on nearly split tables.
_WARY_BELOW, _WARY_GAP, _WARY_TRUST = -0.2, 4.0, 0.6
# The work of drawing a cell, apart from its candidates, which cost one unit each.
_OVERHEAD = 10


class Guide(NamedTuple):
    """How to draw tables with these margins that score about the `target`."""

    rows: Integers
    columns: Integers
    target: float
    power: float
    steps: list[Step]

    @property
    def mean_count(self) -> float:
        """The mean count of a cell, leaving out the largest row or column, which may be vast."""
        largest = max(self.rows.max(), self.columns.max())
        return float(self.rows.sum() - largest) / max(1, len(self.steps))

    @property
    def is_wary(self) -> bool:
        """Whether the tables that count may fall into clusters, some of which the fit has missed.

        That happens below a power of 0, where the counts gather in a few cells.
        """
        return self.power * self.mean_count < _WARY_BELOW


class Walk:
    """Some islands of tables, and the `work` that they have taken so far."""

    def __init__(self, guide: Guide, islands: int, rng: Generator) -> None:
        self._guide, self._rng, size = guide, rng, islands * ISLAND
        self._left = np.repeat(guide.rows[:, None], size, axis=1)
        self._column = np.full(size, guide.columns[0])
        self._all = np.full(size, guide.rows.sum())
        self._score, self._log_weight = np.zeros(size), np.zeros(size)
        self.work = 0

    def _room(self, step: Step) -> Room:
        return Room(self._left[step.row].copy(), self._column, self._all)

    def rooms(self, resample: bool = True) -> Iterator[Room]:
        """Each cell's room in turn. All but the last cell are filled on the way."""
        steps = self._guide.steps
        due = len(steps)
        for done, step in enumerate(steps[:-1]):
            if (ahead := len(steps) - done) <= due and resample:
                due = ahead - min(_INTERVAL, math.ceil(_SHARE * ahead))
                if done:
                    self._resample(step)
            yield (room := self._room(step))
            self._fill(step, room)
        yield self._room(steps[-1])

    def _fill(self, step: Step, room: Room) -> None:
        values, shares = one_cell.candidates(room, step.window, self._rng)
        logs = one_cell.foretold(step, room, values, LOG_SUM)
        if self._guide.is_wary:
            grid = logs[one_cell.TAILS :]
            np.maximum(grid, grid.max(axis=0) - _WARY_GAP, out=grid)
        masses, top = one_cell.masses_of(logs, shares)
        chosen, total = one_cell.draw(masses, self._rng)
        value = values[chosen]
        self._log_weight += np.log(total) + top - logs[chosen]
        self._score += step.cell.score(value)
        self._left[step.row] -= value
        self._column, self._all = room.column - value, room.all - room.row
        if step.row == len(self._left) - 2:  # the column's last cell is forced
            self._score += step.after.column.score(self._column)
            self._left[-1] -= self._column
            later = self._guide.columns[step.column + 1 :]
            self._column, self._all = (
                np.full_like(value, later[0]),
                np.full_like(value, later.sum()),
            )
        self.work += values.size + _OVERHEAD * len(value)

    def _resample(self, step: Step) -> None:
        """Copy or drop each table in proportion to what it is expected to add to the estimate."""
        guide, ahead = self._guide, step.before.at(self._left, self._column, self._all)
        shortfall = guide.target - self._score - ahead[:, MEAN]
        # A table adds most if it ends at the target. The score to come is given wide tails here,
        # so that no table is written off on the outlook's word alone.
        rate = 1 / math.sqrt(step.before.variance + 1)
        nearness = -np.maximum(rate * shortfall, -min(rate, 1 - guide.power) * shortfall)
        promise = ahead[:, LOG_SUM] - guide.power * self._score + nearness
        promise = (self._log_weight + promise) * (_WARY_TRUST if guide.is_wary else 1)
        logs = promise.reshape(-1, ISLAND)
        top = logs.max(axis=1, keepdims=True)
        running = np.exp(logs - top).cumsum(axis=1)
        totals = running[:, -1:]
        # Systematic resampling: evenly spaced points on the running sum, with a random start.
        points = np.floor(running / totals * ISLAND + self._rng.random(totals.shape) * (1 - 1e-12))
        copies = np.diff(points, axis=1, prepend=0).astype(np.int64)
        parents = np.repeat(np.arange(len(promise)), copies.ravel())
        self._log_weight = (self._log_weight - promise)[parents]
        self._log_weight += np.repeat(np.log(totals / ISLAND) + top, ISLAND)
        self._left, self._score = self._left[:, parents], self._score[parents]
        self._column, self._all = self._column[parents], self._all[parents]

    def log_estimates(self) -> Floats:
        """For each island, the log of the sum of exp(-score) over all the tables that count."""
        step, room = self._guide.steps[-1], deque(self.rooms(), maxlen=1).pop()
        score = sum(map(Block.score, step.after.rows[:-2], self._left), self._score)
        tails = one_cell.log_tails(step, room, self._guide.target - score, self._rng)
        self.work += 10 * _OVERHEAD * len(score)
        logs = (self._log_weight - score + tails).reshape(-1, ISLAND)
        return np.asarray(np.logaddexp.reduce(logs, axis=1) - math.log(ISLAND))
