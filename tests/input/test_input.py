"""Tables as people bring them: the clean table's result, a warning, or a clear error."""

import io
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

from rcompat import (
    InputWarning,
    addmargins,
    as_table,
    chisq_test,
    epi_2by2,
    fisher_test,
    mantelhaen_test,
    mcnemar_test,
    table,
    xtabs,
)

# The sums of these overflow int8.
ROWS = [[120, 90], [75, 110]]
LABELLED = {"smoker": ["yes", "no"], "ill": [120, 75], "well": [90, 110]}
SUBJECTS = pd.DataFrame(
    np.repeat([["a", "c"], ["a", "d"], ["b", "c"], ["b", "d"]], np.ravel(ROWS), axis=0),
    columns=["x", "y"],
)
DTYPES = ["int8", "uint8", "int32", "uint64", ">i2", "float16", "float32", "longdouble", "object"]
PANDAS_DTYPES = ["Int8", "UInt16", "Float32", "int8[pyarrow]", "double[pyarrow]", "object"]
FORMS = {
    "tuples": tuple(map(tuple, ROWS)),
    "exact numbers": [[Decimal(120), Fraction(90)], [np.int8(75), 110.0]],
    "rows as arrays": list(np.array(ROWS)),
    "column order": np.asfortranarray(ROWS),
    "strided": np.array(ROWS)[::-1, ::-1].copy()[::-1, ::-1],
    "read-only": np.broadcast_to(ROWS, (2, 2)),
    "masked": np.ma.array(ROWS),
    "xarray": xr.DataArray(ROWS, coords={"x": ["a", "b"], "y": ["c", "d"]}),
    "crosstab": pd.crosstab(SUBJECTS["x"], SUBJECTS["y"]),
    "pandas with labels": pd.DataFrame(LABELLED),
    "filtered pandas": pd.DataFrame(LABELLED, index=[3, 7]),
    "categorical labels": pd.DataFrame(LABELLED | {"smoker": pd.Categorical([5, 1])}),
    "boolean labels": pd.DataFrame(LABELLED | {"smoker": [True, False]}),
    "digits as labels": pd.DataFrame(LABELLED | {"smoker": ["1", "0"]}),
    "polars": pl.DataFrame(LABELLED).drop("smoker"),
    "polars with labels": pl.DataFrame(LABELLED),
    "arrow with labels": pa.table(LABELLED),
    **{dtype: np.array(ROWS, dtype=dtype) for dtype in DTYPES},
    **{f"pandas {dtype}": pd.DataFrame(ROWS, dtype=dtype) for dtype in PANDAS_DTYPES},
}
MEASURES = {
    chisq_test: lambda result: result.p_value,
    fisher_test: lambda result: result.p_value,
    mcnemar_test: lambda result: result.p_value,
    epi_2by2: lambda result: result.massoc_detail.RR_strata_wald.lower,
}
READERS = pytest.mark.parametrize("read", [pd.read_csv, pl.read_csv], ids=["pandas", "polars"])


def file(text):
    return io.BytesIO(text.encode())


@pytest.mark.parametrize("function", MEASURES)
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_result(function, form):
    assert MEASURES[function](function(FORMS[form])) == MEASURES[function](function(ROWS))


@READERS
@pytest.mark.parametrize(
    "text",
    [
        "smoker,ill,well\nyes,120,90\nno,75,110\n",
        "\ufeffsmoker,ill,well\r\nyes,120,90\r\nno,75,110\r\n",
        ",ill,well\nyes,120,90\nno,75,110\n",
        "smoker,ill,well\nyes,120,90\n,,\nno,75,110\n,,\n",
        "smoker,ill,well,\nyes,120,90,\nno,75,110,\n",
        ",smoker,ill,well\n,yes,120,90\n,no,75,110\n",
    ],
)
def test_files_of_counts(read, text):
    observed = chisq_test(read(file(text))).observed
    assert observed.tolist() == ROWS
    assert (observed.rownames, observed.colnames) == (["yes", "no"], ["ill", "well"])


@READERS
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("g,ill,well\na,120,90\nb,75,110\nTotal,195,200\n", "totals: the row 'Total'"),
        ("g,ill,well, SUM \na,120,90,210\nb,75,110,185\n", "totals: the column ' SUM '"),
        ("g,ill,well\na,120,90\nb,75,110\n,195,200\n", "totals: the row None"),
        ("g,ill,well\na,120,1.667\nb,75,2.273\n", "1.667.*thousands"),
        ("dose,yes,no\n0,120,90\n1,75,110\n", "first column of x, 'dose'.*labels"),
        (",ill,well\n10,120,90\n20,75,110\n", "first column.*labels"),
        ("120,90\n75,110\n", "first row has been lost"),
        ("g,ill,well\nyes,120,90\nYes,75,110\n", "differ only in case"),
    ],
)
@pytest.mark.filterwarnings("ignore::rcompat.RWarning")
def test_doubtful_files_of_counts(read, text, cause):
    with pytest.warns(InputWarning, match=cause):
        chisq_test(read(file(text)))


@READERS
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('g,ill,well\na,33,900\nb,27,"2,273"\n', r"x\[1, 1\] \('b', 'well'\) is the text '2,273'"),
        ('ill,well\n900,33\n"2,273",27\n', r"x\[1, 0\].*text '2,273'"),
        ("ill,well\n-,33\n12,27\n", r"x\[0, 0\].*text '-'.*write 0"),
        ("g,ill,well\na,33,\nb,27,5\n", r"x\[0, 1\] \('a', 'well'\) is missing"),
        ("g;ill;well\na;33;1\nb;27;5\n", "wrong separator"),
        ("Table 1,,\ng,ill,well\na,33,1\nb,27,5\n", "title above the header"),
        ("a,b\nyes,no\nno,no\nyes,yes\n", "one row a subject.*xtabs"),
        ("a,b\nyes,1\nno,0\nyes,0\n", "one row a subject.*xtabs"),
        ("a,b\n" + "0,1\n1,1\n1,0\n" * 2, "one row a subject.*xtabs"),
        ("age,a,b\n" + "50,0,1\n61,1,2\n" * 10, r"one row a subject.*xtabs\('~ a \+ b'"),
        ("a,b,n\nu,x,1\nu,y,2\nv,x,3\nv,y,4\n", r"xtabs\('n ~ a \+ b'"),
        ("a,b,n\n0,0,1\n0,1,2\n1,0,3\n1,1,4\n", r"xtabs\('n ~ a \+ b'"),
    ],
)
def test_files_that_are_not_counts(read, text, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        chisq_test(read(file(text)))


@READERS
def test_text_in_a_column_of_counts_is_named(read):
    with pytest.raises(TypeError, match=r"data\['n'\].*'1,667'"):
        xtabs("n ~ a", read(file('a,n\nx,33\ny,"1,667"\n')))


def test_merged_cells_in_a_long_file():
    frame = pd.read_csv(file("a,b,n\nu,x,1\n,y,2\nv,x,3\n,y,4\n"))
    with pytest.warns(InputWarning, match="'a' is missing in 2 of the 4 rows.*merged"):
        assert xtabs("n ~ a + b", frame).tolist() == [[1], [3]]


@READERS
def test_spaces_around_headers_do_not_count(read):
    assert xtabs("~ a + b", read(file("a , b\nx,y\n"))).tolist() == [[1]]


@pytest.mark.parametrize("function", [chisq_test, fisher_test, mcnemar_test])
def test_totals_give_r_s_answer_with_a_warning(function):
    crosstab = pd.crosstab(SUBJECTS["x"], SUBJECTS["y"], margins=True)
    for counts in (crosstab, addmargins(ROWS)):
        with pytest.warns(InputWarning, match="the row '(All|Sum)' and the column") as caught:
            result = function(counts)
        assert caught[0].filename == __file__
        with pytest.warns(InputWarning, match="the last row and the last column"):
            assert result.p_value == function(crosstab.to_numpy()).p_value


def test_totals_are_an_error_in_epi_2by2():
    with pytest.raises(ValueError, match="totals"):
        epi_2by2(addmargins(ROWS))


def test_totals_among_strata_and_in_a_long_frame():
    with pytest.warns(InputWarning, match="the stratum 'all'"):
        mantelhaen_test({"men": ROWS, "women": ROWS, "all": 2 * np.array(ROWS)})
    with pytest.warns(InputWarning, match="the entry 'Total'"):
        xtabs("n ~ a", {"a": ["yes", "no", "Total"], "n": [1, 2, 3]})


def test_a_total_needs_both_its_label_and_its_sum():
    for labels, last in ((["some", "none", "all"], [50, 60]), (["a", "b", "c"], [195, 200])):
        assert chisq_test(pd.DataFrame([*ROWS, last], index=labels)).parameter == 2


@pytest.mark.parametrize(
    ("odd", "cause"),
    [
        ("Oui é", "differ only in case"),
        (" oui é", "differ only in spaces"),
        ("oui é\N{NO-BREAK SPACE}", "differ only in spaces"),
        ("\N{ZERO WIDTH SPACE}oui é", "invisible"),
        ("oui e\N{COMBINING ACUTE ACCENT}", "differ only in Unicode form"),
        ("<b>oui é</b>", "differ only in markup"),
        ("oui é\nsee note", "line break"),
        ("", "empty string"),
        ("NA", "missing value"),
        ("answer", "header repeated"),
    ],
)
def test_doubtful_levels_are_counted_apart_with_a_warning(odd, cause):
    answers = ["oui é", "non", odd] * 20
    with pytest.warns(InputWarning, match=cause):
        assert table(answer=answers).tolist() == [20, 20, 20]
    with pytest.warns(InputWarning, match=cause):
        xtabs("~ answer", pl.DataFrame({"answer": answers}))


def test_series_are_paired_by_position_with_a_warning():
    x, y = SUBJECTS["x"], SUBJECTS["y"]
    with pytest.warns(InputWarning, match="indexes of x and y differ"):
        result = chisq_test(x, y.set_axis(y.index[::-1]))
    assert result.observed.tolist() == ROWS


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (SUBJECTS.value_counts(), "unstack"),
        (np.tile([[0, 1], [1, 1], [1, 0]], (10, 1)), "one row a subject"),
        ([0, 1] * 10, "one row a subject"),
    ],
)
@pytest.mark.filterwarnings("ignore::rcompat.RWarning")
def test_valid_counts_that_were_hardly_meant(data, cause):
    with pytest.warns(InputWarning, match=cause):
        chisq_test(data)
    assert chisq_test(as_table(data)).observed.sum() == np.sum(np.asarray(data))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (np.ma.masked_equal(ROWS, 90), r"x\[0, 1\] is missing"),
        (pd.DataFrame([[1, pd.NA], [2, 3]], dtype="Int64"), r"x\[0, 1\] is missing"),
        (np.array(ROWS, dtype="M8[ns]"), "dates"),
        (pd.DataFrame({"a": [1, 2], "b": pd.to_datetime([1, 2])}), "not a number"),
        (np.array(ROWS) > 100, "True, not a number"),
        (SUBJECTS["x"], "text 'a'.*xtabs"),
        (pl.LazyFrame(LABELLED), "LazyFrame.*xtabs"),
    ],
)
def test_other_things_that_are_not_counts(data, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        chisq_test(data)
