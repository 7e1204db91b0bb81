"""Measures and limits that come from exact conditional distributions."""

import math
from collections.abc import Callable

from rcompat._epi import wald
from rcompat._epi.study import Columns, Study, by_stratum
from rcompat._numerics import fisher, midp
from rcompat._numerics.roots import Objective, positive_root, uniroot


def conditional_odds_ratio(study: Study) -> Columns:
    """The estimate and limits of `fisher_test`."""
    return by_stratum(
        (
            fisher.estimate(*table, study.quirks),
            *fisher.limits(*table, study.conf_level, fisher.TWO_SIDED, study.quirks),
        )
        for table in study.cells.whole_tables()
    )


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
    rows = (_mid_p_limits(*table, study.alpha) for table in study.cells.whole_tables())
    return wald.sample_odds_ratio(study), *by_stratum(rows)


def _f_upper(alpha: float, half_df1: float, half_df2: float) -> float:
    """The upper quantile of the F distribution."""
    from scipy.special import betainccinv, betaincinv

    above, below = betainccinv(half_df1, half_df2, alpha), betaincinv(half_df2, half_df1, alpha)
    return float(above / below * half_df2 / half_df1)


def _f_upper_as_r(alpha: float, half_df1: float, half_df2: float) -> float:
    """R's qf takes the larger degrees of freedom as infinite once they pass 400,000."""
    from scipy.special import gammainccinv, gammaincinv

    if max(half_df1, half_df2) <= 2e5:
        return _f_upper(alpha, half_df1, half_df2)
    if half_df1 <= half_df2:
        return float(gammainccinv(half_df1, alpha) / half_df1)
    return float(half_df2 / gammaincinv(half_df2, alpha))


def rate_ratio(study: Study) -> Columns:
    """Exact binomial limits, given the number of cases. Sahai and Khurshid (1996), chapter 9."""
    quantile: Callable[..., float] = _f_upper_as_r if study.quirks else _f_upper
    limits = by_stratum(
        (
            a / (c + 1) / quantile(study.alpha, c + 1, a) if a else 0.0,
            (a + 1) / c * quantile(study.alpha, a + 1, c) if c else math.inf,
        )
        for a, _, c, _ in study.cells.tables()
    )
    time_ratio = study.cells.d / study.cells.b
    return wald.sample_odds_ratio(study), *(limit * time_ratio for limit in limits)
