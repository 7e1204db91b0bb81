"""GTest, beyond its parity with R."""

import numpy as np
import pytest
from scipy.stats import chi2_contingency, power_divergence

import rcompat as rc
from tests.ordinary_calls import JOB


@pytest.mark.parametrize("x", [JOB, [[900, 100], [200, 800]], [[5, 5], [5, 6]]])
def test_without_quirks_it_is_scipys_test(x):
    correct = "yates" if len(x) == 2 else "none"
    res = rc.GTest(x, correct=correct, quirks=False)
    statistic, p_value, *_ = chi2_contingency(x, lambda_="log-likelihood")
    assert res.statistic == pytest.approx(statistic, rel=1e-9, abs=1e-12)
    assert res.p_value == pytest.approx(p_value, rel=1e-6, abs=0)


def test_goodness_of_fit_is_scipys():
    res = rc.GTest([89, 37, 30], p=[2, 1, 1], rescale_p=True)
    expected = power_divergence([89, 37, 30], [78, 39, 39], lambda_="log-likelihood")
    assert (res.statistic, res.p_value) == pytest.approx(tuple(expected))


def test_an_empty_column_is_named_and_can_be_left_out():
    x = rc.Table([[9, 0, 3], [4, 0, 8]], [None, ["a", "b", "c"]])
    with pytest.warns(rc.InputWarning, match="column 'b'"), pytest.warns(rc.QuirkWarning):
        assert rc.GTest(x).parameter == 2
    right = rc.GTest(x, correct="williams", quirks=False)
    assert right.p_value == rc.GTest(x[:, [0, 2]], correct="williams", quirks=False).p_value


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (JOB, {"correct": "yates"}, "needs a 2x2 table or two counts, not a 4x4"),
        ([3, 4], {"p": [1, 1]}, "rescale_p"),
        (np.ones((2, 3, 4)), {}, "vector or a two-way table"),
    ],
)
def test_bad_input_is_named(x, options, message):
    with pytest.raises(ValueError, match=message):
        rc.GTest(x, **options)


def test_breslow_day_has_both_names():
    strata = [[[120, 111], [80, 155]], [[161, 117], [130, 124]]]
    assert rc.BreslowDayTest is rc.breslow_day_test
    assert rc.BreslowDayTest(strata).data_name == "strata"
