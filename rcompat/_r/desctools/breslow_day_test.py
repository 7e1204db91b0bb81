"""DescTools' BreslowDayTest."""

import math

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.shapes.strata import (
    cell_columns,
    check_stratum_sizes,
    part_name,
    read_three_way,
)
from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import stratified
from rcompat._results import HTest
from rcompat._results.homogeneity import homogeneity_fields
from rcompat._tables import Table, values_of
from rcompat._types import TableLike
from rcompat._warnings import InputWarning, warn

_METHODS = {
    False: "Breslow-Day test on Homogeneity of Odds Ratios",
    True: "Breslow-Day Test on Homogeneity of Odds Ratios (with Tarone correction)",
}


def _read_odds_ratio(value: object) -> float | None:
    """None, like R's NA, asks for the Mantel–Haenszel estimate."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return None
    return _arguments.number(value, "OR", 1e-100, 1e100)


def _informative_cells(table: Table) -> Floats:
    """The strata with no empty row or column. The margins of the others fix their cells."""
    kept = values_of(table).any(axis=0).all(axis=0) & values_of(table).any(axis=1).all(axis=0)
    if len(dropped := np.flatnonzero(~kept)):
        others = f", and so have {len(dropped) - 1} more" if len(dropped) > 1 else ""
        cause = f"{part_name(table, 2, dropped[0])} has an empty row or column{others}"
        if kept.sum() < 2:
            raise ValueError(f"{cause}, which leaves fewer than 2 odds ratios to compare")
        warn(
            InputWarning,
            f"{cause}. Such a stratum says nothing about the odds ratio, so it is left out of the "
            "statistic and its degrees of freedom",
        )
    return cell_columns(table)[:, kept]


def _statistic(cells: Floats, odds_ratio: float | None, correct: bool) -> float:
    a, b, c, d = cells
    if odds_ratio is None:
        odds_ratio, _ = stratified.mh_odds_ratio(a, b, c, d)
    if not 0 < odds_ratio < math.inf:
        raise ValueError(
            f"every stratum of x has a zero cell that makes its odds ratio {odds_ratio:g}, so "
            "there is no difference between them to test"
        )
    fit = stratified.breslow_day(a, b, c, d, odds_ratio)
    with np.errstate(all="ignore"):
        # Tarone's statistic is a weighted sum of squares about the mean, so it is never negative.
        scores, variances = fit.excess / fit.variance, 1 / fit.variance
    return stratified.woolf_homogeneity(scores, variances, None if correct else 0.0)


@r_function("DescTools::BreslowDayTest")
def breslow_day_test(
    x: TableLike,
    OR: float | None = None,
    correct: bool = False,
    *,
    data_name: str | None = None,
    quirks: bool = True,
) -> HTest:
    """DescTools' `BreslowDayTest`: whether 2×2 strata share one odds ratio.

    Args:
        x: A 2×2×K table on the axes (row, column, stratum), or a list or dict of 2×2 tables.
        OR: An estimate of the common odds ratio; by default the Mantel–Haenszel one. There are
            K - 1 degrees of freedom either way.
        correct: Apply Tarone's adjustment.
        data_name: The text after `data:`. By default, the source text of `x`.
        quirks: True gives R's p-value, which is 0 below 1e-16. False gives the right one.

    Returns:
        A test with `statistic`, `parameter`, `p_value`, `method` and `data_name`.

    Examples:
        >>> res = breslow_day_test([[[120, 111], [80, 155]], [[161, 117], [130, 124]]])
        >>> round(res.statistic, 2), round(res.p_value, 4)
        (3.27, 0.0704)

    References:
        Breslow and Day (1980), Statistical Methods in Cancer Research 1, section 4.4. Tarone
        (1985), Biometrika 72, 91–95.
    """
    texts = argument_texts(breslow_day_test, "x")
    odds_ratio = _read_odds_ratio(OR)
    correct, quirks = _arguments.flag(correct, "correct"), _arguments.flag(quirks, "quirks")
    table = read_three_way(x, only_2x2=True)
    if odds_ratio is None:
        check_stratum_sizes(table)
    cells = _informative_cells(table)
    fields = homogeneity_fields(_statistic(cells, odds_ratio, correct), cells.shape[1], quirks)
    fields |= {"method": _METHODS[correct], "data.name": data_label(data_name, texts, False)}
    arguments: dict[str, object] = {"x": table, "correct": correct, "quirks": quirks}
    if odds_ratio is not None:
        arguments["OR"] = odds_ratio
    return HTest(fields, Call("breslow_day_test", arguments))


#: `breslow_day_test` under its name in DescTools.
BreslowDayTest = breslow_day_test
