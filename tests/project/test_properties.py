"""What holds for every input, across the public functions."""

import copy
import inspect
import json
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import rcompat as rc
from tests.ordinary_calls import CALLS

pytestmark = [
    pytest.mark.filterwarnings(f"ignore::rcompat.{name}")
    for name in ("RWarning", "InputWarning", "QuirkWarning")
]

COUNTS = st.integers(0, 12) | st.integers(0, 3000)
METHODS = ("cohort.count", "cohort.time", "case.control", "cross.sectional")


def tables(*shape, counts=COUNTS):
    return arrays(np.float64, shape, elements=counts, fill=st.nothing())


TWO_BY_TWO, STRATA = tables(2, 2), tables(2, 2, 3)
SMALL = tables(3, 3, counts=st.integers(0, 7))
# Each function of one table, and the tables that it takes.
OF_A_TABLE = {
    "chisq_test": (rc.chisq_test, TWO_BY_TWO | SMALL),
    "fisher_test": (rc.fisher_test, TWO_BY_TWO | SMALL),
    "mcnemar_test": (rc.mcnemar_test, TWO_BY_TWO | SMALL),
    "mcnemar_exact": (rc.mcnemar_exact, TWO_BY_TWO),
    "matched_pairs": (rc.matched_pairs, TWO_BY_TWO),
    "mantelhaen_test": (rc.mantelhaen_test, STRATA),
    "exact mantelhaen_test": (partial(rc.mantelhaen_test, exact=True), STRATA),
    "breslow_day_test": (rc.breslow_day_test, STRATA),
    "woolf_test": (rc.woolf_test, STRATA),
    "prop_test": (rc.prop_test, tables(3, 2)),
    "pairwise_prop_test": (rc.pairwise_prop_test, tables(3, 2)),
    "prop_trend_test": (lambda x: rc.prop_trend_test(x[:, 0], x.sum(axis=1)), tables(3, 2)),
    "binom_test": (rc.binom_test, tables(2)),
    "poisson_test": (lambda x: rc.poisson_test(x[0], x[1] + 1), TWO_BY_TWO),
    "oddsratio": (rc.oddsratio, tables(3, 2)),
    "riskratio": (rc.riskratio, tables(3, 2)),
    "epi_2by2": (rc.epi_2by2, TWO_BY_TWO | STRATA),
    "GTest": (rc.GTest, SMALL),
    "CMHtest": (partial(rc.CMHtest, overall=True), tables(3, 2, 2)),
    "CrossTable": (partial(rc.CrossTable, chisq=True), SMALL),
}


def answered(function, *args, **options):
    try:
        return function(*args, **options)
    except ValueError:
        reject()


def p_values(fields):
    for key, value in fields.items():
        if isinstance(value, dict):
            yield from p_values(value)
        elif key.startswith("p.value"):
            yield from (p for p in np.ravel(np.array(value, dtype=object)) if p is not None)


def same(first, second):
    return first == pytest.approx(second, rel=1e-8, abs=1e-300, nan_ok=True)


@pytest.mark.parametrize("name", OF_A_TABLE)
@given(data=st.data())
def test_p_is_a_probability_and_the_data_stay_the_callers(name, data):
    function, strategy = OF_A_TABLE[name]
    x = data.draw(strategy)
    original = x.copy()
    res = answered(function, x)
    assert np.array_equal(x, original)
    x += 1  # before any field is read, as some are computed only then
    fields = res.to_dict()
    assert all(0 <= p <= 1 for p in p_values(fields))
    untouched = function(original).to_dict()
    assert fields | {"data.name": ""} == untouched | {"data.name": ""}
    assert pickle.loads(pickle.dumps(res)) == copy.copy(res) == res


@pytest.mark.parametrize("name", ["chisq_test", "fisher_test"])
@given(x=TWO_BY_TWO | SMALL, data=st.data())
def test_independence_ignores_order_and_transposition(name, x, data):
    function = OF_A_TABLE[name][0]
    rows, columns = (data.draw(st.permutations(range(len(x)))) for _ in range(2))
    p = answered(function, x).p_value
    assert same(function(x.T).p_value, p)
    assert same(function(x[rows][:, columns]).p_value, p)


@given(x=TWO_BY_TWO | SMALL)
def test_symmetry_ignores_transposition(x):
    assert same(rc.mcnemar_test(x.T).p_value, rc.mcnemar_test(x).p_value)


@pytest.mark.parametrize("name", [name for name in OF_A_TABLE if OF_A_TABLE[name][1] is STRATA])
@given(x=tables(2, 2, 3, counts=st.integers(1, 60)), order=st.permutations(range(3)))
def test_stratified_tests_ignore_order_and_transposition(name, x, order):
    function = OF_A_TABLE[name][0]
    p = answered(function, x).p_value
    assert function(x.transpose(1, 0, 2)[::-1, :, order]).p_value == pytest.approx(p, rel=1e-6)


@given(x=tables(2, 2, counts=st.integers(1, 3000)))
def test_swapping_the_rows_inverts_the_true_odds_ratio(x):
    res, swapped = (rc.fisher_test(rows, quirks=False) for rows in (x, x[::-1]))
    assert same(swapped.estimate, 1 / res.estimate)
    assert same(swapped.conf_int.lower, 1 / res.conf_int.upper)


def assert_held(estimate, lower, upper, what=""):
    """Rounding may put a limit a hair past an estimate that it equals. NaN is no limit."""
    estimate = np.asarray(estimate, dtype=float)
    hair = 1e-12 * np.where(np.isfinite(estimate), np.maximum(abs(estimate), 1), 0)
    assert not np.any((estimate + hair < lower) | (estimate - hair > upper)), what


@given(x=TWO_BY_TWO, strata=STRATA, level=st.sampled_from([0.5, 0.95, 0.999]))
def test_a_tests_interval_holds_its_estimate(x, strata, level):
    for res in (
        answered(rc.fisher_test, x, conf_level=level, quirks=False),
        answered(rc.mantelhaen_test, strata, conf_level=level, quirks=False),
        answered(rc.mantelhaen_test, strata, exact=True, conf_level=level, quirks=False),
        answered(rc.mcnemar_exact, x, conf_level=level),
        answered(rc.binom_test, x[0], conf_level=level),
        answered(rc.prop_test, x[:1], conf_level=level),
        answered(rc.poisson_test, x[0], [3, 7], conf_level=level, quirks=False),
    ):
        # With an empty margin R calls the estimate 0, and the interval is (0, inf).
        assert_held(res.estimate, *res.conf_int, res.method)


@pytest.mark.parametrize("version", ["2.0.57", "2.0.94"])
@given(x=TWO_BY_TWO | STRATA, method=st.sampled_from(METHODS))
def test_epi_intervals_hold_their_estimates(version, x, method):
    """Not the split interval of a number needed to treat, nor E-values, which are no interval."""
    detail = answered(rc.epi_2by2, x, method, quirks=False, version=version).massoc_detail
    for name, frame in detail.items():
        if isinstance(frame, rc.Frame) and "lower" in frame and not name.startswith(("NNT", "E.")):
            assert_held(frame["est"], frame["lower"], frame["upper"], name)


@given(
    x=tables(3, 2),
    call=st.sampled_from(
        [(rc.oddsratio, method) for method in ("midp", "fisher", "wald", "small")]
        + [(rc.riskratio, method) for method in ("wald", "small")]
    ),
)
def test_epitools_intervals_hold_their_estimates(x, call):
    assert_held(*np.asarray(answered(call[0], x, method=call[1], quirks=False).measure).T)


def test_threads_agree_with_serial_calls():
    calls = [call for call in CALLS.values() if call()._call.stream is None] * 4
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(lambda call: call().to_dict(), calls))
    assert together == [call().to_dict() for call in calls]


FUNCTIONS = {
    f"{prefix}{name}": function
    for prefix, module in (("", rc), ("batch.", rc.batch))
    for name in module.__all__
    if inspect.isfunction(function := getattr(module, name)) and name != "verify"
}
NUMBERS = st.integers(-1, 9) | st.sampled_from(
    [0.5, 0.95, 1e-320, 1e308, 2**53, 10**400, math.nan, math.inf, -math.inf]
)
ODDITIES = st.sampled_from(
    [
        *(None, True, False, "", "a", "less", "~ a + b", b"x", 1j, object(), {1, 2}, range(3), len),
        *(np.array(3), np.empty((0, 2)), np.array(["a", "b"]), np.datetime64("2020"), pd.NA),
        *(
            pd.DataFrame(),
            pd.DataFrame({"a": ["x", None], "b": [1, 2]}),
            pd.Series([], dtype=float),
        ),
    ]
)
SHAPES = st.sampled_from([(1,), (2,), (4,), (2, 2), (3, 2), (2, 2, 2), (2, 2, 1), (1, 1, 1, 1)])
ARRAYS = arrays(np.float64, SHAPES, elements=st.sampled_from([0, 0, 1, 2, 7, 0.25, 1e-300]))
ANYTHING = (
    st.recursive(
        NUMBERS | ODDITIES,
        lambda inner: (
            st.lists(inner, max_size=3) | st.dictionaries(st.text("ab", max_size=1), inner)
        ),
        max_leaves=6,
    )
    | ARRAYS
    | ARRAYS.map(rc.as_table)
)


@pytest.mark.parametrize("name", FUNCTIONS)
@settings(max_examples=100)
@given(data=st.data())
def test_any_input_gives_a_result_or_a_refusal(name, data):
    parameters = inspect.signature(FUNCTIONS[name]).parameters.values()
    named = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    required = [p for p in parameters if p.default is p.empty and p.kind != p.VAR_KEYWORD]
    args = [data.draw(ARRAYS | st.integers(0, 9) | ANYTHING) for _ in required]
    optional = [p.name for p in named if p.default is not p.empty]
    chosen = data.draw(st.sets(st.sampled_from(optional), max_size=2)) if optional else ()
    options = {key: data.draw(ANYTHING) for key in sorted(chosen)}
    try:
        value = FUNCTIONS[name](*args, **options)
    except (ValueError, TypeError):
        return
    assert str(value)
    if isinstance(value, rc.Result):
        assert json.dumps(value.to_dict(), allow_nan=False)
        assert not value.tidy().columns.empty
        assert "res <- " in value.to_r(check=True)
