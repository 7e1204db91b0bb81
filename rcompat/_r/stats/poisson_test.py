"""R's poisson.test."""

import math
import sys
from functools import partial

import numpy as np

from rcompat import _arguments
from rcompat._adapters.doubles import LARGEST_COUNT, too_large
from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.doubts.pairing import pair_vectors
from rcompat._input.shapes.groups import read_vector
from rcompat._numerics.distributions.count_tests import binomial_p_value, poisson_p_value
from rcompat._numerics.distributions.quantiles import garwood, odds_limits
from rcompat._r.stats.binom_test import total_of_two
from rcompat._r.stats.parts import exact_counts
from rcompat._r.stats.parts.exact_counts import CertainTest, first_name, limits, named_p_value
from rcompat._results import ConfInt, HTest, Number, quirk_message, warn_of_quirks
from rcompat._tables import Table, values_of
from rcompat._types import (
    Alternative,
    Numbers,
)

# The fields up to the null value, and whether the null hypothesis allows one count alone.
_Outcome = tuple[dict[str, object], bool]


class _Default(int):
    """Tells the default T, which R prints as 1, from a variable that happens to hold 1."""


_UNIT_TIME = _Default(1)


def _read_times(T: object, counts: Table) -> Table:
    times = read_vector(1 if T is _UNIT_TIME else T, "T")
    if len(times) not in (1, len(counts)):
        raise ValueError(f"T must hold one time, or one for each count in x, not {len(times)}")
    if not (np.isfinite(values_of(times)) & (values_of(times) >= 0)).all():
        raise ValueError(
            f"T must be finite and not negative, not {_arguments.shown(times.tolist())}"
        )
    return times


def _one_rate(counts: Table, times: Table, r: float, alternative: str, level: float) -> _Outcome:
    events, time = values_of(counts)[0], values_of(times)[0]
    mean = float(r * time)
    if mean > LARGEST_COUNT:
        raise too_large("the expected count, r * T,", mean)
    certain = mean == 0 and alternative == "two.sided"
    p_value = poisson_p_value(int(events), mean, alternative)
    lower, upper = limits(partial(garwood, events), math.inf, alternative, level)
    fields: dict[str, object] = {
        "statistic": Number(events, "number of events"),
        "parameter": Number(time, "time base"),
        "p.value": named_p_value(p_value, mean, alternative, certain, counts, times),
        "conf.int": ConfInt(lower / time, upper / time, level),
        "estimate": Number(events / time, "event rate"),
        "null.value": Number(r, "event rate"),
    }
    return fields, certain


def _suffixed(value: float, name: str, *sources: Table) -> Number:
    """R joins a field's name to the first label among the vectors that it was computed from."""
    label = first_name(*sources)
    return Number(value, f"{name}.{label}" if label else name)


def _expected_first(total: int, t1: float, t2: float, r: float, quirks: bool) -> float:
    """The first count under the null hypothesis. R's denominator has r on the wrong time."""
    right = total * r * t1 / (r * t1 + t2)
    if not quirks:
        return right
    given = total * r * t1 / (t1 + t2 * r)
    warn_of_quirks(quirk_message("the expected count1", given, right))
    return given


def _two_rates(
    counts: Table, times: Table, r: float, alternative: str, level: float, quirks: bool
) -> _Outcome:
    (x1, x2), (t1, t2) = values_of(counts), np.resize(values_of(times), 2)
    total, share = total_of_two(counts), float(r * t1 / (r * t1 + t2))
    if math.isnan(share):
        raise ValueError(f"r * T[0] + T[1] must be positive and finite, not {r * t1 + t2:g}")
    certain = share in (0, 1) and alternative == "two.sided"
    p_value = binomial_p_value(int(x1), total, share, alternative)
    lower, upper = limits(partial(odds_limits, int(x1), total), math.inf, alternative, level)
    fields: dict[str, object] = {
        "statistic": _suffixed(x1, "count1", counts),
        "parameter": _suffixed(_expected_first(total, t1, t2, r, quirks), "expected count1", times),
        "p.value": named_p_value(p_value, total * share, alternative, certain, counts),
        "conf.int": ConfInt(lower * t2 / t1, upper * t2 / t1, level),
        "estimate": _suffixed((x1 / t1) / (x2 / t2), "rate ratio", counts, times),
        "null.value": Number(r, "rate ratio"),
    }
    return fields, certain


@r_function("stats::poisson.test")
def poisson_test(
    x: Numbers,
    T: Numbers = _UNIT_TIME,
    r: float = 1,
    alternative: Alternative = "two.sided",
    conf_level: float = 0.95,
    *,
    data_name: str | None = None,
    quirks: bool = True,
) -> HTest:
    """R's `poisson.test`: the exact test of one rate, or of the ratio of two.

    Args:
        x: One count of events, or two.
        T: The time at risk of each count, or one time for both.
        r: The rate, or the ratio of the first rate to the second, under the null hypothesis.
        alternative: "two.sided", "less" or "greater".
        conf_level: The level of the interval.
        data_name: The text after `data:`. By default, the source text of the arguments.
        quirks: For two counts and an `r` other than 1, R's "expected count1" is wrong, though
            its p-value is right. True gives R's count, False the right one.

    Returns:
        A test with `statistic`, `parameter`, `p_value`, the rate or the ratio as `estimate`,
        `conf_int`, `null_value`, `alternative`, `method` and `data_name`.

    Examples:
        >>> round(poisson_test([11, 23], [800, 3011]).p_value, 4)
        0.1366

    References:
        Garwood (1936), Biometrika 28, 437–442. Przyborowski and Wilenski (1940), Biometrika 31,
        313–323.
    """
    x_text, time_text = argument_texts(poisson_test, "x", "T")
    r = _arguments.number(r, "r", 0, sys.float_info.max)
    alternative = _arguments.choice(alternative, "alternative", _arguments.ALTERNATIVES)
    conf_level, quirks = _arguments.level(conf_level), _arguments.flag(quirks, "quirks")
    counts = exact_counts.read_whole_counts(x, "x")
    times = _read_times(T, counts)
    pair_vectors(x, T, "T", times)
    with np.errstate(all="ignore"):
        if len(counts) == 1:
            fields, certain = _one_rate(counts, times, r, alternative, conf_level)
        else:
            fields, certain = _two_rates(counts, times, r, alternative, conf_level, quirks)
    text = f"{x_text} time base: {1 if T is _UNIT_TIME else time_text}"
    fields["alternative"] = alternative
    fields["method"] = "Exact Poisson test" if len(counts) == 1 else "Comparison of Poisson rates"
    fields["data.name"] = data_label(data_name, (text,), False)
    options = {"r": r, "alternative": alternative, "conf_level": conf_level, "quirks": quirks}
    call = Call("poisson_test", {"x": counts, "T": times, **options})
    return (CertainTest if certain else HTest)(fields, call)
