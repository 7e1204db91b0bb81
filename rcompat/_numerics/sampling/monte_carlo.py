"""How many random data sets are at least as extreme as the observed one.

Hope (1968), Journal of the Royal Statistical Society B 30, 582–598. Each statistic is added up
in R's order and precision, since rounding decides which near-ties count.
"""

import math

import numpy as np

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.kernel import compiled, kernel
from rcompat._numerics.sampling.categories import Sampler, sampler, tally
from rcompat._numerics.sampling.factorials import (
    LogFactorials,
    direct_logs,
    log_factorial,
    look_up,
    running_logs,
)
from rcompat._numerics.sampling.patefield import random_tables
from rcompat._numerics.sampling.twister import Twister
from rcompat._numerics.sums import add

# R's relative allowance for rounding, within which a statistic ties with the observed one.
_TIE = 64 * 2.0**-52
# More than the relative error that a sum of 2**31 logarithms can gather.
_DRIFT = 1e-6
# Compiled code cannot be interrupted, so it returns after about this many draws.
_DRAWS_AT_ONCE = 2**19


@kernel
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
    logs = running_logs(int(margins[0].sum()))
    expected, least = np.ascontiguousarray(expected), statistic * (1 - _TIE)
    stacks = random_tables(twister, *margins, logs, replicates)
    return sum(compiled(_count_distant)(tables, expected, least) for tables in stacks)


@kernel
def _careful_rarity(table: Integers, direct: LogFactorials) -> float:
    rarity = lost = 0.0
    for cell in table.flat:
        rarity, lost = add(rarity, lost, look_up(direct, int(cell)))
    return rarity + lost


@kernel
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
            rarity = _careful_rarity(tables[k], direct)
        right += rarity >= least
    return as_in_r, right


def unlikely_tables(twister: Twister, observed: Integers, replicates: int) -> tuple[int, int]:
    """The number of random tables no more likely than the observed one: R's, and the right one.

    R weighs the observed table with direct logarithms and the random ones with running sums. With
    large counts these drift apart by more than its allowance, and it misses the tables that tie.
    """
    rows, columns = observed.sum(axis=1), observed.sum(axis=0)
    running, direct = running_logs(int(rows.sum())), direct_logs(int(rows.max()))
    least = math.fsum(map(log_factorial, observed.ravel().tolist())) / (1 + _TIE)
    counts = np.zeros(2, dtype=np.int64)
    for tables in random_tables(twister, rows, columns, running, replicates):
        counts += compiled(_count_unlikely)(tables, running, direct, least)
    return int(counts[0]), int(counts[1])


@kernel
def _count_distant_samples(
    twister: Twister,
    method: Sampler,
    size: int,
    expected: Floats,
    least: float,
    counts: Integers,
    draws: int,
) -> int:
    """Make `draws` draws, in samples of `size`. `counts` carries an unfinished one to the next."""
    count, lacking = 0, size - counts.sum()
    while draws >= lacking:
        tally(twister, method, lacking, counts)
        draws, lacking = draws - lacking, size
        statistic = lost = 0.0
        for category in range(len(counts)):
            gap = counts[category] - expected[category]
            statistic, lost = add(statistic, lost, gap * gap / expected[category])
            counts[category] = 0
        count += statistic + lost >= least
    tally(twister, method, draws, counts)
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

    def count(source: Twister, wanted: int) -> int:
        run = compiled(_count_distant_samples)
        return sum(
            run(source, method, size, expected, least, counts, min(step, wanted - done))
            for done in range(0, wanted, step)
        )

    from_the_start = twister.copy()
    return count(twister, draws) + count(from_the_start, -draws % size)
