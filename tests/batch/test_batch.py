"""rcompat.batch in memory: the single call's numbers, warnings and errors, from any column."""

import itertools
import math
import tracemalloc
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from inspect import signature

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pandas.testing import assert_frame_equal

import rcompat
from parity import families
from rcompat import InputWarning, QuirkWarning, RWarning, batch
from tests.compiling import both_ways, compiling

CELLS = [[33, 17, 50], [120, 122, 12], [27, 31, 40], [100, 109, 19]]
EXTREME_COUNTS = (0, 1, 40, 1700, 10**9, 2**53)


def varied_tables():
    rng = np.random.default_rng(3)
    tables = [*families.every_2x2(4), *(families.draw(rng, (2, 2))[1] for _ in range(150))]
    return [table.ravel().tolist() for table in tables if table.any()]


def heard(function, *arguments, **options):
    """A result, and the categories of the warnings that came with it."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return function(*arguments, **options), [warning.category for warning in caught]


def assert_same_as_single_calls(name, tables, **options):
    def run():
        rcompat.set_seed(1)
        return heard(getattr(batch, name), *zip(*tables, strict=True), **options)

    (plain, warned_plainly), (frame, warned) = both_ways(run)
    assert_frame_equal(plain, frame, check_exact=True)
    assert warned_plainly == warned
    rcompat.set_seed(1)
    singles = [heard(getattr(rcompat, name), [t[:2], t[2:]], **options) for t in tables]
    expected = rcompat.tidy([res for res, _ in singles]).select_dtypes("number")
    assert_frame_equal(frame, expected, check_exact=True)
    assert set(warned) == {category for _, categories in singles for category in categories}
    return frame


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("fisher_test", {}),
        ("fisher_test", {"conf_int": False, "or_": 2.5}),
        ("fisher_test", {"alternative": "g", "conf_level": 0.8}),
        ("fisher_test", {"alternative": "less", "quirks": False}),
        ("chisq_test", {}),
        ("chisq_test", {"correct": False}),
        ("chisq_test", {"simulate_p_value": True, "B": 50}),
        ("mcnemar_test", {}),
        ("mcnemar_test", {"correct": False}),
    ],
)
def test_every_bit_is_the_single_calls(name, options):
    assert_same_as_single_calls(name, varied_tables(), **options)


@pytest.mark.parametrize(
    "options",
    [
        {"or_": 1e-320, "conf_level": 1e-300},
        {"or_": 1e308, "conf_level": 1 - 2**-53, "quirks": False},
        {"or_": 1e-300, "conf_level": 1e-17, "alternative": "greater"},
        {"or_": 1e30, "conf_level": 1e-9, "alternative": "less", "quirks": False},
    ],
)
def test_extreme_counts_and_options(options):
    tables = list(itertools.product(EXTREME_COUNTS, repeat=4))[::23]
    frame = assert_same_as_single_calls("fisher_test", tables, **options)
    assert frame["p.value"].between(0, 1).all()
    assert (frame >= 0).all(axis=None)


@pytest.mark.parametrize(
    ("conf_int", "columns"), [(False, ["p.value"]), (True, ["p.value", "conf.low", "conf.high"])]
)
def test_the_estimate_can_be_left_out(conf_int, columns):
    frame = batch.fisher_test(*CELLS, conf_int=conf_int, estimate=False)
    assert_frame_equal(frame, batch.fisher_test(*CELLS)[columns], check_exact=True)


def test_p_values_alone_do_not_need_the_root_search(monkeypatch):
    monkeypatch.delattr("rcompat._numerics.many.fisher_odds_ratios")
    assert batch.fisher_test(*CELLS, conf_int=False, estimate=False).shape == (3, 1)


@pytest.mark.parametrize("name", batch.__all__)
def test_the_options_and_defaults_are_the_single_calls(name):
    def options(function):
        parameters = signature(function).parameters.values()
        apart = {*"abcdxy", "data_name", "estimate", "precision"}
        return [(p.name, p.default, p.kind) for p in parameters if p.name not in apart]

    assert options(getattr(batch, name)) == options(getattr(rcompat, name))


@pytest.mark.parametrize(
    "column",
    [
        tuple,
        *(lambda x, t=t: np.array(x, t) for t in ("i1", "u8", "f2", "f4", "g", ">i4", object)),
        lambda x: np.repeat(x, 2)[::2],
        lambda x: np.frombuffer(np.array(x).tobytes(), int),
        np.ma.array,
        lambda x: [Decimal(count) for count in x],
        *(lambda x, t=t: pd.Series(x, dtype=t) for t in ("Int16", "int32[pyarrow]", "category")),
        pl.Series,
        pa.array,
        lambda x: pa.chunked_array([x[:1], x[1:]]),
    ],
)
def test_any_column_gives_the_same_frame(column):
    assert_frame_equal(batch.fisher_test(*map(column, CELLS)), batch.fisher_test(*CELLS))


@pytest.mark.parametrize("name", batch.__all__)
def test_no_tables_give_an_empty_frame(name):
    function = getattr(batch, name)
    assert_frame_equal(function([], [], [], []), function(*CELLS).iloc[:0])


def test_the_index_is_kept_and_the_data_left_alone():
    index = pd.Index(["x", "y", "x"], name="gene")
    b = pd.Series([120.000000001, 122, 12], index)
    frame = batch.fisher_test(CELLS[0], b, *CELLS[2:])
    assert_frame_equal(frame, batch.fisher_test(*CELLS).set_axis(index))
    frame.index.name = "other"
    assert (b.index.name, b.iloc[0]) == ("gene", 120.000000001)


def test_series_with_different_indexes_are_paired_by_position():
    a, b = pd.Series(CELLS[0]), pd.Series(CELLS[1], [2, 1, 0])
    with pytest.warns(InputWarning, match="indexes of a and b differ"):
        assert_frame_equal(batch.chisq_test(a, b, *CELLS[2:]), batch.chisq_test(*CELLS))


@pytest.mark.parametrize(
    ("b", "error", "message"),
    [
        ([1, -2, -3], ValueError, "row 1, b is -2: counts cannot be negative"),
        ([1, 2, math.nan], ValueError, "row 2, b is missing"),
        ([1, None, 3], ValueError, "row 1, b is missing"),
        (pd.array([1, None, 3]), ValueError, "row 1, b is missing"),
        (pl.Series([1, None, 3]), ValueError, "row 1, b is missing"),
        (pa.array([1, None, 3]), ValueError, "row 1, b is missing"),
        (np.ma.array([1, 2, 3], mask=[0, 1, 0]), ValueError, "row 1, b is missing"),
        (pd.Series([1, -2, 3], list("xyz")), ValueError, r"row 1 \(index 'y'\), b is -2"),
        ([1, math.inf, 3], ValueError, "row 1, b is infinite"),
        ([1, 2**53 + 1, 3], ValueError, r"row 1, b is 9007199254740993, past 2\*\*53"),
        ([1, 10**400, 3], ValueError, r"row 1, b is .* past 2\*\*53"),
        ([1, 2, "1,667"], TypeError, "row 2, b is the text '1,667'"),
        ([True, False, True], TypeError, "row 0, b is True, not a number"),
        (np.array([1, 2, 3], "m8[ns]"), TypeError, "row 0, b is .* not a number"),
        ([1, 2], ValueError, "lengths are 3, 2, 3 and 3"),
        ([[1], [2], [3]], ValueError, r"b must be one column .* \(3, 1\)"),
        ([1, [2], 3], ValueError, "b must be a flat column"),
        (5, TypeError, "b must be a column"),
        ({1, 2, 3}, TypeError, "b must be a column"),
    ],
)
def test_a_bad_column_is_refused_with_its_row(b, error, message):
    with pytest.raises(error, match=message):
        batch.mcnemar_test(CELLS[0], b, *CELLS[2:])


def test_the_error_names_the_first_bad_row_of_any_column():
    with pytest.raises(ValueError, match="row 0, d is"):
        batch.fisher_test([1, -1], [1, 1], [1, 1], [-1, 1])


def test_an_empty_table_is_refused_by_chisq_test_alone():
    cells = np.full((4, 50_000), 10)
    cells[:, [40_000, 49_999]] = 0
    with pytest.raises(ValueError, match=r"row 40000, .* all are 0"):
        batch.chisq_test(*cells)
    assert batch.fisher_test(*cells[:, -1:]).to_numpy().tolist() == [[0, 1, 0, math.inf]]
    assert math.isnan(batch.mcnemar_test(*cells)["p.value"][40_000])


def test_options_are_refused_or_warned_of_as_in_the_single_call():
    with pytest.raises(ValueError, match=r"two\.sided"):
        batch.fisher_test(*CELLS, alternative="two-sided")
    with pytest.raises(ValueError, match=r"write 0\.95"):
        batch.fisher_test(*CELLS, conf_level=95)
    with pytest.raises(TypeError, match="Here it is correct="):
        batch.chisq_test(*CELLS, correction=False)
    with pytest.warns(RWarning, match="hybrid"):
        batch.fisher_test(*CELLS, hybrid=True)
    with pytest.warns(InputWarning, match="p is ignored"):
        batch.chisq_test(*CELLS, p=[0.5, 0.5])


def test_one_warning_names_the_rows_of_all_blocks():
    cells = np.full((4, 50_000), 10)
    cells[:, 7::7000] = 1
    message = "incorrect in rows 7, 7007, 14007, 21007, 28007 and 3 more$"
    with pytest.warns(RWarning, match=message) as caught:
        batch.chisq_test(*cells)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("ignore::rcompat.RWarning")
@pytest.mark.parametrize("simulate", [False, True])
def test_empty_rows_and_columns_are_warned_of_once(simulate):
    with pytest.warns(InputWarning, match="empty row or column .* NaN.* rows 0 and 2$") as caught:
        batch.chisq_test([0, 9, 4], [0, 9, 0], [3, 9, 7], [5, 9, 0], simulate_p_value=simulate)
    assert [warning.category for warning in caught].count(InputWarning) == 1


def test_only_counts_that_rounding_changes_are_warned_of():
    with pytest.warns(RWarning, match="rounded to integer in row 2$"):
        batch.fisher_test([33, 17 + 1e-12, 50.4], *CELLS[1:])


def test_a_value_of_r_that_is_far_off_is_warned_of_with_both_values():
    cells = np.array([[5, 2, 30, 23]] * 2000 + [[75, 1, 1, 900]] * 2).T
    message = r"rows 2000 and 2001\. In row 2000, R gives 4\.5036e\+15.*40571\.96.*quirks=False"
    with pytest.warns(QuirkWarning, match=message) as caught:
        batch.fisher_test(*cells)
    assert len(caught) == 1


def test_blocks_and_threads_leave_each_row_its_own_numbers():
    cells = np.tile(CELLS, 3000)
    with compiling(True), ThreadPoolExecutor(3) as pool:
        frames = list(pool.map(lambda _: batch.fisher_test(*cells), range(3)))
    assert np.array_equal(frames, [np.tile(batch.fisher_test(*CELLS), (3000, 1))] * 3)


def test_memory_is_the_output_and_little_more(monkeypatch):
    monkeypatch.setattr("numba.config.NUMBA_NUM_THREADS", 2)
    cells = np.full((4, 2_000_000), 9, np.int8)
    batch.chisq_test(*cells[:, :1_000_000])
    tracemalloc.start()
    try:
        frame = batch.chisq_test(*cells)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 1.2 * frame.memory_usage().sum()
