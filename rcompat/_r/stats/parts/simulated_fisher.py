"""The simulated p-value of Fisher's test."""

import numpy as np

from rcompat._numerics.sampling.monte_carlo import unlikely_tables
from rcompat._numerics.sampling.twister import Stream
from rcompat._r.stats.parts.replicates import check_size, method_suffix, p_value
from rcompat._results import quirk_message, warn_of_quirks
from rcompat._stream import drawing
from rcompat._tables import Table, values_of


def simulated_fisher(table: Table, B: int, quirks: bool = True) -> tuple[float, str, Stream]:
    """For whole counts: the p-value, the end of the method's name, and where the stream stood."""
    values = values_of(table)
    # R drops empty rows and columns first, which changes how many numbers it draws.
    counts = values[np.ix_(values.any(axis=1), values.any(axis=0))]
    for extent, lines in zip(counts.shape, ("rows", "columns"), strict=True):
        if extent < 2:
            raise ValueError(
                f"x must have at least 2 {lines} that are not all 0 for simulate_p_value=True, "
                f"not {extent}; without it, the exact p-value is 1"
            )
    check_size(counts.sum(dtype=np.float64), B, counts.size)
    with drawing() as (twister, start):
        extremes = unlikely_tables(twister, counts.astype(np.int64), B)
    as_in_r, right = (p_value(extreme, B) for extreme in extremes)
    if quirks:
        warn_of_quirks(quirk_message("the simulated p-value", as_in_r, right))
    return as_in_r if quirks else right, method_suffix(B), start
