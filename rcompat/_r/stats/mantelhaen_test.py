"""R's mantelhaen.test."""

import math
from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.checks import shape_text
from rcompat._input.shapes.strata import check_stratum_sizes, part_name, read_table_or_triple
from rcompat._numerics.large_sample import chi_squared, general_association
from rcompat._r.stats.parts import mantelhaen_2x2
from rcompat._results import HTest, Number
from rcompat._tables import Table, values_of
from rcompat._types import Alternative, TableLike, VectorLike
from rcompat._warnings import InputWarning, warn

# The covariance matrix has the square of this many entries.
_MOST_DEGREES = 2500


def _singular(table: Table) -> ValueError:
    for axis in (0, 1):
        if len(empty := np.flatnonzero(~values_of(table).any(axis=(1 - axis, 2)))):
            return ValueError(
                f"{part_name(table, axis, empty[0])} is empty in every stratum; drop it"
            )
    return ValueError(
        "x is too sparse: some of its rows or columns never meet the others within a stratum, so "
        "the covariance matrix is singular. Merge or drop the rare levels"
    )


def _general(table: Table) -> dict[str, Any]:
    df = (table.shape[0] - 1) * (table.shape[1] - 1)
    if df > _MOST_DEGREES:
        raise ValueError(
            f"x is {shape_text(table)}, with {df:,} degrees of freedom, past the limit of "
            f"{_MOST_DEGREES:,}; its axes must be (row, column, stratum)"
        )
    statistic = general_association.statistic(values_of(table).astype(np.float64))
    if math.isnan(statistic):
        raise _singular(table)
    return {
        "statistic": Number(statistic, "Cochran-Mantel-Haenszel M^2"),
        "parameter": Number(df, "df"),
        "p.value": chi_squared.upper_tail(statistic, df),
        "method": "Cochran-Mantel-Haenszel test",
    }


def _warn_of_ignored(**changed: bool) -> None:
    if names := [name for name, given in changed.items() if given]:
        subject = f"{' and '.join(names)} {'are' if len(names) > 1 else 'is'}"
        warn(InputWarning, f"{subject} ignored, as in R, because the strata are larger than 2x2")


def _data_arguments(table: Table) -> dict[str, object]:
    """R takes a single stratum only as three vectors."""
    if table.shape[2] > 1:
        return {"x": table}
    subjects = np.repeat(np.indices(table.shape).reshape(3, -1), values_of(table).ravel(), axis=1)
    return {name: tuple(codes) for name, codes in zip("xyz", subjects.tolist(), strict=True)}


@r_function("stats::mantelhaen.test")
def mantelhaen_test(
    x: TableLike,
    y: VectorLike | None = None,
    z: VectorLike | None = None,
    alternative: Alternative = "two.sided",
    correct: bool = True,
    exact: bool = False,
    conf_level: float = 0.95,
    *,
    data_name: str | None = None,
    quirks: bool = True,
) -> HTest:
    """R's `mantelhaen.test`: independence of rows and columns within every stratum.

    For 2×2 strata it also estimates their common odds ratio.

    Args:
        x: A table on the axes (row, column, stratum); a list or dict of two-way tables, one for
            each stratum; or, with `y` and `z`, one observation for each subject.
        y: A second vector of observations, for the columns.
        z: Each subject's stratum.
        alternative: "two.sided", "less" or "greater", for 2×2 strata.
        correct: Apply the continuity correction, for 2×2 strata.
        exact: Give the exact conditional test, estimate and limits, for 2×2 strata.
        conf_level: The level of the limits.
        data_name: The text after `data:`. By default, the source text of the arguments.
        quirks: With `exact`, True gives R's estimate and limits, which are roots found to about
            four digits. False gives the true roots.

    Returns:
        A test with `statistic`, `p_value`, `method` and `data_name`, and `parameter` unless it is
        exact. For 2×2 strata it also has `estimate`, `conf_int`, `null_value` and `alternative`.

    Examples:
        >>> res = mantelhaen_test([[[120, 111], [80, 155]], [[161, 117], [130, 124]]])
        >>> round(res.estimate, 4), [round(limit, 4) for limit in res.conf_int]
        (1.6253, [1.264, 2.09])

    References:
        Mantel and Haenszel (1959), Journal of the National Cancer Institute 22, 719–748. Robins,
        Breslow and Greenland (1986), Biometrics 42, 311–323. Birch (1964), Journal of the Royal
        Statistical Society B 26, 313–324. Landis, Heyman and Koch (1978), International
        Statistical Review 46, 237–254.
    """
    texts = argument_texts(mantelhaen_test, "x", "y", "z")
    alternative = _arguments.choice(alternative, "alternative", _arguments.ALTERNATIVES)
    correct, exact = _arguments.flag(correct, "correct"), _arguments.flag(exact, "exact")
    conf_level, quirks = _arguments.level(conf_level), _arguments.flag(quirks, "quirks")
    table, counted = read_table_or_triple(x, y, z)
    check_stratum_sizes(table, x, counted)
    if table.shape[:2] != (2, 2):
        _warn_of_ignored(
            alternative=alternative != "two.sided", exact=exact, conf_level=conf_level != 0.95
        )
        fields = _general(table)
    elif exact:
        fields = mantelhaen_2x2.exact(table, alternative, conf_level, quirks)
    else:
        fields = mantelhaen_2x2.large_sample(table, alternative, correct, conf_level)
    fields["data.name"] = data_label(data_name, texts, counted)
    arguments = _data_arguments(table) | {
        "alternative": alternative,
        "correct": correct,
        "exact": exact,
        "conf_level": conf_level,
        "quirks": quirks,
    }
    return HTest(fields, Call("mantelhaen_test", arguments))
