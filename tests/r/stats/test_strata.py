"""The tests across strata: published figures, defining equations, hard inputs and messages."""

import contextlib
import math
import pickle
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rcompat import (
    InputWarning,
    QuirkWarning,
    Table,
    breslow_day_test,
    fisher_test,
    mantelhaen_test,
    woolf_test,
)

SMOKING = [[[120, 111], [80, 155]], [[161, 117], [130, 124]]]
OPPOSED = [[[90, 10], [10, 90]], [[10, 90], [90, 10]]]


def estimate_and_limits(res):
    return res.estimate, *res.conf_int


def test_no_number_depends_on_the_dtype():
    counts = np.array([[[60001, 59003, 61234], [60207, 61009, 58999]]] * 2)
    counts[1] += [[500, 0, 70], [0, 900, 0]]
    for test in (mantelhaen_test, breslow_day_test, woolf_test):
        res = test(counts.astype(np.int32), data_name="x")
        assert res == test(counts.astype(float), data_name="x")
        assert 0 < res.p_value < 1
    assert np.isfinite(mantelhaen_test(counts.astype(np.int32)).conf_int).all()


def exact_weights(strata):
    """The number of ways to reach each sum of first cells, less the observed sum."""
    ways = {0: 1}
    for (a, b), (c, d) in strata:
        total = {}
        for t in range(-min(a, d), min(b, c) + 1):
            count = math.comb(a + b, a + t) * math.comb(c + d, c - t)
            for excess, before in ways.items():
                total[excess + t] = total.get(excess + t, 0) + before * count
        ways = total
    return ways


def expectation(ways, psi, function):
    with mp.workdps(40):
        weights = {excess: count * mp.mpf(float(psi)) ** excess for excess, count in ways.items()}
        return float(sum(w * function(e) for e, w in weights.items()) / sum(weights.values()))


@pytest.mark.parametrize(
    "strata",
    [
        SMOKING,
        [[[1, 32], [28, 1553]], [[4, 74], [47, 1221]], [[7, 69], [29, 440]]],
        [[[75, 1], [1, 900]], [[60, 0], [1, 400]]],
        [[[250, 3], [4, 240]], [[2, 30], [40, 3]]],
        [[[1, 0], [0, 1]]] * 45 + [[[0, 1], [1, 0]]] * 24,
    ],
)
def test_exact_numbers_solve_their_equations(strata):
    res, ways = mantelhaen_test(strata, exact=True, quirks=False), exact_weights(strata)
    lower, upper = res.conf_int
    assert expectation(ways, res.estimate, lambda e: e) == pytest.approx(0, abs=1e-11)
    assert expectation(ways, lower, lambda e: e >= 0) == pytest.approx(0.025, rel=1e-11)
    assert expectation(ways, upper, lambda e: e <= 0) == pytest.approx(0.025, rel=1e-11)
    as_rare = sum(count for count in ways.values() if count <= ways[0])
    assert res.p_value == pytest.approx(as_rare / sum(ways.values()), rel=1e-11, abs=0)


@pytest.mark.parametrize("size", [3000, 10**7])
def test_exact_with_one_informative_stratum_is_fishers_test(size):
    table = [[size + 5 * math.isqrt(size), size], [2 * size, 2 * size]]
    res = mantelhaen_test([table, [[3, 4], [0, 0]]], exact=True, quirks=False)
    alone = fisher_test(table, quirks=False)
    assert res.p_value == pytest.approx(alone.p_value, rel=1e-10)
    assert estimate_and_limits(res) == pytest.approx(estimate_and_limits(alone), rel=1e-12)


@pytest.mark.parametrize("surplus", [0, 30, 3400])
def test_exact_on_wide_strata_equals_the_full_convolution(surplus):
    from scipy.stats import hypergeom

    strata = [[[9000 + surplus, 9000], [9000, 9000 + surplus]], [[7100, 7000], [7000, 7100]]]
    full = [
        hypergeom.pmf(np.arange(a - 2600, a + 2600), a + b + c + d, a + b, a + c)
        for (a, b), (c, d) in strata
    ]
    res = mantelhaen_test(strata, exact=True, alternative="greater", quirks=False)
    assert res.p_value == pytest.approx(np.convolve(*full)[5200:].sum(), rel=1e-9, abs=0)


def test_exact_on_many_pairs_is_the_binomial_test():
    from scipy.stats import binomtest

    counts = np.repeat([[[1, 0], [0, 1]], [[0, 1], [1, 0]]], [51_000, 49_000], axis=0)
    res = mantelhaen_test(Table(np.moveaxis(counts, 0, -1)), exact=True)
    binomial = binomtest(51_000, 100_000)
    assert res.p_value == pytest.approx(binomial.pvalue, rel=1e-9, abs=0)
    odds = [p / (1 - p) for p in (0.51, *binomial.proportion_ci())]
    assert estimate_and_limits(res) == pytest.approx(odds, rel=1e-9)


def test_rs_loose_roots_warn_when_far_off():
    with pytest.warns(QuirkWarning, match="common odds ratio.*quirks=False"):
        res = mantelhaen_test([[[75, 1], [1, 900]], [[60, 0], [1, 400]]], exact=True)
    assert res.conf_int.upper == 2.0**52


def test_larger_strata_do_not_depend_on_the_order_of_levels():
    counts = np.random.default_rng(1).integers(1, 30, (3, 4, 5))
    statistic = mantelhaen_test(counts).statistic
    for turned in (counts[::-1], counts[:, [2, 0, 3, 1]], counts.transpose(1, 0, 2)):
        assert mantelhaen_test(turned).statistic == pytest.approx(statistic, rel=1e-12)


def test_three_vectors_are_counted():
    rows = [(i, j, "ab"[k]) for k, i, j in np.ndindex(2, 2, 2) for _ in range(SMOKING[k][i][j])]
    smoke, cancer, group = zip(*rows, (None, 1, "c"), strict=True)
    res = mantelhaen_test(smoke, cancer, group)
    assert res.data_name == "smoke and cancer and group"
    assert res.statistic == mantelhaen_test(SMOKING).statistic


def breslow_day_by_definition(strata, odds_ratio):
    terms = []
    for (a, b), (c, d) in strata:

        def gap(e, a=a, b=b, c=c, d=d):
            return (a - e) * (d - e) - odds_ratio * (b + e) * (c + e)

        e = mp.findroot(gap, (-min(b, c), min(a, d)), solver="bisect", maxsteps=400, verify=False)
        terms.append((e, 1 / (1 / (a - e) + 1 / (d - e) + 1 / (b + e) + 1 / (c + e))))
    plain = sum(e * e / v for e, v in terms)
    return plain, plain - sum(e for e, _ in terms) ** 2 / sum(v for _, v in terms)


@pytest.mark.parametrize("odds_ratio", [None, 1, 1 + 1e-9, 0.3, 1e9])
@pytest.mark.parametrize(
    "strata", [SMOKING, [[[5, 0], [2, 9]], [[10**9, 3], [7, 10**8]], [[0, 4], [3, 1]]]]
)
def test_breslow_day_and_tarone_follow_their_definitions(strata, odds_ratio):
    diagonal, cross = (
        sum(Fraction(x[0][i] * x[1][1 - i], sum(x[0] + x[1])) for x in strata) for i in (0, 1)
    )
    with mp.workdps(60):
        right = breslow_day_by_definition(strata, mp.mpf(odds_ratio or float(diagonal / cross)))
    for correct, statistic in zip((False, True), right, strict=True):
        res = breslow_day_test(strata, odds_ratio, correct, quirks=False)
        assert res.statistic == pytest.approx(float(statistic), rel=1e-11)
        assert ("Tarone" in res.method) == correct


@pytest.mark.parametrize("test", [breslow_day_test, woolf_test])
def test_a_tiny_p_value_is_zero_in_r(test):
    with pytest.warns(QuirkWarning, match="R gives 0 for the p-value"):
        assert test(OPPOSED).p_value == 0
    res = test(OPPOSED, quirks=False)
    assert res.p_value == pytest.approx(
        float(mp.erfc(mp.sqrt(res.statistic / 2))), rel=1e-12, abs=0
    )


def test_breslow_day_leaves_out_a_stratum_with_an_empty_margin():
    strata = {"young": [[0, 9], [0, 60]], "middle": SMOKING[0], "old": SMOKING[1]}
    with pytest.warns(InputWarning, match="stratum 'young'.*left out"):
        res = breslow_day_test(strata, data_name="x")
    assert res == breslow_day_test(SMOKING, data_name="x")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: woolf_test([SMOKING[0], [[1, 0], [2, 3]]]), r"stratum 1 .* 0\.5 is added"),
        (lambda: mantelhaen_test(SMOKING, "greater"), "y and z are ignored"),
        (lambda: mantelhaen_test(np.arange(18).reshape(2, 3, 3), exact=True), "exact is ignored"),
        (lambda: mantelhaen_test([[[3, 0], [2, 5]], [[1, 2], [0, 4]]]), "limits are undefined"),
        (lambda: mantelhaen_test([[[3, 1], [0, 0]], [[0, 2], [0, 4]]]), "test is undefined"),
        (lambda: mantelhaen_test(np.array(SMOKING)), "R's axes"),
        (
            lambda: woolf_test({"a": SMOKING[0], "b": SMOKING[1], "All": np.sum(SMOKING, 0)}),
            "total",
        ),
    ],
)
def test_input_warnings(call, message):
    with pytest.warns(InputWarning, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mantelhaen_test({"a": SMOKING[0], "b": [[1, 0], [0, 0]]}), "stratum 'b'"),
        (lambda: breslow_day_test([*SMOKING, [[0, 0], [0, 0]]]), r"stratum 2 \(x\[:, :, 2\]\)"),
        (lambda: mantelhaen_test(SMOKING[0]), "not a 2x2 table"),
        (lambda: woolf_test(SMOKING[:1]), "2 or more strata"),
        (lambda: woolf_test(np.ones((2, 3, 4))), "2x2 tables"),
        (lambda: woolf_test(SMOKING, center="mean"), "center must be one of"),
        (lambda: breslow_day_test(SMOKING, OR=0), "OR must be"),
        (lambda: breslow_day_test([[[3, 0], [2, 5]], [[1, 2], [0, 4]]]), "no difference"),
        (lambda: breslow_day_test([SMOKING[0], [[1, 2], [0, 0]]]), "fewer than 2 odds ratios"),
        (lambda: breslow_day_test([SMOKING[0], *[[[1, 2], [0, 0]]] * 3]), "so have 2 more"),
        (lambda: mantelhaen_test([[[1, 2], [0, 0], [3, 4]]] * 2), "row 1 .*empty in every"),
        (lambda: mantelhaen_test([[[1, 0, 2], [3, 0, 4]]] * 2), "column 1 .*empty in every"),
        (lambda: mantelhaen_test([1, 2], [1, 2]), "z must be given"),
        (lambda: mantelhaen_test([1, 1], [1, 2], [1, 1]), "x must have at least 2 levels"),
        (lambda: mantelhaen_test([SMOKING[0], [[1, 2.5], [3, 4]]], exact=True), r"x\[0, 1, 1\]"),
        (lambda: mantelhaen_test([[[1e12] * 2] * 2] * 2, exact=True), "exact=False"),
        (lambda: mantelhaen_test([[[1, 0, 2], [3, 0, 4]]] * 2), "column 1 .* is empty"),
        (lambda: mantelhaen_test([[[1, 2, 0], [3, 4, 0]], [[0, 0, 2], [0, 0, 4]]]), "singular"),
        (lambda: mantelhaen_test(np.ones((60, 60, 2))), "degrees of freedom"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def strata_of(cells):
    row = st.lists(cells, min_size=2, max_size=2)
    return st.lists(st.lists(row, min_size=2, max_size=2), min_size=2, max_size=4)


@pytest.mark.filterwarnings("ignore::rcompat.InputWarning")
@given(strata_of(st.integers(1, 40)), st.booleans())
def test_swapping_the_rows_inverts_the_odds_ratio(strata, exact):
    res, swapped = (
        mantelhaen_test(x, exact=exact, quirks=False) for x in (strata, [x[::-1] for x in strata])
    )
    assert 0 <= res.p_value <= 1
    assert res.conf_int.lower < res.estimate < res.conf_int.upper
    assert swapped.p_value == pytest.approx(res.p_value, rel=1e-7)
    assert swapped.conf_int.lower * res.conf_int.upper == pytest.approx(1, rel=1e-9)


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(strata_of(st.sampled_from([0, 0, 1, 2, 7, 5e-324, 1e-200, 0.5, 1e4, 2**53])))
def test_any_counts_give_a_result_or_a_value_error(strata):
    whole = [[[math.floor(count) for count in row] for row in x] for x in strata]
    wider = [[[*x[0], 1], [*x[1], x[0][0]]] for x in strata]
    for call in (
        lambda: mantelhaen_test(strata, alternative="less"),
        lambda: mantelhaen_test(whole, exact=True),
        lambda: mantelhaen_test(wider),
        lambda: breslow_day_test(strata, correct=True),
        lambda: woolf_test(strata),
        lambda: woolf_test(strata, "mh"),
    ):
        with contextlib.suppress(ValueError):
            res = call()
            assert math.isnan(res.p_value) or 0 <= res.p_value <= 1
            assert str(pickle.loads(pickle.dumps(res))) == str(res)
