"""oddsratio and riskratio: published figures, defining equations, input forms and messages."""

import contextlib
import json
import math
import pickle

import mpmath as mp
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rcompat import (
    InputWarning,
    QuirkWarning,
    RWarning,
    Table,
    epitab,
    oddsratio,
    rateratio,
    riskratio,
    set_seed,
)
from tests.course import EXAMPLES, assert_figures
from tests.r.stats.test_strata import exact_weights, expectation

pytestmark = pytest.mark.filterwarnings("ignore:Chi-squared approximation")

DOSES = [[38, 12], [67, 18], [95, 27]]


def example(start):
    return next(entry for entry in EXAMPLES if entry["study"].startswith(start))


@pytest.mark.parametrize(
    ("study", "name", "function", "options"),
    [
        ("Pauling", "risk ratio", riskratio, {}),
        ("Drosophila", "risk ratio", riskratio, {}),
        ("Physicians", "risk ratio", riskratio, {}),
        ("A cohort of 4,000", "risk ratio", riskratio, {}),
        ("A cohort of 4,000", "odds ratio", oddsratio, {"method": "wald"}),
        ("Keller", "odds ratio", oddsratio, {"method": "wald"}),
        ("Drosophila", "odds ratio", oddsratio, {"method": "wald"}),
        ("A small case-control", "odds ratio", oddsratio, {"method": "wald"}),
        ("Tuyns", "odds ratio, 90% Wald limits", oddsratio, {"method": "w", "conf_level": 0.9}),
        ("Fisher's exact", "odds ratio, conditional MLE", oddsratio, {"method": "fisher"}),
    ],
)
def test_course(study, name, function, options):
    figure = example(study)["figures"][name]
    figures = [figure] if isinstance(figure, str) else figure
    res = function(example(study)["table"], rev="both", **options)
    assert_figures(res.measure[1].tolist()[: len(figures)], figures)


@pytest.mark.parametrize(
    "table", [[[5, 2], [30, 23]], [[75, 1], [1, 900]], [[1, 400], [300, 2]], [[50, 20], [30, 300]]]
)
def test_mid_p_numbers_solve_their_equations(table):
    res, ways = oddsratio(table, quirks=False), exact_weights([table])

    def mid_tail(psi, side):
        return expectation(ways, psi, lambda excess: (1 + int(np.sign(side * excess))) / 2)

    assert [mid_tail(root, 1) for root in res.measure[1]] == pytest.approx(
        [0.5, 0.025, 0.975], rel=1e-11
    )
    p_value = 2 * min(mid_tail(1, 1), mid_tail(1, -1))
    assert res.p_value[1, "midp.exact"] == pytest.approx(p_value, rel=1e-11, abs=0)


def test_mid_p_at_a_zero_cell_where_r_stops():
    table = [[5, 0], [3, 4]]
    estimate, lower, upper = oddsratio(table).measure[1]
    assert estimate == upper == math.inf
    observed = expectation(exact_weights([table]), lower, lambda excess: excess == 0)
    assert observed / 2 == pytest.approx(0.025, rel=1e-11)


@pytest.mark.parametrize("table", [[[5, 2], [30, 0]], [[5, 2], [30, 23]], [[0, 4], [3, 9]]])
@pytest.mark.filterwarnings("ignore::rcompat.InputWarning")
def test_small_sample_limits_are_jewells_but_hold_their_estimate(table):
    (a, b), (c, d) = table
    halves = [mp.mpf(cell) + 0.5 for cell in (a, d, b, c)]
    centre = halves[0] * halves[1] / (halves[2] * halves[3])
    factor = mp.exp(mp.sqrt(2) * mp.erfinv(0.95) * mp.sqrt(sum(1 / cell for cell in halves)))
    estimate = a * d / ((b + 1) * (c + 1))
    expected = estimate, float(min(estimate, centre / factor)), float(centre * factor)
    measure = oddsratio(table, method="small", quirks=False).measure[1]
    assert list(measure) == pytest.approx(expected, rel=1e-12, abs=0)


def test_a_quirk_warns_when_its_field_is_read():
    res = oddsratio([[50, 20], [30, 300]], method="wald")
    assert res.measure[1, 0] == res.tidy().estimate[0] == 25
    with pytest.warns(QuirkWarning, match=r"R gives 0 for midp.exact\[1\]"):
        assert res.p_value[1, 0] == 0
    with pytest.warns(QuirkWarning, match=r"the estimate\[1\].*40571.96"):
        assert oddsratio([[75, 1], [1, 900]], method="fisher").measure[1, 0] == 2.0**52


def test_every_form_of_input_gives_the_same_numbers():
    subjects = [(i, j) for i, j in np.ndindex(3, 2) for _ in range(DOSES[i][j])]
    dose, ill = zip(*subjects, strict=True)
    forms = [
        [np.ravel(DOSES)],
        [np.array(DOSES, dtype=np.int8)],
        [pd.crosstab(pd.Series(dose), pd.Series(ill))],
        [dose, ill],
    ]
    for arguments in forms:
        np.testing.assert_array_equal(oddsratio(*arguments).measure, oddsratio(DOSES).measure)


def test_tidy_has_a_row_for_each_level_but_the_reference():
    res = oddsratio(Table(DOSES, [["none", "low", "high"], None]), method="fisher")
    tidy = res.tidy()
    assert list(tidy) == ["term", "estimate", "p.value", "conf.low", "conf.high", "method"]
    assert tidy.term.tolist() == ["low", "high"]
    assert tidy[["estimate", "conf.low", "conf.high"]].values.tolist() == res.measure[1:].tolist()
    assert tidy["p.value"].tolist() == res.p_value[1:, "fisher.exact"].tolist()
    assert res.method == tidy.method[0]
    assert "method" not in res


def test_the_bootstrap_follows_the_seed():
    set_seed(1)
    first, second = (riskratio(DOSES, method="boot") for _ in range(2))
    set_seed(1)
    assert riskratio(DOSES, method="boot") == first != second
    set_seed(None)


@pytest.mark.parametrize(
    ("rows", "columns", "rev", "mend"),
    [
        (["yes", "no"], ["yes", "no"], "neither", "both"),
        (["no", "yes"], ["case", "control"], "neither", "columns"),
        (["True", "False"], ["1", "0"], "columns", "both"),
        (["no", "yes"], ["no", "yes"], "rows", "neither"),
    ],
)
def test_a_positive_level_first_names_the_rev_that_mends_it(rows, columns, rev, mend):
    table = Table([[17, 122], [31, 109]], [rows, columns])
    with pytest.warns(InputWarning, match=f'rev="{mend}"'):
        riskratio(table, rev=rev)
    riskratio(table, rev=mend)


@pytest.mark.parametrize(
    ("call", "category", "message"),
    [
        (lambda: riskratio([[9, 0], [3, 4]]), InputWarning, r"zero in x\[0, 1\]"),
        (lambda: oddsratio([[9, 2], [3, 0]], method="small"), InputWarning, "do not invert"),
        (lambda: riskratio([[9, 8, 7], [5, 6, 9]]), InputWarning, "3 columns"),
        (lambda: riskratio(DOSES, replicates=99), InputWarning, "replicates is ignored"),
        (lambda: riskratio([[9.5, 8], [7, 6]]), RWarning, "rounded to integer"),
    ],
)
def test_warnings(call, category, message):
    with pytest.warns(category, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: oddsratio(DOSES, "wald"), "y must be None"),
        (lambda: oddsratio([1, 2, 3, 4, 5]), "not a vector of length 5"),
        (lambda: oddsratio([1, 1], [1, 2]), "x must have at least 2 levels"),
        (lambda: oddsratio(DOSES, method="boot"), "method must be one of"),
        (lambda: oddsratio([[9, 8, 7], [5, 6, 9]], method="fisher"), "must have 2 columns"),
        (lambda: riskratio(DOSES, rev="cols"), "rev must be one of"),
        (lambda: riskratio(DOSES, conf_level=95), "write 0.95"),
        (lambda: riskratio([[0, 0], [1, 2], [0, 0]]), "row 2"),
        (lambda: riskratio(DOSES, method="boot", replicates=1e12), "replicates must be"),
        (lambda: riskratio([[3e9, 5], [4, 9]], method="boot"), 'method="wald"'),
    ],
)
@pytest.mark.filterwarnings("ignore:x has 3 columns")
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(
    st.lists(st.sampled_from([0, 1, 2, 7, 1e-200, 0.5, 1e4, 2**53]), min_size=4, max_size=4),
    st.sampled_from(["midp", "fisher", "wald", "small", "boot"]),
    st.booleans(),
)
def test_any_counts_give_a_result_or_a_value_error(counts, method, quirks):
    for function in (oddsratio, riskratio):
        with contextlib.suppress(ValueError):
            res = function(counts, method=method, verbose=True, quirks=quirks)
            assert not any(p < 0 or p > 1 for p in res.p_value[1])
            assert str(pickle.loads(pickle.dumps(res))) == str(res)
            assert json.dumps(res.to_dict(), allow_nan=False)


@pytest.mark.parametrize(("reference", "cases"), [(15, 41), (1, 500), (300, 2)])
def test_mid_p_rate_ratios_solve_their_equations(reference, cases):
    res, total = rateratio([reference, cases], [190, 28], quirks=False), reference + cases

    def mid_tail(ratio):
        share = mp.mpf(ratio) * 28 / (mp.mpf(ratio) * 28 + 190)
        terms = [
            mp.binomial(total, k) * share**k * (1 - share) ** (total - k)
            for k in range(cases, total + 1)
        ]
        return float(mp.fsum(terms) - terms[0] / 2)

    assert list(map(mid_tail, res.measure[1])) == pytest.approx([0.5, 0.025, 0.975], rel=1e-10)


def test_rates_that_cannot_be_compared():
    with pytest.raises(ValueError, match="no person-time"):
        rateratio([5, 7], [0, 10])
    with pytest.raises(ValueError, match="not whole numbers"):
        rateratio([5.5, 7], [10, 10])
    with pytest.raises(ValueError, match="one length"):
        rateratio([5, 7], [10, 10, 10])


def test_epitab_says_that_r_ignores_the_level_of_a_risk_ratio():
    x = [[109, 31], [122, 17]]
    with pytest.warns(InputWarning, match="ignores conf_level=0.8"):
        as_in_r = epitab(x, method="riskratio", conf_level=0.8)
    right = epitab(x, method="riskratio", conf_level=0.8, quirks=False)
    assert as_in_r.tidy()["conf.low"][0] == riskratio(x).measure[1, "lower"]
    assert right.tidy()["conf.low"][0] == riskratio(x, conf_level=0.8).measure[1, "lower"]
