import copy
import math
import os
import pickle
import random
import signal
import subprocess
import sys
import threading
import time
import tracemalloc
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from rcompat import (
    InputWarning,
    QuirkWarning,
    RWarning,
    chisq_test,
    fisher_test,
    r2dtable,
    set_seed,
)
from rcompat._numerics.sampling import categories, factorials, twister
from rcompat._text.numbers import is_na
from tests.compiling import both_ways, compiling

JOB = [[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]]
SIMULATIONS = [(chisq_test, JOB), (fisher_test, JOB), (chisq_test, [12, 7, 9])]


@pytest.fixture(autouse=True)
def _seeded():
    set_seed(1)
    yield
    set_seed(None)


def simulated(test, x, B=2000, **options):
    return test(x, simulate_p_value=True, B=B, **options)


def next_tables():
    return [x.tolist() for x in r2dtable(5, [900, 700], [1000, 600])]


def first_tables():
    set_seed(1)
    return next_tables()


def test_one_call_after_another_gives_rs_values():
    assert simulated(chisq_test, JOB, 5000).p_value == pytest.approx(0.7750449910018, rel=1e-13)
    assert simulated(fisher_test, JOB, 5000).p_value == pytest.approx(0.784043191361728, rel=1e-13)


@pytest.mark.filterwarnings("ignore::rcompat.QuirkWarning", "ignore::rcompat.InputWarning")
@pytest.mark.parametrize(
    ("test", "x", "options"),
    [
        *((test, x, {}) for test, x in SIMULATIONS),
        (chisq_test, np.multiply(JOB, 300), {}),
        (fisher_test, np.eye(5) + np.eye(5, k=2), {}),
        (fisher_test, [[30_000, 1, 1], [30_000, 1, 1]], {}),
        (chisq_test, [5.5, 2, 3], {"p": [0.2, 0.3, 0.5]}),
        (chisq_test, [3, 4, 0], {"p": [0.5, 0.5, 0]}),
        (chisq_test, np.arange(201) % 7 == 0, {}),
    ],
)
def test_compiling_changes_neither_the_result_nor_the_stream(test, x, options):
    def run():
        set_seed(1)
        return repr(simulated(test, np.add(x, 0.0), 300, **options).p_value), next_tables()

    plain, compiled = both_ways(run)
    assert plain == compiled


def test_the_twister_is_numpys():
    ours = twister.twister_at(-7)
    theirs = np.random.MT19937()
    theirs.state = {"bit_generator": "MT19937", "state": {"key": ours[:-1], "pos": 624}}
    assert [twister.uniform(ours) * 2**32 for _ in range(1500)] == theirs.random_raw(1500).tolist()


def test_a_uniform_number_is_never_zero():
    assert 0 < twister.uniform(np.zeros(625, dtype=np.int64)) < 2**-32


def test_tables_have_their_margins_and_the_hypergeometric_law():
    rows, columns, n = [3, 0, 2, 2], [2, 4, 1], 20_000
    tables = r2dtable(n, rows, columns)
    assert tables[0].dtype == np.int64
    margins = math.prod(map(math.factorial, rows + columns))
    total = 0
    for cells, seen in Counter(tuple(np.ravel(x).tolist()) for x in tables).items():
        x = np.reshape(cells, (4, 3))
        assert (x.sum(axis=1).tolist(), x.sum(axis=0).tolist()) == (rows, columns)
        chance = Fraction(margins, math.prod(map(math.factorial, (7, *cells))))
        assert abs(seen - n * chance) < 4 * math.sqrt(n * chance)
        total += chance
    assert total == 1


@pytest.mark.parametrize(("size", "by_alias"), [(200, False), (201, True)])
def test_categories_are_drawn_with_their_probabilities(size, by_alias):
    weights = np.arange(size) % 5 + 1.0
    method, drawn = categories.sampler(weights), np.empty(10**6, dtype=np.int64)
    assert method.by_alias == by_alias
    with compiling(True):
        categories.drawer(method, 0)(twister.twister_at(1), method, drawn)
    counts = np.bincount(drawn)
    expected = 10**6 * weights / weights.sum()
    assert (abs(counts - expected) < 4.5 * np.sqrt(expected)).all()


def test_log_factorials_whether_kept_or_not():
    largest = 2**22 + 3
    with compiling(True):
        running, direct = factorials.running_logs(largest), factorials.direct_logs(largest)
    assert max(running.kept.nbytes, direct.kept.nbytes) <= 2**24
    for k in (0, 1, 2, 9, 10, 15, 16, 999, 2**21 - 1, 2**21, largest):
        exact = float(mpmath.loggamma(k + 1))
        assert factorials.look_up(direct, k) == pytest.approx(exact, rel=1e-15)
        assert factorials.look_up(running, k) == pytest.approx(exact, rel=1e-12)


def test_r_misses_ties_among_large_counts():
    likeliest = [[300_000, 1, 1], [300_000, 1, 1]]  # so every table counts, and p is 1
    with pytest.warns(QuirkWarning, match="the right value is 1"):
        assert simulated(fisher_test, likeliest, 200).p_value == 150 / 201
    assert simulated(fisher_test, likeliest, 200, quirks=False).p_value == 1


@pytest.mark.parametrize(("test", "x"), SIMULATIONS)
def test_a_result_knows_where_the_stream_stood(test, x):
    first, second = simulated(test, x), simulated(test, x)
    assert first._call.stream == 1
    assert len(second._call.stream) == 626
    assert second._call.stream[0] == 10403
    assert all(-(2**31) <= word < 2**31 for word in second._call.stream)
    for twin in (pickle.loads(pickle.dumps(second)), copy.deepcopy(second)):
        assert (str(twin), twin._call.stream) == (str(second), second._call.stream)


def test_an_unseeded_result_can_be_repeated():
    set_seed(None)
    res = simulated(chisq_test, JOB)
    set_seed(res._call.stream)
    assert simulated(chisq_test, JOB).p_value == res.p_value


def test_there_are_no_degrees_of_freedom_and_no_correction():
    res = simulated(chisq_test, [[3, 1], [1, 3]], 100_000)
    assert is_na(res.parameter)
    assert res.statistic == 2
    assert res.method.endswith("test with simulated p-value\n\t (based on 1e+05 replicates)")


def test_unseeded_calls_differ():
    set_seed(None)
    assert next_tables() != next_tables()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_forked_processes_differ_and_are_not_locked_out():
    source = """
import os, signal, threading
from rcompat import r2dtable
from rcompat import _stream as stream
draw = lambda: print([x.tolist() for x in r2dtable(5, [900, 700], [1000, 600])], flush=True)
draw()
holder = threading.Thread(target=stream._lock.acquire)
holder.start(); holder.join()
for _ in range(2):
    if os.fork() == 0:
        signal.alarm(60); draw(); os._exit(0)
    os.wait()
"""
    run = subprocess.run([sys.executable, "-c", source], capture_output=True, check=True)
    assert len(set(run.stdout.splitlines())) == 3


def test_other_generators_are_left_alone():
    before = pickle.dumps((np.random.get_state(), random.getstate()))
    for seed in (5, None):
        set_seed(seed)
        next_tables()
        for test, x in SIMULATIONS:
            simulated(test, x)
    assert pickle.dumps((np.random.get_state(), random.getstate())) == before


def test_threads_take_turns_on_the_stream():
    def p_value(_):
        return simulated(chisq_test, JOB, 20_000).p_value

    serial = sorted(map(p_value, range(12))), next_tables()
    set_seed(1)
    with ThreadPoolExecutor(4) as pool:
        assert (sorted(pool.map(p_value, range(12))), next_tables()) == serial


@pytest.mark.parametrize(("test", "x"), SIMULATIONS)
def test_memory_does_not_grow_with_b(test, x):
    def peak(B):
        tracemalloc.start()
        try:
            simulated(test, x, B)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    with compiling(True):
        simulated(test, x)
        assert peak(500_000) < peak(20_000) + 100_000


@pytest.mark.parametrize(("test", "x"), SIMULATIONS)
def test_ctrl_c_stops_it_and_leaves_the_stream(test, x):
    with compiling(True):
        simulated(test, x)
    set_seed(1)
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        simulated(test, x, 10**9)
    assert time.monotonic() - start < 30  # the whole run takes minutes
    assert next_tables() == first_tables()


@pytest.mark.filterwarnings("ignore:row 0 of x is empty")
def test_zero_margins_draw_nothing():
    with pytest.warns(RWarning) as caught:
        res = simulated(chisq_test, [[0, 0], [4, 9]])
    assert "zero marginals" in str(caught[0].message)
    assert math.isnan(res.p_value)
    assert res.parameter == 1
    assert next_tables() == first_tables()


def test_a_probability_of_zero_gives_no_p_value():
    assert is_na(simulated(chisq_test, [3, 4, 0], p=[0.5, 0.5, 0]).p_value)


def test_no_tables():
    assert r2dtable(0, [1, 2], [2, 1]) == []


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: set_seed(-1.7), "cut to -1"),
        (lambda: r2dtable(2.5, [1, 2], [2, 1]), "cut to 2"),
        (lambda: r2dtable(1, [1.5, 2], [2, 1]), "r has fractional"),
        (lambda: simulated(chisq_test, [[1.5, 2], [3, 4]]), "fractional counts"),
        (lambda: simulated(chisq_test, [[3, 1, 0.5], [1, 3, 0.4]]), "fractional counts"),
        (lambda: simulated(chisq_test, [1.5, 2, 3]), "fractional total 6.5"),
        (lambda: chisq_test([10, 20], B=5000), "B is ignored"),
    ],
)
def test_what_r_does_in_silence_is_named(call, cause):
    with pytest.warns(InputWarning, match=cause):
        call()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: set_seed(2**31), "seed must be a whole number"),
        (lambda: set_seed(-(2**31)), "seed must be a whole number"),
        (lambda: set_seed(math.nan), "seed must be"),
        (lambda: set_seed("1"), "seed must be a single number"),
        (lambda: r2dtable(-1, [1, 2], [2, 1]), "n must be"),
        (lambda: r2dtable(10**9, [1, 2], [2, 1]), "n must be"),
        (lambda: r2dtable(10**6, [1] * 99, [1] * 99), "cells in one call"),
        (lambda: r2dtable(1, [3], [2, 1]), "r must be a vector"),
        (lambda: r2dtable(1, [1, 2], [[1, 1], [1, 0]]), "c must be a vector"),
        (lambda: r2dtable(1, [1, 2], [2, 2]), "same sum, not 3 and 4"),
        (lambda: r2dtable(1, [-1, 4], [2, 1]), "negative"),
        (lambda: r2dtable(1, [2**31, 1], [2**31, 1]), "r must sum to at most"),
        *(
            (lambda B=B: simulated(chisq_test, JOB, B), "B must be")
            for B in (0, -5, 2.5, 1e12, math.inf, math.nan, "many", None)
        ),
        (lambda: simulated(chisq_test, [10**9, 10**9]), "use B = 49 or less"),
        (lambda: simulated(chisq_test, [[2**40, 1], [1, 1]]), "takes at most"),
        (lambda: simulated(fisher_test, [[2**40, 1, 1], [1, 1, 1]]), "takes at most"),
        (lambda: simulated(chisq_test, [0.2, 0.3]), "not proportions"),
        (lambda: simulated(chisq_test, [[1.5, 0.1], [1.5, 0.1]]), "round x"),
        (lambda: simulated(fisher_test, [[1, 2, 3], [0, 0, 0]]), "2 rows that are not all 0"),
    ],
)
def test_a_refusal_names_its_cause_and_draws_nothing(call, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        call()
    assert next_tables() == first_tables()
