"""BinomCI and BinomDiffCI, beyond their parity suites."""

import json
import pickle

import numpy as np
import pytest
from scipy import stats

import rcompat as rc
from rcompat import BinomCI, BinomDiffCI, InputWarning, QuirkWarning
from rcompat._validation.command import main
from rcompat._validation.r_process import session

# Newcombe (1998), Statistics in Medicine 17, 857–872, table I: 81/263, 15/148, 0/20 and 1/29.
SINGLE = {
    "wald": [0.2522, 0.3638, 0.0527, 0.1500, 0, 0, 0, 0.1009],
    "waldcc": [0.2503, 0.3657, 0.0494, 0.1534, 0, 0.0250, 0, 0.1181],
    "wilson": [0.2553, 0.3662, 0.0624, 0.1605, 0, 0.1611, 0.0061, 0.1718],
    "wilsoncc": [0.2535, 0.3682, 0.0598, 0.1644, 0, 0.2005, 0.0018, 0.1963],
    "clopper-pearson": [0.2527, 0.3676, 0.0578, 0.1617, 0, 0.1684, 0.0009, 0.1776],
    "midp": [0.2544, 0.3658, 0.0601, 0.1581, 0, 0.1391, 0.0017, 0.1585],
    "lik": [0.2542, 0.3655, 0.0596, 0.1567, 0, 0.0916, 0.0020, 0.1432],
}
# Newcombe (1998), Statistics in Medicine 17, 873–890, table II: 56/70 - 48/80, 9/10 - 3/10,
# 5/56 - 0/29 and 0/10 - 0/20.
DIFFERENCE = {
    "wald": [0.0575, 0.3425, 0.2605, 0.9395, 0.0146, 0.1640, 0, 0],
    "waldcc": [0.0441, 0.3559, 0.1605, 1, -0.0116, 0.1901, -0.0750, 0.0750],
    "hal": [0.0535, 0.3351, 0.1777, 0.8289, -0.0039, 0.1463, 0, 0.0839],
    "jp": [0.0531, 0.3355, 0.1760, 0.8306, -0.0165, 0.1595, -0.0965, 0.1746],
    "mee": [0.0533, 0.3377, 0.1821, 0.8370, -0.0313, 0.1926, -0.1611, 0.2775],
    "mn": [0.0528, 0.3382, 0.1700, 0.8406, -0.0326, 0.1933, -0.1658, 0.2844],
    "score": [0.0524, 0.3339, 0.1705, 0.8090, -0.0381, 0.1926, -0.1611, 0.2775],
    "scorecc": [0.0428, 0.3422, 0.1013, 0.8387, -0.0667, 0.2037, -0.2005, 0.3445],
}


@pytest.mark.parametrize("method", SINGLE)
def test_newcombes_table_of_single_proportions(method):
    res = BinomCI([81, 15, 0, 1], [263, 148, 20, 29], method=method, quirks=False)
    assert round(res[:, 1:], 4).ravel().tolist() == SINGLE[method]


@pytest.mark.parametrize("method", DIFFERENCE)
def test_newcombes_table_of_differences(method):
    counts = [56, 9, 5, 0], [70, 10, 56, 10], [48, 3, 0, 0], [80, 10, 29, 20]
    res = BinomDiffCI(*counts, method=method, quirks=False)
    assert round(res[:, 1:], 4).ravel().tolist() == DIFFERENCE[method]


@pytest.mark.parametrize(("x", "n"), [(7, 20), (1, 10**9), (3 * 10**5, 10**6)])
def test_the_mid_p_limits_solve_their_equation(x, n):
    _, lower, upper = BinomCI(x, n, method="midp", quirks=False)[0]
    below = stats.binom.sf(x, n, lower) + stats.binom.pmf(x, n, lower) / 2
    above = stats.binom.cdf(x - 1, n, upper) + stats.binom.pmf(x, n, upper) / 2
    assert (below, above) == pytest.approx((0.025, 0.025), rel=1e-6)


def test_a_limit_that_is_far_off_warns():
    with pytest.warns(QuirkWarning, match="0.8087758 for the lower 'pratt' limit in row 1.*0.68"):
        BinomCI([81, 18], [263, 20], method="pratt")


def test_the_result_is_a_matrix_that_pickles_and_tidies():
    res = BinomCI({"drug": 7, "placebo": 3}, 20)
    assert res["placebo", "est"] == res[1, 0] == 0.15
    assert repr(round(100 * res, 1)["drug"]) == "   est lwr.ci upr.ci \n  35.0   18.1   56.7 "
    twin = pickle.loads(pickle.dumps(res))
    assert (repr(twin), twin.to_r()) == (repr(res), res.to_r())
    assert rc.tidy(res).iloc[1].tolist() == ["placebo", *res[1]]
    assert json.loads(json.dumps(res.to_dict()))["est"] == [0.35, 0.15]
    assert "placebo" in res._repr_html_()


@pytest.mark.filterwarnings("ignore::rcompat.QuirkWarning")
def test_wittings_method_leaves_the_stream_where_r_does():
    BinomCI(7, 20, method="witting", rand=5)
    first = rc.r2dtable(3, [30, 20], [25, 25])
    BinomCI(7, 20, method="witting", rand=5)
    assert np.array_equal(first, rc.r2dtable(3, [30, 20], [25, 25]))
    rc.set_seed(None)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: BinomCI(21, 20), "x is 21 and n 20"),
        (lambda: BinomCI(-1, 20), "x must hold counts"),
        (lambda: BinomCI([], 20), "x is empty"),
        (lambda: BinomCI(2, 20, 95), "write 0.95"),
        (lambda: BinomCI(2, 20, 0.05), "did you mean 0.95"),
        (lambda: BinomCI(2.5, 20, method="midp"), "needs whole counts"),
        (lambda: BinomDiffCI(2, 20, 30, 3), "x2 is 30 and n2 3"),
        (lambda: BinomDiffCI(2, 20, 3, 30, method=["wald", "sc"]), "method must be one of"),
        (lambda: BinomDiffCI(2, 20, 3, 30, 0.4, "left"), "one-sided"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_what_r_does_in_silence_warns():
    with pytest.warns(InputWarning, match="x has 3 values and n 2"):
        BinomCI([1, 2, 3], [10, 20])
    with pytest.warns(InputWarning, match="tol has no effect"):
        BinomCI(1, 10, method="blaker", tol=1e-8)


@pytest.mark.live
@pytest.mark.every_r
@pytest.mark.filterwarnings("ignore::rcompat.QuirkWarning")
def test_verify_and_to_r():
    results = [
        BinomCI([81, 5], 263, method=["blaker", "witting"]),
        BinomCI(18, 20, method="pratt", quirks=False),
        BinomDiffCI({"a": 56}, 70, 48, 80, [0.9, 0.95], method="mn"),
    ]
    if not session.installed("DescTools"):
        with pytest.raises(rc.RUnavailable, match="DescTools"):
            rc.verify(results)
        return
    assert rc.verify(results[::2]).ok
    assert "departs, confirmed" in str(rc.verify(results[1]))
    assert session.ask(results[2].to_r(check=True)).error is None
    results[2][0, 1] += 1e-4
    assert not rc.verify(results[2]).ok
    assert "differ" in session.ask(results[2].to_r(check=True)).error


@pytest.mark.live
@pytest.mark.every_r
@pytest.mark.slow
def test_check_watches_both(tmp_path):
    script, report = tmp_path / "a.R", tmp_path / "a.json"
    script.write_text(
        'library(DescTools)\nBinomCI(c(a = 7, b = 9), 20, m = c("wald", "witting"))\n'
        'round(BinomDiffCI(56, 70, 48, 80, sides = "left", method = "mn"), 3)\n'
    )
    status = main(["check", str(script), "--json", str(report)])
    assert status == (0 if session.installed("DescTools") else 2)
    if status == 0:
        assert [call["verdict"] for call in json.loads(report.read_text())["calls"]] == [
            "agrees"
        ] * 2
