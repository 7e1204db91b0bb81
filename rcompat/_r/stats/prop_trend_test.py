"""R's prop.trend.test."""

import numpy as np

from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.doubts.ordering import ranks_of
from rcompat._input.doubts.pairing import pair_with_axis, pair_with_steps, vector_axis
from rcompat._input.pipeline import read_counts
from rcompat._input.shapes import groups as reading
from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import chi_squared, proportions
from rcompat._numerics.sums import array_sum
from rcompat._results import HTest, Number
from rcompat._tables import values_of
from rcompat._text.numbers import NA, as_character
from rcompat._types import VectorLike
from rcompat._warnings import InputWarning, warn


def _read_scores(score: object, count: int) -> Floats:
    if score is None:
        return np.arange(1.0, count + 1)
    scores: Floats = values_of(reading.read_vector(score, "score"))
    if len(scores) != count:
        raise ValueError(
            f"score must have one number for each of the {count} groups, not {len(scores)}"
        )
    if np.isinf(scores).any():
        raise ValueError("score must be finite, but holds an infinity")
    return np.where(np.isnan(scores), NA, scores)


def _pair_arguments(
    x: object, n: object, score: object, groups: reading.Groups, scores: Floats
) -> None:
    """The groups are labelled by `x`, or else by `n`. One cause gives one warning."""
    axis, trials = vector_axis(x, "x"), vector_axis(n, "n")
    if pair_with_axis(axis, trials):
        return
    axis = axis if axis.labels else trials
    if score is None:
        is_doubted = pair_with_steps(axis, "the default scores")
    else:
        is_doubted = pair_with_axis(axis, vector_axis(score, "score"), scores.tolist())
    if not is_doubted and not ranks_of(axis.labels):
        pair_with_axis(axis, trials, groups.n.tolist())


@np.errstate(all="ignore")
def _statistic(x: Floats, n: Floats, scores: Floats) -> float:
    if not x.any() or (x == n).all():
        outcome = "a success" if x.any() else "a failure"
        raise ValueError(f"every trial in x and n is {outcome}, so there is no trend to test")
    used = (n > 0) & ~np.isnan(scores)
    if not used.any():
        raise ValueError("score is missing for every group that has trials")
    if np.isnan(scores).any():
        warn(
            InputWarning,
            "groups with a missing score count in the overall proportion alone, as in R",
        )
    if len(set(scores[used])) < 2:
        warn(
            InputWarning, "the statistic is NA, as in R: a trend needs groups with different scores"
        )
        return NA
    p = array_sum(x) / array_sum(n)
    return proportions.trend_statistic((x / n)[used], (n / p / (1 - p))[used], scores[used])


@r_function("stats::prop.trend.test")
def prop_trend_test(
    x: VectorLike, n: VectorLike, score: VectorLike | None = None, *, data_name: str | None = None
) -> HTest:
    """R's `prop.trend.test`: the Cochran–Armitage test for a linear trend in proportions.

    Args:
        x: The successes in each group.
        n: The trials in each group.
        score: A number for each group; by default 1, 2, 3 and so on.
        data_name: The text after `data:`. By default, the source text of the arguments, and
            the scores.

    Returns:
        A test with `statistic`, `parameter`, `p_value`, `method` and `data_name`.

    Examples:
        >>> round(prop_trend_test([1090, 806, 378, 679], [5066, 3050, 1161, 1845]).statistic, 4)
        186.3455

    References:
        Cochran (1954), Biometrics 10, 417–451. Armitage (1955), Biometrics 11, 375–386.
    """
    texts = argument_texts(prop_trend_test, "x", "n")
    groups = reading.groups_of_vectors(read_counts(x, "x"), n, read_counts)
    scores = _read_scores(score, len(groups.x))
    _pair_arguments(x, n, score, groups, scores)
    statistic = _statistic(groups.x, groups.n, scores)
    listed = " ".join(map(as_character, scores.tolist()))
    text = f"{groups.text(*texts)} ,\n using scores: {listed}"
    fields = {
        "statistic": Number(statistic, "X-squared"),
        "parameter": Number(1, "df"),
        "p.value": chi_squared.upper_tail(statistic, 1),
        "method": "Chi-squared Test for Trend in Proportions",
        "data.name": data_label(data_name, (text,), False),
    }
    return HTest(fields, Call("prop_trend_test", groups.data | {"score": tuple(scores.tolist())}))
