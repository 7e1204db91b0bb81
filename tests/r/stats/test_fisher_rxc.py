"""fisher_test on tables larger than 2×2."""

import itertools
import math
import pickle
import signal
import subprocess
import sys
import warnings
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest

from rcompat import InputWarning, chisq_test, fisher_test, set_seed
from rcompat._numerics.rxc import budget, exact, extremes, likelihood, plan
from rcompat._validation.rules.stats.fisher import overflows_path_count

JOB = [[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]]
DOLL_AND_HILL = [[7, 55, 489, 475, 293, 38], [61, 129, 570, 431, 154, 12]]
UNSOLVED = [[24, 31, 2, 50], [4, 101, 16, 130], [0, 29, 3, 52], [3, 39, 11, 210]]
SMALL = [[1, 2, 3], [4, 1, 0]]
SHAPES = [(2, 3, 40), (2, 4, 30), (2, 7, 22), (3, 3, 22), (3, 4, 16), (3, 6, 12), (5, 5, 9)]


def wide(repeats):
    return [[10, 6, 7] * repeats, [5, 7, 9] * repeats]


def close(value, relative):
    return pytest.approx(value, rel=relative, abs=0)


def column_chance(rows, cells):
    return Fraction(math.prod(map(math.comb, rows, cells)), math.comb(sum(rows), sum(cells)))


def chances(rows, columns):
    """How many tables have each probability, in exact fractions."""
    states = Counter({(tuple(rows), Fraction(1)): 1})
    for total in sorted(columns)[:-1]:
        earlier, states = states, Counter()
        for (left, chance), count in earlier.items():
            for cells in itertools.product(*(range(min(row, total) + 1) for row in left[:-1])):
                cells = (*cells, total - sum(cells))
                if 0 <= cells[-1] <= left[-1]:
                    rest = tuple(sorted(row - cell for row, cell in zip(left, cells, strict=True)))
                    states[rest, chance * column_chance(left, cells)] += count
    tables = Counter()
    for (_, chance), count in states.items():
        tables[chance] += count
    return tables


def enumerated(table):
    table = np.array(table)
    rows, columns = table.sum(axis=1), table.sum(axis=0)
    tables = chances(rows.tolist(), columns.tolist())
    observed = Fraction(1)
    for cells in table.T[np.argsort(columns)[:-1]]:
        observed *= column_chance(rows.tolist(), cells.tolist())
        rows = rows - cells
    assert sum(chance * count for chance, count in tables.items()) == 1
    return float(sum(chance * count for chance, count in tables.items() if chance <= observed))


def drawn(height, width, total, count):
    """From independent tables to nearly split ones."""
    rng = np.random.default_rng([height, width, total])
    for spread in np.geomspace(0.05, 20, count):
        yield rng.multinomial(total, rng.dirichlet([spread] * (height * width))).reshape(-1, width)


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_small_tables_equal_enumeration_in_fractions(shape):
    for table in drawn(*shape, 15):
        assert fisher_test(table).p_value == close(enumerated(table), 1e-12), table


@pytest.mark.parametrize("hybrid", [False, True])
@pytest.mark.parametrize(
    ("table", "right"),
    [
        ([[0, 0, 3], [1, 1, 0], [0, 1, 0]], 0.05),
        ([[1, 0, 2, 0, 0], [8, 2, 0, 0, 4]], 0.05),
        ([[49, 1, 0, 1, 12], [0, 0, 1, 0, 0]], 3 / 64),
        ([[4, 32_000, 31_995], [1, 0, 0]], 5 / 64_000),
    ],
)
def test_a_short_decimal_is_exact_to_the_last_bit(table, right, hybrid):
    assert fisher_test(table, hybrid=hybrid).p_value == enumerated(table) == right


@pytest.mark.parametrize("huge", [10**4, 10**7, 10**10, 10**15])
def test_one_huge_column(huge):
    table = [[huge, 3, 0, 2], [huge * 17 // 13, 1, 5, 0], [huge * 5 // 7, 0, 1, 3]]
    assert fisher_test(table).p_value == close(enumerated(table), 1e-11)
    assert fisher_test(np.transpose(table)).p_value == close(enumerated(table), 1e-11)


@pytest.mark.parametrize(
    "table",
    [
        [[300, 2, 0], [1, 150, 140]],
        [[12, 0, 0], [0, 11, 1], [0, 0, 14]],
        [[10**12, 0, 0, 1], [0, 7, 8, 6]],
        [[40, 0, 38, 1], [0, 41, 0, 35]],
    ],
)
def test_tiny_p_values_keep_their_digits(table):
    right = enumerated(table)
    assert 0 < right < 1e-12
    assert fisher_test(table).p_value == close(right, 1e-11)


@pytest.mark.slow
def test_a_p_value_outlives_the_underflow_of_each_table():
    """With columns of two, only the number of split columns matters."""
    split, whole = 340, 195
    table = np.transpose([[1, 1]] * split + [[2, 0], [0, 2]] * whole)
    width = split + 2 * whole
    ways = (
        math.comb(width, k) * math.comb(width - k, (width - k) // 2) * 2**k
        for k in range(0, split + 1, 2)
    )
    assert Fraction(2**split, math.comb(2 * width, width)) < Fraction(1, 10**330)
    right = float(Fraction(sum(ways), math.comb(2 * width, width)))
    assert fisher_test(table).p_value == close(right, 1e-10)


@pytest.mark.parametrize(
    ("table", "right", "relative"),
    [
        (JOB, 0.782684938965639, 1e-11),
        (wide(2), 0.58455893762341, 1e-12),
        (wide(4), 0.75992179767395, 1e-12),
        (wide(7), 0.8735320595675882, 1e-12),
        ([[1, 77, 160, 80, 82], [0, 20, 39, 20, 21], [1, 39, 81, 40, 39]], 0.999943966115, 1e-10),
        (DOLL_AND_HILL, 1.067193e-29, 1e-6),
    ],
)
def test_known_values(table, right, relative):
    assert fisher_test(table).p_value == close(right, relative)


@pytest.mark.parametrize(
    "table", [wide(10), [[31, 18, 25, 12, 9], [22, 27, 14, 19, 11], [17, 20, 23, 10, 16]]]
)
@pytest.mark.slow
def test_large_tables_agree_with_simulation(table):
    set_seed(1)
    estimate = fisher_test(table, simulate_p_value=True, B=200_000).p_value
    assert fisher_test(table).p_value == pytest.approx(estimate, abs=0.004)


def importance_sampled(table, power, count):
    """An estimate of a tiny p-value and its standard error, from cells drawn with wider tails."""
    table, rng = np.array(table), np.random.default_rng(1)
    log_factorial = np.array([math.lgamma(n + 1) for n in range(table.sum() + 1)])

    def log_choose(n, k):
        inside = (k >= 0) & (k <= n)
        k = np.clip(k, 0, n)
        return np.where(inside, log_factorial[n] - log_factorial[k] - log_factorial[n - k], -np.inf)

    rows = np.tile(table.sum(axis=1)[:, None, None], (1, count, 1))
    log, log_drawn = np.zeros((2, count, 1))
    for total in np.sort(table.sum(axis=0))[:-1]:
        left, values = np.full((count, 1), total), np.arange(total + 1)
        for i in range(len(rows) - 1):
            logs = log_choose(rows[i], values) + log_choose(rows[i + 1 :].sum(0), left - values)
            logs -= log_choose(rows[i:].sum(0), left)
            sums = np.exp(power * logs).cumsum(axis=1)
            cell = (sums < rng.random((count, 1)) * sums[:, -1:]).sum(axis=1, keepdims=True)
            log += np.take_along_axis(logs, cell, 1)
            log_drawn += power * np.take_along_axis(logs, cell, 1) - np.log(sums[:, -1:])
            rows[i], left = rows[i] - cell, left - cell
        rows[-1] -= left
    margins = log_factorial[[*table.sum(axis=0), *table.sum(axis=1)]].sum()
    observed = margins - log_factorial[-1] - log_factorial[table].sum()
    weights = np.exp(log - log_drawn) * (log <= observed)
    return weights.mean(), weights.std() / math.sqrt(count)


@pytest.mark.slow
def test_the_4x4_table_that_no_peer_solves():
    estimate, error = importance_sampled(UNSOLVED, 0.09, 20_000)
    assert error < 0.1 * estimate
    p_value = fisher_test(UNSOLVED).p_value
    assert p_value == pytest.approx(estimate, abs=3 * error)
    assert p_value == close(1.0153468527e-21, 1e-9)  # no other source has these digits


def test_a_near_tie_counts_as_in_r():
    table = [[52, 64, 91, 48, 120], [20, 34, 37, 18, 27]]
    assert fisher_test(table).p_value == close(0.05904907103267647, 1e-9)


@pytest.mark.parametrize("table", [*drawn(3, 5, 45, 4), *drawn(2, 8, 70, 4), *drawn(4, 4, 40, 4)])
def test_neither_the_order_of_the_columns_nor_the_orientation_matters(table):
    table = plan.without_empty_lines(table)
    threshold = plan.log_observed(table) + plan.TIE_MARGIN
    rows, columns = np.sort(table.sum(axis=1)), np.sort(table.sum(axis=0))
    p_value = fisher_test(table[::-1, ::-1].T).p_value
    for margins in ((rows, columns), (columns, rows)):
        assert exact._network_mass(*margins, threshold, budget.Budget()) == close(p_value, 1e-11)


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_the_bounds_hold_and_the_likeliest_table_is_exact(shape):
    for table in map(plan.without_empty_lines, drawn(*shape, 6)):
        rows, columns = np.sort(table.sum(axis=1)), np.sort(table.sum(axis=0))
        logs = [math.log(chance) for chance in chances(rows.tolist(), columns.tolist())]
        ceiling, floor = likelihood.log_bounds(rows, columns, np.empty_like(rows))
        assert floor - 1e-12 <= min(logs) <= max(logs) <= ceiling + 1e-12
        assert extremes.log_likeliest(rows, columns)[0] == pytest.approx(max(logs))


@pytest.mark.parametrize(
    ("table", "right"),
    [
        ([[0, 0, 0], [0, 0, 0]], 1),
        ([[3, 4, 5], [0, 0, 0]], 1),
        ([[1, 0, 2, 3], [0, 0, 0, 0], [4, 0, 1, 0]], enumerated(SMALL)),
        ([[5, 0, 2], [30, 0, 23]], enumerated([[5, 2], [30, 23]])),
        (np.full((10, 10), 50), 1),
        (np.eye(6) * 5000 + 1, 0),
    ],
)
def test_degenerate_tables(table, right):
    assert fisher_test(table).p_value == close(right, 1e-12)


def test_the_result_has_rs_fields():
    result = fisher_test(JOB)
    assert list(result) == ["p.value", "alternative", "method", "data.name"]
    assert result.estimate is None
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


def test_hybrid():
    result = fisher_test(JOB, hybrid=True)
    assert result.p_value == close(0.774115848159324, 1e-11)
    assert result.method.endswith("hybrid using asym.chisq. iff (exp=5, perc=80, Emin=1)")
    named = {"Emin": 1, "expect": 5, "percent": 80}
    assert fisher_test(JOB, hybrid=True, hybridPars=named).p_value == result.p_value
    never = fisher_test(JOB, hybrid=True, hybridPars=np.array([1000, 100, 1000]))
    assert never.p_value == close(fisher_test(JOB).p_value, 1e-12)


def test_simulation_follows_rs_stream():
    set_seed(1)
    chisq_test(JOB, simulate_p_value=True, B=5000)
    assert fisher_test(JOB, simulate_p_value=True, B=5000).p_value == close(
        0.784043191361728, 1e-14
    )


def test_threads_agree_with_serial_calls():
    tables = list(drawn(3, 4, 90, 16))
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(fisher_test, tables))
    assert [r.p_value for r in results] == [fisher_test(table).p_value for table in tables]


def test_rs_overflow_is_a_departure_only_where_it_happens():
    assert [overflows_path_count(np.array(wide(k)), 2e7) for k in (4, 7)] == [False, True]


@pytest.mark.parametrize("hybrid", [False, True])
@pytest.mark.parametrize("shape", [(10, 10, 5000), (10, 10, 300)], ids=str)
def test_a_hopeless_table_is_refused(shape, hybrid):
    with pytest.raises(
        ValueError, match=r"Pass precision=0\.01 .*simulate_p_value=True"
    ) as refusal:
        fisher_test(list(drawn(*shape, 2))[1], hybrid=hybrid)
    assert refusal.value.__context__ is None


@pytest.mark.parametrize(("limit", "value"), [("_WORK", 1e7), ("_BYTES", 0)])
def test_a_larger_workspace_raises_the_budget(monkeypatch, limit, value):
    monkeypatch.setattr(budget, limit, value)
    with pytest.raises(ValueError, match="simulate_p_value=True"):
        fisher_test(DOLL_AND_HILL)
    assert fisher_test(DOLL_AND_HILL, workspace=2e9).p_value == close(1.067193e-29, 1e-6)


def test_a_small_workspace_is_no_obstacle():
    assert fisher_test(JOB, workspace=1).p_value == fisher_test(JOB).p_value


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer that sends a signal")
def test_ctrl_c_stops_a_long_test():
    before = fisher_test(JOB).p_value
    handler = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.3)
        with pytest.raises(KeyboardInterrupt) as stop:
            fisher_test(UNSOLVED)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)
    assert "next_stage" in [entry.name for entry in stop.traceback]
    assert fisher_test(JOB).p_value == before


def test_an_ordinary_table_and_a_hopeless_one_need_no_compiler():
    source = f"""if True:
        import sys, numpy, rcompat
        print(rcompat.fisher_test({JOB}).p_value)
        try:
            rcompat.fisher_test(numpy.random.default_rng(1).poisson(50, (10, 10)))
        except ValueError:
            print("numba" in sys.modules)"""
    run = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True, check=True)
    p_value, loaded = run.stdout.split()
    assert (float(p_value), loaded) == (fisher_test(JOB).p_value, "False")


@pytest.mark.parametrize("hybrid", [False, True])
def test_plain_and_compiled_kernels_give_the_same_bits(monkeypatch, hybrid):
    huge = [[10**7, 3, 0, 2], [13 * 10**6, 1, 5, 0], [7 * 10**6, 0, 1, 3]]
    tables = [JOB, wide(3), huge, [[410, 380, 215], [395, 421, 190]], *drawn(3, 6, 40, 4)]
    answers = []
    for pays in (False, True):
        monkeypatch.setattr(budget, "pays_to_compile", lambda *arguments, pays=pays: pays)
        answers.append([fisher_test(table, hybrid=hybrid).p_value for table in tables])
    assert answers[0] == answers[1]


@pytest.mark.parametrize("mean", [3, 300])
def test_a_wide_table_is_refused_early(mean):
    table = np.random.default_rng(1).poisson(np.linspace(0.2, 2, 150) * mean, (2, 150)) + 1
    allowance, threshold = budget.Budget(), plan.log_observed(table) + plan.TIE_MARGIN
    allowance.work = allowance._whole = 2e9
    with pytest.raises(budget.OverBudget):
        exact._network_mass(*exact._margins(table), threshold, allowance)
    assert allowance.share_spent() < 0.2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"workspace": 0}, "workspace must be positive"),
        ({"workspace": math.inf}, "workspace must be positive and finite"),
        ({"workspace": "2e8"}, "workspace must be a single number"),
        ({"control": 30}, "control must be a dict"),
        ({"control": {"mult": 1}}, r"control\['mult'\] must be a number from 2"),
        ({"hybridPars": (5, 80)}, "hybridPars must be three numbers"),
        ({"hybridPars": "abc"}, "hybridPars must be three numbers"),
        ({"hybridPars": {"expect": 5}}, "hybridPars .* names"),
        ({"hybridPars": (0, 80, 1)}, "expect must be above 0"),
        ({"hybridPars": (5, 101, 1)}, "percent must be a number from 0 to 100"),
        ({"hybridPars": (5, 80, -1)}, "Emin must be a number from 0"),
        ({"B": 0}, "B must be a whole number"),
        ({"x": [[2**53, 1, 1], [2**53, 2, 2]]}, "total .* chisq_test"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        fisher_test(**{"x": SMALL} | options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"alternative": "less"}, "alternative is ignored.*two-sided"),
        ({"or_": 2, "conf_level": 0.9}, "or_ and conf_level are ignored"),
        ({"B": 10}, "B is ignored.*simulate_p_value=True"),
        ({"hybridPars": (1, 50, 0)}, "hybridPars is ignored.*hybrid=True"),
        ({"control": {"mul": 40}}, "'mul'.* is ignored"),
        ({"hybrid": True, "simulate_p_value": True}, "hybrid is ignored"),
        ({"x": [[1, 2], [3, 4]], "simulate_p_value": True}, "simulate_p_value is ignored.*2x2"),
    ],
)
def test_ignored_options_warn(options, message):
    with pytest.warns(InputWarning, match=message):
        fisher_test(**{"x": SMALL} | options)


def test_options_that_do_no_harm_are_quiet():
    with warnings.catch_warnings(action="error"):
        result = fisher_test(SMALL, workspace=2e8, control={"mult": 2**31 - 1}, conf_int=False)
    assert result.p_value == fisher_test(SMALL).p_value
