import numpy as np
import pandas as pd
import pytest

from rcompat import InputWarning, RWarning, chisq_test, fisher_test, mcnemar_test


def test_yates_does_not_overshoot():
    with pytest.warns(RWarning, match="approximation may be incorrect"):
        assert chisq_test([[1573, 3], [4, 0]]).statistic < 1e-20


def test_mcnemar_beyond_2x2_is_bowkers_test():
    res = mcnemar_test([[9, 4, 1], [2, 8, 6], [5, 3, 7]])
    assert res.statistic == pytest.approx(4 / 6 + 16 / 6 + 9 / 9)
    assert res.parameter == 3


@pytest.mark.parametrize("ignored", [{"y": False}, {"p": [0.5, 0.5]}])
def test_an_argument_that_r_ignores_is_named(ignored):
    with pytest.warns(InputWarning, match=f"{next(iter(ignored))} is ignored"):
        res = chisq_test([[33, 1667], [27, 2273]], **ignored)
    assert "Yates" in res.method


def test_unused_levels_are_dropped_by_chisq_and_kept_by_fisher():
    x = pd.Categorical(["b", "a"] * 20, categories=["b", "unused", "a"])
    y = np.arange(40) // 20
    assert chisq_test(x, y).observed.dimnames == {"x": ["b", "a"], "y": ["0", "1"]}
    assert fisher_test(pd.Categorical(["a"] * 40, categories=["a", "b"]), y).p_value == 1


def test_mcnemar_warns_when_it_pairs_different_levels():
    with pytest.warns(InputWarning, match="paired by position"):
        assert mcnemar_test(["a", "b", "a"], ["x", "y", "y"]).parameter == 1
