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


def breslow_day_by_quadratic(study: Study) -> Columns:
    """epiR divides by 1 - OR to fit each table, and at 1 drops every term as undefined."""
    cells, ratio = study.cells, study["OR.mh.wald"][0]
    exposed, cases = cells.exposed, cells.cases
    linear = cells.unexposed + exposed * ratio - cases * (1 - ratio)
    root = np.sqrt(linear**2 + 4 * (1 - ratio) * ratio * exposed * cases)
    other, usual = ((side * root - linear) / (2 - 2 * ratio) for side in (-1, 1))
    a = np.where((other >= 0) & (other <= np.minimum(exposed, cases)), other, usual)
    fitted = np.array([a, exposed - a, cases - a, cells.unexposed - cases + a])
    # An empty line is fitted as noise of both signs, whose reciprocals cancel in R's long doubles.
    precision = (1 / fitted).sum(axis=0, dtype=np.longdouble).astype(np.float64)
    precision[np.isinf(precision)] = np.inf  # a fitted count of 0 has no sign in R
    return _test(_informative_sum((cells.a - a) ** 2 * precision), study)
