"""Mistakes that R answers in silence each get a warning, and their honest neighbours do not."""

import io
import re
from datetime import date
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import rcompat as rc
from rcompat import Table
from tests.input.outcomes import doubts

ANSWERS = ["F,No"] * 229 + ["F,Yes"] * 37 + ["M,No"] * 200 + ["M,Yes"] * 44
ROWS_OF_SURVEY = "".join(f"{number},{answer}\n" for number, answer in enumerate(ANSWERS))
SURVEY = "id,sex,smokes\n,Response,Response\n" + ROWS_OF_SURVEY
QUESTIONS = SURVEY.replace(",Response,Response", "ID,Your sex?,Do you smoke?\n{0},{1},{2}")
M = [[37, 14], [19, 52]]
THREE = [[18, 2], [2, 18], [10, 10]]
SQUARE = [[9, 2, 1], [3, 8, 2], [1, 2, 7]]
TYPED_TOTALS = [[17, 122, 139], [31, 109, 140], [48, 231, 279]]
YES_NO = ["yes", "no"]
LONG = pd.DataFrame({"g": list("aabb"), "o": list("uvuv"), "n": [37, 14, 19, 52]})
NOISY = pd.DataFrame({"ill": [0.07 * 100, 0.29 * 100], "well": [43.0, 52.0]}, ["a", "b"])

# Each is in its natural order, which is not that of its text.
ORDERS = [
    ["5", "10", "20"],
    ["5 mg", "10 mg", "20 mg"],
    ["0", "5 mg/kg", "10 mg/kg"],
    ["placebo", "10mg", "20mg"],
    ["Week 2", "Week 4", "Week 12"],
    ["5-14", "15-64", "65+"],
    ["under 18", "18 to 64", "65 and over"],
    ["(0,5]", "(5,10]", "(10,Inf]"],
    ["500", "1,000", "2,000"],
    ["-2", "-1", "0"],
    ["2,5", "5", "10"],
    ["low", "medium", "high"],
    ["Low dose", "Middle dose", "High dose"],
    ["none", "mild", "severe"],
    ["disagree", "neutral", "agree"],
    ["Jan", "Feb", "Mar"],
]
ORDER_MATTERS = [
    lambda labels: rc.CMHtest(Table(THREE, [labels, YES_NO]), types="cor"),
    lambda labels: rc.CMHtest(Table(THREE, [labels, YES_NO]).T, cscores="midrank"),
    lambda labels: rc.CMHtest(Table(THREE, [labels, YES_NO]), rscores=[1, 2, 4]),
    lambda labels: rc.prop_trend_test(pd.Series([5, 9, 12], labels), [40] * 3),
    lambda labels: rc.prop_trend_test([5, 9, 12], pd.Series([40, 41, 42], labels)),
    lambda labels: rc.Kappa(Table(SQUARE, [labels, labels])),
]


@pytest.mark.parametrize("labels", ORDERS, ids="/".join)
def test_an_order_of_text_is_doubted_wherever_order_matters(labels):
    as_text = sorted(labels)
    for call in ORDER_MATTERS:
        assert doubts(call, labels)[1] == doubts(call, labels[::-1])[1] == []
        (message,) = doubts(call, as_text)[1]
        assert "sorted as text" in message


def survey_table(read, text=SURVEY):
    return rc.xtabs("~ sex + smokes", read(io.StringIO(text)))


def titled(rows, columns):
    return Table(M, {rows: YES_NO, columns: YES_NO})


COUNTED = pd.Series(list("aabbbbbccc") * 9).value_counts()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rc.Kappa(Table(SQUARE, [[0, 2, 3], [1, 2, 3]])), "the same levels"),
        (lambda: rc.mcnemar_test(Table(SQUARE, [list("abd"), list("abc")])), "the same levels"),
        (lambda: rc.mcnemar_exact(Table(M, [["a", "b"], ["a", "c"]])), "the same levels"),
        (lambda: rc.CrossTable(Table(M, [["a", "b"], ["a", "c"]]), mcnemar=True), "same levels"),
        (lambda: rc.oddsratio(Table(THREE, [["10", "20", "5"], ["a", "b"]])), "reference is '10'"),
        (lambda: rc.rateratio({"10": 5, "20": 9, "5": 3}, [90] * 3), "reference is '10'"),
        (lambda: rc.chisq_test({"1": 9, "10": 20, "2": 7}, p=[0.5, 0.3, 0.2]), "sorted as text"),
        (lambda: rc.prop_trend_test({"20": 9, "5": 5, "none": 2}, [40] * 3, [0, 5, 20]), "as text"),
        (lambda: rc.prop_trend_test(COUNTED, [90] * 3), "by frequency"),
        (lambda: rc.prop_test(COUNTED, [50, 60, 70]), "by frequency"),
        (lambda: rc.GTest(COUNTED.to_frame(), p=[0.2, 0.5, 0.3]), "by frequency"),
        (lambda: rc.GTest(COUNTED.reset_index(), p=[0.2, 0.5, 0.3]), "by frequency"),
        (lambda: rc.chisq_test(pl.from_pandas(COUNTED.reset_index()), p=[0.5, 0.3, 0.2]), "fixed"),
        (lambda: rc.epi_tests(titled("y_true", "y_pred")), "transposed"),
        (lambda: rc.epi_tests(titled("Gold standard", "Rapid")), "transposed"),
        (lambda: rc.epi_tests(Table(M, [["Dis+", "Dis-"], ["Test+", "Test-"]])), "transposed"),
        (lambda: rc.epi_2by2(titled("ill", "salad")), "transposed"),
        (lambda: rc.epi_2by2(titled("cancer", "smoking")), "transposed"),
        (lambda: rc.epi_2by2([titled("disease", "exposure")] * 2), "transposed"),
        (lambda: rc.epi_2by2(titled("exposure", "disease"), outcome="as.rows"), "transposed"),
        (lambda: rc.chisq_test([16, 18, 16, 14, 12, 12], [16] * 5 + [8]), "look like counts"),
        (lambda: rc.chisq_test(pl.Series([30, 50, 20]), pl.Series([0.3, 0.5, 0.2])), "counts"),
        (lambda: rc.GTest(pd.crosstab(LONG.g[:2], LONG.o[:2])), "only one row"),
        (lambda: rc.chisq_test(rc.table([1, 2, 2], ["A"] * 3)), "only one column"),
        (lambda: rc.chisq_test(TYPED_TOTALS), "last row and the last column"),
        (lambda: rc.fisher_test(np.array(TYPED_TOTALS)), "last row and the last column"),
        (lambda: rc.assocstats(Table(TYPED_TOTALS)), "last row and the last column"),
        (lambda: rc.Kappa(rc.as_table(TYPED_TOTALS)), "still has its totals"),
        (lambda: survey_table(pd.read_csv), "second header"),
        (lambda: survey_table(pl.read_csv), "second header"),
        (lambda: survey_table(pd.read_csv, QUESTIONS), "second header"),
        (lambda: rc.read_csv(text=QUESTIONS), "second header.*skip=3"),
        (lambda: rc.read_csv(text="w,h\nkg,cm\n" + "70,180\n" * 20), "second header"),
        (lambda: rc.array([titled("a", "b"), titled("a", "b")[::-1]], (2, 2, 2)), "by position"),
    ],
)
def test_a_mistake_gets_one_warning(call, cause):
    (message,) = doubts(call)[1]
    assert re.search(cause, message)


@pytest.mark.parametrize(
    "call",
    [
        lambda: rc.CMHtest(Table(THREE, [["10", "20", "5"], YES_NO]), rscores=[10, 20, 5]),
        lambda: rc.CMHtest(Table(THREE, [["10", "20", "5"], YES_NO]), types="general"),
        lambda: rc.CMHtest(Table(THREE, [["6 months", "1 year", "2 years"], YES_NO])),
        lambda: rc.CMHtest(Table(THREE, [[1, 2, 3], YES_NO]), rscores=pd.Series([1, 2, 4])),
        lambda: rc.Kappa(Table(M, [["exposed", "unexposed"], ["exposed", "not exposed"]])),
        lambda: rc.Kappa(Table(SQUARE, [["none", "mild", "moderate"], ["None", "Mild", "Mod."]])),
        lambda: rc.epi_2by2(titled("disease", "death")),
        lambda: rc.epi_2by2(titled("diabetes", "treatment")),
        lambda: rc.epi_tests(titled("index test", "reference test")),
        lambda: rc.chisq_test(Table(M, [["expected", "unexpected"], YES_NO])),
        lambda: rc.rateratio(Table(M, [["a", "b"], ["observed", "expected"]])),
        lambda: rc.chisq_test(pd.crosstab(LONG.g, "count")),
        lambda: rc.chisq_test(rc.as_table([[9, 14, 20]])),
        lambda: rc.fisher_test([1, 2, 3, 4, 5, 5], [1, 1, 2, 3, 5, 4]),
        lambda: rc.read_csv(text="id,sex,smokes\n" + ROWS_OF_SURVEY),
        lambda: rc.chisq_test(LONG.pivot(index="g", columns="o").reset_index()),
        lambda: rc.chisq_test(NOISY),
        lambda: rc.epi_2by2(NOISY),
    ],
)
def test_honest_input_is_quiet(call):
    assert doubts(call)[1] == []


def test_expected_counts_are_doubted_under_any_decimal_mark():
    with rc.local_options(OutDec=","):
        (message,) = doubts(rc.chisq_test, [30, 50, 20], [33.5, 46.5, 20])[1]
    assert "look like counts" in message


def test_a_saved_index_labels_the_rows():
    frame = pd.DataFrame(M, columns=["case", "control"], index=[7, 3])
    named = frame.rename_axis("dose")
    arrow = [pa.Table.from_pandas(f) for f in (frame, named, frame.assign(g=["a", "b"]))]
    for x in (*arrow, pl.from_arrow(arrow[0])):
        assert rc.chisq_test(x).observed.tolist() == M


@pytest.mark.parametrize("text", [{}, {"g": ["u", "v"]}])
def test_decimals_and_wide_integers_are_counts(text):
    columns = {"a": [37, 19], "b": [14, 52]}
    dtype = pd.ArrowDtype(pa.decimal128(10, 0))
    decimals = {key: pd.array(list(map(Decimal, cells)), dtype) for key, cells in columns.items()}
    wide = {key: pl.Series(cells, dtype=pl.Int128) for key, cells in columns.items()}
    for x in (pd.DataFrame(text | decimals), pl.DataFrame(text | wide)):
        a, b = x["a"], x["b"]
        assert rc.chisq_test(x).observed.tolist() == M
        assert rc.epi_2by2(x) == rc.epi_2by2(M)
        assert rc.prop_test(a, a + b).p_value == rc.prop_test(M).p_value
        assert rc.cbind(a, b).tolist() == M
        assert rc.xtabs("a ~ b", x).tolist() == [37, 19]
        assert rc.cut(a, [0, 20, 40]).codes.tolist() == [1, 0]
        assert rc.batch.mcnemar_test(a, b, b, a).statistic.tolist() == [0, 0]


def test_a_table_without_labels_takes_them_by_position():
    x, axis = rc.array(range(1, 9), dim=[2, 2, 2]), 3
    kept = {}
    kept[0] = x.dimnames
    assert kept[0] is x.dimnames is None
    x.dimnames[axis - 1] = ["u", "v"]
    x.dimnames[0] = ["a", "b"]
    assert x.dimnames == [["a", "b"], None, ["u", "v"]]


def test_tidy_can_name_the_stratum_of_each_row():
    res = rc.epi_2by2({"men": M, "women": [[5, 9], [8, 3]]}, quirks=False)
    rows = res.tidy(stratum=True)
    wald = rows[rows.term == "OR.strata.wald"].set_index("stratum").estimate
    assert wald.to_dict() == pytest.approx({"men": 37 * 52 / 14 / 19, "women": 15 / 72})
    assert rows.stratum[~rows.term.str.contains("strata")].isna().all()
    pd.testing.assert_frame_equal(rows.drop(columns="stratum"), res.tidy())


def test_flags_stay_text_without_try_logical():
    d = rc.read_csv(text="a,b,c\nT,1,\nF,2,\n", tryLogical=False)
    assert (d.a.tolist(), d.b.tolist()) == (["T", "F"], [1, 2])


def test_dates_are_read_as_dates():
    with pytest.warns(rc.InputWarning, match="'2020-02-30' in the column 'a' is no date"):
        d = rc.read_csv(text="a\n2020-1-5\nNA\n2020-02-30\n", colClasses="Date")
    assert (d.a[0].date(), d.a.isna().tolist()) == (date(2020, 1, 5), [False, True, True])


@pytest.mark.parametrize(
    "call",
    [
        lambda: rc.addmargins(rc.array(1, (2,) * 16)),
        lambda: rc.pairwise_fisher_test(np.arange(10, 40_010).reshape(-1, 2)),
    ],
)
def test_a_result_too_large_to_hold_is_refused(call):
    with pytest.raises(ValueError, match="the limit is"):
        call()
