"""Measures and limits that come from exact conditional distributions."""

import math
from collections.abc import Callable

import numpy as np

from rcompat._epi import wald
from rcompat._epi.study import Columns, Study, by_stratum, by_table
from rcompat._numerics import fisher, midp
from rcompat._numerics.roots import Objective, positive_root, uniroot


def within_reach_of_epir(study: Study) -> bool:
    """From two billion subjects on, epiR gives no exact figures, so it has none to match."""
    return bool(study.cells.total.sum() < 2e9)


def _conditional(a: int, b: int, c: int, d: int, level: float, loose: bool) -> tuple[float, ...]:
    limits = fisher.limits(a, b, c, d, level, fisher.TWO_SIDED, loose)
    return fisher.estimate(a, b, c, d, loose), *limits


def conditional_odds_ratio(study: Study) -> Columns:
    """The estimate and limits of `fisher_test`."""
    loose = study.quirks and within_reach_of_epir(study)
    return by_table(_conditional, study.cells.whole_tables(), study.conf_level, loose)


def _mid_p_limits(a: int, b: int, c: int, d: int, alpha: float) -> tuple[float, float]:
    def root(equation: Objective) -> float:
        args = a, b, c, d, alpha
        loose = uniroot(equation, args, 1e-8, 1e8)
        if math.isnan(loose):
            return positive_root(equation, args, fisher.rough_odds_ratio(a, b, c, d))
        return loose

    lower = root(midp.lower_equation) if a and d else 0.0
    return lower, root(midp.upper_equation) if b and c else math.inf


def mid_p_odds_ratio(study: Study) -> Columns:
    """What epiR calls Cornfield's limits: mid-P limits, by uniroot on (1e-8, 1e8)."""
    limits = by_table(_mid_p_limits, study.cells.whole_tables(), study.alpha)
    return wald.sample_odds_ratio(study), *limits


def _f_upper(alpha: float, half_df1: float, half_df2: float) -> np.float64:
    """The upper quantile of the F distribution."""
    from scipy.special import betainccinv, betaincinv

    above, below = betainccinv(half_df1, half_df2, alpha), betaincinv(half_df2, half_df1, alpha)
    return np.float64(above / below * half_df2 / half_df1)


def _f_upper_as_r(alpha: float, half_df1: float, half_df2: float) -> np.float64:
    """R's qf takes the larger degrees of freedom as infinite once they pass 400,000."""
    from scipy.special import gammainccinv, gammaincinv

    if max(half_df1, half_df2) <= 2e5:
        return _f_upper(alpha, half_df1, half_df2)
    if half_df1 <= half_df2:
        return np.float64(gammainccinv(half_df1, alpha) / half_df1)
    return np.float64(half_df2 / gammaincinv(half_df2, alpha))


def _with_rate_ratio(case_ratio_limits: Columns, study: Study) -> Columns:
    time_ratio = study.cells.d / study.cells.b
    return wald.sample_odds_ratio(study), *(limit * time_ratio for limit in case_ratio_limits)


def rate_ratio(study: Study) -> Columns:
    """Exact binomial limits, given the number of cases. Sahai and Khurshid (1996), chapter 9."""
    quantile: Callable[..., np.float64] = _f_upper_as_r if study.quirks else _f_upper
    limits = by_stratum(
        (
            a / (c + 1) / quantile(study.alpha, c + 1, a) if a else 0.0,
            (a + 1) / c * quantile(study.alpha, a + 1, c) if c else math.inf,
        )
        for a, _, c, _ in study.cells.tables()
    )
    return _with_rate_ratio(limits, study)


def rate_ratio_with_open_ends(study: Study) -> Columns:
    """The exact limits, but NaN in place of a limit of 0 or infinity, as in epiR's crude ratio."""
    estimate, lower, upper = rate_ratio(study)
    cells = study.cells
    return estimate, np.where(cells.a > 0, lower, np.nan), np.where(cells.c > 0, upper, np.nan)
