"""Chi-squared statistics and their p-values.

Pearson (1900), Phil. Mag. 50, 157–175; Yates (1934), JRSS Suppl. 1, 217–235; McNemar (1947),
Psychometrika 12, 153–157; Bowker (1948), JASA 43, 572–574; Haberman (1973), Biometrics 29.
"""

import math

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.kernel import kernel
from rcompat._numerics.sums import array_sum, careful_sum

# With more degrees of freedom SciPy is faster, and with a larger statistic exp() would underflow.
_MOST_SUMMED_DF, _MOST_SUMMED_STATISTIC = 100, 1400


@kernel
def upper_tail_1df(statistic: float) -> float:
    return math.erfc(math.sqrt(statistic / 2))


def _finite_series(half: float, df: int) -> float:
    """The upper tail at twice `half`. Abramowitz and Stegun (1964), 26.4.4 and 26.4.5."""
    if df % 2:
        root = math.sqrt(half)
        start, first = math.erfc(root), 2 * root / math.sqrt(math.pi)
    else:
        start, first = 0.0, 1.0
    total, shape = 1.0, df / 2 - 1
    while shape >= 1:
        total = 1 + total * half / shape
        shape -= 1
    return min(start + first * total * math.exp(-half), 1.0)


def upper_tail(statistic: float, df: float) -> float:
    """The p-value of a chi-squared statistic. That of an ordinary table does without SciPy."""
    if df == 1:
        return upper_tail_1df(max(statistic, 0.0))
    if 2 <= df <= _MOST_SUMMED_DF and df % 1 == 0 and 0 <= statistic <= _MOST_SUMMED_STATISTIC:
        return _finite_series(float(statistic) / 2, int(df))
    from scipy.special import chdtrc

    from rcompat._numerics.distributions import gamma

    p_value = float(chdtrc(df, max(statistic, 0.0)))
    if p_value == 0 and statistic < 2000 + 4 * df:
        # SciPy stops at 1e-308. R goes on to 5e-324, which decides the format of a whole column.
        return math.exp(gamma.tail(np.array([statistic / 2]), np.array([df / 2]), True, True)[0])
    return p_value


@kernel
def pearson_2x2(
    a: float, b: float, c: float, d: float, correct: bool
) -> tuple[float, float, float]:
    """The statistic, the size of Yates's correction, and the smallest expected count."""
    n = a + b + c + d
    ea, eb = (a + b) * (a + c) / n, (a + b) * (b + d) / n
    ec, ed = (c + d) * (a + c) / n, (c + d) * (b + d) / n
    least = min(ea, eb, ec, ed)
    ga, gb, gc, gd = abs(a - ea), abs(b - eb), abs(c - ec), abs(d - ed)
    yates = min(0.5, ga, gb, gc, gd) if correct else 0.0
    if least < 1e-300:
        return math.nan, yates, least
    ga, gb, gc, gd = ga - yates, gb - yates, gc - yates, gd - yates
    return careful_sum((ga * ga / ea, gc * gc / ec, gb * gb / eb, gd * gd / ed)), yates, least


def expected_counts(observed: Floats) -> Floats:
    rows = observed.sum(axis=1, keepdims=True)
    expected: Floats = rows * observed.sum(axis=0) / array_sum(rows)
    return expected


def pearson(observed: Floats, expected: Floats) -> float:
    """The statistic without a correction; NaN if a cell has no expected and no observed count."""
    with np.errstate(all="ignore"):
        return array_sum((observed - expected) ** 2 / expected)


def residual_variances(observed: Floats) -> Floats:
    """The variance of observed less expected, given both margins."""
    rows, columns, n = observed.sum(axis=1, keepdims=True), observed.sum(axis=0), observed.sum()
    with np.errstate(all="ignore"):
        variances: Floats = columns * rows * (n - rows) * (n - columns) / n**3
    return variances


def standardised(observed: Floats, expected: Floats, variances: Floats) -> Floats:
    with np.errstate(all="ignore"):
        residuals: Floats = (observed - expected) / np.sqrt(variances)
    return residuals


@kernel
def mcnemar_term(b: float, c: float, correct: bool) -> float:
    """The statistic of one pair of discordant cells. Equal cells get no correction."""
    gap = abs(b - c) - 1 if correct and b != c else b - c
    return gap * gap / (b + c) if b + c > 0 else math.nan
