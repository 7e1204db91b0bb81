"""epi_tests, beyond its parity with R."""

import numpy as np
import pytest
from scipy.stats import binomtest

import rcompat as rc

pytestmark = pytest.mark.filterwarnings("ignore:dat has no")


def detail(*arguments, **options):
    return rc.epi_tests(*arguments, **options).detail.set_index("statistic")


@pytest.mark.parametrize("method", ["exact", "wilson"])
def test_sensitivity_has_scipys_limits(method):
    limits = binomtest(670, 744).proportion_ci(0.9, method)
    found = detail([670, 202, 74, 640], method, conf_level=0.9).loc["se"]
    assert found.tolist() == pytest.approx([670 / 744, *limits])


@pytest.mark.parametrize("method", ["wilson", "agresti", "jeffreys"])
def test_without_quirks_proportions_are_observed_and_within_their_limits(method):
    found = detail([8, 3, 0, 11], method, quirks=False)
    shares = found.drop(["diag.or", "nndx", "youden", "lr.pos", "lr.neg"])
    assert (
        np.diff(shares.assign(zero=0, one=1)[["zero", "lower", "est", "upper", "one"]]) >= 0
    ).all()
    exact = detail([8, 3, 0, 11])
    assert shares.est.equals(exact.est[shares.index])
    assert found.loc["lr.pos"].equals(exact.loc["lr.pos"])


def test_a_speck_beside_a_huge_count_has_limits():
    assert detail([1, 1e15, 1, 1e-300]).loc["sp", "upper"] == pytest.approx(3.689e-15, 1e-3, 0)


def test_a_far_off_number_warns_when_it_is_printed():
    res = rc.epi_tests([8, 3, 2, 11], "agresti")
    with pytest.warns(rc.QuirkWarning, match="0.2328022 for est of p.dptn, .* is 0.1538462"):
        str(res)


def test_doubtful_and_bad_tables_are_named():
    with pytest.warns(rc.InputWarning, match="as the positive tests and the diseased"):
        rc.epi_tests(rc.table([0, 0, 1, 1, 1], [0, 1, 0, 1, 1]))
    with pytest.warns(rc.InputWarning, match="no false negatives"):
        rc.epi_tests([8, 3, 0, 11])
    with pytest.raises(ValueError, match="no strata"):
        rc.epi_tests([[[1, 2], [3, 4]], [[5, 6], [7, 9]]])
