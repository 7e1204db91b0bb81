"""The Cochran–Mantel–Haenszel statistic of r×c tables, held on the axes (row, column, stratum).

Landis, Heyman and Koch (1978), International Statistical Review 46, 237–254.
"""

import math

import numpy as np

from rcompat._numerics.arrays import Floats

# With unit variances, a direction with less than this has none but for rounding.
_NO_VARIANCE = 1e-12
# A statistic under this is 0 but for rounding.
_NOISE = 1e-20


def _margin_covariances(margins: Floats, n: Floats) -> Floats:
    """For each stratum, n diag(m) - m m', where m is its column of `margins`."""
    products = -margins[:, None] * margins
    levels = np.arange(len(margins))
    products[levels, levels] = margins * (n - margins)
    return products


def _left_out(totals: Floats) -> int:
    """Any one level is redundant. R leaves out the last, but a rare one would cost digits."""
    return len(totals) - 1 if totals[-1] > 1e-3 * totals.max() else int(totals.argmax())


def statistic(counts: Floats) -> float:
    """NaN if the covariance matrix is singular. Every stratum has at least two subjects."""
    value = _without(counts, _left_out(counts.sum(axis=(1, 2))), _left_out(counts.sum(axis=(0, 2))))
    # Noise has no digits to lose, and R prints the noise of its own choice of levels.
    if value < _NOISE and not math.isnan(as_in_r := _without(counts, -1, -1)):
        return as_in_r
    return value


def _without(counts: Floats, row: int, column: int) -> float:
    n = counts.sum(axis=(0, 1))
    rows, columns = np.delete(counts.sum(axis=1), row, 0), np.delete(counts.sum(axis=0), column, 0)
    observed = np.delete(np.delete(counts, row, 0), column, 1)
    # Added up in R's order, since a statistic that should be 0 prints its rounding error.
    expected = np.cumsum(rows[:, None] * columns / n, axis=2)[..., -1]
    excess = (observed.sum(axis=2) - expected).ravel()
    covariance = np.tensordot(
        _margin_covariances(rows, n) / (n * n * (n - 1)), _margin_covariances(columns, n), (2, 2)
    )
    covariance = covariance.transpose(0, 2, 1, 3).reshape(len(excess), len(excess))
    if not (covariance.diagonal() > 1e-300).all():
        return math.nan
    sd = np.sqrt(covariance.diagonal())
    variances, directions = np.linalg.eigh(covariance / sd / sd[:, None])
    if variances[0] < _NO_VARIANCE:
        return math.nan
    return float(((excess / sd @ directions) ** 2 / variances).sum())
