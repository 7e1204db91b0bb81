"""DescTools' BinomDiffCI."""

import math
from collections.abc import Sequence

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, r_function
from rcompat._numerics.intervals.one_proportion import Limits
from rcompat._numerics.intervals.two_proportions import METHODS, Groups
from rcompat._r.desctools import interval_quirks, recycling
from rcompat._r.desctools.intervals import Intervals, Row, intervals
from rcompat._r.stats.parts.exact_counts import first_name
from rcompat._text.numbers import NA
from rcompat._types import Numbers

_QUIRKS = {"mee": interval_quirks.mee, "mn": interval_quirks.miettinen_nurminen}


def _limits(groups: Groups, alpha: float, method: str, quirks: bool) -> tuple[Limits, Limits]:
    """The limits to give, and the right ones."""
    if math.isnan(sum(groups)):
        return (NA, NA), (NA, NA)
    if method in _QUIRKS and 0 in (groups.n1, groups.n2):
        raise ValueError(f"the method {method!r} needs a trial in each group: leave out empty ones")
    right = METHODS[method](groups, alpha)
    if quirks and method in _QUIRKS:
        return _QUIRKS[method](groups, alpha, right) or right, right
    return right, right


@r_function("DescTools::BinomDiffCI")
def BinomDiffCI(
    x1: Numbers,
    n1: Numbers,
    x2: Numbers,
    n2: Numbers,
    conf_level: float | Sequence[float] = 0.95,
    sides: str | Sequence[str] = "two.sided",
    method: str | Sequence[str] = "ac",
    *,
    quirks: bool = True,
) -> Intervals:
    """DescTools' `BinomDiffCI`: confidence intervals of x1 / n1 - x2 / n2, by any of 11 methods.

    Every argument but `quirks` may be a vector. The shorter ones are recycled.

    Args:
        x1: The number of successes in the first group.
        n1: Its number of trials.
        x2: The number of successes in the second group.
        n2: Its number of trials.
        conf_level: The level of the interval.
        sides: "two.sided"; "left" for a lower limit alone; or "right" for an upper one.
        method: "ac" (Agresti and Caffo), "wald", "waldcc", "score" and "scorecc" (Newcombe), "mn"
            (Miettinen and Nurminen), "mee", "blj" (Brown and Li), "ha" (Hauck and Anderson), "hal"
            (Haldane) or "jp" (Jeffreys and Perks).
        quirks: If False, give the true roots of "mee" and "mn", not those where R's searches stop.

    Returns:
        A matrix with a row for each interval, and the columns `est`, `lwr.ci` and `upr.ci`.

    Examples:
        >>> BinomDiffCI(56, 70, 48, 80, method=["mn", "score"]).round(4)
              est lwr.ci upr.ci
        mn    0.2 0.0528 0.3382
        score 0.2 0.0524 0.3339

    References:
        Newcombe (1998), Statistics in Medicine 17, 873–890. Miettinen and Nurminen (1985),
        Statistics in Medicine 4, 213–226. Agresti and Caffo (2000), The American Statistician 54,
        280–288.
    """
    quirks = _arguments.flag(quirks, "quirks")
    given = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    counts = {name: recycling.read_count_vector(data, name) for name, data in given.items()}
    recycling.pair_counts(counts)
    arguments = {
        **counts,
        "conf_level": recycling.read_options(conf_level, "conf_level", _arguments.level),
        "sides": recycling.read_words(sides, "sides", recycling.SIDES)[1],
        "method": recycling.read_words(method, "method", list(METHODS))[1],
    }
    rows = []
    with np.errstate(all="ignore"):
        for *four, level, side, name in recycling.recycled(arguments):
            groups, alpha = Groups(*four), recycling.tails_alpha(level, side)
            recycling.check_successes(groups.x1, groups.n1, ("x1", "n1"))
            recycling.check_successes(groups.x2, groups.n2, ("x2", "n2"))
            rows.append(Row(groups.difference, *_limits(groups, alpha, name, quirks), name, side))
    # R's first estimate carries the name of a count, which then ends the column's heading.
    label = first_name(*counts.values())
    call = Call("BinomDiffCI", recycling.as_given(arguments) | {"quirks": quirks})
    names = recycling.row_names(arguments, len(rows))
    return intervals(rows, names, -1.0, call, f"est.{label}" if label else "est")
