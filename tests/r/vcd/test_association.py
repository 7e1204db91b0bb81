"""assocstats and Kappa, beyond their parity with R."""

import numpy as np
import pytest
from scipy.stats.contingency import association

import rcompat as rc
from tests.ordinary_calls import JOB, STRATA


def test_the_measures_are_scipys():
    res = rc.assocstats(JOB)
    assert res.cramer == pytest.approx(association(JOB, "cramer"))
    assert res.contingency == pytest.approx(association(JOB, "pearson"))


def test_strata_are_found_by_key_and_by_position():
    res = rc.assocstats(STRATA)
    assert list(res) == [":no", ":yes"]
    assert res[1].phi == res[":yes"].phi == rc.assocstats(STRATA["yes"]).phi
    assert res.tidy().query("term == 'phi'").estimate.tolist() == [res[0].phi, res[1].phi]
    assert list(rc.assocstats(list(STRATA.values()))) == ["1", "2"]
    with pytest.raises(ValueError, match="same label"):
        rc.assocstats(rc.Table(np.ones((2, 2, 2)), [None, None, ["a", "a"]]))


def test_a_lost_p_value_warns_only_when_it_is_read():
    res = rc.assocstats([[900, 100], [200, 800]])
    assert res.cramer > 0.7
    with pytest.warns(rc.QuirkWarning, match="R gives 0 for the p-value of the Likelihood Ratio"):
        assert res.chisq_tests["Pearson", "P(> X^2)"] == 0


def weighted_kappa(shares, weights):
    chance = shares.sum(axis=1) @ weights @ shares.sum(axis=0)
    return ((weights * shares).sum() - chance) / (1 - chance)


def test_the_right_kappa_has_the_error_of_the_delta_method():
    counts = np.array([[12, 9, 1], [5, 3, 8], [7, 4, 20]])
    weights = np.array([[1, 0.1, 0.3], [0.6, 1, 0.2], [0, 0.8, 1]])
    shares, steps = counts / counts.sum(), np.eye(9).reshape(9, 3, 3) * 1e-20j
    slopes = np.array([weighted_kappa(shares + step, weights).imag * 1e20 for step in steps])
    variance = np.cov(slopes, aweights=shares.ravel(), ddof=0) / counts.sum()
    expected = [weighted_kappa(shares, weights), np.sqrt(variance)]
    assert rc.Kappa(counts, weights, quirks=False).Weighted.tolist() == pytest.approx(expected)
    with pytest.warns(rc.QuirkWarning, match="Weighted"):
        rc.Kappa([[36, 15], [20, 12]], [[1, 0.1], [0.6, 1]])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([rc.Table([[10, 40], [50, 20]], [["yes", "no"], ["no", "yes"]])], "paired by position"),
        ([[[10, 4], [5, 20]], [[0, 1], [1, 0]]], "holds penalties"),
        ([[[9, 0], [0, 0]]], "one level only"),
    ],
)
def test_a_doubtful_kappa_warns(arguments, message):
    with pytest.warns(rc.InputWarning, match=message):
        rc.Kappa(*arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([[[1, 2, 3], [4, 9, 6]]], "give both the same levels"),
        ([JOB, np.eye(3)], "the shape of x"),
        ([JOB, "linear"], "Equal-Spacing"),
    ],
)
def test_a_bad_kappa_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        rc.Kappa(*arguments)
