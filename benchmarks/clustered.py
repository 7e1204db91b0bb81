"""Tables whose tail falls into clusters, and an independent reference for two rows.

`benchmarks.precision` and the tests measure `fisher_test(precision=)` on them.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from rcompat._numerics.arrays import Integers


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
    # By cases placed and by grid point: the sum of the products, each over exp(point * step).
    sums = np.zeros((total + 1, last + 1))
    sums[0, 0], reached = 1, 0
    for column in logs:
        before, sums = sums, np.zeros_like(sums)
        for x, log in enumerate(column):
            if (move := round(log / step)) <= last:
                part = before[: min(reached, total - x) + 1, : last + 1 - move]
                sums[x : x + len(part), move:] += math.exp(log - move * step) * part
        reached += len(column) - 1
    tail = sums[total] @ np.exp((np.arange(last + 1) - last) * step)
    return math.exp(math.log(tail) + last * step - math.log(math.comb(sum(sizes), total)))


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
