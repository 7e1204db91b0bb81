"""DescTools' BinomCI."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from rcompat import _arguments, _stream
from rcompat._calls import Call, r_function
from rcompat._numerics.intervals import inverted_tests, one_proportion
from rcompat._numerics.intervals.one_proportion import Limits, Method
from rcompat._numerics.sampling.twister import place_of, twister_at, uniform
from rcompat._r.desctools import interval_quirks, recycling
from rcompat._r.desctools.intervals import Intervals, Row, intervals
from rcompat._tables import Table
from rcompat._text.numbers import NA
from rcompat._types import Numbers
from rcompat._warnings import InputWarning, warn

_METHODS: dict[str, Method] = {
    "wilson": one_proportion.wilson,
    "wald": one_proportion.wald,
    "waldcc": one_proportion.corrected_wald,
    "agresti-coull": one_proportion.agresti_coull,
    "jeffreys": one_proportion.jeffreys,
    "modified wilson": one_proportion.modified_wilson,
    "wilsoncc": one_proportion.corrected_wilson,
    "modified jeffreys": one_proportion.modified_jeffreys,
    "clopper-pearson": one_proportion.clopper_pearson,
    "arcsine": one_proportion.arcsine,
    "logit": one_proportion.logit,
    "pratt": one_proportion.pratt,
    "midp": inverted_tests.mid_p,
    "lik": inverted_tests.likelihood,
    "blaker": inverted_tests.blaker,
}
_QUIRKS: dict[str, Callable[[float, float, float, Limits], Limits | None]] = {
    "wilson": interval_quirks.wilson,
    "modified wilson": interval_quirks.wilson,
    "arcsine": interval_quirks.arcsine,
    "pratt": interval_quirks.pratt,
    "midp": interval_quirks.mid_p,
    "lik": interval_quirks.likelihood,
    "blaker": interval_quirks.blaker,
}
# The estimates that std_est=False gives in place of x / n.
_CENTRES = {
    "wilson": one_proportion.wilson_centre,
    "wilsoncc": one_proportion.wilson_centre,
    "modified wilson": one_proportion.wilson_centre,
    "agresti-coull": one_proportion.wilson_centre,
    "arcsine": one_proportion.anscombe_centre,
}
_OF_WHOLE_COUNTS = ("witting", "midp", "lik", "blaker")


def _level(value: object, name: str) -> float:
    level = _arguments.level(value, name)
    if level < 0.5:
        raise ValueError(f"{name} must be at least 0.5, not {level:g}: did you mean {1 - level:g}?")
    return level


def _witting(x: float, n: float, alpha: float, seed: int, quirks: bool) -> tuple[Limits, Limits]:
    """R draws its number after set.seed(rand), and leaves the session's stream there."""
    twister = twister_at(seed)
    draw = uniform(twister)
    right = inverted_tests.randomised(x, n, alpha, draw)
    if not quirks:
        return right, right
    _stream.move_to(place_of(twister))
    return interval_quirks.witting(x, n, alpha, draw) or right, right


def _without_trials(method: str) -> Limits:
    """Nothing is known of the proportion. The methods that divide by n have no limits."""
    if method == "witting":
        raise ValueError("the method 'witting' needs at least one trial: leave out empty groups")
    if method == "wilsoncc":
        return NA, NA
    if method in ("wilson", "modified wilson", "wald", "waldcc", "arcsine", "logit"):
        return math.nan, math.nan
    return 0.0, 1.0


def _limits(
    x: float, n: float, alpha: float, method: str, seed: int, quirks: bool
) -> tuple[Limits, Limits]:
    """The limits to give, and the right ones."""
    if math.isnan(x + n):
        return (NA, NA), (NA, NA)
    if method in _OF_WHOLE_COUNTS and (x % 1 or n % 1):
        raise ValueError(
            f"the method {method!r} needs whole counts, not x = {x:.15g} and n = {n:.15g}: round "
            "them, or choose a method such as 'wilson'"
        )
    if n == 0:
        return _without_trials(method), _without_trials(method)
    if method == "witting":
        return _witting(x, n, alpha, seed, quirks)
    right = _METHODS[method](x, n, alpha)
    if quirks and method in _QUIRKS:
        return _QUIRKS[method](x, n, alpha, right) or right, right
    return right, right


@r_function("DescTools::BinomCI")
def BinomCI(
    x: Numbers,
    n: Numbers,
    conf_level: float | Sequence[float] = 0.95,
    sides: str | Sequence[str] = "two.sided",
    method: str | Sequence[str] = "wilson",
    rand: int | Sequence[int] = 123,
    tol: float = 1e-05,
    std_est: bool | Sequence[bool] = True,
    *,
    quirks: bool = True,
) -> Intervals:
    """DescTools' `BinomCI`: confidence intervals of a proportion, by any of 16 methods.

    Every argument but `tol` and `quirks` may be a vector. The shorter ones are recycled.

    Args:
        x: The number of successes.
        n: The number of trials.
        conf_level: The level of the interval, at least 0.5.
        sides: "two.sided"; "left" for a lower limit alone; or "right" for an upper one.
        method: "wilson", "wald", "waldcc", "agresti-coull", "jeffreys", "modified wilson",
            "wilsoncc", "modified jeffreys", "clopper-pearson", "arcsine", "logit", "witting",
            "pratt", "midp", "lik" or "blaker".
        rand: The seed of the randomised method "witting".
        tol: It has no effect, as in R. For Blaker's limits in full, pass `quirks=False`.
        std_est: If False, the methods that are centred elsewhere than at x / n give that centre.
        quirks: If False, give the right limits where DescTools' are loose or wrong.

    Returns:
        A matrix with a row for each interval, and the columns `est`, `lwr.ci` and `upr.ci`.

    Examples:
        >>> BinomCI(81, 263, method=["wilson", "clopper-pearson"]).round(4)
                          est lwr.ci upr.ci
        wilson          0.308 0.2553 0.3662
        clopper-pearson 0.308 0.2527 0.3676

    References:
        Brown, Cai and DasGupta (2001), Statistical Science 16, 101–133. Newcombe (1998),
        Statistics in Medicine 17, 857–872. Blaker (2000), Canadian Journal of Statistics 28,
        783–798. Pratt (1968), JASA 63, 1457–1483.
    """
    quirks = _arguments.flag(quirks, "quirks")
    if _arguments.number(tol, "tol", 0) != interval_quirks.BLAKER_STEP and quirks:
        warn(InputWarning, "tol has no effect, as in R. For limits in full, pass quirks=False")
    typed_sides, full_sides = recycling.read_words(sides, "sides", recycling.SIDES)
    typed_methods, methods = recycling.read_words(method, "method", [*_METHODS, "witting"])
    most = _arguments.LARGEST_INTEGER
    seeds = recycling.read_options(
        rand, "rand", partial(_arguments.whole_number, low=-most, high=most)
    )
    typed = {
        "x": recycling.read_count_vector(x, "x"),
        "n": recycling.read_count_vector(n, "n"),
        "conf_level": recycling.read_options(conf_level, "conf_level", _level),
        "sides": typed_sides,
        "method": typed_methods,
        "std_est": recycling.read_options(std_est, "std_est", _arguments.flag),
    }
    recycling.pair_counts({name: x for name, x in typed.items() if isinstance(x, Table)})
    rows = []
    with np.errstate(all="ignore"):
        full = typed | {"sides": full_sides, "method": methods, "rand": seeds}
        for count, size, level, side, name, standard, seed in recycling.recycled(full):
            recycling.check_successes(count, size, ("x", "n"))
            alpha = recycling.tails_alpha(level, side)
            plain = standard or name not in _CENTRES
            estimate = count / size if plain else _CENTRES[name](count, size, alpha)
            rows.append(Row(estimate, *_limits(count, size, alpha, name, seed, quirks), name, side))
    arguments = recycling.as_given(typed | {"rand": seeds}) | {"quirks": quirks}
    if arguments["std_est"] is True:
        del arguments["std_est"]
    return intervals(rows, recycling.row_names(typed, len(rows)), 0.0, Call("BinomCI", arguments))
