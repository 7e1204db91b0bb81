"""mcnemar_exact and matched_pairs: published figures, defining equations and messages."""

import json
import math
import pickle

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rcompat import InputWarning, RWarning, Table, matched_pairs, mcnemar_exact
from tests.course import EXAMPLES, assert_figures

PAIRS, LARGER = (
    next(entry for entry in EXAMPLES if entry["study"].startswith(start))
    for start in ("213 matched", "621 matched")
)


def test_the_course_figures_of_the_exact_test():
    res, figures = mcnemar_exact(PAIRS["table"]), PAIRS["figures"]
    assert_figures(res.p_value, figures["exact p"])
    assert_figures([res.estimate, *res.conf_int], figures["odds ratio, exact limits"])
    exact_p = LARGER["figures"]["exact p, 2 * pbinom(5, 21, 0.5)"]
    assert_figures(mcnemar_exact(LARGER["table"]).p_value, exact_p)


def at_most(count, n, p):
    return mp.fsum(mp.binomial(n, k) * p**k * (1 - p) ** (n - k) for k in range(count + 1))


@pytest.mark.parametrize(("b", "c"), [(23, 14), (1, 1), (600, 2), (10**12, 3)])
def test_exact_numbers_solve_their_equations(b, c):
    res = mcnemar_exact([[1, b], [c, 1]], conf_level=0.9)
    with mp.workdps(50):
        lower, upper = (1 / (1 + mp.mpf(limit)) for limit in res.conf_int)
        tails = at_most(c, b + c, lower), 1 - at_most(c - 1, b + c, upper)
        p_value = min(1, 2 * at_most(c, b + c, mp.mpf(0.5)))
    assert list(map(float, tails)) == pytest.approx([0.05, 0.05], rel=1e-9)
    assert res.p_value == pytest.approx(float(p_value), rel=1e-11, abs=0)


def test_two_vectors_are_counted():
    before, after = [0, 0, 0, 1, 1, None], [1, 1, 0, 0, 1, 1]
    res = mcnemar_exact(before, after)
    assert (res.statistic, res.parameter, res.data_name) == (2, 1, "before and after")


def test_empty_discordant_cells():
    res = mcnemar_exact([[4, 6], [0, 2]])
    assert res.estimate == res.conf_int.upper == math.inf
    assert res.p_value == pytest.approx(2**-5, rel=1e-15)
    with pytest.warns(InputWarning, match="both zero"):
        res = mcnemar_exact([[4, 0], [0, 2]])
    assert math.isnan(res.estimate)
    assert (res.conf_int, res.p_value) == ((0, math.inf), 1)
    with pytest.warns(InputWarning, match=r"zero in x\[1, 0\]"):
        assert np.isnan(matched_pairs([[4, 6], [0, 2]]).odds_ratio_wald).all()


def test_tidy():
    res = matched_pairs(PAIRS["table"])
    assert list(res.tidy()) == ["term", "estimate", "conf.low", "conf.high"]
    assert res.tidy().set_index("term").values.tolist() == res.measures.values.tolist()


def test_warnings():
    table = Table([[103, 14], [23, 73]], [["no", "yes"], ["no", "yes"]])
    with pytest.warns(InputWarning, match=r"as_table\(x\)\[::-1, ::-1\]"):
        matched_pairs(table)
    assert matched_pairs(table[::-1, ::-1]).measures.equals(matched_pairs(PAIRS["table"]).measures)
    with pytest.warns(RWarning, match="rounded"):
        assert mcnemar_exact([[1, 2.2], [3, 4]]).statistic == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mcnemar_exact(np.ones((3, 3))), "2x2 table of pairs"),
        (lambda: mcnemar_exact([1, 2, 3], [3, 2, 1]), "2 levels each"),
        (lambda: matched_pairs([73, 23, 14, 103]), "2x2 table of pairs"),
        (lambda: mcnemar_exact([[0, 2**53], [1, 0]]), "the total of x"),
        (lambda: matched_pairs([[0, 0], [0, 0]]), "at least one pair"),
        (lambda: matched_pairs(PAIRS["table"], 95), "write 0.95"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.filterwarnings("ignore::rcompat.InputWarning")
@given(
    st.lists(st.sampled_from([0, 1, 2, 7, 10**4, 2**51]), min_size=4, max_size=4).filter(any),
    st.sampled_from([0.5, 0.95, 1 - 2**-53]),
)
def test_limits_hold_their_estimates(counts, conf_level):
    res = matched_pairs([counts[:2], counts[2:]], conf_level)
    assert 0 <= res.exact_p_value <= 1
    assert not (
        (res.measures.lower > res.measures.est) | (res.measures.est > res.measures.upper)
    ).any()
    assert str(pickle.loads(pickle.dumps(res))) == str(res)
    assert json.dumps(res.to_dict(), allow_nan=False)
