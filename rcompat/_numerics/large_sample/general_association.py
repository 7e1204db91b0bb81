"""The Cochran–Mantel–Haenszel statistics of r×c tables, held on the axes (row, column, stratum).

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


def cell_covariance(counts: Floats) -> Floats:
    """The covariance of the cells of one table, taken by columns, given both margins."""
    n = counts.sum()
    rows, columns = (_margin_covariances(counts.sum(axis=axis), n) for axis in (1, 0))
    covariance: Floats = np.kron(columns, rows) / (n * n * (n - 1))
    return covariance


def midranks(margins: Floats) -> Floats:
    """Each level's mean rank, divided by the number of subjects plus 1."""
    ranks: Floats = (margins.cumsum(axis=0) - (margins - 1) / 2) / (margins.sum(axis=0) + 1)
    return ranks


def _centred(scores: Floats, margins: Floats) -> Floats:
    """Scores less each stratum's mean, on a scale at which their squares cannot overflow."""
    # Measured first from an occupied level, so that equal scores become exactly 0.
    scores = np.broadcast_to(scores, margins.shape)
    scores = scores - scores[margins.argmax(axis=0), np.arange(margins.shape[1])]
    scores = scores / (np.abs(scores).max() or 1)
    centred: Floats = scores - (scores * margins).sum(axis=0) / margins.sum(axis=0)
    return centred


def _contrasts(margins: Floats, scores: Floats | None) -> tuple[Floats, Floats]:
    """For each stratum, what is summed over the levels of one axis, and its scaled covariance.

    That is the scores or, without them, an indicator of each level but the commonest.
    """
    n, (levels, strata) = margins.sum(axis=0), margins.shape
    if scores is None:
        kept = np.arange(levels) != margins.sum(axis=1).argmax()
        indicators = np.broadcast_to(np.eye(levels)[kept], (strata, levels - 1, levels))
        return indicators, _margin_covariances(margins[kept], n).transpose(2, 0, 1)
    scores = _centred(scores, margins)
    return scores.T[:, None], (n * (margins * scores**2).sum(axis=0))[:, None, None]


def with_scores(
    counts: Floats, row_scores: Floats | None, column_scores: Floats | None
) -> tuple[float, int]:
    """The statistic over all strata, and the rank of its covariance, its degrees of freedom.

    Scores have a row for each level and a column for each stratum, or one for all. An axis
    without them is unordered. Every stratum has more than one subject.
    """
    rows, columns, n = counts.sum(axis=1), counts.sum(axis=0), counts.sum(axis=(0, 1))
    left, of_rows = _contrasts(rows, row_scores)
    right, of_columns = _contrasts(columns, column_scores)
    cells = (counts - rows[:, None] * columns / n).transpose(2, 0, 1)
    excess = (left @ cells @ right.transpose(0, 2, 1)).sum(axis=0).ravel()
    covariance = np.tensordot(of_rows / (n * n * (n - 1))[:, None, None], of_columns, (0, 0))
    covariance = covariance.transpose(0, 2, 1, 3).reshape(len(excess), len(excess))
    varies = covariance.diagonal() > 1e-300
    sd = np.sqrt(covariance.diagonal()[varies])
    variances, directions = np.linalg.eigh(covariance[varies][:, varies] / sd / sd[:, None])
    kept = variances > _NO_VARIANCE
    value = float(((excess[varies] / sd @ directions[:, kept]) ** 2 / variances[kept]).sum())
    return value if value > _NOISE else 0.0, int(kept.sum())


def _orthonormal(margins: Floats, scores: Floats | None) -> tuple[Floats, Floats]:
    """Each level's weight in one table's contrasts of unit variance, and how many are free."""
    if scores is None:
        filled = margins > 0
        return filled / np.sqrt(margins + ~filled), filled.sum(axis=0) - 1.0
    scores = _centred(scores, margins)
    squares = (margins * scores**2).sum(axis=0)
    varies = squares > 1e-300
    return scores * varies / np.sqrt(squares + ~varies), varies * 1.0


def within_strata(
    counts: Floats, row_scores: Floats | None, column_scores: Floats | None
) -> dict[tuple[bool, bool], tuple[Floats, Floats]]:
    """What `with_scores` gives for each stratum alone, where no matrix has to be inverted.

    The keys say whether the scores of the rows and those of the columns are used.
    """
    rows, columns = counts.sum(axis=1), counts.sum(axis=0)
    n = rows.sum(axis=0)
    excess = counts - rows[:, None] * columns / n
    left, right = (
        {
            used: _orthonormal(margins, scores if used else None)
            for used in {False, scores is not None}
        }
        for margins, scores in ((rows, row_scores), (columns, column_scores))
    )
    found = {}
    for by_rows, (row_weights, row_rank) in left.items():
        partly = excess * row_weights[:, None]
        partly = partly.sum(axis=0, keepdims=True) if by_rows else partly
        for by_columns, (column_weights, column_rank) in right.items():
            terms = partly * column_weights
            terms = terms.sum(axis=1, keepdims=True) if by_columns else terms
            values, ranks = (n - 1) * (terms * terms).sum(axis=(0, 1)), row_rank * column_rank
            found[by_rows, by_columns] = values * (values * ranks > _NOISE), ranks
    return found
