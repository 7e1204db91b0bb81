"""R's prop.test."""

import math
from typing import cast

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.doubts.orientation import warn_of_failures_first
from rcompat._input.doubts.pairing import pair_vectors, pair_with_axis, vector_axis
from rcompat._input.shapes import groups as reading
from rcompat._input.shapes.groups import Groups
from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions.quantiles import normal_quantile
from rcompat._numerics.large_sample import chi_squared, proportions
from rcompat._numerics.sums import array_sum
from rcompat._results import ConfInt, HTest, Number
from rcompat._tables import Table, labels_of, new_table, values_of
from rcompat._types import (
    Alternative,
    Numbers,
    TableLike,
)
from rcompat._warnings import InputWarning, RWarning, warn


def warn_of_small_counts(expected: Floats) -> None:
    if (expected < 5).any():
        warn(RWarning, "Chi-squared approximation may be incorrect")


def _read_groups(x: object, n: object) -> Groups:
    counts = reading.read_incomplete_counts(x, "x")
    is_table = counts.ndim > 1 or reading.is_one_way_table(counts)
    groups = (reading.groups_of_table if is_table else reading.groups_of_vectors)(counts, n)
    reading.require_trials(groups)
    if not is_table:
        pair_vectors(x, n, "n", groups.trials)
    return groups


def _warn_of_labels(
    x: object, n: object, p: object, given: Table | None, groups: Groups, symmetric: bool
) -> None:
    """A `symmetric` comparison of groups is the same whichever level counts as the success."""
    counts = cast(Table, groups.data["x"])
    if "n" not in groups.data and (len(groups.x) == 1 or not symmetric):
        warn_of_failures_first(labels_of(counts)[-1])
    if len(groups.x) > 1 and (groups.labels or hasattr(x, "iloc")):
        pair_vectors(x, p, "p", given)
    elif "n" in groups.data:
        pair_with_axis(vector_axis(n, "n"), vector_axis(p, "p"))


def _null_probabilities(given: Table | None, groups: Groups) -> Floats | None:
    """None where the groups are compared with each other."""
    if given is None:
        return np.array([0.5]) if len(groups.x) == 1 else None
    if given.shape != groups.kept.shape:
        raise ValueError(
            f"p must have one probability for each of the {len(groups.kept)} groups, "
            f"not {len(given)}"
        )
    p: Floats = values_of(given)[groups.kept]
    if (wrong := p[~((p > 0) & (p < 1))]).size:
        raise ValueError(f"p must be strictly between 0 and 1, not {_arguments.shown(wrong[0])}")
    return p


def _yates(groups: Groups, null: Floats | None) -> float:
    if len(groups.x) > 2:
        return 0.0
    if null is None:
        return float(proportions.yates_of_two(groups.x, groups.n))
    return min(0.5, abs(groups.x[0] - groups.n[0] * null[0])) if len(null) == 1 else 0.5


def _interval(groups: Groups, yates: float, alternative: str, conf_level: float) -> ConfInt:
    x, n = groups.x, groups.n
    z = normal_quantile((1 + conf_level) / 2 if alternative == "two.sided" else conf_level)
    if len(x) == 1:
        least, (lower, upper) = 0.0, proportions.wilson_limits(x[0], n[0], z, yates)
    else:
        least, (lower, upper) = -1.0, proportions.difference_limits(x, n, z, yates)
    lower = least if alternative == "less" else lower
    return ConfInt(lower, 1.0 if alternative == "greater" else upper, conf_level)


def _p_value(statistic: float, df: int, shares: Floats, null: Floats | None, side: str) -> float:
    if side == "two.sided":
        return chi_squared.upper_tail(statistic, df)
    excess = shares[0] - (shares[1] if null is None else null[0])
    z = np.sign(excess if side == "greater" else -excess) * math.sqrt(statistic)
    return math.erfc(z / math.sqrt(2)) / 2


def _named(values: Floats, groups: Groups) -> Number | Table:
    if len(values) == 1:
        return Number(values[0], "p")
    return new_table(values, (tuple(f"prop {i + 1}" for i in np.flatnonzero(groups.kept)),))


def _method(count: int, null: Floats | None, yates: float) -> str:
    test = f"test for {'equality of' if null is None else 'given'} proportions"
    test = "proportions test" if count == 1 else test
    return f"{count}-sample {test} {'with' if yates else 'without'} continuity correction"


@np.errstate(all="ignore")
def _fields(
    groups: Groups, null: Floats | None, alternative: str, conf_level: float, correct: bool
) -> dict[str, object]:
    x, n = groups.x, groups.n
    df = len(x) - 1 if null is None else len(x)
    if df > 1 and (alternative, conf_level) != ("two.sided", 0.95):
        ignored = "conf_level" if alternative == "two.sided" else "alternative"
        warn(InputWarning, f"{ignored} is ignored, as in R: this test has {df} degrees of freedom")
        alternative = "two.sided"
    yates = _yates(groups, null) if correct else 0.0
    p = array_sum(x) / array_sum(n) if null is None else null
    terms, expected = proportions.pearson_terms(x, n, p, yates)
    warn_of_small_counts(expected)
    statistic = array_sum(terms)
    return {
        "statistic": Number(statistic, "X-squared"),
        "parameter": Number(df, "df"),
        "p.value": _p_value(statistic, df, x / n, null, alternative),
        "estimate": _named(x / n, groups),
        "null.value": None if null is None else _named(null, groups),
        "conf.int": _interval(groups, yates, alternative, conf_level) if df == 1 else None,
        "alternative": alternative,
        "method": _method(len(x), null, yates),
    }


@r_function("stats::prop.test")
def prop_test(
    x: float | TableLike,
    n: Numbers | None = None,
    p: Numbers | None = None,
    alternative: Alternative = "two.sided",
    conf_level: float = 0.95,
    correct: bool = True,
    *,
    data_name: str | None = None,
) -> HTest:
    """R's `prop.test`: whether proportions are equal, or equal to given values.

    Args:
        x: The successes in each group; or a table with 2 columns, successes and failures.
        n: The trials in each group, unless `x` is a table.
        p: The probability of success in each group under the null hypothesis. By default the
            groups are compared with each other, and a single group with 0.5.
        alternative: "two.sided", "less" or "greater", for one group or a comparison of two.
        conf_level: The level of the interval for one proportion, or for the difference of two.
        correct: Apply Yates's continuity correction, for up to two groups.
        data_name: The text after `data:`. By default, the source text of the arguments.

    Returns:
        A test with `statistic`, `parameter`, `p_value`, the proportions as `estimate`,
        `null_value`, `conf_int`, `alternative`, `method` and `data_name`.

    Examples:
        >>> round(prop_test([17, 31], [139, 140], correct=False).p_value, 3)
        0.028

    References:
        Wilson (1927), Journal of the American Statistical Association 22, 209–212. Newcombe
        (1998), Statistics in Medicine 17, 857–872 and 873–890.
    """
    x_text, n_text, p_text = argument_texts(prop_test, "x", "n", "p")
    alternative = _arguments.choice(alternative, "alternative", _arguments.ALTERNATIVES)
    conf_level, correct = _arguments.level(conf_level), _arguments.flag(correct, "correct")
    groups = _read_groups(x, n)
    given = None if p is None else reading.read_vector(p, "p")
    null = _null_probabilities(given, groups)
    _warn_of_labels(x, n, p, given, groups, symmetric=p is None and alternative == "two.sided")
    text = groups.text(x_text, n_text)
    if null is not None:
        text += ", null probability " if len(null) == 1 else ", null probabilities "
        text += "0.5" if given is None else p_text
    fields = _fields(groups, null, alternative, conf_level, correct)
    fields["data.name"] = data_label(data_name, (text,), False)
    options = {"p": given, "alternative": alternative, "conf_level": conf_level, "correct": correct}
    return HTest(fields, Call("prop_test", groups.data | options))
