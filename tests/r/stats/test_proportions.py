"""The tests of proportions and rates: printouts, the course, hard inputs and bad input."""

import copy
import json
import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from parity import oracle
from parity.case import Case
from parity.check import check
from parity.suites import all_suites
from rcompat import (
    InputWarning,
    QuirkWarning,
    Table,
    as_table,
    binom_test,
    p_adjust,
    pairwise_prop_test,
    pbinom,
    pchisq,
    poisson_test,
    prop_test,
    prop_trend_test,
    verify,
)
from rcompat._validation.r_process import session
from tests.course import EXAMPLES, assert_figures

SEEDED = settings(max_examples=150, derandomize=True, deadline=None, database=None)
SMOKERS, PATIENTS = [83, 90, 129, 70], [86, 93, 136, 82]


def example(start):
    entry = next(entry for entry in EXAMPLES if entry["study"].startswith(start))
    return np.array(entry["table"]), entry["figures"]


def test_course_trend():
    table, figures = example("Four levels")
    trend = prop_trend_test(table[:, 0], table.sum(axis=1))
    assert_figures(trend.statistic, figures["X-squared for trend, scores 1 to 4 (from R)"])


@pytest.mark.parametrize("study", ["Doll", "Five exposure", "Four levels"])
def test_course_several_groups(study):
    table, figures = example(study)
    res = prop_test(table if table.shape[1] == 2 else table.T)
    assert_figures(res.statistic, figures["Pearson X-squared"])


@pytest.mark.parametrize("study", ["Pauling", "Keller", "Drosophila", "A small cohort"])
def test_course_two_groups(study):
    table, figures = example(study)
    assert_figures(prop_test(table, correct=False).statistic, figures["X-squared, uncorrected"])


def test_course_risk_difference_and_yates():
    table, figures = example("Pauling")
    res = prop_test(table, correct=False)
    assert_figures([res.estimate[0] - res.estimate[1], *res.conf_int], figures["risk difference"])
    table, figures = example("A cohort of 4,000")
    res = prop_test(table)
    assert_figures([res.statistic, res.p_value], figures["X-squared and p, Yates"])


def test_course_matched_pairs():
    assert_figures(binom_test([23, 14]).p_value, example("213 matched")[1]["exact p"])
    figure = example("621 matched")[1]["exact p, 2 * pbinom(5, 21, 0.5)"]
    assert_figures([binom_test(5, 21).p_value, 2 * pbinom(5, 21, 0.5)], [figure, figure])


def test_the_data_line():
    heads, T = 60, 1
    assert prop_test(heads, 100).data_name == "heads out of 100, null probability 0.5"
    assert prop_test(heads, 100, p=2 / 3).data_name == "heads out of 100, null probability 2 / 3"
    assert binom_test(heads, 100).data_name == "heads and 100"
    assert poisson_test(heads).data_name == "heads time base: 1"
    assert poisson_test(heads, T).data_name == "heads time base: T"
    assert prop_trend_test(SMOKERS, PATIENTS).data_name == (
        "SMOKERS out of PATIENTS ,\n using scores: 1 2 3 4"
    )
    assert pairwise_prop_test([20, 30], [50, 50], data_name="mine").data_name == "mine"


def test_binomial_test_at_the_mode_of_a_huge_sample():
    assert binom_test(10079999, 21000000, p=0.48).p_value == pytest.approx(1, rel=1e-12)


def test_the_largest_binomial_test_is_the_normal_one():
    n, excess = 2**53, 10**8
    res = binom_test(n // 2 + excess, n)
    z = (excess - 0.5) / math.sqrt(n / 4)
    # Counts within R's tie factor join the far tail: about two of them.
    assert res.p_value == pytest.approx(math.erfc(z / math.sqrt(2)), rel=1e-7)
    assert res.conf_int.upper - res.estimate == pytest.approx(1.959964 / 2 / n**0.5, rel=1e-6)


@pytest.mark.parametrize(("x", "n"), [(1000, 10**9 + 999), (3, 2**53), (999, 10**12)])
def test_exact_limits_of_a_rare_event_solve_their_equations(x, n):
    def at_most(k, p):
        p = mpmath.mpf(p)
        return sum(mpmath.binomial(n, i) * p**i * (1 - p) ** (n - i) for i in range(k + 1))

    lower, upper = binom_test(x, n).conf_int
    with mpmath.workdps(50):
        assert [1 - at_most(x - 1, lower), at_most(x, upper)] == pytest.approx([0.025] * 2, 1e-11)


def test_exact_limits_of_huge_poisson_counts():
    lower = poisson_test(10**9, conf_level=1 - 2**-20).conf_int.lower
    assert pchisq(2 * lower, 2e9) == pytest.approx(2**-21, rel=1e-9, abs=0)
    # Against one event the upper limit of the share solves 1 - p**n = 0.025.
    upper = poisson_test([10**15, 1]).conf_int.upper
    assert upper == pytest.approx(1e15 / -math.log1p(-0.025), rel=1e-9)


@SEEDED
@given(st.integers(0, 25), st.integers(1, 25), st.integers(1, 19))
def test_binomial_p_value_is_the_sum_of_the_unlikelier(x, failures, twentieths):
    n, p = x + failures, Fraction(twentieths, 20)
    shares = [math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)]
    right = float(sum(share for share in shares if share <= shares[x]))
    assert binom_test(x, n, float(p)).p_value == pytest.approx(right, rel=1e-12, abs=0)


@SEEDED
@given(
    st.lists(st.sampled_from([0, 0.01, 0.02, 0.5, 1]) | st.floats(0, 1), max_size=12),
    st.integers(0, 3),
)
def test_hommel_is_the_closure_of_simes(p, unseen):
    def simes(values):
        return min(len(values) * value / rank for rank, value in enumerate(sorted(values), 1))

    def closed(index):
        others = sorted(p[:index] + p[index + 1 :] + [1] * unseen)
        return max(simes([p[index], *others[start:]]) for start in range(len(others) + 1))

    adjusted = p_adjust(p, "hommel", len(p) + unseen).tolist()
    assert adjusted == pytest.approx([closed(index) for index in range(len(p))], 1e-12, 1e-300)


def test_hommel_on_many_p_values_lies_under_hochberg():
    p = np.random.default_rng(1).random(100_000) ** 6
    hommel, hochberg = (np.asarray(p_adjust(p, method)) for method in ("hommel", "hochberg"))
    assert ((p <= hommel) & (hommel <= hochberg * (1 + 1e-12))).all()
    assert (hommel < 0.99 * hochberg).any()


def test_p_adjust_keeps_names_and_gaps():
    frame = pd.DataFrame({"p": [0.01, None, 0.04]}, index=list("abc"))
    adjusted = p_adjust(frame["p"], "bonferroni")
    assert str(adjusted) == "   a    b    c \n0.02   NA 0.08 "
    assert frame.assign(q=adjusted)["q"]["c"] == 0.08
    assert p_adjust(0.01, "bonferroni", n=5) == 0.05


def test_trend_is_armitages_formula_at_any_offset():
    x, n = np.array(SMOKERS, dtype=object), np.array(PATIENTS, dtype=object)
    scores, p = np.array([0, 1, 2, 5], dtype=object), Fraction(sum(x), sum(n))
    centred = scores - Fraction(scores @ n, sum(n))
    right = (x @ centred) ** 2 / (p * (1 - p) * (n @ centred**2))
    for offset in (0, 10**12):
        assert prop_trend_test(x, n, scores + offset).statistic == pytest.approx(right, rel=1e-12)


def test_expected_count_of_two_rates():
    with pytest.warns(QuirkWarning, match="R gives 7.97.* right value is 11.79"):
        assert poisson_test([11, 23], [800, 3011], r=2).parameter == 34 * 2 * 800 / (800 + 6022)
    right = poisson_test([11, 23], [800, 3011], r=2, quirks=False).parameter
    assert right == pytest.approx(34 * Fraction(1600, 1600 + 3011), rel=1e-15)


def test_pairwise_on_a_one_way_table():
    x, n = as_table([20, 40]), [100, 200]
    with pytest.warns(QuirkWarning), pytest.warns(InputWarning, match="n is ignored"):
        assert pairwise_prop_test(x, n).p_value[0, 0] == pytest.approx(prop_test(40, 60).p_value)
    assert pairwise_prop_test(x, n, quirks=False).p_value[0, 0] == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: prop_test([[20, 30], [25, 25]], [50, 50]), "n is ignored"),
        (lambda: binom_test([3, 4], 10), "n is ignored"),
        (lambda: prop_test([20, 30, 25], [50] * 3, alternative="less"), "alternative is ignored"),
        (lambda: prop_test([20, None, 25], [50] * 3), r"groups at \[1\] .* dropped"),
        (lambda: prop_test({"a": 20, "b": 30}, {"b": 60, "a": 50}), "paired by position"),
        (lambda: poisson_test(pd.Series([2, 3]), pd.Series([6, 5], [1, 0])), "paired by position"),
        (lambda: prop_trend_test([20, 30], [50, 50], [1, 1]), "different scores"),
    ],
)
def test_input_warnings(call, message):
    with pytest.warns(InputWarning, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: prop_test(5), "n, the number of trials, is missing"),
        (lambda: prop_test([5, 9], [6, 8]), r"x\[1\] is 9 but n\[1\] is only 8"),
        (lambda: prop_test([5, 0], [6, 0]), "group at 1 has no trials"),
        (lambda: prop_test([[1, 2, 3], [4, 5, 6]]), "x.T"),
        (lambda: prop_test(5, 10, p=50), "p must be strictly between"),
        (lambda: prop_test(["1,667"], [2000]), r"x\[0\] is the text"),
        (lambda: prop_trend_test([0, 0], [5, 5]), "no trend to test"),
        (lambda: pairwise_prop_test(np.ones(10**5), np.full(10**5, 2)), "2 to 3,000 groups"),
        (lambda: binom_test(2.5, 10), "x must hold whole counts"),
        (lambda: binom_test([2**53, 1]), r"past 2\*\*53"),
        (lambda: binom_test(5, 10, alternative="two-sided"), "Did you mean 'two.sided'"),
        (lambda: poisson_test([1, 2, 3]), "one count or two"),
        (lambda: poisson_test(1, -2), "T must be finite and not negative"),
        (lambda: p_adjust([0.1, 5]), r"p\[1\] is 5"),
        (lambda: p_adjust([0.1, 0.2], n=1), "n must be at least"),
        (lambda: p_adjust([0.1], "fdr_bh"), "method must be one of"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


RESULTS = [
    lambda: prop_test([20, 30], [50, 50], p=[0.4, 0.5]),
    lambda: prop_trend_test(SMOKERS, PATIENTS),
    lambda: pairwise_prop_test({"a": 20, "b": 30, "c": 41}, [50, 50, 60], "BH"),
    lambda: binom_test(0, 5, p=0),
    lambda: poisson_test({"a": 11, "b": 0}, [800, 3011]),
]


@pytest.mark.parametrize("make", RESULTS)
def test_results_travel(make):
    res = make()
    for twin in (pickle.loads(pickle.dumps(res)), copy.deepcopy(res)):
        assert (twin, str(twin)) == (res, str(res))
    assert list(json.loads(json.dumps(res.to_dict(), allow_nan=False))) == list(res)


@pytest.mark.live
@pytest.mark.parametrize("make", RESULTS)
def test_results_verify(make):
    assert verify(make()).ok


COUNT = st.integers(0, 30) | st.integers(0, 2**53) | st.floats(0, 2**53)
PAIR = st.lists(COUNT, min_size=1, max_size=2)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "test", [prop_test, prop_trend_test, pairwise_prop_test, binom_test, poisson_test]
)
@SEEDED
@given(x=PAIR, n=PAIR, p=st.floats(0, 1), side=st.sampled_from(["t", "l", "g"]))
def test_any_counts_give_a_result_or_a_named_error(test, x, n, p, side):
    options = {binom_test: {"p": p}, poisson_test: {"r": p}}.get(test, {})
    options |= {} if test is prop_trend_test else {"alternative": side}
    try:
        res = test(x, n, **options)
    except ValueError as error:
        res = str(error)
    if isinstance(res, str):
        assert {"x", "n", "T", "r"} & set(res.replace("[", " ").replace("(", " ").split())
    else:
        p_values = np.asarray(res.p_value)
        assert not ((p_values < 0) | (p_values > 1)).any()
        assert "data:  x" in str(res)


@pytest.mark.live
@pytest.mark.parametrize("function", ["prop_test", "prop_trend_test", "pairwise_prop_test"])
@pytest.mark.parametrize(
    "source",
    [
        "rowsum(cbind(esoph$ncases, esoph$ncontrols), esoph$agegp)",
        "rowsum(cbind(esoph$ncases, esoph$ncontrols), esoph$alcgp)",
        "margin.table(UCBAdmissions, c(3, 1))",
        "margin.table(HairEyeColor, c(1, 3))",
    ],
)
def test_data_sets_of_r(function, source):
    fields = session.ask(f"res <- {source}").fields
    counts = np.reshape(fields["res"], (2, -1))
    x = Table(counts[0], [fields["res@dimnames1"]])
    suite, case = all_suites()[function], Case.of("data", function, x=x, n=counts.sum(0).tolist())
    outcome = check(suite, case, oracle.live(suite, case))
    assert len(outcome.findings) > 10
    assert not outcome.failures, outcome.explain()
