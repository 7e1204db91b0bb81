"""How many random data sets are at least as extreme as the observed one.

Hope (1968), Journal of the Royal Statistical Society B 30, 582–598. Each statistic is added up
in R's order and precision, since rounding decides which near-ties count.
"""

import math

import numpy as np

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.kernel import choose, lean_kernel
from rcompat._numerics.sampling.categories import drawer, sampler
from rcompat._numerics.sampling.factorials import (
    LogFactorials,
    direct_logs,
    log_factorial,
    look_up,
    running_logs,
)
from rcompat._numerics.sampling.patefield import plain_seconds, random_tables
from rcompat._numerics.sampling.twister import Twister
from rcompat._numerics.sums import add

# R's relative allowance for rounding, within which a statistic ties with the observed one.
_TIE = 64 * 2.0**-52
# More than the relative error that a sum of 2**31 logarithms can gather.
_DRIFT = 1e-6
# Compiled code cannot be interrupted, so it returns after about this many draws.
_DRAWS_AT_ONCE = 2**16


@lean_kernel
def _count_distant(tables: Integers, expected: Floats, least: float) -> int:
    count = 0
    for k in range(len(tables)):
        statistic = 0.0
        for j in range(tables.shape[2]):
            for i in range(tables.shape[1]):
                gap = tables[k, i, j] - expected[i, j]
                statistic += gap * gap / expected[i, j]
        count += statistic >= least
    return count


def distant_tables(
    twister: Twister,
    margins: tuple[Integers, Integers],
    expected: Floats,
    statistic: float,
    replicates: int,
) -> int:
    """The number of random tables whose Pearson statistic reaches `statistic`."""
    seconds = plain_seconds(*margins, replicates)
    logs, count = running_logs(int(margins[0].sum()), seconds), choose(_count_distant, seconds)
    expected, least = np.ascontiguousarray(expected), statistic * (1 - _TIE)
    stacks = random_tables(twister, *margins, logs, replicates)
    return sum(count(tables, expected, least) for tables in stacks)


@lean_kernel
def _count_unlikely(
    tables: Integers, running: LogFactorials, direct: LogFactorials, least: float
) -> tuple[int, int]:
    """A table's rarity is the sum of its cells' log factorials."""
    as_in_r = right = 0
    for k in range(len(tables)):
        rarity = 0.0
        for j in range(tables.shape[2]):
            for i in range(tables.shape[1]):
                rarity += look_up(running, tables[k, i, j])
        as_in_r += rarity >= least
        if abs(rarity - least) < _DRIFT * least:
            rarity = lost = 0.0
            for i in range(tables.shape[1]):
                for j in range(tables.shape[2]):
                    rarity, lost = add(rarity, lost, look_up(direct, tables[k, i, j]))
            rarity += lost
        right += rarity >= least
    return as_in_r, right


def unlikely_tables(twister: Twister, observed: Integers, replicates: int) -> tuple[int, int]:
    """The number of random tables no more likely than the observed one: R's, and the right one.

    R weighs the observed table with direct logarithms and the random ones with running sums. With
    large counts these drift apart by more than its allowance, and it misses the tables that tie.
    """
    rows, columns = observed.sum(axis=1), observed.sum(axis=0)
    seconds = plain_seconds(rows, columns, replicates)
    running, direct = running_logs(int(rows.sum()), seconds), direct_logs(int(rows.max()), seconds)
    least = math.fsum(map(log_factorial, observed.ravel().tolist())) / (1 + _TIE)
    count, counts = choose(_count_unlikely, seconds), np.zeros(2, dtype=np.int64)
    for tables in random_tables(twister, rows, columns, running, replicates):
        counts += count(tables, running, direct, least)
    return int(counts[0]), int(counts[1])


@lean_kernel
def _count_distant_samples(
    drawn: Integers, size: int, lacking: int, counts: Integers, expected: Floats, least: float
) -> int:
    """Cut draws into samples of `size`. `counts` holds the unfinished one, which lacks so many."""
    count = 0
    for category in drawn:
        counts[category] += 1
        lacking -= 1
        if lacking == 0:
            statistic = lost = 0.0
            for place in range(len(counts)):
                mean = expected[place]
                gap = counts[place] - mean
                statistic, lost = add(statistic, lost, gap * gap / mean if mean else math.nan)
                counts[place] = 0
            count += statistic + lost >= least
            lacking = size
    return count


def distant_samples(
    twister: Twister, total: float, p: Floats, statistic: float, replicates: int
) -> int:
    """The number of multinomial samples whose Pearson statistic reaches `statistic`.

    R makes `replicates * total` draws and cuts them into samples of the whole part of `total`.
    A fractional total thus gives extra samples, and the last is made up with the first draws.
    """
    size, draws = int(total), int(replicates * total)
    method, expected, least = sampler(p), total * p, statistic * (1 - _TIE)
    counts = np.zeros(len(p), dtype=np.int64)
    step = max(1, _DRAWS_AT_ONCE * size // (size + len(p)))
    seconds = (3e-6 if method.by_alias else 1.2e-7) * draws + 4e-7 * replicates * len(p)
    draw, tally = drawer(method, seconds), choose(_count_distant_samples, seconds)

    def count(source: Twister, wanted: int) -> int:
        found = 0
        for done in range(0, wanted, step):
            drawn = np.empty(min(step, wanted - done), dtype=np.int64)
            draw(source, method, drawn)
            found += tally(drawn, size, size - int(counts.sum()), counts, expected, least)
        return found

    from_the_start = twister.copy()
    return count(twister, draws) + count(from_the_start, -draws % size)
