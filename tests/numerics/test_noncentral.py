"""The walks and the continued fraction, against sums in high precision."""

import mpmath
import pytest

from rcompat._numerics.conditional import noncentral, short_support
from tests.r.stats.test_fisher_test import distribution


@pytest.mark.parametrize("psi", [1e-12, 0.03, 0.9, 1, 1.7, 1e9])
@pytest.mark.parametrize(
    "rows", [[[1, 1], [1, 1]], [[0, 9], [4, 7]], [[300, 280], [290, 310]], [[2, 10**15], [70, 90]]]
)
@mpmath.workdps(40)
def test_the_mean(rows, psi):
    mean = sum(t * p for t, p in distribution(rows, psi).items())
    excess = noncentral.mean_excess(*rows[0], *rows[1], psi)
    assert excess == pytest.approx(float(mean), rel=1e-13, abs=1e-12)


@pytest.mark.parametrize("psi", [1e-300, 1e-12, 0.03, 1, 1.7, 1e9, 1e300])
@pytest.mark.parametrize("rows", [[[5, 2], [30, 23]], [[0, 9], [4, 7]], [[2, 10**15], [60, 90]]])
@mpmath.workdps(40)
def test_the_tail_of_a_short_support(rows, psi):
    (a, b), (c, d) = rows
    tail = float(sum(p for t, p in distribution(rows, psi).items() if t >= 0))
    ratios = short_support.ratios(a, b, c, d), short_support.ratios(b, a, d, c)
    assert short_support.tail(*ratios, psi) == pytest.approx(tail, rel=1e-14, abs=1e-300)


@pytest.mark.parametrize(
    "rows", [[[18, 14], [14, 18]], [[23, 900], [400, 21_000]], [[300, 280], [290, 310]]]
)
@mpmath.workdps(40)
def test_a_large_p_value_as_one_less_the_likelier_tables(rows):
    null = distribution(rows, 1)
    exact = float(sum(p for p in null.values() if p <= null[0] * (1 + 1e-7)))
    assert noncentral.two_sided_tail(*rows[0], *rows[1], 1.0) == pytest.approx(exact, rel=5e-14)


@mpmath.workdps(40)
def test_a_tail_near_underflow_keeps_its_digits_beside_huge_counts():
    rows = [[452, 1000], [10**14, 3 * 10**15]]
    tail = float(sum(p for t, p in distribution(rows, 1).items() if t >= 0))
    assert 1e-305 < tail < 1e-295
    ours = noncentral.upper_tail(*rows[0], *rows[1], 1.0, noncentral.UNDERFLOW)
    assert ours == pytest.approx(tail, rel=1e-12, abs=0)
