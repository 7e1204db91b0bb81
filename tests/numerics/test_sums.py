"""The sums that stand in for R's long doubles."""

from fractions import Fraction

import numpy as np
import pytest

from rcompat import QuirkWarning, fisher_test
from rcompat._numerics.sums import add_long_double


def to_64_bits(value):
    unit = Fraction(2) ** (value.numerator.bit_length() - value.denominator.bit_length() - 63)
    return round(value / unit) * unit


def test_each_partial_sum_is_rounded_to_64_bits():
    rng = np.random.default_rng(0)
    for terms in [[1 - 2**-53, 2**-54 + 2**-64], *np.exp(rng.uniform(-40, 0, (200, 8))).tolist()]:
        high, low, expected = 0.0, 0.0, Fraction(0)
        for term in terms:
            high, low = add_long_double(high, low, term)
            expected = to_64_bits(expected + Fraction(term))
            assert Fraction(high) + Fraction(low) == expected


def test_a_limit_that_the_second_rounding_decides_is_that_of_r():
    with pytest.warns(QuirkWarning):
        res = fisher_test([[1365, 2], [3, 1897]], alternative="greater", conf_level=0.5)
    assert res.conf_int.lower == pytest.approx(8191.9999999851007, rel=1e-12)
