"""R's r2dtable."""

import numpy as np

from rcompat._arguments import LARGEST_INTEGER, truncated
from rcompat._calls import r_function
from rcompat._input.checks import shape_text
from rcompat._input.pipeline import read_counts
from rcompat._numerics.arrays import Integers
from rcompat._numerics.sampling.factorials import direct_logs
from rcompat._numerics.sampling.patefield import plain_seconds, random_tables
from rcompat._stream import drawing
from rcompat._tables import Table, new_table, values_of
from rcompat._types import VectorLike
from rcompat._warnings import InputWarning, warn

# Together these keep the list within about 1.5 GiB.
_MOST_TABLES = 5_000_000
_MOST_CELLS = 50_000_000


def _margin(totals: object, name: str) -> Integers:
    table = read_counts(totals, name)
    if table.size < 2 or table.size != max(table.shape):
        raise ValueError(f"{name} must be a vector of at least 2 totals, not {shape_text(table)}")
    values = values_of(table).ravel()
    if (total := values.sum(dtype=np.float64)) > LARGEST_INTEGER:
        raise ValueError(f"{name} must sum to at most {LARGEST_INTEGER:,}, not {total:,.0f}")
    if (values % 1).any():
        warn(InputWarning, f"{name} has fractional totals, which are rounded down, as in R")
    return values.astype(np.int64)


@r_function("stats::r2dtable", is_test=False)
def r2dtable(n: int, r: VectorLike, c: VectorLike) -> list[Table]:
    """R's `r2dtable`: random two-way tables with given margins, under independence.

    After `set_seed` they are the tables that R draws after `set.seed`.

    Args:
        n: The number of tables.
        r: The row totals.
        c: The column totals, which must have the same sum.

    Returns:
        A list of `n` tables.

    Examples:
        >>> from rcompat import set_seed
        >>> set_seed(1)
        >>> [x.tolist() for x in r2dtable(2, [3, 2], [3, 2])]
        [[[2, 1], [1, 1]], [[2, 1], [1, 1]]]

    References:
        Patefield (1981), Algorithm AS 159, Applied Statistics 30, 91–97.
    """
    n = truncated(n, "n", 0, _MOST_TABLES)
    rows, columns = _margin(r, "r"), _margin(c, "c")
    total = int(rows.sum())
    if total != columns.sum():
        raise ValueError(f"r and c must have the same sum, not {total} and {columns.sum()}")
    if n * len(rows) * len(columns) > _MOST_CELLS:
        raise ValueError(
            f"n = {n:,} tables of {len(rows)}x{len(columns)} are past the limit of "
            f"{_MOST_CELLS:,} cells in one call; ask for fewer or smaller tables at a time"
        )
    with drawing() as (twister, _):
        logs = direct_logs(total, plain_seconds(rows, columns, n))
        stacks = random_tables(twister, rows, columns, logs, n)
        return [new_table(cells, (None, None)) for tables in stacks for cells in tables]
