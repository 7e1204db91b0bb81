"""R's prop.trend.test."""

import math

import numpy as np

from rcompat._calls import PRINTOUT, Answer, Call, Departure, argument_texts, data_label, r_function
from rcompat._input.doubts.pairing import warn_of_pairing, warn_of_unordered_groups
from rcompat._input.pipeline import read_counts
from rcompat._input.shapes import groups as reading
from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import chi_squared, proportions
from rcompat._numerics.roots import EPSILON
from rcompat._numerics.sums import array_sum
from rcompat._results import HTest, Number
from rcompat._results.homogeneity_htest import ALIKE_STRATA
from rcompat._stats.parts.search_ties import is_another_build
from rcompat._text.numbers import NA, as_character
from rcompat._types import VectorLike
from rcompat._warnings import InputWarning, warn


def _read_scores(score: object, count: int) -> Floats:
    if score is None:
        return np.arange(1.0, count + 1)
    scores: Floats = reading.read_vector(score, "score")._values
    if len(scores) != count:
        raise ValueError(
            f"score must have one number for each of the {count} groups, not {len(scores)}"
        )
    if np.isinf(scores).any():
        raise ValueError("score must be finite, but holds an infinity")
    return np.where(np.isnan(scores), NA, scores)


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


def _has_no_statistic(call: Call, answer: Answer) -> bool:
    return any(map(math.isnan, answer.fields.get("res$statistic", [])))


_CLOSE_SCORES = Departure(
    "trend-close-scores",
    rf"statistic$|p\.value$|{PRINTOUT}",
    "R takes scores that agree to 7 digits for a constant and gives NA; rcompat does not.",
    _has_no_statistic,
)


@np.errstate(all="ignore")
def _noise_in_root(call: Call) -> float:
    """How far rounding can move the square root of the statistic in another build of R."""
    x, n = (np.asarray(call.arguments[name], dtype=float).ravel() for name in ("x", "n"))
    scores = np.asarray(call.arguments.get("score", np.arange(1.0, len(x) + 1)), dtype=float)
    p = np.nansum(x) / np.nansum(n)
    spread = np.nansum(n * (scores - np.nansum(n * scores) / np.nansum(n)) ** 2)
    chi_square = np.nansum((x - n * p) ** 2 / n) / (p * (1 - p))
    noise = 10 * EPSILON * np.sqrt(np.nansum(n * scores**2) / spread * chi_square)
    return 1e-11 + (float(noise) if is_another_build(call) and np.isfinite(noise) else 0.0)


_ROUNDING = ALIKE_STRATA._replace(
    reason="Builds of R differ in the rounding of the regression behind this test. The square "
    "root of the statistic may be off by 1e-11, and by more if the scores are far from 0 beside "
    "their spread: by 10 epsilon × that ratio × the root of Pearson's statistic.",
    measured="2.4 in place of the 10",
    floor=lambda call, values: (noise := _noise_in_root(call)) * (noise + 2 * values[0] ** 0.5),
)
_ROUNDING_IN_P = _ROUNDING._replace(
    paths=r"\$p\.value$",
    floor=lambda call, p: _noise_in_root(call) * p[0] * (1 + math.sqrt(-2 * math.log(p[0] or 1))),
    noise="",
)


@r_function("stats::prop.trend.test", _CLOSE_SCORES, _ROUNDING, _ROUNDING_IN_P)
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
    warn_of_pairing(x, n, "n")
    scores = _read_scores(score, len(groups.x))
    if score is None:
        warn_of_unordered_groups(x)
    else:
        warn_of_pairing(x, score, "score")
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
