"""fisher_test with precision: an estimate of the r×c p-value, with its standard error."""

import math
import pickle
import subprocess
import warnings
from itertools import islice

import numpy as np
import pytest

from benchmarks.clustered import convolved, two_rows
from rcompat import InputWarning, fisher_test, r2dtable, set_seed, verify
from rcompat._numerics.rxc import budget
from rcompat._numerics.rxc.estimate import one_cell, outlook, precision
from rcompat._numerics.rxc.exact import exact_p_value
from rcompat._numerics.saddlepoint import hypergeometric
from tests.r.stats.test_fisher_rxc import DOLL_AND_HILL, JOB, UNSOLVED, close, drawn, enumerated

HAIR_AND_EYES = [[68, 20, 15, 5], [119, 84, 54, 29], [26, 17, 14, 14], [7, 94, 10, 16]]
# A rare outcome at uneven sites, of which one is nearly all cases.
SITES = [7, 108, 0, 46, 53, 108, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 7, 9, 9, 10, 15, 16, 16, 20]
OUTBREAK = [[51, 4, 1, 1, 1, 1] + [0] * 24, [*SITES, 29, 30, 30, 31, 34]]
NEARLY_SPLIT = [[2, 1, 0, 0, 42], [5, 15, 1, 0, 0], [0, 0, 32, 0, 0], [0, 33, 5, 41, 0]]


@pytest.fixture
def forced(monkeypatch):
    """No table is quick to solve."""
    monkeypatch.setattr(budget, "_QUICK_WORK", -1)


def errors_off(table, right, wanted=0.05):
    result = fisher_test(table, precision=wanted)
    assert 0 < result.p_value_se <= wanted * result.p_value
    return (result.p_value - right) / result.p_value_se


@pytest.mark.parametrize(
    ("table", "right"),
    [
        (JOB, 0.782684938965639),
        (DOLL_AND_HILL, 1.067193e-29),
        (UNSOLVED, 1.0153468527e-21),
        ([[12, 0, 0], [0, 11, 1], [0, 0, 14]], None),
        ([[5, 0, 2], [30, 0, 23]], None),
        ([[10**15, 3, 0, 2], [13 * 10**14, 1, 5, 0], [7 * 10**14, 0, 1, 3]], None),
    ],
)
def test_an_estimate_is_near_the_exact_p_value(forced, table, right):
    assert abs(errors_off(table, right or enumerated(table))) < 3.5


def test_an_outbreak_loses_no_cluster(forced):
    assert abs(errors_off(OUTBREAK, 1.715e-49, 0.01)) < 3.5


def test_the_grid_reference_agrees_with_the_exact_test():
    for table in [[9, 1, 0, 2, 0], [1, 20, 6, 31, 4]], [[12, 0, 7, 1], [1, 9, 0, 14]]:
        assert convolved(np.array(table)) == close(enumerated(table), 1e-9)


@pytest.mark.slow
def test_the_error_is_honest_where_the_tail_falls_into_clusters(forced):
    errors = [errors_off(table, convolved(table, 2**14), 0.02) for table in islice(two_rows(3), 24)]
    assert abs(np.mean(errors)) < 0.6
    assert max(np.abs(errors)) < 3.5


@pytest.mark.slow
def test_an_estimate_that_may_have_missed_a_cluster_says_so(forced):
    """The first guide for this table looks precise, and finds a quarter of the p-value."""
    with pytest.warns(InputWarning, match="may be too low. The error allows 5% for that"):
        result = fisher_test(NEARLY_SPLIT, precision=0.01)
    assert 0.05 < result.p_value_se / result.p_value < 0.06
    assert abs(errors_off(NEARLY_SPLIT, fisher_test(NEARLY_SPLIT).p_value, 0.1)) < 2


@pytest.mark.slow
def test_an_outbreak_that_is_just_beyond_quick_is_exact():
    with pytest.raises(budget.OverBudget):
        exact_p_value(np.array(OUTBREAK), budget.DEFAULT_WORKSPACE, quick=1)
    result = fisher_test(OUTBREAK, precision=0.01)
    assert (result.p_value, result.p_value_se) == (fisher_test(OUTBREAK).p_value, None)


@pytest.mark.slow
def test_a_table_that_is_solved_sooner_than_estimated_is_exact(monkeypatch):
    monkeypatch.setattr(budget, "_QUICK_WORK", 1e7)
    with pytest.raises(budget.OverBudget):
        exact_p_value(np.array(DOLL_AND_HILL), budget.DEFAULT_WORKSPACE, quick=1)
    assert fisher_test(DOLL_AND_HILL, precision=0.01).p_value_se is None


def test_vast_counts_agree_with_the_chi_squared_limit(forced):
    table = 10**14 + 10**7 * np.array([[9, -4, -5], [-9, 4, 5]])
    assert abs(errors_off(table, math.exp(-(81 + 16 + 25)))) < 3.5


@pytest.mark.slow
def test_the_standard_error_is_honest(forced):
    shapes = (2, 12, 90), (3, 4, 90), (4, 4, 50), (2, 4, 600)
    exact = [(table, fisher_test(table).p_value) for shape in shapes for table in drawn(*shape, 12)]
    errors = [errors_off(table, p, 0.1) for table, p in exact if p < 0.999]
    assert len(errors) > 35
    assert abs(np.mean(errors)) < 0.5
    assert 0.7 < np.std(errors) < 1.3


@pytest.mark.slow
def test_a_table_that_the_default_refuses_gets_its_precision():
    with pytest.raises(ValueError, match=r"workspace=200000\. Pass precision=0\.01 "):
        fisher_test(HAIR_AND_EYES)
    # The reference is another sampler's, with a standard error of up to 4%.
    assert abs(errors_off(HAIR_AND_EYES, 2.96e-27, 0.01)) < 8


@pytest.mark.parametrize("table", [JOB, [[5, 2], [30, 23]], [[3, 4, 5], [0, 0, 0]]])
def test_a_quick_table_stays_exact(table):
    with warnings.catch_warnings(action="error"):
        result = fisher_test(table, precision=0.01)
    assert result.to_dict() == fisher_test(table).to_dict()
    assert result.p_value_se is None


def test_the_result_says_that_it_is_an_estimate(forced):
    result = fisher_test(JOB, precision=0.05)
    share = f"{100 * result['p.value.se'] / result.p_value:.2g}%"
    assert list(result) == ["p.value", "p.value.se", "alternative", "method", "data.name"]
    assert f"estimated p-value (relative standard error {share})" in " ".join(str(result).split())
    assert result.tidy()["p.value.se"][0] == result.to_dict()["p.value.se"] == result.p_value_se
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_the_estimate_repeats_and_leaves_rs_stream_alone(forced):
    set_seed(1)
    first, after = fisher_test(JOB, precision=0.05), r2dtable(1, [30, 20], [25, 25])
    assert fisher_test(np.transpose(JOB)[::-1], precision=0.05).p_value == close(
        first.p_value, 1e-9
    )
    set_seed(1)
    assert np.array_equal(r2dtable(1, [30, 20], [25, 25]), after)
    assert fisher_test(JOB, precision=0.05).p_value == first.p_value


def test_past_the_budget_it_warns_and_a_larger_workspace_helps(forced, monkeypatch):
    monkeypatch.setattr(precision, "_WORK", 7e6)
    with pytest.warns(InputWarning, match=r"precision=0\.006 was not reached.* error is [\d.]+%"):
        result = fisher_test(DOLL_AND_HILL, precision=0.006)
    assert result.p_value_se > 0.006 * result.p_value
    assert result.p_value == pytest.approx(1.067193e-29, abs=3.5 * result.p_value_se)
    result = fisher_test(DOLL_AND_HILL, precision=0.006, workspace=2e8)
    assert result.p_value_se <= 0.006 * result.p_value


def test_heavy_tails_are_detected():
    logs = np.random.default_rng(1).normal(-500, 0.2, 200)
    assert precision.pooled(logs).meets(0.2)
    logs[0] += 3
    heavy = precision.pooled(logs)
    assert heavy.relative_error < 0.2
    assert not heavy.meets(0.2)


def test_candidates_sum_a_cell_without_bias_wherever_the_window_is():
    room = one_cell.Room(*(np.full(20_000, total) for total in (300, 200, 900)))
    masses = np.array([hypergeometric(x, 300, 600, 200, False) for x in range(201)])
    for window in (
        one_cell.Window(0, 1, 6),
        one_cell.Window(3, 0.7, 6),
        one_cell.Window(-3, 0.7, 6),
    ):
        values, shares = one_cell.candidates(room, window, np.random.default_rng(1))
        assert (masses[values] * shares).sum(axis=0).mean() == close(1, 0.02)


def test_the_score_is_minus_the_log_poisson_probability():
    counts = np.array([0, 1, 39, 40, 500])
    right = [41.5 - n * math.log(41.5) + math.lgamma(n + 1) for n in counts]
    assert outlook.score(counts, 41.5) == close(right, 1e-11)


@pytest.mark.live
@pytest.mark.slow
def test_r_checks_an_estimate_by_simulation(forced):
    def passes(result):
        script = result.to_r(check=True)
        run = subprocess.run(["Rscript", "-"], input=script, text=True, capture_output=True)
        return verify(result).ok, run.returncode == 0

    result = fisher_test(JOB, precision=0.05)
    assert passes(result) == (True, True)
    assert passes(type(result)({**result, "p.value": 0.75}, result._call)) == (False, False)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(({"precision": bad}, "above 0 and below 1") for bad in (0, -0.1, 1, 5, math.inf)),
        *(({"precision": bad}, "precision must be") for bad in (math.nan, True, "1%", [0.01])),
        ({"precision": 0.01, "hybrid": True}, "precision and hybrid=True"),
        ({"precision": 0.01, "simulate_p_value": True}, "precision and simulate_p_value=True"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        fisher_test(JOB, **options)


def test_a_table_of_too_many_cells_is_refused():
    table = np.random.default_rng(1).poisson(50, (150, 150))
    with pytest.raises(ValueError, match="simulate_p_value=True in place of precision"):
        fisher_test(table, precision=0.01)
