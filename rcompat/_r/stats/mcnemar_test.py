"""R's mcnemar.test."""

import math

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.shapes.pairs import read_square
from rcompat._numerics.large_sample import chi_squared
from rcompat._results import HTest, Number
from rcompat._tables import values_of
from rcompat._types import (
    TableLike,
    VectorLike,
)


@r_function("stats::mcnemar.test")
def mcnemar_test(
    x: TableLike, y: VectorLike | None = None, correct: bool = True, *, data_name: str | None = None
) -> HTest:
    """R's `mcnemar.test`: symmetry of a square table of matched pairs.

    Args:
        x: A square table of counts; or, with `y`, the first observation of each pair.
        y: The second observation of each pair.
        correct: Apply the continuity correction to a 2×2 table.
        data_name: The text after `data:`. By default, the source text of the arguments.

    Returns:
        A test with `statistic`, `parameter` (the degrees of freedom), `p_value`, `method` and
        `data_name`.

    Examples:
        >>> round(mcnemar_test([[510, 16], [5, 90]]).p_value, 4)
        0.0291

    References:
        McNemar (1947), Psychometrika 12, 153–157. For larger tables, Bowker (1948), Journal of
        the American Statistical Association 43, 572–574.
    """
    texts = argument_texts(mcnemar_test, "x", "y")
    correct = _arguments.flag(correct, "correct")
    table, paired = read_square(x, y)
    rows = values_of(table).tolist()
    if len(rows) == 2:
        corrected = correct and rows[0][1] != rows[1][0]
        statistic, df = chi_squared.mcnemar_term(rows[1][0], rows[0][1], corrected), 1
    else:
        terms = [
            chi_squared.mcnemar_term(row[j], rows[j][i], False)
            for i, row in enumerate(rows)
            for j in range(i)
        ]
        statistic, df, corrected = math.fsum(terms), len(terms), False
    method = "McNemar's Chi-squared test"
    if corrected:
        method += " with continuity correction"
    fields = {
        "statistic": Number(statistic, "McNemar's chi-squared"),
        "parameter": Number(df, "df"),
        "p.value": chi_squared.upper_tail(statistic, df),
        "method": method,
        "data.name": data_label(data_name, texts, paired),
    }
    return HTest(fields, Call("mcnemar_test", {"x": table, "correct": correct}))
