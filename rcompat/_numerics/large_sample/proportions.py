"""Large-sample tests and limits for proportions. The first axis of an array runs over groups."""

import math

import numpy as np

from rcompat._numerics.arrays import Floats

# Scores that vary by less than this share of their size are collinear with the intercept to R.
_COLLINEAR = 1e-7


def pearson_terms(
    x: Floats, n: Floats, p: Floats | float, yates: Floats | float
) -> tuple[Floats, Floats]:
    """The statistic's terms and the expected counts: the successes', then the failures'."""
    observed, expected = np.concatenate([x, n - x]), np.concatenate([n * p, n * (1 - p)])
    return (np.abs(observed - expected) - yates) ** 2 / expected, expected


def yates_of_two(x: Floats, n: Floats) -> Floats:
    """The correction for two groups, which never exceeds what it corrects."""
    correction: Floats = np.minimum(0.5, np.abs(x[0] / n[0] - x[1] / n[1]) / (1 / n[0] + 1 / n[1]))
    return correction


def wilson_limits(x: float, n: float, z: float, yates: float) -> tuple[float, float]:
    """Wilson (1927), JASA 22, 209–212; corrected as in Newcombe (1998), Stat. Med. 17, 857–872."""
    shift = z * z / (2 * n)

    def limit(p: float, signed_z: float) -> float:
        return (p + shift + signed_z * math.sqrt(p * (1 - p) / n + shift / (2 * n))) / (
            1 + 2 * shift
        )

    low, high = x / n - yates / n, x / n + yates / n
    lower = max(0.0, limit(low, -z)) if low > 0 else 0.0
    return lower, min(1.0, limit(high, z)) if high < 1 else 1.0


def difference_limits(x: Floats, n: Floats, z: float, yates: float) -> tuple[float, float]:
    """Wald's limits of a difference. Newcombe (1998), Stat. Med. 17, 873–890, methods 1 and 2."""
    p = x / n
    width = z * math.sqrt((p * (1 - p) / n).sum()) + yates * (1 / n).sum()
    return max(-1.0, p[0] - p[1] - width), min(1.0, p[0] - p[1] + width)


def _dot(u: Floats, v: Floats) -> float:
    """Summed from left to right, as R's is."""
    return float(np.cumsum(u * v)[-1])


def _reflected(column: Floats, others: Floats) -> Floats:
    """Rows of `others` after the Householder reflection that turns `column` to the first axis."""
    mirror = column * (1 / math.copysign(math.sqrt(_dot(column, column)), column[0]))
    mirror[0] += 1
    return np.array([row - _dot(mirror, row) / mirror[0] * mirror for row in others])


def trend_statistic(shares: Floats, weights: Floats, scores: Floats) -> float:
    """The sum of squares that the scores explain in a weighted regression of the shares.

    By a QR decomposition, as in R, whose rounding shows in print when there is no trend at all.
    """
    roots, size = np.sqrt(weights), np.abs(scores).max()
    if not 1e-100 < size < 1e100:
        scores, size = scores / size, 1.0
    if np.ptp(scores) < 100 * _COLLINEAR * size:
        scores = scores - scores[0]
    slope, response = _reflected(roots, np.array([scores * roots, shares * roots]))[:, 1:]
    effect = response[0] if len(slope) == 1 else _reflected(slope, response[None])[0, 0]
    return float(effect * effect)
