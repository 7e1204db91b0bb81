"""The tests of no association that accompany the measures."""

from collections.abc import Iterable

import numpy as np

from rcompat._epi import exact, wald
from rcompat._epi.study import Columns, Study, by_stratum, by_table
from rcompat._numerics import chisq, fisher, stratified
from rcompat._numerics.arrays import Floats
from rcompat._text.numbers import NA

TEST = ("test.statistic", "df", "p.value.1s", "p.value.2s")
WALD_TEST = ("test.statistic", "p.value.1s", "p.value.2s")


def _with_p_values(statistics: Iterable[float]) -> Columns:
    statistic, p = by_stratum((value, chisq.upper_tail_1df(value)) for value in statistics)
    return statistic, np.ones_like(p), p / 2, p


def _chi_squared(study: Study, correct: bool) -> Columns:
    return _with_p_values(chisq.pearson_2x2(*table, correct)[0] for table in study.cells.tables())


def pearson(study: Study) -> Columns:
    return _chi_squared(study, correct=False)


def uncorrected(study: Study) -> Columns:
    """Pearson's test, and the phi coefficient."""
    columns = pearson(study)
    return *columns, np.sqrt(columns[0] / study.cells.total)


def yates(study: Study) -> Columns:
    return _chi_squared(study, correct=True)


def needs_correction(study: Study) -> bool:
    """Whether any expected count is under 5, which makes epiR print Yates's test."""
    return any(chisq.pearson_2x2(*table, False)[2] < 5 for table in study.cells.tables())


def _fisher_halved(a: int, b: int, c: int, d: int) -> tuple[float, ...]:
    p = fisher.p_value(a, b, c, d, 1.0, fisher.TWO_SIDED)
    return NA, NA, p / 2, p


def _fisher(a: int, b: int, c: int, d: int) -> tuple[float, ...]:
    leans = (fisher.LESS, a * d <= b * c), (fisher.GREATER, a * d >= b * c)
    one_sided = min(fisher.p_value(a, b, c, d, 1.0, side) for side, seen in leans if seen)
    return NA, NA, one_sided, fisher.p_value(a, b, c, d, 1.0, fisher.TWO_SIDED)


def fisher_exact(study: Study) -> Columns:
    """The one-sided p-value is the tail in the observed direction."""
    return by_table(_fisher, study.cells.whole_tables())


def fisher_halved(study: Study) -> Columns:
    """epiR's one-sided p-value is half the two-sided one."""
    figures = _fisher_halved if exact.within_reach_of_epir(study) else _fisher
    return by_table(figures, study.cells.whole_tables())


def mantel_haenszel(study: Study) -> Columns:
    """The test of no association in any stratum, without a correction."""
    return _with_p_values([stratified.cmh_statistic(*study.cells, False)])


def _wald(ratio: Floats, variance: Floats) -> Columns:
    """The logarithm of a ratio over its standard error."""
    statistic = np.log(ratio) / np.sqrt(variance)
    return statistic, *_with_p_values((statistic**2).tolist())[2:]


def wald_of_risk_ratio(study: Study) -> Columns:
    return _wald(wald.sample_risk_ratio(study), wald.log_risk_ratio_variance(study))


def wald_of_odds_ratio(study: Study) -> Columns:
    return _wald(wald.sample_odds_ratio(study), wald.log_odds_ratio_variance(study))


def wald_of_rate_ratio(study: Study) -> Columns:
    return _wald(wald.sample_odds_ratio(study), 1 / study.cells.a + 1 / study.cells.c)
