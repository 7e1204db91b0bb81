"""The special functions that spare an ordinary test the import of SciPy."""

import mpmath
import numpy as np
import pytest

from rcompat._numerics.conditional import quadrature
from rcompat._numerics.distributions.quantiles import clopper_pearson, clopper_pearson_of_test
from rcompat._numerics.large_sample.chi_squared import upper_tail
from rcompat._numerics.saddlepoint import stirling_error


@pytest.mark.parametrize("df", [2, 3, 4, 5, 12, 49, 99, 100])
def test_the_chi_squared_tail(df):
    for statistic in (0, 1e-300, 1e-9, 0.3, df, 3.7 * df, 700.1, 1399.9):
        with mpmath.workdps(40):
            true = float(mpmath.gammainc(df / 2, statistic / 2, mpmath.inf, regularized=True))
        assert upper_tail(statistic, df) == pytest.approx(true, rel=5e-15, abs=0)


@pytest.mark.parametrize("n", [1, 2, 7, 100, 10**5])
def test_exact_limits_are_those_of_scipy(n):
    for x in {0, 1, n // 3, n - 1, n}:
        for alpha in (1e-6, 0.025, 0.5):
            expected = pytest.approx(clopper_pearson(x, n, alpha), rel=1e-11, abs=0)
            assert clopper_pearson_of_test(x, n, alpha) == expected


def test_the_table_of_stirling_errors():
    for n in range(1, 16):
        with mpmath.workdps(40):
            formula = mpmath.sqrt(2 * mpmath.pi * n) * (n / mpmath.e) ** n
            assert stirling_error(n) == float(mpmath.log(mpmath.factorial(n) / formula))


def test_the_gauss_rules_are_those_of_numpy():
    np.testing.assert_allclose(quadrature.legendre(), np.polynomial.legendre.leggauss(24), 1e-12)
    np.testing.assert_allclose(quadrature.hermite(), np.polynomial.hermite_e.hermegauss(14), 1e-12)
