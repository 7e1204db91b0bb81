"""The 2×2 table of pairs."""

from rcompat import _arguments
from rcompat._adapters.doubles import LARGEST_COUNT, too_large
from rcompat._input.checks import shape_text
from rcompat._input.doubts.pairing import pair_axes
from rcompat._input.pipeline import read_counts
from rcompat._input.rounding import rounded_counts
from rcompat._input.shapes.two_way import SAME_LEVELS, read_table_or_pair
from rcompat._tables import Table, labels_of, values_of
from rcompat._warnings import InputWarning, warn


def read_pairs(x: object, y: object) -> tuple[Table, bool]:
    """Whole counts of pairs, and whether they were counted from two vectors."""
    table, paired = (read_counts(x, "x"), False) if y is None else read_square(x, y)
    if paired and len(table) != 2:
        raise ValueError(f"x and y must have 2 levels each, not {len(table)}; see mcnemar_test")
    if table.shape != (2, 2):
        raise ValueError(f"x must be a 2x2 table of pairs, not {shape_text(table)}")
    if y is None:
        pair_axes(table, "x")
    if (pairs := sum(pair_counts(table))) > LARGEST_COUNT:
        raise too_large("the total of x", pairs)
    return rounded_counts(table, "x"), paired


def pair_counts(table: Table) -> list[int]:
    """The cells in row order, as Python's integers, whose products are exact."""
    return [int(count) for row in table.tolist() for count in row]


def read_square(x: object, y: object) -> tuple[Table, bool]:
    """A square table of matched pairs, and whether it was counted from two vectors."""
    table, paired = read_table_or_pair(x, y, keep_unused=True)
    shape = values_of(table).shape
    if paired:
        first, second = labels_of(table)
        if shape[0] != shape[1]:
            raise ValueError(
                f"x and y must have the same number of levels, not {shape[0]} and {shape[1]}"
                + SAME_LEVELS
            )
        if first != second:
            warn(
                InputWarning,
                f"the levels of x, {_arguments.shown(first)}, and of y, "
                f"{_arguments.shown(second)}, differ; they are paired by position, as in R. "
                "Give both the same levels with factor(x, levels=[...])",
            )
    elif len(shape) != 2 or shape[0] != shape[1] or shape[0] < 2:
        raise ValueError(
            f"x must be a square table of at least 2 rows, or a vector with y given, "
            f"not {shape_text(table)}"
        )
    else:
        pair_axes(table, "x")
    return table, paired
