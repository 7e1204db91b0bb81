"""Large-sample inference on 2×2 tables [[a, b], [c, d]], given as arrays with one entry a stratum.

Where a quantity does not exist the result is NaN or infinite, as R's arithmetic makes it.
"""

import math
from typing import NamedTuple

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.sums import array_sum


def total(terms: Floats) -> np.float64:
    """A sum over strata that may hold NaN or infinities, and that may be divided by zero."""
    with np.errstate(all="ignore"):
        return np.float64(array_sum(terms) if np.isfinite(terms).all() else terms.sum())


def mh_odds_ratio(a: Floats, b: Floats, c: Floats, d: Floats) -> tuple[float, float]:
    """The common odds ratio, and the variance of its logarithm.

    Mantel and Haenszel (1959), JNCI 22, 719–748. Robins, Breslow and Greenland (1986),
    Biometrics 42, 311–323.
    """
    n = a + b + c + d
    with np.errstate(all="ignore"):
        p, q, r, s = (a + d) / n, (b + c) / n, a * d / n, b * c / n
        sum_r, sum_s = total(r), total(s)
        variance = (
            total(p * r) / sum_r**2
            + total(p * s + q * r) / (sum_r * sum_s)
            + total(q * s) / sum_s**2
        ) / 2
        return float(sum_r / sum_s), float(variance)


def cmh_excess(a: Floats, b: Floats, c: Floats, d: Floats) -> float:
    """The sum of the first cells, less its mean under independence."""
    # In R's form, so that an excess of exactly 0.5 falls on R's side of the correction's threshold.
    with np.errstate(all="ignore"):
        return float(total(a - (a + b) * (a + c) / (a + b + c + d)))


def cmh_correction(excess: float, correct: bool) -> float:
    """The continuity correction, which is left out where it would overshoot."""
    return 0.5 if correct and abs(excess) >= 0.5 else 0.0


def cmh_statistic(a: Floats, b: Floats, c: Floats, d: Floats, correct: bool) -> float:
    """The chi-squared statistic of conditional independence. Mantel and Haenszel (1959)."""
    n, excess = a + b + c + d, cmh_excess(a, b, c, d)
    with np.errstate(all="ignore"):
        variance = total((a + b) * (c + d) * (a + c) * (b + d) / (n * n * (n - 1)))
        return float((abs(excess) - cmh_correction(excess, correct)) ** 2 / variance)


class CommonFit(NamedTuple):
    """Each stratum's first cell under a common odds ratio. `excess` is observed less fitted."""

    fitted: Floats
    excess: Floats
    variance: Floats

    @property
    def terms(self) -> Floats:
        """Each stratum's share of the Breslow–Day statistic; NaN if it has an empty margin."""
        with np.errstate(all="ignore"):
            return self.excess**2 / self.variance


def breslow_day(a: Floats, b: Floats, c: Floats, d: Floats, odds_ratio: float) -> CommonFit:
    """The tables that have these margins and this odds ratio.

    Breslow and Day (1980), Statistical Methods in Cancer Research 1, section 4.4. Each cell is a
    root of a quadratic, here in forms that do not cancel, so that tiny cells keep their digits.
    """
    u, v = (odds_ratio, 1.0) if odds_ratio <= 1 else (1.0, 1 / odds_ratio)
    gap, cross_gap = np.abs(a - d), np.abs(b - c)
    low, cross_low = np.minimum(a, d), np.minimum(b, c)
    with np.errstate(all="ignore"):
        mixed = (a + d) * (b + c) + 2 * (a * d + b * c)
        root = np.sqrt((v * gap) ** 2 + (u * cross_gap) ** 2 + 2 * u * v * mixed)
        least = 2 * u * (low + b) * (low + c) / (v * gap + u * (2 * low + b + c) + root)
        cross_least = 2 * v * (cross_low + a) * (cross_low + d)
        cross_least /= u * cross_gap + v * (2 * cross_low + a + d) + root
        excess = 2 * (v * a * d - u * b * c) / (u * (b + c) + v * (a + d) + root)
        precision = 1 / least + 1 / (least + gap) + 1 / cross_least + 1 / (cross_least + cross_gap)
        return CommonFit(least + (a - low), excess, 1 / precision)


def logs_of(ratios: Floats) -> Floats:
    """By the C library, as in R. NumPy's last bit can differ, and shows where strata are alike."""
    return np.array([math.log(ratio) if ratio else -math.inf for ratio in ratios.tolist()])


def woolf_centre(log_ratios: Floats, variances: Floats) -> float:
    """The mean of the log ratios, weighted by their precision."""
    with np.errstate(all="ignore"):
        return float(total(1 / variances * log_ratios) / total(1 / variances))


def woolf_homogeneity(log_ratios: Floats, variances: Floats, centre: float | None = None) -> float:
    """The chi-squared statistic of the log ratios about `centre`, by default their weighted mean.

    Woolf (1955), Annals of Human Genetics 19, 251–253.
    """
    if centre is None:
        centre = woolf_centre(log_ratios, variances)
    with np.errstate(all="ignore"):
        return float(total(1 / variances * (log_ratios - centre) ** 2))
