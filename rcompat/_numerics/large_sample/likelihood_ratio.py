"""The likelihood-ratio statistic G, and its corrections.

Wilks (1935), Annals of Mathematical Statistics 6, 190–196. Williams (1976), Biometrika 63, 33–37.
"""

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.sums import array_sum


def g_statistic(observed: Floats, expected: Floats) -> float:
    """An empty cell adds nothing. A count where none is expected makes G infinite."""
    filled = observed != 0
    counts = observed[filled]
    with np.errstate(all="ignore"):
        terms = counts * np.log(counts / expected[filled])
        return 2 * (array_sum(terms) if np.isfinite(terms).all() else float(terms.sum()))


def williams_of_fit(cells: int, n: float) -> float:
    """What Williams divides G by, in a test of given probabilities."""
    return 1 + (cells + 1) / (6 * n)


def williams_of_independence(observed: Floats) -> float:
    """The same in a two-way table. An empty row or column makes it infinite."""
    n, (rows, columns) = observed.sum(), observed.shape
    with np.errstate(all="ignore"):
        first, second = (n * (1 / observed.sum(axis=axis)).sum() - 1 for axis in (0, 1))
        return float(1 + first * second / (6 * n * (rows - 1) * (columns - 1)))


def occupied(observed: Floats) -> Floats:
    """A two-way table without its empty rows and columns."""
    kept: Floats = observed[observed.any(axis=1)][:, observed.any(axis=0)]
    return kept
