"""Tests that a ratio is the same in every stratum."""

import numpy as np

from rcompat._epi import wald
from rcompat._epi.study import Columns, Study
from rcompat._numerics import chisq, stratified
from rcompat._numerics.arrays import Floats

TEST = ("test.statistic", "df", "p.value")


def _test(statistic: float, study: Study) -> Columns:
    df = len(study.cells.a) - 1.0
    return tuple(np.array([value]) for value in (statistic, df, chisq.upper_tail(statistic, df)))


def _woolf(ratios: Floats, variances: Floats, study: Study) -> Columns:
    return _test(stratified.woolf_homogeneity(stratified.logs_of(ratios), variances), study)


def risk_ratios(study: Study) -> Columns:
    """Woolf's test. It is undefined if a row of some stratum has no case."""
    return _woolf(wald.sample_risk_ratio(study), wald.log_risk_ratio_variance(study), study)


def odds_ratios(study: Study) -> Columns:
    """Woolf's test, with half a subject added to every cell as in Haldane (1956)."""
    a, b, c, d = (cell + 0.5 for cell in study.cells)
    return _woolf(a * d / (b * c), 1 / a + 1 / b + 1 / c + 1 / d, study)


def _informative_sum(terms: Floats) -> float:
    """A stratum with an empty column has no term."""
    return float(stratified.total(terms[~np.isnan(terms)]))


def breslow_day(study: Study) -> Columns:
    """About the Mantel–Haenszel odds ratio, without Tarone's adjustment."""
    fit = stratified.breslow_day(*study.cells, float(study["OR.mh.wald"][0][0]))
    return _test(_informative_sum(fit.terms), study)


def breslow_day_or_zero(study: Study) -> Columns:
    """The right statistic, but 0 if the common odds ratio is exactly 1, as epiR gives it."""
    return _test(0.0, study) if study["OR.mh.wald"][0][0] == 1 else breslow_day(study)
