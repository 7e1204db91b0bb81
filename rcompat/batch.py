"""Many 2×2 tables at once: the single call's numbers, compiled and on all cores if need be.

Each function takes the cells of `[[a, b], [c, d]]` as four columns, with one row for each table.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from rcompat import _arguments, _batch
from rcompat._calls.spelling import checks_keywords
from rcompat._lazy import pd
from rcompat._r.stats.chisq_test import chisq_test as _single_chisq_test
from rcompat._r.stats.fisher_test import fisher_test as _single_fisher_test
from rcompat._r.stats.parts.replicates import read_replicates
from rcompat._types import (
    Alternative,
    VectorLike,
)

__all__ = ["chisq_test", "fisher_test", "mcnemar_test"]

# A table that draws no warning. A single call on it refuses, or warns of, the options alone.
_PLAIN = ((10, 20), (30, 40))


def __dir__() -> list[str]:
    return __all__


@checks_keywords
def fisher_test(
    a: VectorLike,
    b: VectorLike,
    c: VectorLike,
    d: VectorLike,
    workspace: float = 200000,
    hybrid: bool = False,
    hybridPars: Sequence[float] | Mapping[str, float] = (5, 80, 1),
    control: Mapping[str, float] | None = None,
    or_: float = 1,
    alternative: Alternative = "two.sided",
    conf_int: bool = True,
    conf_level: float = 0.95,
    simulate_p_value: bool = False,
    B: float = 2000,
    *,
    quirks: bool = True,
    estimate: bool = True,
) -> pd.DataFrame:
    """R's `fisher.test` on each table `[[a, b], [c, d]]`.

    Args:
        a: The first cell of each table: a list, an array, or a pandas, Polars, Arrow or Dask
            column.
        b: The other cell of the first row.
        c: The first cell of the second row.
        d: The last cell.
        workspace: As in the single call, it has no effect on a 2×2 table.
        hybrid: Likewise.
        hybridPars: Likewise.
        control: Likewise.
        or_: The odds ratio under the null hypothesis.
        alternative: "two.sided", "less" or "greater".
        conf_int: Give a confidence interval for the odds ratio. It takes most of the time.
        conf_level: Its level.
        simulate_p_value: It has no effect on a 2×2 table.
        B: Likewise.
        quirks: True gives R's estimate and limits, which are roots found to about four digits.
            False gives the true roots.
        estimate: Give the odds ratio. With this and `conf_int` False, the result is the p-values
            alone, at the least cost.

    Returns:
        The columns `estimate`, `p.value`, `conf.low` and `conf.high`, less those turned off,
        under the index of the pandas columns. For Dask columns the frame is Dask's, and lazy.

    Examples:
        >>> fisher_test([5, 33], [2, 1667], [30, 27], [23, 2273]).round(4)
           estimate  p.value  conf.low  conf.high
        0    1.8971   0.6882    0.2790    21.6205
        1    1.6663   0.0646    0.9674     2.8931

    References:
        Fisher (1935), Journal of the Royal Statistical Society 98, 39–82. Cornfield (1956),
        Proceedings of the Third Berkeley Symposium 4, 135–148.
    """
    _single_fisher_test(
        _PLAIN,
        workspace=workspace,
        hybrid=hybrid,
        hybridPars=hybridPars,
        control=control,
        conf_int=False,
        simulate_p_value=simulate_p_value,
        B=B,
    )
    alternative = _arguments.choice(alternative, "alternative", _arguments.ALTERNATIVES)
    procedure = _batch.Fisher(
        _arguments.number(or_, "or_", 0),
        _arguments.ALTERNATIVES.index(alternative),
        _arguments.flag(estimate, "estimate"),
        _arguments.flag(conf_int, "conf_int"),
        _arguments.level(conf_level),
        _arguments.flag(quirks, "quirks"),
    )
    return _batch.run(procedure, (a, b, c, d))


@checks_keywords
def chisq_test(
    a: VectorLike,
    b: VectorLike,
    c: VectorLike,
    d: VectorLike,
    correct: bool = True,
    p: VectorLike | None = None,
    rescale_p: bool = False,
    simulate_p_value: bool = False,
    B: float = 2000,
) -> pd.DataFrame:
    """R's `chisq.test` of independence on each table `[[a, b], [c, d]]`.

    Args:
        a: The first cell of each table: a list, an array, or a pandas, Polars, Arrow or Dask
            column.
        b: The other cell of the first row.
        c: The first cell of the second row.
        d: The last cell.
        correct: Apply Yates's continuity correction.
        p: As in the single call, it has no effect on a two-way table.
        rescale_p: Likewise.
        simulate_p_value: Estimate each p-value from `B` random tables. The rows draw from R's
            stream in turn, on one core, so after `set_seed` the p-values are those of a loop in R.
        B: The number of random tables for each row.

    Returns:
        The columns `statistic`, `p.value` and `parameter`, under the index of the pandas
        columns. For Dask columns the frame is Dask's, and lazy.

    Examples:
        >>> chisq_test([33, 17], [1667, 122], [27, 31], [2273, 109], correct=False).round(4)
           statistic  p.value  parameter
        0     3.8947   0.0484        1.0
        1     4.8114   0.0283        1.0

    References:
        Pearson (1900), Philosophical Magazine 50, 157–175. Yates (1934), Supplement to the
        Journal of the Royal Statistical Society 1, 217–235.
    """
    correct = _arguments.flag(correct, "correct")
    if _arguments.flag(simulate_p_value, "simulate_p_value"):
        _single_chisq_test(_PLAIN, p=p, rescale_p=rescale_p)
        return _batch.run(_batch.SimulatedPearson(read_replicates(B)), (a, b, c, d))
    _single_chisq_test(_PLAIN, p=p, rescale_p=rescale_p, B=B)
    return _batch.run(_batch.Pearson(correct), (a, b, c, d))


@checks_keywords
def mcnemar_test(
    a: VectorLike, b: VectorLike, c: VectorLike, d: VectorLike, correct: bool = True
) -> pd.DataFrame:
    """R's `mcnemar.test` on each table of matched pairs `[[a, b], [c, d]]`.

    Args:
        a: The first cell of each table: a list, an array, or a pandas, Polars, Arrow or Dask
            column.
        b: The discordant pairs of the first row.
        c: The discordant pairs of the second row.
        d: The last cell.
        correct: Apply the continuity correction.

    Returns:
        The columns `statistic`, `p.value` and `parameter`, under the index of the pandas
        columns. For Dask columns the frame is Dask's, and lazy.

    Examples:
        >>> mcnemar_test([510, 794], [16, 150], [5, 86], [90, 570]).round(4)
           statistic  p.value  parameter
        0     4.7619   0.0291        1.0
        1    16.8178   0.0000        1.0

    References:
        McNemar (1947), Psychometrika 12, 153–157.
    """
    return _batch.run(_batch.McNemar(_arguments.flag(correct, "correct")), (a, b, c, d))
