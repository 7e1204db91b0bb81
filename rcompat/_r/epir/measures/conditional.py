"""Measures and limits that come from exact conditional distributions."""

import math
from collections.abc import Callable

import numpy as np

from rcompat._numerics.conditional import fisher
from rcompat._r.epir.measures import closed_form
from rcompat._r.epir.study import Columns, Study, by_stratum, by_table


def _conditional(a: int, b: int, c: int, d: int, level: float, loose: bool) -> tuple[float, ...]:
    limits = fisher.limits(a, b, c, d, level, fisher.TWO_SIDED, loose)
    return fisher.estimate(a, b, c, d, loose), *limits


def odds_ratio(study: Study, loose: bool = False) -> Columns:
    """The estimate and limits of `fisher_test`: the true roots, or with `loose` those of R."""
    return by_table(_conditional, study.cells.whole_tables(), study.conf_level, loose)


def f_upper(alpha: float, half_df1: float, half_df2: float) -> np.float64:
    """The upper quantile of the F distribution."""
    from scipy.special import betainccinv, betaincinv

    above, below = betainccinv(half_df1, half_df2, alpha), betaincinv(half_df2, half_df1, alpha)
    return np.float64(above / below * half_df2 / half_df1)


def rate_ratio(study: Study, quantile: Callable[..., np.float64] = f_upper) -> Columns:
    """Exact binomial limits, given the number of cases. Sahai and Khurshid (1996), chapter 9."""
    limits = by_stratum(
        (
            a / (c + 1) / quantile(study.alpha, c + 1, a) if a else 0.0,
            (a + 1) / c * quantile(study.alpha, a + 1, c) if c else math.inf,
        )
        for a, _, c, _ in study.cells.tables()
    )
    time_ratio = study.cells.d / study.cells.b
    return closed_form.sample_odds_ratio(study), *(limit * time_ratio for limit in limits)
