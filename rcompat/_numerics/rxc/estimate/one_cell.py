"""One cell of many tables at once: its candidate values, a draw among them, and its tails."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.rxc.estimate.outlook import Block, Outlook

# A window reaches this many standard deviations to each side.
_REACH = 4.0
# The candidates in a window: a few sum a bell almost exactly, but one that is cut off needs more.
_FOR_A_BELL, _IF_CUT, _IF_WARY = 6, 12, 32
# The candidates from the tails, which come first.
TAILS = 2
_TAIL_DRAWS = 4


class Room(NamedTuple):
    """What is left in a cell's `row`; and from that row down, in its `column` and in `all`."""

    row: Integers
    column: Integers
    all: Integers

    def limits(self) -> tuple[Integers, Integers]:
        return np.maximum(0, self.column - (self.all - self.row)), np.minimum(self.row, self.column)

    def centre_and_scale(self) -> tuple[Floats, Floats]:
        """The cell's mean under independence, and a little more than its standard deviation."""
        whole = np.maximum(self.all, 1.0)
        across, down = self.row / whole, self.column / whole
        centre = across * self.column
        return centre, np.sqrt(centre * (1 - across) * (1 - down) + 0.25)

    def corners(self, cell: Integers) -> Iterator[Integers]:
        """The 2×2 table of the cell, the rest of its row, the rest of its column, and the rest."""
        yield cell
        yield self.row - cell
        yield self.column - cell
        yield self.all - self.row - self.column + cell


class Window(NamedTuple):
    """Where a cell mostly falls, in units of its room's scale, and the candidates to put there."""

    shift: float
    deviation: float
    points: int = _IF_CUT

    @staticmethod
    def around(room: Room, values: Integers, chances: Floats, is_wary: bool) -> "Window":
        """The window for these candidates. A wary one holds every value, wherever they lie."""
        if is_wary:
            return Window(0.0, 1e9, _IF_WARY)
        centre, scale = room.centre_and_scale()
        units = (values - centre) / scale
        shift = np.average(units, weights=chances)
        deviation = np.sqrt(np.average((units - shift) ** 2, weights=chances))
        low, high = room.limits()
        middle = centre + shift * scale
        is_cut = np.minimum(middle - low, high - middle) < 2.5 * deviation * scale
        return Window(shift, deviation, _IF_CUT if is_cut.mean() > 0.1 else _FOR_A_BELL)


class Step(NamedTuple):
    """How to draw one cell: its place, its own block, its window, and the outlooks around it."""

    row: int
    column: int
    cell: Block
    window: Window
    before: Outlook
    after: Outlook

    def corners(self) -> tuple[Block, ...]:
        return self.cell, self.after.rows[self.row], self.after.column, self.after.beyond


def candidates(room: Room, window: Window, rng: Generator) -> tuple[Integers, Floats]:
    """A few values for each table, along the first axis, and how many values each stands for.

    They are an even grid with a random start, and one value from each tail beside it. So a sum
    over them estimates the sum over all values without bias, at a cost that is free of the counts.
    """
    low, high = room.limits()
    centre, scale = room.centre_and_scale()
    middle, reach = centre + window.shift * scale + 0.5, _REACH * window.deviation * scale + 1
    width = np.maximum(1, np.minimum(high + 1, middle + reach) - np.maximum(low, middle - reach))
    count = min(window.points, int(np.ceil(width.max())))
    stride = np.ceil(width / count).astype(np.int64)
    span = count * stride
    start = np.maximum(
        low, np.minimum(np.rint(middle - span / 2).astype(np.int64), high + 1 - span)
    )
    values, shares = (
        np.empty((count + TAILS, len(low)), np.int64),
        np.empty((count + TAILS, len(low))),
    )
    np.multiply(np.arange(count)[:, None], stride, out=values[TAILS:])
    values[TAILS:] += start + (rng.random(len(low)) * stride).astype(np.int64)
    shares[TAILS:] = stride
    distances, shares[:TAILS] = _geometric(rng.random((TAILS, len(low))), 4 / span)
    values[0], values[1] = start - 1 - distances[0], start + span + distances[1]
    shares[0] *= values[0] >= low
    shares *= values <= high
    np.maximum(values[0], low, out=values[0])
    return np.minimum(values, high, out=values), shares


def _geometric(uniforms: Floats, rate: Floats) -> tuple[Integers, Floats]:
    """Distances from 0 whose probabilities fall at this rate, and one over each probability."""
    distances = np.floor(-np.log(1 - uniforms) / rate)
    return distances.astype(np.int64), np.exp(rate * distances) / -np.expm1(-rate)


def foretold(step: Step, room: Room, values: Integers, part: int) -> Floats:
    """The terms of the cell's score and of the outlook after it that depend on its value."""
    total = np.zeros(values.shape)
    for block, counts in zip(step.corners(), room.corners(values), strict=True):
        total += block.at(counts, part)
    return total


def masses_of(logs: Floats, shares: Floats) -> tuple[Floats, Floats]:
    """The candidates' masses as multiples of each table's greatest, and the log of that."""
    masses = np.where(shares > 0, logs, -np.inf)
    top = masses.max(axis=0)
    masses -= top
    return np.multiply(np.exp(masses, out=masses), shares, out=masses), top


def draw(masses: Floats, rng: Generator) -> tuple[tuple[Integers, Integers], Floats]:
    """The index of one candidate for each table, in proportion to its mass; and their total.

    The masses are overwritten.
    """
    running = masses
    for place in range(1, len(running)):  # several times faster than cumsum down the columns
        running[place] += running[place - 1]
    limit = rng.random(masses.shape[1]) * running[-1]
    return ((running[:-1] <= limit).sum(axis=0), np.arange(len(limit))), running[-1]


def _first_reaching(
    scores: Callable[[Integers], Floats], inside: Integers, outside: Integers, needed: Floats
) -> Integers:
    """The value nearest to `inside`, beyond it, that scores enough; `outside` if there is none."""
    while (is_open := abs(outside - inside) > 1).any():
        middle = (inside + outside) >> 1
        reaches = scores(middle) >= needed
        inside = np.where(is_open & ~reaches, middle, inside)
        outside = np.where(is_open & reaches, middle, outside)
    return outside


def log_tails(step: Step, room: Room, needed: Floats, rng: Generator) -> Floats:
    """For the last free cell, the log sum of exp(-score) over the values that score enough.

    The score is that of the last 2×2 table, and is convex. Each tail is summed by a few values at
    geometric distances from its start, which fall no faster than the tail itself.
    """
    low, high = room.limits()

    def scores(values: Integers) -> Floats:
        corners = room.corners(np.clip(values, low, high))
        return np.asarray(sum(map(Block.score, step.corners(), corners)))

    mode = ((room.row + 1.0) * (room.column + 1.0) / (room.all + 2.0)).astype(np.int64)
    mode, least_rate = np.clip(mode, low, high), 0.7 / room.centre_and_scale()[1]
    logs = []
    for inside, end, way in ((mode, low - 1, -1), (mode - 1, high + 1, 1)):
        start = _first_reaching(scores, inside, end, needed)
        rate = np.maximum(scores(start + way) - scores(start), least_rate)
        uniforms = (np.arange(_TAIL_DRAWS)[:, None] + rng.random(len(low))) / _TAIL_DRAWS
        distances, shares = _geometric(np.minimum(uniforms, 1 - 2**-53), rate)
        values = start + way * distances
        terms = np.log(shares / _TAIL_DRAWS) - scores(values)
        logs.append(np.where((low <= values) & (values <= high), terms, -np.inf))
    return np.asarray(np.logaddexp.reduce(np.concatenate(logs)))
