"""The score of a cell, and what the unfilled cells of a table are expected to add to it."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rcompat._numerics.arrays import Floats, Integers

# The two things foretold: the log of the sum of exp(-power * score) over the ways to finish a
# table, and the mean score that they add.
LOG_SUM, MEAN = range(2)
TERMS = 3
# log(n!) - n log(n) + n. Beyond these, two terms of Stirling's series are good to 1e-11.
_REMAINDERS = np.array([math.lgamma(n + 1) - n * math.log(max(n, 1)) + n for n in range(40)])


def score(counts: Integers, expected: float | Floats) -> Floats:
    """Minus the log Poisson probability, in a form that keeps its digits for large counts."""
    n, gap = np.maximum(counts, 1.0), counts - expected
    series = 0.5 * np.log(2 * math.pi * n) + (1 / 12 - 1 / 360 / (n * n)) / n
    remainder = np.where(counts < len(_REMAINDERS), _REMAINDERS.take(counts, mode="clip"), series)
    return np.asarray(counts * np.log1p((n - expected) / expected) - gap + remainder)


def terms(counts: Integers, expected: float) -> Floats:
    """The functions of a block's total from which an outlook is made, along the last axis."""
    return np.stack([score(counts, expected), counts - expected, np.log1p(counts)], axis=-1)


def _tabulated(function: Callable[[Integers], Floats], counts: Integers) -> Floats:
    """`function(counts)`, with each value worked out once if many counts share it."""
    least, most = counts.min(), counts.max()
    if most - least >= counts.size:
        return function(counts)
    values = function(np.arange(least, most + 1))
    return np.asarray(values.take(counts - least, axis=0, mode="clip"))


class Block(NamedTuple):
    """A rectangle of cells: its expected total, and each term's weight in `LOG_SUM` and `MEAN`."""

    expected: float
    weights: Floats

    @staticmethod
    def as_cell(expected: float, power: float, sign: int = 1) -> "Block":
        """A block that acts as one cell. With a sign of -1 it takes such a block away."""
        return Block(expected, sign * np.array([[-power, 1.0], [0, 0], [0, 0]]))

    def at(self, totals: Integers, part: int | slice = slice(None)) -> Floats:
        return _tabulated(lambda n: terms(n, self.expected) @ self.weights[:, part], totals)

    def score(self, totals: Integers) -> Floats:
        return _tabulated(lambda n: score(n, self.expected), totals)


class Outlook(NamedTuple):
    """What lies ahead of a partly filled table, as a sum of functions of one total each.

    The totals are what is left of each of the `rows`; and, from the next cell's row down, what is
    left in its `column`, `beyond` that column, and in `both`. This form is exact for a power of 1,
    and for any power when the counts are large. `variance` is that of the score still to come.
    """

    rows: tuple[Block, ...]
    column: Block
    beyond: Block
    both: Block
    constant: Floats
    variance: float

    def at(self, rows: Integers, column: Integers, both: Integers) -> Floats:
        ahead = self.column.at(column) + self.beyond.at(both - column) + self.both.at(both)
        return sum(map(Block.at, self.rows, rows), ahead + self.constant)
