"""Labels are data: where they contradict the reading, there is a warning that names the fix."""

import re
import sys
from collections import Counter

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.random import default_rng
from scipy import sparse
from scipy.stats.contingency import crosstab

import rcompat as rc
from parity.functions.base.collation import ALPHABETS, words_of
from rcompat import InputWarning, Table, chisq_test, epi_2by2, mcnemar_test, oddsratio
from rcompat._adapters import collation
from rcompat._input import pipeline
from rcompat._input.doubts.orientation import negative_first
from tests.input.outcomes import csv, doubts

ROWS = [[45, 55], [30, 170]]
CELLS = [("a", "ill"), ("a", "well"), ("b", "ill"), ("b", "well")]
SUBJECTS = pd.DataFrame(np.repeat(CELLS, np.ravel(ROWS), axis=0), columns=["g", "o"])
SUBJECTS = SUBJECTS.assign(id=range(300), age=[None] * 9 + [50] * 291)[::-1]
SHEET = csv("g,ill,well/a,45,55/b,30,170")
LEVELS = pd.Series(np.repeat(["low", "mid", "high"], [10, 30, 60])).value_counts()
SHARES = {"low": 0.1, "mid": 0.3, "high": 0.6}
CROSSED = Table([[10, 40], [50, 20]], [["yes", "no"], ["no", "yes"]])


def series(**counts):
    return pd.Series(counts)


SHAPES = {
    "Series": [series(ill=45, well=55), series(well=170, ill=30)],
    "dicts": [{"ill": 45, "well": 55}, {"well": 170, "ill": 30}],
    "Tables": [Table({"ill": 45, "well": 55}), Table({"well": 170, "ill": 30})],
    "coded Series": [pd.Series([45, 55]), pd.Series([170, 30], range(1, -1, -1))],
    "filtered Series": [pd.Series([45, 55], [0, 3]), pd.Series([30, 170], [1, 7])],
    "records": SHEET.to_dict("records"),
    "dict of dicts": {"a": {"ill": 45, "well": 55}, "b": {"well": 170, "ill": 30}},
    "dict of Series": {"a": series(ill=45, well=55), "b": series(well=170, ill=30)},
    "dict of columns": SHEET.to_dict("list"),
    "dict of a frame": SHEET.to_dict(),
    "dict by index": SHEET.to_dict("index"),
    "Counter": Counter(zip(SUBJECTS.g, SUBJECTS.o, strict=True)) + Counter({("a", None): 3}),
    "dict of pairs": dict(zip(CELLS, np.ravel(ROWS), strict=True)),
    "sparse": sparse.csr_matrix(ROWS),
    "sparse dict": sparse.dok_array(np.array(ROWS)),
    "crosstab": crosstab(SUBJECTS.g.tolist(), SUBJECTS.o.tolist()),
    "sparse crosstab": crosstab(SUBJECTS.g.tolist(), SUBJECTS.o.tolist(), sparse=True),
    "DuckDB": duckdb.sql("from (values ('a', 45, 55), ('b', 30, 170)) t(g, ill, well)"),
    "labels last": SHEET[["ill", "well", "g"]],
    "nullable": SHEET.convert_dtypes(),
    "nullable with a blank row": csv("g,ill,well/a,45,55/,,/b,30,170").convert_dtypes(),
    "mixed dtypes": SHEET.astype({"ill": "Float64", "well": "uint8"}),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_other_shapes_are_read_rightly(shape):
    data = SHAPES[shape]
    assert chisq_test(data).observed.tolist() == ROWS
    assert rc.as_table(data).tolist() == ROWS
    assert doubts(epi_2by2, data)[0] == epi_2by2(ROWS)
    assert rc.prop_test(data).p_value == rc.prop_test(ROWS).p_value
    assert rc.mantelhaen_test([data, data]).p_value == rc.mantelhaen_test([ROWS] * 2).p_value


def test_a_level_that_value_counts_omits_is_zero():
    counts = [pd.Series(list(text)).value_counts() for text in ("aabbbc", "cca")]
    assert rc.as_table(counts).tolist() == [[3, 2, 1], [0, 1, 2]]


def test_polars_value_counts_are_aligned():
    counts = [pl.Series(list(text)).value_counts(sort=True) for text in ("aab", "abbb")]
    assert rc.as_table(counts).tolist() == [[2, 1], [1, 3]]


def test_a_dict_of_pairs_has_its_columns_in_the_order_of_its_rows():
    pairs = {"yes": {"no": 10, "yes": 40}, "no": {"no": 50, "yes": 20}}
    assert mcnemar_test(pairs).p_value == pytest.approx(0.100348, abs=1e-6)


def test_strata_are_aligned_by_their_labels():
    first = pd.crosstab(SUBJECTS.g, SUBJECTS.o)
    given = [first, first.iloc[::-1, ::-1], first.T, first.iloc[:, :1]]
    meant = [ROWS, ROWS, ROWS, [[45, 0], [30, 0]]]
    assert rc.mantelhaen_test(given).estimate == rc.mantelhaen_test(meant).estimate


def test_subjects_in_duckdb_are_counted():
    relation = duckdb.from_df(SUBJECTS.assign(n=1))
    assert rc.xtabs("~ g + o", relation).tolist() == ROWS
    assert rc.xtabs("n ~ g + o", relation).tolist() == ROWS


def test_pandas_na_is_missing_in_every_nullable_dtype():
    frame = pd.DataFrame({"i": [2, None, 1], "f": [2.5, None, 1], "b": [True, None, False]})
    frame = frame.assign(s=["b", None, "a"], g="x").convert_dtypes()
    for name in "ifbs":
        assert rc.table(frame[name], useNA="ifany").tolist() == [1, 1, 1]
        assert rc.table(frame[name].tolist()).tolist() == [1, 1]
    for data in (frame["i"], frame["f"], frame[["i", "f"]]):
        assert " NA" in repr(Table(data))
    for name, total in (("i", 3), ("f", 3.5), ("b", 1)):
        with pytest.warns(InputWarning, match="missing"):
            assert rc.xtabs(f"{name} ~ g", frame).tolist() == [total]
    with pytest.warns(InputWarning, match="missing count"):
        assert rc.prop_test(frame["i"] * 20, [90] * 3).parameter == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("dose,yes,no/0,10,90/10,14,86/20,16,84", "'dose'.*labels"),
        ("exposed,ill,well/1,45,55/0,30,170", "'exposed'.*labels"),
        ("annos,röd,blå/2019,45,55/2021,30,170", "'annos'.*labels"),
        ("mgkg,mild,severe/0,41,57/25,33,171/100,23,64", "'mgkg'.*labels"),
        ("titre,mild,severe/8,41,57/16,33,171/32,23,64/64,9,51", "'titre'.*labels"),
        ("ryhmä,lievä,vaikea/3,41,57/1,33,171/2,23,64", "'ryhmä'.*labels"),
        ("ill,well,annos/45,56,20/31,170,0", "'annos'.*labels"),
        ("kohde,0,1/17,45,55/4,30,170", "'kohde'.*labels"),
        ("mild,severe,Age (years)/45,55,37/30,170,52", "'Age .years.'.*labels"),
        ("g,year,ill,well/a,2019,45,55/b,2019,30,170", "'year'.*labels"),
        ("p,q,k/0,0,45/0,1,55/1,0,30/1,1,170", r"xtabs\('k ~ p \+ q'"),
        ("g,ill,well,Total (n)/a,45,55,100/b,30,170,200", "totals: the column"),
        ("g,ill,well,kaikkiaan/a,45,55,100/b,30,170,200", "totals: the column"),
        ("g,jumla,ill,well/a,100,45,55/b,200,30,170", "totals: the column"),
        ("g,ill,well/a,45,55/b,30,170/Cyfanswm,75,225", "totals: the row"),
        ("g,ill,well,kaikki,osuus/a,45,55,100,45/b,30,170,200,15", "'kaikki'.*like a total"),
        ("g,ill,kaikki,osuus/a,45,100,45/b,30,200,15", "'osuus'.*percentage"),
        ("g,sum,count/a,45,100/b,30,200", "subtract 'sum'"),
        ("g,ill,well,Total/a,45,55,103/b,30,170,201", "looks like a total"),
        ("g,cases,total/a,45,100/b,30,200", "subtract 'cases'"),
        ("g,events,N/a,45,100/b,30,200", "subtract 'events'"),
        ("g,病例,总数/a,45,100/b,30,200", "subtract '病例'"),
        ("g,ill,well,% ill/a,45,55,45/b,30,170,15", "'% ill'.*percentage"),
        ("g,ill,well,osuus/a,45,55,45/b,30,170,15", "'osuus'.*percentage"),
        ("g,ill,well,odds/a,45,55,0.82/b,30,170,0.18", "'odds'.*not a count"),
        ("g,ill,p,well,q/a,45,60,55,24/b,30,40,170,76", "'q'.*percentage"),
        ("g,ill,well/a,45.0,55.0/b,15.0,85.0", "rows of x add up to 100"),
        ("g,ill,well/a,60,24.4/b,40,75.6", "columns of x add up to 100"),
        ("g,ill,well/a,0.45,0.55/b,0.15,0.85", "add up to 1,"),
        ("g,ill %,well %/a,45,55/b,15,85", "holds percentages"),
    ],
)
def test_columns_and_rows_that_are_not_counts(text, cause):
    frame = csv(text)
    for data in (frame, pl.from_pandas(frame), frame.to_dict("records")):
        (message,) = doubts(chisq_test, data)[1]
        assert re.search(cause, message)


GROUPED = SUBJECTS.groupby(["g", "o"]).count()
TWO = series(a=10, b=30), series(b=90, a=80)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: chisq_test(LEVELS, p=SHARES), "paired by position"),
        (lambda: chisq_test(LEVELS.to_frame(), p=pd.Series(SHARES)), "paired by position"),
        (lambda: chisq_test(LEVELS.rename(str.title), p=SHARES), "paired by position"),
        (lambda: chisq_test(LEVELS, p=[0.1, 0.3, 0.6]), "sorted x by frequency"),
        (lambda: rc.prop_test(*TWO), "paired by position"),
        (lambda: rc.prop_test(SHEET, p={"b": 0.2, "a": 0.4}), "paired by position"),
        (lambda: rc.prop_test([9, 8], TWO[1], p={"a": 0.2, "b": 0.4}), "labels of n"),
        (lambda: rc.poisson_test(*TWO), "paired by position"),
        (lambda: rc.pairwise_prop_test(*TWO), "paired by position"),
        (lambda: rc.prop_trend_test(LEVELS, [90] * 3, SHARES), "of score"),
        (lambda: rc.prop_trend_test({10: 5, 0: 3, 20: 9}, [90] * 3), "not in the order"),
        (lambda: mcnemar_test(CROSSED), "order of the rows"),
        (lambda: rc.mcnemar_exact(CROSSED), "order of the rows"),
        (lambda: mcnemar_test(csv(",post B,post A/pre A,10,40/pre B,50,20")), "order of the rows"),
        (lambda: rc.binom_test({"no": 65, "yes": 35}), "'no' comes first"),
        (lambda: rc.binom_test({"successes": 5, "trials": 21}), "subtract 'successes'"),
        (lambda: rc.prop_test(CROSSED, alternative="less"), "'no' comes first"),
        (lambda: chisq_test(GROUPED), "unstack"),
        (lambda: chisq_test(GROUPED[["id"]]), "unstack"),
        (lambda: chisq_test(SUBJECTS.groupby("g").count()), "columns of x are equal"),
        (lambda: chisq_test(GROUPED.unstack()), "Select one block"),
        (lambda: chisq_test(pd.crosstab(SUBJECTS.id % 2 + 7, SUBJECTS.g).reset_index()), "labels"),
        (lambda: chisq_test(Counter("bbbaaaac" * 9), p=[0.5, 0.4, 0.1]), "a Counter has"),
        (lambda: epi_2by2([SHEET.ill, SHEET.well]), r"as_table\(dat\).T"),
        (lambda: chisq_test(rc.prop_table(ROWS, 1)), "proportions"),
        (lambda: chisq_test({"dose": [0, 5], "yes": [9, 14], "no": [90, 86]}), "like labels"),
        (lambda: chisq_test([series(a=9, b=8), series(c=9, d=7)]), "share no label"),
        (lambda: chisq_test([series(a=9, b=8), series(a=9, d=7)]), "two names"),
        (lambda: chisq_test([[3, 0, 4], [5, 0, 9]]), "column 1 of x is empty"),
        (lambda: epi_2by2({"ill": [45, 30], "well": [55, 170]}), r"pd.DataFrame\(dat\)"),
        (lambda: epi_2by2(csv("g,cases,total/a,45,100/b,30,200")), "subtract 'cases'"),
        (lambda: epi_2by2(csv("g,cases,person-years/a,45,100/b,30,200")), "cohort.time"),
        (lambda: epi_2by2(csv(",exposed,unexposed/ill,45,30/well,55,170")), "as.rows"),
        (lambda: epi_2by2({"a": 45, "c": 30, "b": 55, "d": 170}), "labels of dat"),
        (lambda: rc.table(np.array([1, 2, -(2**31)])), "R's NA"),
    ],
)
def test_labels_that_contradict_the_reading(call, cause):
    (message,) = doubts(call)[1]
    assert re.search(cause, message)


def test_the_shortcut_passes_only_what_the_full_pass_would_pass(monkeypatch):
    rng = default_rng(2)
    tables = []
    for _ in range(400):
        counts = rng.integers(1, 60, rng.integers(2, 5, rng.integers(1, 3))).astype(float)
        place = rng.integers(len(counts))
        counts[place] = [counts[place], counts[:place].sum(axis=0), counts[place] / 7][place % 3]
        counts[-1] = counts[:-1].sum(axis=0) if rng.random() < 0.3 else counts[-1]
        words = [
            "red",
            "green",
            "blue",
            "pink",
            "grey",
            "plum",
            "tan",
            "teal",
            "lime",
            "Total",
            "%",
        ]
        tables.append(Table(counts, [rng.permutation(words)[:n] for n in counts.shape]))
    quick = [doubts(pipeline.read_counts, table, "x")[1] for table in tables]
    assert 50 < sum(pipeline.plain_counts(table) is not None for table in tables) < 350
    monkeypatch.setattr(pipeline, "plain_counts", lambda data: None)
    assert [doubts(pipeline.read_counts, table, "x")[1] for table in tables] == quick


def test_labels_that_agree_with_the_reading_are_quiet():
    assert chisq_test(LEVELS[list(SHARES)], p=SHARES).p_value == 1
    assert chisq_test(LEVELS, p=[0.6, 0.3, 0.1]).p_value == 1
    rates = epi_2by2(csv("g,cases,total/a,45,100/b,30,200"), "cohort.time")
    assert rates.massoc_detail.IRR_strata_wald.est == pytest.approx(3)
    assert chisq_test([[10, 21], [33, 47], [43, 68]]).parameter == 2


NEGATIVE_FIRST = """
does_not_smoke/smokes
non-smoker/smoker alive/dead Non/Oui Nein/Ja 0._No/1._Yes 1=No/2=Yes No_(0)/Yes_(1)
нет/да never_smoked/smoker Nichtraucher/Raucher non-fumeurs/fumeur no_fumador/fumador
否/是 不吸烟/吸烟 ไม่สูบ/สูบ 非喫煙/喫煙 喫煙なし/喫煙あり 비흡연/흡연 некурящие/курящие
unvaccinated/vaccinated no_cancer/cancer disease-free/disease HIV-/HIV+
Disease_-/Disease_+ placebo/aspirin 0/>=1 survived/died survivor/non-survivor
healthy/unhealthy alive/not_alive normal/abnormal smoker:no/smoker:yes
HER2_negative/HER2_positive without_AF/with_AF never/current N/S
asymptomatic/symptomatic vivant/décédé Hayır/Evet Não/Sim FALSE/TRUE
"""  # noqa: RUF001


@pytest.mark.parametrize("pair", NEGATIVE_FIRST.split())
def test_the_negative_level_is_known(pair):
    labels = tuple(pair.replace("_", " ").split("/"))
    assert (negative_first(labels), negative_first(labels[::-1])) == (True, False)


UNORDERED = """
male/female 0._Male/1._Female 1/2 a/b north/south normal/unknown old/young arm_0/arm_1
inpatient/outpatient Norway/way control/placebo mild/severe
"""


@pytest.mark.parametrize("pair", UNORDERED.split())
def test_other_levels_have_no_order(pair):
    assert negative_first(tuple(pair.replace("_", " ").split("/"))) is None


def test_advice_on_one_readable_axis_asks_about_the_other():
    counts = rc.matrix([347, 20, 555, 88], 2, dimnames=[[">=1", "0"], ["cases", "controls"]])
    assert doubts(oddsratio, counts)[1][0].endswith('Pass rev="both" to turn the table.')
    counts.rownames = ["tea", "coffee"]
    advice = """Pass rev="both" if 'coffee' is the reference, and otherwise rev="columns"."""
    assert doubts(oddsratio, counts)[1][0].endswith(advice)
    (message,) = doubts(epi_2by2, counts[::-1, ::-1])[1]
    assert "If 'coffee' is a negative level too:\n    dat = dat[::-1, ::-1]\nIf not" in message


@pytest.mark.parametrize(
    ("call", "fix"),
    [
        (lambda: mcnemar_test(["y"] * 6, ["y", "n"] * 3), "same levels"),
        (lambda: rc.matched_pairs([1, 0, 1], [0, 0, 1]), r"matched_pairs\(table\(x, y\)\)"),
        (lambda: chisq_test([[True, 20], [30, 40]]), r"x\[0, 0\] is True"),
        (lambda: chisq_test([[1.5, 20, 3], np.array([False] * 3)]), r"x\[1, 0\] is False"),
        (lambda: chisq_test(csv("a,b,c/1,2,3 (50%)/4,5,6 (40%)")), "not a number"),
        (lambda: chisq_test(pd.DataFrame(np.broadcast_to(1, (4600, 4600)), copy=False)), "limit"),
        (lambda: chisq_test(sparse.eye(10**4)), "limit"),
        (lambda: chisq_test([pd.Series(np.ones(10**4))] * 10**4), "limit"),
        (lambda: chisq_test(dict.fromkeys(range(10**4), np.ones(10**4))), "limit"),
        (lambda: chisq_test(Counter((i, i) for i in range(10**4))), "limit"),
        (lambda: chisq_test(duckdb.sql("select range, 1 from range(11000000)")), "limit"),
        (lambda: Table(np.ones((100, 100))).plot(), "Merge some levels"),
    ],
)
def test_refusals_name_the_fix(call, fix):
    with pytest.raises((ValueError, TypeError), match=fix):
        call()


STRATA = [ROWS, [[1, 0], [0, 0]], [[9, 5], [3, 8]]]


@pytest.mark.parametrize("x", [STRATA, dict(enumerate(STRATA)), np.moveaxis(STRATA, 0, 2)])
def test_the_line_that_drops_a_stratum_of_one_subject(x):
    with pytest.raises(ValueError, match="adds nothing") as refusal:
        rc.mantelhaen_test(x)
    namespace = vars(rc) | {"x": x}
    exec(str(refusal.value).splitlines()[-1].strip(), namespace)
    assert rc.mantelhaen_test(namespace["x"]).p_value == rc.mantelhaen_test(STRATA[::2]).p_value


def test_ascii_is_sorted_as_icu_sorts_it():
    rng = default_rng(1)
    for _ in range(200):
        words = words_of(rng, ALPHABETS["ASCII"]) + words_of(rng, "aAbB")
        ordered = [words[place] for place in collation.text_order(words)]
        assert ordered == sorted(words, key=collation._unicode_key())


def test_levels_are_sorted_where_icu_is_not_installed(monkeypatch):
    monkeypatch.setitem(sys.modules, "icu", None)
    monkeypatch.setattr(collation, "_unicode_key", collation._unicode_key.__wrapped__)
    ordered = ["_a", "é", "no", "Yes", "z", "да", "ไม่สูบ", "สูบ"]
    assert rc.table(sorted(ordered)).rownames == ordered
