"""R's binom.test."""

import math
from functools import partial

from rcompat import _arguments
from rcompat._adapters.doubles import LARGEST_COUNT, too_large
from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.doubts.orientation import warn_of_failures_first
from rcompat._numerics.distributions.count_tests import binomial_p_value
from rcompat._numerics.distributions.quantiles import clopper_pearson_of_test
from rcompat._r.stats.parts.exact_counts import (
    CertainTest,
    limits,
    named_p_value,
    read_whole_counts,
)
from rcompat._results import ConfInt, HTest, Number
from rcompat._tables import Table, labels_of, values_of
from rcompat._types import (
    Alternative,
    Numbers,
)
from rcompat._warnings import InputWarning, warn


def total_of_two(counts: Table) -> int:
    total = sum(map(int, values_of(counts)))
    if total > LARGEST_COUNT:
        raise too_large("the total of x", total)
    return total


def _read_trials(counts: Table, n: object) -> int:
    if len(counts) == 2:
        if n is not None:
            warn(InputWarning, "n is ignored, as in R: x holds the successes and the failures")
        warn_of_failures_first(labels_of(counts)[0])
        return total_of_two(counts)
    if n is None:
        raise TypeError("n, the number of trials, is missing: give it, or x=[successes, failures]")
    trials, least = values_of(read_whole_counts(n, "n")), max(1, int(values_of(counts)[0]))
    if len(trials) > 1 or trials[0] < least:
        raise ValueError(
            f"n must be one count of trials, successes included, so at least {least}, "
            f"not {_arguments.shown(n)}"
        )
    return int(trials[0])


@r_function("stats::binom.test")
def binom_test(
    x: Numbers,
    n: Numbers | None = None,
    p: float = 0.5,
    alternative: Alternative = "two.sided",
    conf_level: float = 0.95,
    *,
    data_name: str | None = None,
) -> HTest:
    """R's `binom.test`: the exact test of one proportion, with Clopper and Pearson's interval.

    Args:
        x: The number of successes; or two counts, the successes and the failures.
        n: The number of trials, up to 2**53, unless `x` holds two counts.
        p: The probability of success under the null hypothesis.
        alternative: "two.sided", "less" or "greater".
        conf_level: The level of the interval.
        data_name: The text after `data:`. By default, the source text of the arguments.

    Returns:
        A test with the successes as `statistic`, the trials as `parameter`, `p_value`, `estimate`,
        `conf_int`, `null_value`, `alternative`, `method` and `data_name`.

    Examples:
        >>> round(binom_test(5, 21).p_value, 7)
        0.0266037

    References:
        Clopper and Pearson (1934), Biometrika 26, 404–413. Sterne (1954), Biometrika 41, 275–278.
    """
    texts = argument_texts(binom_test, "x", "n")
    p = _arguments.number(p, "p", 0, 1)
    alternative = _arguments.choice(alternative, "alternative", _arguments.ALTERNATIVES)
    conf_level = _arguments.level(conf_level)
    counts = read_whole_counts(x, "x")
    successes, trials = int(values_of(counts)[0]), _read_trials(counts, n)
    certain = p in (0, 1) and alternative == "two.sided"
    p_value = binomial_p_value(successes, trials, p, alternative)
    interval = limits(
        partial(clopper_pearson_of_test, successes, trials), 1.0, alternative, conf_level
    )
    fields = {
        "statistic": Number(successes, "number of successes"),
        "parameter": Number(trials, "number of trials"),
        "p.value": named_p_value(p_value, trials * p, alternative, certain, counts),
        "conf.int": ConfInt(*interval, conf_level),
        "estimate": Number(successes / trials if trials else math.nan, "probability of success"),
        "null.value": Number(p, "probability of success"),
        "alternative": alternative,
        "method": "Exact binomial test",
        "data.name": data_label(data_name, texts, len(counts) == 1),
    }
    data = {"x": counts, "n": trials} if len(counts) == 1 else {"x": counts}
    call = Call(
        "binom_test", {**data, "p": p, "alternative": alternative, "conf_level": conf_level}
    )
    return (CertainTest if certain else HTest)(fields, call)
