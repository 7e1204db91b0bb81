"""The 2×2 table of pairs."""

from rcompat._stats.mcnemar import read_square
from rcompat._tables.counts import read_counts, rounded_counts, shape_text
from rcompat._tables.numeric import LARGEST_COUNT, too_large
from rcompat._tables.table import Table


def read_pairs(x: object, y: object) -> tuple[Table, bool]:
    """Whole counts of pairs, and whether they were counted from two vectors."""
    table, paired = (read_counts(x, "x"), False) if y is None else read_square(x, y)
    if paired and len(table) != 2:
        raise ValueError(f"x and y must have 2 levels each, not {len(table)}; see mcnemar_test")
    if table.shape != (2, 2):
        raise ValueError(f"x must be a 2x2 table of pairs, not {shape_text(table)}")
    if (pairs := sum(pair_counts(table))) > LARGEST_COUNT:
        raise too_large("the total of x", pairs)
    return rounded_counts(table, "x"), paired


def pair_counts(table: Table) -> list[int]:
    """The cells in row order, as Python's integers, whose products are exact."""
    return [int(count) for row in table.tolist() for count in row]
