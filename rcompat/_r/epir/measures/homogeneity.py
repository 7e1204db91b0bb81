"""Tests that a ratio is the same in every stratum."""

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import chi_squared, stratified, wald
from rcompat._r.epir.measures import closed_form
from rcompat._r.epir.study import Columns, Study

TEST = ("test.statistic", "df", "p.value")


def _test(statistic: float, study: Study) -> Columns:
    df = len(study.cells.a) - 1.0
    return tuple(
        np.array([value]) for value in (statistic, df, chi_squared.upper_tail(statistic, df))
    )


def _woolf(ratios: Floats, variances: Floats, study: Study) -> Columns:
    return _test(stratified.woolf_homogeneity(stratified.logs_of(ratios), variances), study)


def risk_ratios(study: Study) -> Columns:
    """Woolf's test. It is undefined if a row of some stratum has no case."""
    return _woolf(
        closed_form.sample_risk_ratio(study), wald.log_risk_ratio_variance(*study.cells), study
    )


def odds_ratios(study: Study) -> Columns:
    """Woolf's test, with half a subject added to every cell as in Haldane (1956)."""
    a, b, c, d = (cell + 0.5 for cell in study.cells)
    return _woolf(a * d / (b * c), wald.log_odds_ratio_variance(a, b, c, d), study)


def _informative_sum(terms: Floats) -> float:
    """A stratum with an empty column has no term."""
    return float(stratified.total(terms[~np.isnan(terms)]))


def breslow_day(study: Study) -> Columns:
    """About the Mantel–Haenszel odds ratio, without Tarone's adjustment."""
    fit = stratified.breslow_day(*study.cells, float(study["OR.mh.wald"][0][0]))
    return _test(_informative_sum(fit.terms), study)
