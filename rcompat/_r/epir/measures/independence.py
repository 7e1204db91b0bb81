"""The tests of no association that accompany the measures."""

from collections.abc import Iterable

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.conditional import fisher
from rcompat._numerics.large_sample import chi_squared, stratified, wald
from rcompat._r.epir.measures import closed_form
from rcompat._r.epir.study import Columns, Study, by_stratum, by_table
from rcompat._text.numbers import NA

TEST = ("test.statistic", "df", "p.value.1s", "p.value.2s")
WALD_TEST = ("test.statistic", "p.value.1s", "p.value.2s")


def _with_p_values(statistics: Iterable[float]) -> Columns:
    statistic, p = by_stratum((value, chi_squared.upper_tail_1df(value)) for value in statistics)
    return statistic, np.ones_like(p), p / 2, p


def _chi_squared(study: Study, correct: bool) -> Columns:
    return _with_p_values(
        chi_squared.pearson_2x2(*table, correct)[0] for table in study.cells.tables()
    )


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
    return any(chi_squared.pearson_2x2(*table, False)[2] < 5 for table in study.cells.tables())


def _fisher(a: int, b: int, c: int, d: int) -> tuple[float, ...]:
    leans = (fisher.LESS, a * d <= b * c), (fisher.GREATER, a * d >= b * c)
    one_sided = min(fisher.p_value(a, b, c, d, 1.0, side) for side, seen in leans if seen)
    return NA, NA, one_sided, fisher.p_value(a, b, c, d, 1.0, fisher.TWO_SIDED)


def fisher_exact(study: Study) -> Columns:
    """The one-sided p-value is the tail in the observed direction."""
    return by_table(_fisher, study.cells.whole_tables())


def mantel_haenszel(study: Study) -> Columns:
    """The test of no association in any stratum, without a correction."""
    return _with_p_values([stratified.cmh_statistic(*study.cells, False)])


def _wald(ratio: Floats, variance: Floats) -> Columns:
    """The logarithm of a ratio over its standard error."""
    statistic = np.log(ratio) / np.sqrt(variance)
    return statistic, *_with_p_values((statistic**2).tolist())[2:]


def wald_of_risk_ratio(study: Study) -> Columns:
    return _wald(closed_form.sample_risk_ratio(study), wald.log_risk_ratio_variance(*study.cells))


def wald_of_odds_ratio(study: Study) -> Columns:
    return _wald(closed_form.sample_odds_ratio(study), wald.log_odds_ratio_variance(*study.cells))


def wald_of_rate_ratio(study: Study) -> Columns:
    return _wald(closed_form.sample_odds_ratio(study), 1 / study.cells.a + 1 / study.cells.c)
