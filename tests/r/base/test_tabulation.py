"""table, xtabs and factor on every kind of vector and frame."""

import datetime
import enum
import pickle

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from rcompat import (
    InputWarning,
    addmargins,
    array,
    as_table,
    chisq_test,
    factor,
    ftable,
    margin_table,
    prop_table,
    rbind,
    relevel,
    table,
    xtabs,
)

COLUMNS = {
    "age group": ["old", "Young", "old", None, "Young", "old", "mid"],
    "ill.now": [1.0, 0.0, 0.0, 1.0, np.nan, 1.0, np.nan],
    "n": [3, 5, 7, 11, 13, 17, 19],
}
ENGINES = {
    "dict": lambda frame: {name: list(frame[name]) for name in frame},
    "pandas": lambda frame: frame,
    "nullable": lambda frame: frame.convert_dtypes(),
    "arrow dtypes": lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
    "polars": lambda frame: pl.from_pandas(frame, nan_to_null=False),
    "lazy polars": lambda frame: pl.from_pandas(frame).lazy(),
    "pyarrow": pa.Table.from_pandas,
    "dask": lambda frame: dd.from_pandas(frame, npartitions=3),
}
every_engine = pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)


@every_engine
def test_xtabs_counts_complete_rows(engine):
    data = engine(pd.DataFrame(COLUMNS))
    counts = xtabs("~ `age group` + ill.now", data)
    assert counts.dimnames == {"age group": ["old", "Young"], "ill.now": ["0", "1"]}
    assert (counts.tolist(), counts.dtype) == ([[1, 2], [1, 0]], np.int64)
    assert xtabs("n ~ age group + ill.now", data).tolist() == [[7, 20], [5, 0]]
    with_missing = xtabs("n ~ .", data, addNA=True)
    assert with_missing.rownames == ["mid", "old", "Young", None]
    assert with_missing.tolist() == [[0, 0, 19], [7, 20, 0], [5, 0, 13], [0, 11, 0]]


@every_engine
def test_table_of_a_frame_keeps_levels_of_incomplete_rows(engine):
    counts = table(engine(pd.DataFrame(COLUMNS).drop(columns="n")))
    assert counts.dimnames == {"age group": ["mid", "old", "Young"], "ill.now": ["0", "1"]}
    assert counts.tolist() == [[0, 0], [1, 2], [1, 0]]


@every_engine
def test_a_missing_count_is_left_out_with_a_warning(engine):
    data = engine(pd.DataFrame({"a": ["x", "x", "y"], "n": [2, np.nan, np.nan]}))
    with pytest.warns(InputWarning, match="'n' is missing"):
        counts = xtabs("n ~ a", data)
    assert (counts.rownames, counts.tolist()) == (["x"], [2])


@every_engine
def test_small_integers_do_not_overflow(engine):
    data = engine(pd.DataFrame({"a": ["x"] * 4, "n": np.full(4, 100, dtype=np.int8)}))
    assert xtabs("n ~ a", data).tolist() == [400]


DOSES, ORDER = ["high", "low", None, "high"], ["low", "mid", "high"]
DECLARED = pd.DataFrame({"dose": pd.Categorical(DOSES, ORDER)})


@pytest.mark.parametrize(
    "data",
    [
        DECLARED,
        pl.DataFrame({"dose": DOSES}, schema={"dose": pl.Enum(ORDER)}),
        pa.Table.from_pandas(DECLARED),
        pa.Table.from_pandas(DECLARED).to_pandas(types_mapper=pd.ArrowDtype),
        dd.from_pandas(DECLARED, npartitions=2),
    ],
    ids=["pandas", "polars", "pyarrow", "arrow dtype", "dask"],
)
def test_declared_levels_keep_their_order_even_if_unused(data):
    for counts in (xtabs("~ dose", data), table(data["dose"], dnn="dose")):
        assert (counts.dimnames, counts.tolist()) == ({"dose": ORDER}, [1, 0, 2])
    assert xtabs("~ dose", data, drop_unused_levels=True).rownames == ["low", "high"]


def test_a_python_enum_declares_its_levels():
    dose = enum.Enum("dose", ORDER)
    assert table([dose.high, dose.low, dose.high]).tolist() == [1, 0, 2]


def test_a_polars_categorical_is_sorted_as_text():
    column = pl.Series("a", ["Yes", "no", "Yes"], dtype=pl.Categorical)
    assert table(column).dimnames == {"a": ["no", "Yes"]}


def test_levels_follow_icu_whatever_the_locale():
    levels = ["_a", "10", "9", "é", "no", "No", "yes", "Yes", "z"]
    assert factor(sorted(levels)).levels == levels


DAYS = [datetime.date(2024, 1, 10), None, datetime.date(2024, 1, 9), datetime.date(2024, 1, 10)]


@pytest.mark.parametrize("repeats", [1, 5000], ids=["short", "long"])
@pytest.mark.parametrize(
    ("make", "cells", "levels"),
    [
        (list, [True, None, False, True], ["FALSE", "TRUE"]),
        (lambda v: pd.array(v, dtype="boolean"), [True, pd.NA, False, True], ["FALSE", "TRUE"]),
        (tuple, [10, pd.NA, 9, 10.0], ["9", "10"]),
        (lambda v: np.array(v, dtype=np.float32), [0.3, np.nan, 0.1, 0.3], ["0.1", "0.3"]),
        (lambda v: pd.Series(v, dtype=np.float32), [0.3, np.nan, 0.1, 0.3], ["0.1", "0.3"]),
        (lambda v: pl.Series(v, dtype=pl.Float32), [0.3, np.nan, 0.1, 0.3], ["0.1", "0.3"]),
        (lambda v: np.ma.masked_equal(v, 99), [10, 99, 9, 10], ["9", "10"]),
        (lambda v: np.array(v, dtype=object), ["Yes", np.nan, "no", "Yes"], ["no", "Yes"]),
        (pa.array, ["Yes", None, "no", "Yes"], ["no", "Yes"]),
        (pl.Series, ["Yes", None, "no", "Yes"], ["no", "Yes"]),
        (list, ["a", None, 1, "a"], ["1", "a"]),
        *[
            (make, DAYS, ["2024-01-09", "2024-01-10"])
            for make in (list, pd.to_datetime, pl.Series, lambda v: np.array(v, dtype="M8[ns]"))
        ],
    ],
)
def test_vectors_of_every_type(make, cells, levels, repeats):
    counts = table(make(cells * repeats), useNA="ifany")
    assert counts.rownames == [*levels, None]
    assert counts.tolist() == [repeats, 2 * repeats, repeats]


def test_keywords_and_series_names_label_dimensions_but_variables_do_not():
    smoker = ["a", "b"]
    assert str(table(smoker, smoker)).startswith("   \n")
    assert list(table(pd.Series(smoker, name="s"), cancer=smoker).dimnames) == ["s", "cancer"]
    assert rbind(pd.Series([1, 2], name="s"), cancer=[3, 4]).rownames == ["s", "cancer"]
    assert rbind(pd.Series([1, 2], name="s"), deparse_level=0).rownames is None


def test_a_factor_is_a_pandas_column_and_a_vector():
    frame = pd.DataFrame({"x": [0, 1, 1, 0] * 10, "y": [0, 1, 0, 1] * 10})
    frame["f"] = relevel(factor(frame["x"]), "1")
    assert (frame["f"] == 1).sum() == 20
    assert frame.groupby("f", observed=True).size().index.tolist() == [1, 0]
    assert xtabs("~ f + y", pickle.loads(pickle.dumps(frame))).rownames == ["1", "0"]
    assert chisq_test(frame["f"].array, frame["y"]).observed.rownames == ["1", "0"]


@pytest.mark.parametrize(("useNA", "counts"), [("ifany", [2, 1]), ("always", [0, 1, 0])])
def test_zero_does_not_exclude_the_level_false_but_may_drop_its_counts(useNA, counts):
    with pytest.warns(InputWarning, match="exclude has 0"):
        assert table([False, False, True], exclude=0, useNA=useNA).tolist() == counts


def test_given_levels_are_excluded_by_value():
    assert list(factor([0, 1, 2], [2, 1, 0], exclude=False).categories) == [2, 1]


def test_dropping_levels_moves_excluded_rows_to_the_missing_level():
    data = {"a": factor(["x", "y", None], exclude=None)}
    assert xtabs("~ a", data, exclude="y", drop_unused_levels=True).tolist() == [1, 2]


def test_subset_keeps_the_rows_that_are_true():
    frame = pd.DataFrame(COLUMNS).convert_dtypes()
    assert xtabs("n ~ `age group`", frame, frame["ill.now"] == 0).tolist() == [7, 5]


def test_array_fills_each_stratum_by_row_on_request():
    assert array(range(12), (2, 3, 2), byrow=True)[:, :, 1].tolist() == [[6, 7, 8], [9, 10, 11]]


def test_a_flat_table_unfolds_and_pickles():
    cube = as_table(array(range(8), (2, 2, 2), {"a": [1, 2], "b": [3, 4], "c": [5, 6]}))
    flat = pickle.loads(pickle.dumps(ftable(cube)))
    assert (flat.row_vars, flat.col_vars) == ({"a": ["1", "2"], "b": ["3", "4"]}, {"c": ["5", "6"]})
    assert str(as_table(flat)) == str(cube)
    assert flat.to_pandas().loc[("2", "3"), ("6",)] == cube["2", "3", "6"]


def test_addmargins_states_its_order_as_r_does(capsys):
    addmargins(table(a=[1, 2], b=[1, 2]), [2, 1], FUN=max)
    assert capsys.readouterr().out.endswith("in the following order:\n1: b\n2: a\n")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: factor(["yes", "Yes"], ["yes"]), r"\['Yes'\] of x are not among the levels"),
        (lambda: relevel(factor([0, 1]), 1), "ref=1 is a position.*ref='1'"),
        (lambda: rbind({"a": 1, "b": 2}, {"b": 1, "a": 2}), "bound by position"),
        (lambda: array([1, 2], (2, 2)), "repeated"),
        (lambda: factor([0, 1], exclude=False), "exclude has False.*the level 0.*Write 0"),
        (lambda: xtabs("~ a", {"a": [True]}, exclude=1), "the level TRUE.*Write True"),
    ],
)
def test_silent_habits_of_r_get_a_warning(call, cause):
    with pytest.warns(InputWarning, match=cause):
        call()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: prop_table([[1, 2], [3, 4]], 0), "margin=0.*from 1"),
        (lambda: margin_table([[1, 2], [3, 4]], 3), "margin.*from 1 to 2"),
        (lambda: addmargins([[1, 2], [3, 4]], "a"), "margin='a'.*no names"),
        (lambda: table([1, 2], [1]), "same length, not 2 and 1"),
        (lambda: table([1, 2], use_na="ifany"), "Did you mean 'useNA'"),
        (lambda: table([[1, 2], [3, 4]]), "must be a vector"),
        (lambda: table(), "nothing to tabulate"),
        (lambda: rbind([1, 2, 3], [1, 2]), "argument 2 has 2 values"),
        (lambda: factor([1, 2], [1, 1]), "twice"),
        (lambda: factor([1, 2, 3], labels=["a", "b"]), "2 values for 3 levels"),
        (lambda: relevel(factor(["a"]), "b"), "ref='b'"),
        (lambda: relevel(factor(["a"]), 0), "R numbers levels from 1"),
        (lambda: xtabs("~ ill_now", COLUMNS), "no column 'ill_now'.*Did you mean 'ill.now'"),
        (lambda: xtabs("~ n * n", COLUMNS), "interactions"),
        (lambda: xtabs("~ n ) n", COLUMNS), r"stands where \+ belongs"),
        (lambda: xtabs("~ n + ) n", COLUMNS), "stands where a column's name belongs"),
        (lambda: ftable("a ~ b", COLUMNS, 1), "takes only data"),
        (lambda: xtabs("~ log(n)", COLUMNS), "never evaluated"),
        (lambda: xtabs(pd.DataFrame(COLUMNS)), "formula must be a string"),
        (lambda: xtabs("~ n"), "data must be a data frame"),
    ],
)
def test_errors_name_their_cause(call, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        call()
