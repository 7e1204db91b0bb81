"""R's mcnemar.test."""

import math

from rcompat import _options
from rcompat._numerics import chisq
from rcompat._rcode.call import Call
from rcompat._results.htest import HTest
from rcompat._results.source_text import argument_texts
from rcompat._results.values import Number
from rcompat._spelling import checks_keywords
from rcompat._stats.naming import data_label
from rcompat._tables.counts import shape_text
from rcompat._tables.pairs import read_table_or_pair
from rcompat._tables.table import Table
from rcompat._warnings import InputWarning, warn


def read_square(x: object, y: object) -> tuple[Table, bool]:
    """A square table of matched pairs, and whether it was counted from two vectors."""
    table, paired = read_table_or_pair(x, y, keep_unused=True)
    shape = table.shape
    if paired:
        first, second = table._labels
        if shape[0] != shape[1]:
            raise ValueError(
                f"x and y must have the same number of levels, not {shape[0]} and {shape[1]}"
            )
        if first != second:
            warn(
                InputWarning,
                f"the levels of x, {_options.shown(first)}, and of y, {_options.shown(second)}, "
                "differ; they are paired by position, as in R",
            )
    elif len(shape) != 2 or shape[0] != shape[1] or shape[0] < 2:
        raise ValueError(
            f"x must be a square table of at least 2 rows, or a vector with y given, "
            f"not {shape_text(table)}"
        )
    return table, paired


@checks_keywords
def mcnemar_test(
    x: object, y: object = None, correct: bool = True, *, data_name: str | None = None
) -> HTest:
    """R's `mcnemar.test`: symmetry of a square table of matched pairs.

    Args:
        x: A square table of counts; or, with `y`, the first observation of each pair.
        y: The second observation of each pair.
        correct: Apply the continuity correction to a 2×2 table.
        data_name: The text after `data:`. By default, the source text of the arguments.

    Examples:
        >>> round(mcnemar_test([[510, 16], [5, 90]]).p_value, 4)
        0.0291

    References:
        McNemar (1947), Psychometrika 12, 153–157. For larger tables, Bowker (1948), Journal of
        the American Statistical Association 43, 572–574.
    """
    texts = argument_texts(mcnemar_test, "x", "y")
    correct = _options.flag(correct, "correct")
    table, paired = read_square(x, y)
    rows = table.tolist()
    corrected = correct and len(rows) == 2 and rows[0][1] != rows[1][0]
    terms = [
        chisq.mcnemar_term(row[j], rows[j][i], corrected)
        for i, row in enumerate(rows)
        for j in range(i)
    ]
    statistic = math.fsum(terms)
    fields = {
        "statistic": Number(statistic, "McNemar's chi-squared"),
        "parameter": Number(len(terms), "df"),
        "p.value": chisq.upper_tail(statistic, len(terms)),
        "method": "McNemar's Chi-squared test" + " with continuity correction" * corrected,
        "data.name": data_label(data_name, texts, paired),
    }
    return HTest(fields, Call("mcnemar_test", {"x": table, "correct": correct}))
