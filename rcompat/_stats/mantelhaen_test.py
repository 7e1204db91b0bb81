"""R's mantelhaen.test."""

import math
from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._calls import (
    REFUSES,
    Answer,
    Call,
    Departure,
    Tolerance,
    argument_texts,
    data_label,
    overflows,
    r_function,
    stops_with,
)
from rcompat._calls.answer import Values
from rcompat._input.checks import shape_text
from rcompat._input.shapes.strata import check_stratum_sizes, part_name, read_table_or_triple
from rcompat._numerics.large_sample import chi_squared, general_association
from rcompat._results import HTest, Number
from rcompat._stats.parts import mantelhaen_2x2
from rcompat._stats.parts.search_ties import is_another_build, search_tie
from rcompat._tables.labelled_array import Table
from rcompat._types import Alternative, TableLike, VectorLike
from rcompat._warnings import InputWarning, warn

# The covariance matrix has the square of this many entries.
_MOST_DEGREES = 2500


def _singular(table: Table) -> ValueError:
    for axis in (0, 1):
        if len(empty := np.flatnonzero(~table._values.any(axis=(1 - axis, 2)))):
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
    statistic = general_association.statistic(table._values.astype(np.float64))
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
    subjects = np.repeat(np.indices(table.shape).reshape(3, -1), table._values.ravel(), axis=1)
    return {name: tuple(codes) for name, codes in zip("xyz", subjects.tolist(), strict=True)}


def _overflows(call: Call, answer: Answer) -> bool:
    stops_at_na = "missing value where" in (answer.error or "") and not call.arguments.get("exact")
    return stops_at_na or overflows(call, answer)


_OVERFLOWS = Departure(
    "mantelhaen-overflows",
    ".",
    "R multiplies integer counts in 32 bits, and gives NA or stops; rcompat gives what R "
    "gives for doubles.",
    _overflows,
)


_GIVES_UP = Departure(
    "mantelhaen-gives-up",
    REFUSES,
    "With exact = TRUE, R stops once the probability of the data underflows, and runs out of "
    "time or memory on large tables; rcompat gives the true roots.",
    stops_with("not of opposite sign", "time limit", "cannot allocate"),
)


_ILL_CONDITIONED = Departure(
    "mantelhaen-ill-conditioned",
    REFUSES,
    "R takes the covariance matrix of larger strata as singular when their last row or column "
    "is very rare; rcompat gives the statistic.",
    stops_with("singular matrix"),
)


def _error_of_r_solve(call: Call, p_value: Values) -> float:
    shape = np.shape(np.asarray(call.arguments["x"]))
    is_general = len(shape) == 3 and shape[:2] != (2, 2)
    return -1e-10 * p_value[0] * math.log(p_value[0]) if is_general and p_value[0] > 0 else 0.0


_TINY_P_VALUE = Tolerance(
    r"p\.value$",
    "Strata larger than 2×2 only. R's statistic loses digits if the last level is rare, and a "
    "tiny p-value magnifies that: 1e-10 times -log(p) is allowed.",
    "4e-12 times -log(p)",
    floor=_error_of_r_solve,
)
_SEARCH_TIE = search_tie(
    r"\$(estimate|conf\.int)$",
    lambda call: is_another_build(call) and bool(call.arguments.get("exact")),
)


@r_function(
    "stats::mantelhaen.test", _OVERFLOWS, _GIVES_UP, _ILL_CONDITIONED, _TINY_P_VALUE, _SEARCH_TIE
)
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
