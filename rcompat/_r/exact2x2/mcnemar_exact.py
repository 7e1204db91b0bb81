"""exact2x2's mcnemar.exact."""

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.shapes.pairs import pair_counts, read_pairs
from rcompat._numerics.large_sample import matched
from rcompat._results import ConfInt, HTest, Number
from rcompat._text.numbers import NA
from rcompat._types import (
    TableLike,
    VectorLike,
)
from rcompat._warnings import InputWarning, warn

# mcnemar.exact looks for this function where it was called, and not in its own package.
_R_SETUP = "exact2x2 <- exact2x2::exact2x2"


@r_function("exact2x2::mcnemar.exact", r_setup=_R_SETUP)
def mcnemar_exact(
    x: TableLike,
    y: VectorLike | None = None,
    conf_level: float = 0.95,
    *,
    data_name: str | None = None,
) -> HTest:
    """exact2x2's `mcnemar.exact`: the exact test of matched pairs, with their odds ratio.

    The odds ratio is `x[0, 1] / x[1, 0]`. Those two counts are `statistic` and `parameter`.

    Args:
        x: A 2×2 table of pairs; or, with `y`, the first observation of each pair.
        y: The second observation of each pair.
        conf_level: The level of the odds ratio's exact limits.
        data_name: The text after `data:`. By default, the source text of the arguments.

    Returns:
        A test with `statistic`, `parameter`, `p_value`, `estimate`, `conf_int`, `null_value`,
        `alternative`, `method` and `data_name`.

    Examples:
        >>> res = mcnemar_exact([[73, 23], [14, 103]])
        >>> round(res.p_value, 4), [round(limit, 4) for limit in res.conf_int]
        (0.1877, [0.8102, 3.4528])

    References:
        Liddell (1983), Journal of Epidemiology and Community Health 37, 82–84. Fay (2010), The R
        Journal 2, 53–58.
    """
    texts = argument_texts(mcnemar_exact, "x", "y")
    conf_level = _arguments.level(conf_level)
    table, paired = read_pairs(x, y)
    _, b, c, _ = pair_counts(table)
    estimate, lower, upper = matched.exact_odds_ratio(b, c, conf_level)
    if 0 < estimate < 1e8:
        # exact2x2 goes by way of this share, whose rounding decides a printed tie.
        share = b / (b + c)
        estimate = share / (1 - share)
    if b + c == 0:
        warn(InputWarning, "x[0, 1] and x[1, 0] are both zero, so the odds ratio is undefined")
    fields = {
        "statistic": Number(b, "b"),
        "parameter": Number(c, "c"),
        "p.value": matched.exact_p_value(b, c),
        "conf.int": ConfInt(lower, upper, conf_level),
        "estimate": Number(estimate if b + c else NA, "odds ratio"),
        "null.value": Number(1, "odds ratio"),
        "alternative": "two.sided",
        "method": "Exact McNemar test (with central confidence intervals)",
        "data.name": data_label(data_name, texts, paired),
    }
    return HTest(fields, Call("mcnemar_exact", {"x": table, "conf_level": conf_level}))
