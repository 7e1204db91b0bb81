"""epiR's score limits, each stated as the true limit and the step that leads from it to epiR's.

The steps and their constants are epiR's. They were found by setting its output beside the true
limits, and for Koopman's limits by watching which intervals it hands to R's uniroot.
"""

import math

from rcompat._numerics.large_sample import score
from rcompat._numerics.roots import uniroot

_ODDS_RUNG, _RISK_RUNG = 1.001, 1.0001
# A ladder begins this factor away from the estimate, even if the true limit is nearer.
_FIRST_RUNG = 1.1


def _rung_above(limit: float, start: float, rung: float) -> float:
    """The first of start, start × rung, start × rung², ... that is not below the limit."""
    if math.isinf(limit):
        return limit
    return float(start * rung ** max(0, math.ceil(math.log(limit / start, rung))))


def _rung_below(limit: float, start: float, rung: float) -> float:
    return 1 / _rung_above(1 / limit, 1 / start, rung) if limit else 0.0


def odds_ladder_starts(a: float, b: float, c: float, d: float) -> tuple[float, float]:
    """Where the ladders down and up begin. At a zero cell, the sizes of the groups decide."""
    if a and b and c and d:
        estimate = (a / b) / (c / d)
        return estimate / _FIRST_RUNG, estimate * _FIRST_RUNG
    return 100 * (a + b), 0.01 / (c + d)


def odds_ratio(a: float, b: float, c: float, d: float, z: float) -> tuple[float, float]:
    """The true limits, moved outward to a ladder whose rungs are 0.1% apart."""
    lower, upper = score.odds_ratio_limits(a, b, c, d, z)
    starts = odds_ladder_starts(a, b, c, d)
    return _rung_below(lower, starts[0], _ODDS_RUNG), _rung_above(upper, starts[1], _ODDS_RUNG)


def odds_ratio_unless_from_one(
    a: float, b: float, c: float, d: float, z: float
) -> tuple[float, float]:
    """The same; but the true limits if a ladder would start at 1, where older releases stop."""
    sizes = sorted((a * d, b * c))
    from_one = sizes[0] > 0 and math.isclose(sizes[0] * _FIRST_RUNG, sizes[1], rel_tol=1e-12)
    return (score.odds_ratio_limits if from_one else odds_ratio)(a, b, c, d, z)


def risk_ratio(
    a: float, b: float, c: float, d: float, z: float, lower_start: float
) -> tuple[float, float]:
    """The true limits; but where one risk is 1, moved outward to rungs that are 0.01% apart.

    If that is the second risk, the lower ladder starts at `lower_start` times the estimate; or if
    the estimate is 0, the upper one at 0.01, and from 100 subjects in that row on at 0.001. If it
    is the first, the upper limit stays the true one. An empty row, which a transposed table can
    have, makes one limit NaN.
    """
    lower, upper = score.ratio_limits(a, b, c, d, z)
    if not (a + b and c + d):
        return (math.nan, upper) if a + b else (lower, math.nan)
    if a == d == 0:
        return lower, _rung_above(upper, 0.01 if c < 100 else 0.001, _RISK_RUNG)
    if not (a and c) or bool(b) == bool(d):
        return lower, upper
    estimate = (a / (a + b)) / (c / (c + d))
    if b == 0:
        return _rung_below(lower, estimate / _FIRST_RUNG, _RISK_RUNG), upper
    lower = _rung_below(lower, estimate * lower_start, _RISK_RUNG)
    return lower, _rung_above(upper, estimate * _FIRST_RUNG, _RISK_RUNG)


def _koopman_excess(ratio: float, args: tuple[float, float, float, float, float]) -> float:
    return score.ratio_statistic(ratio, *args[:4]) ** 2 - args[4] ** 2


def koopman(a: float, b: float, c: float, d: float, z: float) -> tuple[float, float]:
    """The true limits as R's uniroot finds them, between the estimate and 4 times Wald's limit.

    For that bracket, a count of no cases is taken as a half. Where a risk is 1 the limits are
    those of `risk_ratio`, and where the bracket holds no root they are the true ones.
    """
    if not (b and d):
        return risk_ratio(a, b, c, d, z, 0.95)
    cases, sizes = (a or 0.5, c or 0.5), (a + b, c + d)
    centre = (cases[0] / sizes[0]) / (cases[1] / sizes[1])
    variance = sum(1 / count - 1 / size for count, size in zip(cases, sizes, strict=True))
    reach, args = 4 * math.exp(z * math.sqrt(max(variance, 0))), (a, b, c, d, z)
    lower = uniroot(_koopman_excess, args, centre / reach, centre) if a else 0.0
    upper = uniroot(_koopman_excess, args, centre, centre * reach) if c else math.inf
    return score.ratio_limits(*args) if math.isnan(lower + upper) else (lower, upper)


def _halved(estimate: float, end: float, near: float, far: float) -> float:
    """Where bisection from the estimate toward `end` stops: between near and far, or at 1e-7."""
    inside, step = estimate, end - estimate
    while True:
        step /= 2
        point = inside + step
        if abs(step) < 1e-7 or min(near, far) < point < max(near, far):
            return point
        if (near - point) * end > 0:
            inside = point


def risk_difference(a: float, b: float, c: float, d: float, z: float) -> tuple[float, float]:
    """The true limits as plain bisection finds them, if it stops early.

    It stops at a step under 1e-7, or once the statistic is within 1e-6 of its critical value.
    """
    estimate = a / (a + b) - c / (c + d)
    near, far = (
        score.difference_limits(a, b, c, d, math.sqrt(max(z * z + slack, z * z / 4)))
        for slack in (-1e-6, 1e-6)
    )
    return _halved(estimate, -1, near[0], far[0]), _halved(estimate, 1, near[1], far[1])
