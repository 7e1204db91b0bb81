"""Limits of x1 / n1 - x2 / n2, with `alpha` shared between two tails.

The numbered methods are those of Newcombe (1998), Statistics in Medicine 17, 873–890. The counts
are NumPy's floats, so that a limit that does not exist is NaN. A limit may lie outside [-1, 1].
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from rcompat._numerics.intervals import one_proportion
from rcompat._numerics.intervals.one_proportion import Limits, Method, around, critical
from rcompat._numerics.large_sample import proportions, score


class Groups(NamedTuple):
    x1: float
    n1: float
    x2: float
    n2: float

    @property
    def difference(self) -> float:
        return self.x1 / self.n1 - self.x2 / self.n2

    @property
    def cells(self) -> tuple[float, float, float, float]:
        return self.x1, self.n1 - self.x1, self.x2, self.n2 - self.x2

    def with_added(self, count: float) -> "Groups":
        """With this many more successes, and as many more failures, in each group."""
        return Groups(self.x1 + count, self.n1 + 2 * count, self.x2 + count, self.n2 + 2 * count)

    def variance(self, size1: float, size2: float) -> float:
        """Of the difference between these proportions, in groups of those sizes."""
        p1, p2 = self.x1 / self.n1, self.x2 / self.n2
        return p1 * (1 - p1) / size1 + p2 * (1 - p2) / size2


def _wald(groups: Groups, alpha: float, yates: float = 0.0) -> Limits:
    """Methods 1 and 2."""
    if 0 in (groups.n1, groups.n2):
        return np.nan, np.nan
    x, n = np.array(groups).reshape(2, 2).T
    return proportions.difference_limits(x, n, critical(alpha), yates)


def _agresti_caffo(groups: Groups, alpha: float) -> Limits:
    """Agresti and Caffo (2000), The American Statistician 54, 280–288."""
    return _wald(groups.with_added(1), alpha)


def _brown_li(groups: Groups, alpha: float) -> Limits:
    """Brown and Li (2005), Journal of Statistical Planning and Inference 130, 359–375."""
    shrunk = groups.with_added(0.5)
    variance = shrunk.variance(groups.n1, groups.n2)
    return around(shrunk.difference, critical(alpha) * np.sqrt(variance))


def _hauck_anderson(groups: Groups, alpha: float) -> Limits:
    """Hauck and Anderson (1986), The American Statistician 40, 318–322."""
    margin = critical(alpha) * np.sqrt(groups.variance(groups.n1 - 1, groups.n2 - 1))
    return around(groups.difference, margin + 0.5 / min(groups.n1, groups.n2))


def _beal(groups: Groups, alpha: float, prior: float) -> Limits:
    """Methods 3 and 4, of Beal (1987), Biometrics 43, 941–950."""
    z, theta, shrunk = critical(alpha), groups.difference, groups.with_added(prior)
    psi = (shrunk.x1 / shrunk.n1 + shrunk.x2 / shrunk.n2) / 2
    u, v = (1 / groups.n1 + 1 / groups.n2) / 4, (1 / groups.n1 - 1 / groups.n2) / 4
    square = (
        u * (4 * psi * (1 - psi) - theta**2)
        + 2 * v * (1 - 2 * psi) * theta
        + 4 * z**2 * u**2 * (1 - psi) * psi
        + z**2 * v**2 * (1 - 2 * psi) ** 2
    )
    centre = (theta + z**2 * v * (1 - 2 * psi)) / (1 + z**2 * u)
    return around(centre, z / (1 + z**2 * u) * np.sqrt(square))


def _mee(groups: Groups, alpha: float, inflation: float = 1.0) -> Limits:
    """Method 5, with its variance multiplied by `inflation`."""
    z = critical(alpha) * np.sqrt(inflation)
    return score.difference_limits(*groups.cells, z) if z else around(groups.difference, 0.0)


def _miettinen_nurminen(groups: Groups, alpha: float) -> Limits:
    """Method 6, of Miettinen and Nurminen (1985), Statistics in Medicine 4, 213–226."""
    total = groups.n1 + groups.n2
    return _mee(groups, alpha, total / (total - 1))


def _newcombe(groups: Groups, alpha: float, single: Method) -> Limits:
    """Methods 10 and 11, which square and add the margins of the two proportions."""
    x1, n1, x2, n2 = groups
    (low1, high1), (low2, high2) = single(x1, n1, alpha), single(x2, n2, alpha)
    below = np.hypot(x1 / n1 - low1, high2 - x2 / n2)
    above = np.hypot(high1 - x1 / n1, x2 / n2 - low2)
    return groups.difference - below, groups.difference + above


# Under DescTools' names, with its default first.
METHODS: dict[str, Callable[[Groups, float], Limits]] = {
    "ac": _agresti_caffo,
    "wald": _wald,
    "waldcc": partial(_wald, yates=0.5),
    "score": partial(_newcombe, single=one_proportion.wilson),
    "scorecc": partial(_newcombe, single=one_proportion.corrected_wilson),
    "mn": _miettinen_nurminen,
    "mee": _mee,
    "blj": _brown_li,
    "ha": _hauck_anderson,
    "hal": partial(_beal, prior=0.0),
    "jp": partial(_beal, prior=0.5),
}
