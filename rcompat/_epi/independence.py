"""The tests of no association that accompany the measures."""

import numpy as np

from rcompat._epi.study import Columns, Study, by_stratum
from rcompat._numerics import chisq, fisher
from rcompat._text.numbers import NA

TEST = ("test.statistic", "df", "p.value.1s", "p.value.2s")


def _chi_squared(study: Study, correct: bool) -> Columns:
    statistics = (chisq.pearson_2x2(*table, correct)[0] for table in study.cells.tables())
    statistic, p = by_stratum((value, chisq.upper_tail_1df(value)) for value in statistics)
    return statistic, np.ones_like(p), p / 2, p


def uncorrected(study: Study) -> Columns:
    """Pearson's test, and the phi coefficient."""
    columns = _chi_squared(study, correct=False)
    return *columns, np.sqrt(columns[0] / study.cells.total)


def yates(study: Study) -> Columns:
    return _chi_squared(study, correct=True)


def needs_correction(study: Study) -> bool:
    """Whether any expected count is under 5, which makes epiR print Yates's test."""
    return any(chisq.pearson_2x2(*table, False)[2] < 5 for table in study.cells.tables())


def _exact_p(a: int, b: int, c: int, d: int, side: int) -> float:
    return fisher.p_value(a, b, c, d, 1.0, side)


def fisher_halved(study: Study) -> Columns:
    """epiR's one-sided p-value is half the two-sided one."""
    p_values = (_exact_p(*table, fisher.TWO_SIDED) for table in study.cells.whole_tables())
    return by_stratum((NA, NA, p / 2, p) for p in p_values)


def fisher_exact(study: Study) -> Columns:
    """The one-sided p-value is the tail in the observed direction."""

    def one_sided(a: int, b: int, c: int, d: int) -> float:
        if a * d == b * c:
            return min(_exact_p(a, b, c, d, side) for side in (fisher.LESS, fisher.GREATER))
        return _exact_p(a, b, c, d, fisher.GREATER if a * d > b * c else fisher.LESS)

    return by_stratum(
        (NA, NA, one_sided(*table), _exact_p(*table, fisher.TWO_SIDED))
        for table in study.cells.whole_tables()
    )
