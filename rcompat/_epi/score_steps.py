"""Score limits as epiR reaches them. Its searches stop early, so the steps decide the digits.

All are for two proportions, a / (a + b) and c / (c + d).
"""

import math
from collections.abc import Callable

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.roots import uniroot

_BLOCK = 1024
_PI_TO_NINE_PLACES = 3.141592654
# R's qchisq(level, 1) to the last bit, which moves a large Koopman limit in its printed digits.
# At any other level z² stands in.
QCHISQ_OF_R = {
    0.8: 1.6423744151498156,
    0.9: 2.7055434540954155,
    0.95: 3.841458820694124,
    0.99: 6.634896601021213,
    0.999: 10.827566170662729,
}


class Breakdown(ArithmeticError):
    """The search met a NaN, where epiR stops with an error."""


def _first_past(excess: Callable[[Floats], Floats], start: float, step: float, up: bool) -> float:
    """Multiply or divide by `step` until `excess` turns positive."""
    points = np.full(_BLOCK, step)
    while True:
        points[0] = start
        ladder = (np.multiply if up else np.divide).accumulate(points)
        values = excess(ladder)
        stops = np.flatnonzero(~(values <= 0))
        if stops.size and not np.isnan(values[stops[0]]):
            return float(ladder[stops[0]])
        if stops.size or not 0 < ladder[-1] < math.inf:
            raise Breakdown
        start = ladder[-1]


def odds_ratio(
    a: float, b: float, c: float, d: float, z: float, near_one: float = 0.0
) -> tuple[float, float]:
    """Miettinen and Nurminen (1985), in steps of 0.1% that start 10% from the estimate.

    The quadratic of the fit degenerates at 1. Within `near_one` of it, the fit is the pooled risk.
    """
    n1, n2, cases = a + b, c + d, a + c

    def excess(psi: Floats) -> Floats:
        square, linear = n2 * (psi - 1), n1 * psi + n2 - cases * (psi - 1)
        p2 = (np.sqrt(linear * linear + 4 * square * cases) - linear) / (2 * square)
        p1 = p2 * psi / (1 + p2 * (psi - 1))
        p1, p2 = np.where(np.abs(psi - 1) < near_one, cases / (n1 + n2), (p1, p2))
        information = 1 / (n1 * p1 * (1 - p1)) + 1 / (n2 * p2 * (1 - p2))
        statistic: Floats = (n1 * (a / n1 - p1)) ** 2 * information
        return statistic - z * z

    at_zero, at_infinity = a == 0 or d == 0, b == 0 or c == 0
    if at_zero or at_infinity:
        low, high = 100 * n1, 0.01 / n2
    else:
        estimate = np.float64(a / n1) / (1 - a / n1) / (np.float64(c / n2) / (1 - c / n2))
        low, high = float(estimate / 1.1), float(estimate * 1.1)
    lower = 0.0 if at_zero else _first_past(excess, low, 1.001, up=False)
    return lower, math.inf if at_infinity else _first_past(excess, high, 1.001, up=True)


def _difference_statistic(p1: float, n1: float, p2: float, n2: float, delta: float) -> float:
    """With the constrained fit of Farrington and Manning (1990), Stat. Med. 9, 1447–1454."""
    gap = p1 - p2 - delta
    if gap == 0:
        return 0.0
    theta = n2 / n1
    k3 = 1 + theta
    k2 = -(1 + theta + p1 + theta * p2 + delta * (theta + 2))
    k1 = delta * delta + delta * (2 * p1 + theta + 1) + p1 + theta * p2
    k0 = -p1 * delta * (1 + delta)
    shift = k2 / k3 / 3
    v = shift**3 - k2 * k1 / (6 * k3 * k3) + k0 / k3 / 2
    try:
        u = math.sqrt(shift * shift - k1 / k3 / 3) * (1 if v > 0 else -1)
        fit1 = 2 * u * math.cos((_PI_TO_NINE_PLACES + math.acos(v / u**3)) / 3) - shift
    except (ValueError, ZeroDivisionError):
        raise Breakdown from None
    fit2 = fit1 - delta
    variance = fit1 * (1 - fit1) / n1 + fit2 * (1 - fit2) / n2
    return gap * gap / variance if variance else math.inf


def risk_difference(a: float, b: float, c: float, d: float, z: float) -> tuple[float, float]:
    """Mee (1984), by halving until the step is under 1e-7 or the statistic within 1e-6."""
    n1, n2 = a + b, c + d

    def toward(end: float) -> float:
        inside = a / n1 - c / n2
        step = end - inside
        while True:
            step /= 2
            trial = inside + step
            statistic = _difference_statistic(a / n1, n1, c / n2, n2, trial)
            if abs(step) < 1e-7 or abs(z * z - statistic) < 1e-6:
                return trial
            if statistic < z * z:
                inside = trial

    return toward(-1.0), toward(1.0)


def _nam(x1: float, n1: float, x2: float, n2: float, z: float) -> tuple[float, float]:
    """Koopman's limits by the cubic of Nam (1995), Biometrical Journal 37, 375–379."""
    n, x, zz = n2 + n1, x2 + x1, z * z
    lead = np.float64(n2 * (n2 * n * x1 + n1 * (n2 + x1) * zz))
    k2 = -n2 * (n2 * n1 * x + 2 * n * x2 * x1 + n1 * (n2 + x2 + 2 * x1) * zz) / lead
    k1 = (2 * n2 * n1 * x2 * x + n * (x2 * x2) * x1 + n2 * n1 * x * zz) / lead
    k0 = -n1 * (x2 * x2) * x / lead
    p, q = k1 - k2 * k2 / 3, k0 - k2 * k1 / 3 + 2 * k2**3 / 27
    cosine = math.sqrt(27) * q / (2 * p * np.sqrt(-p))
    # Where rounding takes the cosine out of range, epiR uses 0 for it.
    third = math.acos(0.0 if abs(cosine) >= 1 else cosine) / 3
    radius = 2 * np.sqrt(-p / 3)
    roots = [
        -radius * math.cos(math.pi / 3 - third) - k2 / 3,
        -radius * math.cos(math.pi / 3 + third) - k2 / 3,
        radius * math.cos(third) - k2 / 3,
    ]
    least = min(roots)
    middle = roots[0] + roots[1] + roots[2] - least - max(roots)
    lower, upper = ((1 - (n1 - x1) * (1 - r) / (x2 + n1 - n * r)) / r for r in (middle, least))
    return float(lower), float(upper)


def _ratio_score(ratio: Floats, x1: float, n1: float, x2: float, n2: float) -> Floats:
    """The signed score statistic of Gart and Nam (1988), Biometrics 44, 323–338."""
    square, linear = (n2 + n1) * ratio, (x2 + n1) * ratio + x1 + n2
    p1 = (linear - np.sqrt(linear * linear - 4 * square * (x2 + x1))) / (2 * square) * ratio
    variance = n2 * n1 * p1 / (n1 * (ratio - p1) + n2 * (1 - p1))
    statistic: Floats = (x1 - n1 * p1) / (1 - p1) / np.sqrt(variance)
    return statistic


def _upper_against_full(x: float, n: float, full: float, start: float, z: float) -> float:
    return _first_past(lambda r: -z - _ratio_score(r, x, n, full, full), start, 1.0001, up=True)


def risk_ratio(
    a: float, b: float, c: float, d: float, z: float, lower_start: float
) -> tuple[float, float]:
    """Koopman (1984): by Nam's cubic, or in steps of 0.01% where a proportion is 1.

    The steps to the lower limit begin at `lower_start` times the estimate.
    """
    n1, n2 = a + b, c + d
    if n1 == 0 or n2 == 0:
        return (math.nan, math.inf) if n1 else (0.0, math.nan)
    if a == c == 0:
        return 0.0, math.inf
    if b == d == 0:
        return n1 / (n1 + z * z), (n2 + z * z) / n2
    if d == 0 and a == 0:
        return 0.0, _upper_against_full(a, n1, c, 0.01 if n2 < 100 else 0.001, z)
    if d == 0:
        start = lower_start * (a / n1)
        lower = _first_past(lambda r: _ratio_score(r, a, n1, c, n2) - z, start, 1.0001, up=False)
        return lower, _upper_against_full(a, n1, c, 1.1 * (a / n1), z)
    lower, upper = _nam(a, n1, c, n2, z)
    if b == 0 and c > 0:
        lower = 1 / _upper_against_full(c, n2, a, 1.1 * (c / n2), z)
    return lower if a else 0.0, upper if c else math.inf


def _koopman_excess(ratio: float, args: tuple[float, float, float, float, float]) -> float:
    """Koopman's own form of the statistic, whose rounding steers the search as it does epiR's."""
    x1, n1, x2, n2, critical = args
    linear = ratio * (n1 + x2) + x1 + n2
    square = linear * linear - 4 * ratio * (n1 + n2) * (x1 + x2)
    root = np.float64(math.pow(square, 0.5) if square >= 0 else math.nan)
    p1 = (linear - root) / (2 * (n1 + n2))
    pearson = (x1 - n1 * p1) ** 2 / (n1 * p1 * (1 - p1))
    return float(pearson * (1 + n1 * (ratio - p1) / (n2 * (1 - p1))) - critical)


def risk_ratio_by_uniroot(
    a: float, b: float, c: float, d: float, z: float, conf_level: float
) -> tuple[float, float]:
    """Koopman (1984), by R's uniroot between the estimate and four times beyond Wald's limit."""
    if a == 0 or b == 0 or c + d == 0:
        raise Breakdown
    if d == 0:
        return risk_ratio(a, b, c, d, z, 0.95)
    n1, n2, second = a + b, c + d, c or 0.5
    centre = (a / n1) / (second / n2)
    margin = z * np.sqrt(1 / a - 1 / n1 + 1 / second - 1 / n2)
    if not margin < 700:
        raise Breakdown
    low, high = centre * math.exp(-margin) / 4, centre * math.exp(margin) * 4
    args = a, n1, c, n2, QCHISQ_OF_R.get(conf_level, z * z)
    lower = uniroot(_koopman_excess, args, low, centre)
    upper = uniroot(_koopman_excess, args, centre, high) if c else math.inf
    if math.isnan(lower) or math.isnan(upper):
        raise Breakdown
    return lower, upper
