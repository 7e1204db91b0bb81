"""Tables whose tail falls into clusters, and an independent reference for two rows.

`benchmarks.precision` and the tests measure `fisher_test(precision=)` on them.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from scipy.linalg.blas import daxpy

from rcompat._numerics.arrays import Floats, Integers


def convolved(table: Integers, points: int = 2**16) -> float:
    """The p-value of a table of two rows, by convolution over a grid of this many points.

    A table's probability is the product of a binomial coefficient for each column, over a constant.
    Each coefficient's log is rounded to the grid only to decide which tables count.
    """
    cases = min(table.tolist(), key=sum)
    sizes, total = table.sum(axis=0).tolist(), sum(cases)
    logs = [[math.log(math.comb(n, x)) for x in range(min(n, total) + 1)] for n in sizes]
    observed = sum(column[x] for column, x in zip(logs, cases, strict=True))
    step = max(observed, 1) / points
    last = sum(round(column[x] / step) for column, x in zip(logs, cases, strict=True))
    logs.sort(key=len)
    first, second = (_convolution(half, total, step, last) for half in (logs[::2], logs[1::2]))
    # A point of the first half counts with every point of the second up to what it leaves.
    sizes_at = np.exp(np.arange(last + 1) * step)
    tail = sum(
        (ours * sizes_at) @ (theirs * sizes_at).cumsum()[::-1]
        for ours, theirs in zip(first, second[::-1], strict=True)
    )
    return math.exp(math.log(tail) - math.log(math.comb(sum(sizes), total)))


def _convolution(logs: list[list[float]], total: int, step: float, last: int) -> Floats:
    """By cases placed and by grid point: the sum of the products, each over exp(point * step)."""
    sums, lengths = np.zeros((total + 1, last + 1)), [1] + [0] * total
    sums[0, 0] = 1
    for column in logs:
        moves = [round(log / step) for log in column]
        factors = [math.exp(log - move * step) for log, move in zip(column, moves, strict=True)]
        # From the most cases down, so that each row is added to while those below are unchanged.
        for placed in range(total, 0, -1):
            for x in range(1, min(placed + 1, len(column))):
                if (length := min(lengths[placed - x], last + 1 - moves[x])) > 0:
                    daxpy(sums[placed - x], sums[placed], length, factors[x], offy=moves[x])
                    lengths[placed] = max(lengths[placed], length + moves[x])
    return sums


def outbreak(rng: Generator) -> Integers:
    """A rare outcome at 15 to 60 uneven sites, of which one or two are mostly cases."""
    sizes = np.ceil(
        rng.lognormal(rng.uniform(1.8, 3.2), rng.uniform(0.8, 1.4), rng.integers(15, 61))
    )
    chances = np.full(len(sizes), rng.uniform(0.004, 0.04))
    for site in range(rng.choice([1, 1, 2])):
        sizes[site], chances[site] = rng.integers(15, 90), rng.uniform(0.6, 0.98)
    cases = rng.binomial(sizes.astype(np.int64), chances)
    return np.array([cases, sizes - cases], np.int64)


def nearly_split(rng: Generator, height: int, width: int, total: float) -> Integers:
    """Each column has nearly all of its counts in one row."""
    sizes = 1 + rng.multinomial(int(total), rng.dirichlet([rng.uniform(1, 4)] * width))
    homes = rng.permutation(np.resize(np.arange(height), width))
    stray = rng.uniform(0.03, 0.2)
    chances = (1 - stray) * np.eye(height)[homes] + stray / height
    return np.array([rng.multinomial(n, row) for n, row in zip(sizes, chances, strict=True)]).T


def two_rows(seed: int) -> Iterator[Integers]:
    """Outbreaks and nearly split tables in turn."""
    rng = np.random.default_rng(seed)
    while True:
        yield outbreak(rng)
        yield nearly_split(rng, 2, int(rng.integers(12, 41)), rng.uniform(150, 600))


def more_rows(seed: int) -> Iterator[Integers]:
    """Nearly split tables of three to five rows, most of which the exact test can still solve."""
    rng = np.random.default_rng(seed)
    while True:
        height = int(rng.integers(3, 6))
        width = int(rng.integers(height, {3: 12, 4: 7, 5: 6}[height] + 1))
        yield nearly_split(rng, height, width, rng.uniform(240, 720) / height)
