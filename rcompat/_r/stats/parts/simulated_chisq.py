"""The simulated p-values of Pearson's tests. Each comes with where the stream stood."""

import numpy as np

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.sampling.monte_carlo import distant_samples, distant_tables
from rcompat._numerics.sampling.twister import Stream
from rcompat._numerics.sums import array_sum
from rcompat._r.stats.parts.replicates import check_size, p_value
from rcompat._stream import drawing
from rcompat._text.numbers import NA
from rcompat._warnings import InputWarning, warn


def _whole_margins(counts: Floats) -> tuple[Integers, Integers]:
    """R drops the fractions of the margins, and lets the last column make up the rows' total."""
    rows, columns = (
        np.array([array_sum(line) for line in lines]).astype(np.int64)
        for lines in (counts, counts.T)
    )
    columns[-1] += rows.sum() - columns.sum()
    if columns[-1] < 0:
        raise ValueError(
            "x has fractional counts, and no table of whole counts has its margins once their "
            "fractions are dropped; round x, or do without simulate_p_value"
        )
    if (counts % 1).any():
        warn(
            InputWarning,
            "x has fractional counts, but the random tables are whole: as in R, any fractions "
            "of the margins are dropped. Round x for a sound p-value",
        )
    return rows, columns


def simulated_independence(
    counts: Floats, expected: Floats, statistic: float, B: int
) -> tuple[float, Stream]:
    """From random tables with the margins of `counts`, none of which may be 0."""
    check_size(array_sum(counts), B, counts.size)
    margins = _whole_margins(counts)
    with drawing() as (twister, start):
        extreme = distant_tables(twister, margins, expected, statistic, B)
    return p_value(extreme, B), start


def simulated_fit(counts: Floats, p: Floats, statistic: float, B: int) -> tuple[float, Stream]:
    """From multinomial samples with the total of `counts` and the probabilities `p`."""
    total = array_sum(counts)
    if total < 1:
        raise ValueError(
            f"x must have a total of at least 1 for simulate_p_value=True, not {total:g}; "
            f"pass counts, not proportions"
        )
    check_size(total, B, total + len(p))
    if not total.is_integer():
        warn(
            InputWarning,
            f"x has the fractional total {total!r}: as in R, more than B samples of {int(total)} "
            f"are drawn, which inflates the p-value, even past 1. Round x for a sound one",
        )
    with drawing() as (twister, start):
        extreme = distant_samples(twister, total, p, statistic, B)
    # A probability of 0 makes every statistic 0/0. R draws its samples all the same.
    return p_value(extreme, B) if p.all() else NA, start
