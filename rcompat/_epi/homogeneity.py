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


def risk_ratios(study: Study) -> Columns:
    """Woolf's test. It is undefined if a row of some stratum has no case."""
    logs, variances = np.log(wald.sample_risk_ratio(study)), wald.log_risk_ratio_variance(study)
    return _test(stratified.woolf_homogeneity(logs, variances), study)


def odds_ratios(study: Study) -> Columns:
    """Woolf's test, with half a subject added to every cell as in Haldane (1956)."""
    a, b, c, d = (cell + 0.5 for cell in study.cells)
    logs, variances = np.log(a * d / (b * c)), 1 / a + 1 / b + 1 / c + 1 / d
    return _test(stratified.woolf_homogeneity(logs, variances), study)


def _informative_sum(terms: Floats) -> float:
    """A stratum with an empty column has no term."""
    return float(stratified.total(terms[~np.isnan(terms)]))


def breslow_day(study: Study) -> Columns:
    """About the Mantel–Haenszel odds ratio, without Tarone's adjustment."""
    fit = stratified.breslow_day(*study.cells, float(study["OR.mh.wald"][0][0]))
    return _test(_informative_sum(fit.terms), study)


def breslow_day_by_quadratic(study: Study) -> Columns:
    """epiR divides by 1 - OR to fit each table, and at 1 drops every term as undefined."""
    cells, ratio = study.cells, study["OR.mh.wald"][0]
    exposed, cases = cells.exposed, cells.cases
    linear = cells.unexposed + exposed * ratio - cases * (1 - ratio)
    root = np.sqrt(linear**2 + 4 * (1 - ratio) * ratio * exposed * cases)
    other, usual = ((side * root - linear) / (2 - 2 * ratio) for side in (-1, 1))
    a = np.where((other >= 0) & (other <= np.minimum(exposed, cases)), other, usual)
    precision = 1 / a + 1 / (exposed - a) + 1 / (cases - a) + 1 / (cells.unexposed - cases + a)
    precision[np.isinf(precision)] = np.inf  # a fitted count of 0 has no sign in R
    return _test(_informative_sum((cells.a - a) ** 2 * precision), study)
