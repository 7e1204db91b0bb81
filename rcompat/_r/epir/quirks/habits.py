"""epiR's habits, each a small step applied to a right method."""

import math

import numpy as np

from rcompat._numerics.conditional import fisher, midp
from rcompat._numerics.roots import Objective, positive_root, uniroot
from rcompat._r.epir.measures import (
    closed_form,
    conditional,
    frequencies,
    homogeneity,
    independence,
)
from rcompat._r.epir.measures.derived import reciprocals
from rcompat._r.epir.measures.mantel_haenszel import with_variances
from rcompat._r.epir.study import Columns, Method, Study, by_table
from rcompat._text.numbers import NA


def transposed(method: Method) -> Method:
    """epiR reads the table by columns here, and so compares exposure among cases and others."""
    return lambda study: method(study.transposed)


def _within_reach(study: Study) -> bool:
    """From two billion subjects on, epiR gives no exact figures, so it has none to match."""
    return bool(study.cells.total.sum() < 2e9)


def loose_odds_ratio(study: Study) -> Columns:
    return conditional.odds_ratio(study, loose=_within_reach(study))


def halved_fisher_p_value(study: Study) -> Columns:
    """epiR's one-sided p-value is half the two-sided one."""
    statistic, df, one_sided, two_sided = independence.fisher_exact(study)
    return statistic, df, two_sided / 2 if _within_reach(study) else one_sided, two_sided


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
    return closed_form.sample_odds_ratio(study), *limits


def mid_p_odds_ratio_of_one_table(study: Study) -> Columns:
    """Under 500 subjects, a blank interval prints as NA and not as NaN."""
    return blanked(mid_p_odds_ratio, NA if study.cells.total[0] < 500 else math.nan)(study)


def _f_upper_as_r(alpha: float, half_df1: float, half_df2: float) -> np.float64:
    """R's qf takes the larger degrees of freedom as infinite once they pass 400,000."""
    from scipy.special import gammainccinv, gammaincinv

    if max(half_df1, half_df2) <= 2e5:
        return conditional.f_upper(alpha, half_df1, half_df2)
    if half_df1 <= half_df2:
        return np.float64(gammainccinv(half_df1, alpha) / half_df1)
    return np.float64(half_df2 / gammaincinv(half_df2, alpha))


def rate_ratio_by_qf(study: Study) -> Columns:
    return conditional.rate_ratio(study, _f_upper_as_r)


def rate_ratio_with_open_ends(study: Study) -> Columns:
    """The exact limits, but NaN in place of a limit of 0 or infinity, as in epiR's crude ratio."""
    estimate, lower, upper = rate_ratio_by_qf(study)
    cells = study.cells
    return estimate, np.where(cells.a > 0, lower, np.nan), np.where(cells.c > 0, upper, np.nan)


def exposed_odds_with_total_limit(study: Study) -> Columns:
    """The exposed row gets the upper limit of the total row."""
    estimate, lower, _ = frequencies.in_exposed(frequencies.odds)(study)
    return estimate, lower, study["odds.total"][2]


def hundredth(fraction: str) -> Method:
    """epiR labels this fraction as a percentage, but does not multiply it by 100."""
    return lambda study: tuple(column / 100 for column in study[fraction])


def breslow_day_or_zero(study: Study) -> Columns:
    """The right test; but if the common odds ratio is exactly 1, a statistic of 0."""
    statistic, df, p = homogeneity.breslow_day(study)
    if study["OR.mh.wald"][0][0] == 1:
        return np.zeros(1), df, np.ones(1)
    return statistic, df, p


def risk_difference_with_crossed_cells(study: Study) -> Columns:
    """epiR multiplies each row's cases by the other row's non-cases.

    It also drops the whole variance of a stratum in which either row has one subject.
    """
    a, b, c, d = study.cells
    n1, n0 = a + b, c + d
    variances = a * d / (n1**2 * (n1 - 1)) + c * b / (n0**2 * (n0 - 1))
    return with_variances(np.where((n1 == 1) | (n0 == 1), 0.0, variances), study)


def blanked(method: Method, blank: float = np.nan) -> Method:
    """epiR blanks a stratum's ratio of 0 or infinity, limits and all."""

    def wrapped(study: Study) -> Columns:
        columns = method(study)
        defined = np.isfinite(columns[0]) & (columns[0] != 0)
        return tuple(np.where(defined, columns, blank))

    return wrapped


def tail_by_subtraction(method: Method) -> Method:
    """epiR takes a p-value as 1 less the distribution function, which leaves 0 below 1e-16."""

    def wrapped(study: Study) -> Columns:
        statistic, df, p = method(study)
        return statistic, df, 1 - (1 - p)

    return wrapped


def tails_by_subtraction(method: Method) -> Method:
    """The same habit in a test with a one-sided and a two-sided p-value."""

    def wrapped(study: Study) -> Columns:
        statistic, one_sided, _ = method(study)
        p = 1 - (1 - one_sided)
        return statistic, p, 2 * p

    return wrapped


def attributable_fraction_of_finite(ratio: str) -> Method:
    """epiR's crude fraction: an infinite limit of the ratio makes both limits NaN."""

    def method(study: Study) -> Columns:
        estimate, first, second = ((r - 1) / r for r in study[ratio])
        return estimate, np.minimum(first, second), np.maximum(first, second)

    return method


def number_needed_across_strata(difference: str) -> Method:
    """epiR gives every stratum the least and the greatest limit of all the strata."""

    def method(study: Study) -> Columns:
        estimate, *limits = reciprocals(study, difference)
        return estimate, *(np.full_like(estimate, pick(limits)) for pick in (np.min, np.max))

    return method


def number_needed_unsorted(difference: str) -> Method:
    """epiR's upper limit is the reciprocal of the difference's upper limit, even if smaller."""

    def method(study: Study) -> Columns:
        estimate, first, second = reciprocals(study, difference)
        return estimate, np.minimum(first, second), second

    return method
