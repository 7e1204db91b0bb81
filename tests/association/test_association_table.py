"""association_table."""

import pickle

import dask.dataframe as dd
import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import rcompat as rc
from rcompat import InputWarning, association_table
from rcompat._numerics.intervals.two_proportions import METHODS
from rcompat._validation.r_process import session

COUNTS = ["exposed_cases", "exposed_total", "unexposed_cases", "unexposed_total", "missing"]
MIXED = {
    "exposure": ["flag", "word", "number", "dose"],
    "outcome": ["state", "fever"],
    "case": {"state": "ill"},
    "reference": "none",
}


@pytest.fixture(scope="module")
def people():
    rng, n = np.random.default_rng(1), 600
    doses = ["none", "low", "high"]
    columns = {
        "flag": rng.random(n) < 0.5,
        "word": rng.choice(["yes", "no", "NO", None], n),
        "number": rng.choice([0, 1, np.nan], n),
        "dose": pd.Categorical(rng.choice(doses, n), [*doses, "unused"]),
        "state": rng.choice(["ill", "well", "ill", "well", None], n),
        "fever": rng.integers(0, 2, n),
        "site": rng.choice(["u", "v", "w", None], n),
        "sex": rng.choice(["f", "m"], n),
        "n": rng.integers(0, 4, n),
    }
    return pd.DataFrame(columns)


def strata_of(people, by):
    known = people.dropna(subset=["number", "state", *by])
    return [
        [[((s.number == e) & (s.state == o)).sum() for o in ("ill", "well")] for e in (1, 0)]
        for _, s in known.groupby(by)
    ]


@pytest.mark.parametrize("by", [["site"], ["site", "sex"]])
@pytest.mark.parametrize(("method", "measure"), [("cohort.count", "RR"), ("case.control", "OR")])
def test_a_row_has_the_numbers_of_the_functions_that_it_stands_for(people, method, measure, by):
    strata = strata_of(people, by)
    (a, b), (c, d) = crude = np.sum(strata, axis=0)
    res = association_table(
        people, "number", "state", case="ill", by=by, method=method, conf_level=0.9
    )
    (row,) = res.to_pandas().to_dict("records")
    assert [row[name] for name in COUNTS] == [a, a + b, c, c + d, len(people) - crude.sum()]
    detail = rc.epi_2by2(strata, conf_level=0.9, quirks=False).massoc_detail
    for name, field in (("ratio", "crude"), ("ratio_adjusted", "mh")):
        ours = [row[name + end] for end in ("", "_low", "_high")]
        assert ours == pytest.approx(np.ravel(detail[f"{measure}.{field}.wald"]), rel=1e-12)
    assert row["p_homogeneity"] == pytest.approx(detail[f"w{measure}.homog"]["p.value"])
    assert row["p_value"] == rc.fisher_test(crude).p_value
    assert ("difference" in row, "risk_exposed" in row) == (measure == "RR",) * 2


@pytest.mark.parametrize("difference", METHODS)
def test_the_differences_and_adjusted_p_values(people, difference):
    res = association_table(people, **MIXED, difference=difference, p_adjust="BH")
    limits = rc.BinomDiffCI(*(res[name] for name in COUNTS[:4]), method=difference, quirks=False)
    frame = res.to_pandas()
    assert np.array_equal(frame[["difference", "difference_low", "difference_high"]], limits)
    assert frame.p_adjusted.tolist() == rc.p_adjust(frame.p_value, "BH").tolist()


def test_rows_come_in_the_order_given_and_hold_numbers(people):
    before = people.copy()
    frame = association_table(people, **MIXED).tidy()
    assert frame.exposure.tolist() == ["flag"] * 2 + ["word"] * 2 + ["number"] * 2 + ["dose"] * 4
    assert frame.level.tolist()[::2] == ["TRUE", "yes", "1", "low", "low"]
    assert frame.outcome.tolist()[:2] == ["state", "fever"]
    assert frame.unexposed_total[3] == people.word.isin(["no", "NO"]).sum()
    assert frame.unexposed_total[9] == (people.dose == "none").sum()
    assert "".join(kind.kind for kind in frame.dtypes[3:]) == "i" * 5 + "f" * 9
    assert people.equals(before)


def test_many_outcomes_give_the_rows_of_single_calls(people):
    outcomes = ["fever", "word", "number"]
    single = [association_table(people, "flag", name).tidy() for name in outcomes]
    together = association_table(people, "flag", outcomes).tidy()
    assert together.equals(pd.concat(single, ignore_index=True))


def test_weights_stand_for_repeated_rows(people):
    repeated = people.loc[people.index.repeat(people.n)]
    assert association_table(people, **MIXED, weights="n") == association_table(repeated, **MIXED)


def as_polars(frame):
    dose = pl.col("dose").cast(pl.String).cast(pl.Enum(list(frame.dose.cat.categories)))
    return pl.from_pandas(frame).with_columns(dose)


@pytest.mark.parametrize(
    "convert",
    [
        as_polars,
        lambda frame: as_polars(frame).lazy(),
        pa.table,
        duckdb.from_df,
        lambda frame: dd.from_pandas(frame, npartitions=2),
        lambda frame: {name: frame[name].array for name in frame},
    ],
    ids=["polars", "lazy", "arrow", "duckdb", "dask", "dict"],
)
def test_every_engine_gives_the_same(people, convert):
    options = MIXED | {"by": "site", "weights": "n"}
    assert association_table(convert(people), **options) == association_table(people, **options)


def test_a_lazy_frame_is_read_once(people):
    loads, exposures = [], ["flag", "word", "number"]
    data = people[[*exposures, "fever"]]

    def loaded(part):
        loads.append(len(part))
        return part

    stream = pa.table(data).to_reader()
    for frame in (
        dd.from_pandas(data, npartitions=1).map_partitions(loaded, meta=data.head(0)),
        pl.from_pandas(data).lazy().map_batches(loaded),
        duckdb.from_arrow(stream),  # A stream has no rows left for a second pass.
    ):
        assert association_table(frame, exposures, "fever") == association_table(
            data, exposures, "fever"
        )
    assert loads == [len(data)] * 2


def test_sparse_rows_stay_and_share_one_warning():
    data = {
        "ill": [1, 1, 0, 0] * 2,
        "water": ["yes"] * 8,
        "eggs": [1, 1, 1, 0] * 2,
        "cake": [1, 0, 1, 0, 1, 1, 1, 1],
        "blank": [None] * 8,
        "ham": [1, 0] * 4,
        "table": [1] * 4 + [2] * 4,
    }
    with pytest.warns(InputWarning) as caught:
        res = association_table(data, ["water", "eggs", "cake", "blank", "ham"], "ill", by="table")
    assert [str(warning.message) for warning in caught] == [
        "some rows are sparse: water (everyone is exposed); eggs (a zero cell); cake (a stratum "
        "that adds nothing); blank (no subject without a gap). A number that does not exist is nan"
    ]
    assert np.isnan(res.ratio_low).tolist() == [True, True, False, True, False]
    assert np.isnan(res.p_homogeneity).tolist() == [True] * 4 + [False]
    assert (res.ratio[1], res.ratio_adjusted[2], res.missing[3]) == (np.inf, 1, 8)
    assert len(res.plot().get_yticklabels()) == 5


def test_an_event_that_nobody_had_keeps_its_row():
    data = {"arm": ["drug", "placebo"] * 2, "rash": ["N"] * 4}
    with pytest.warns(InputWarning, match="nobody is a case"):
        res = association_table(data, "arm", "rash", exposed="drug", case="Y")
    assert (res.exposed_cases[0], res.exposed_total[0], res.difference[0]) == (0, 2, 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"exposure": "sex"}, r"levels 'f', 'm'.*exposed=\{'sex'"),
        ({"outcome": "state"}, r"levels 'ill', 'well'.*case=\{'state'"),
        ({"exposure": "sex", "exposed": "F"}, "exposed is 'F', but the levels of 'sex' are"),
        ({"exposure": ["sex", "flag"], "exposed": "f"}, "the levels of 'flag'"),
        ({"exposure": "dose"}, "3 levels: 'none', 'low', 'high'.*reference="),
        ({"exposure": "dose", "exposed": "high"}, "3 levels"),
        ({"exposure": "dose", "reference": "nil"}, "reference is 'nil'"),
        ({"exposure": ["flag", "word"], "reference": "nil"}, "reference is 'nil'"),
        ({"outcome": "dose", "case": "high"}, "3 levels"),
        ({"exposed": {"flags": True}}, "not an exposure"),
        ({"exposed": True, "reference": True}, "both name"),
        ({"exposure": "flags"}, "Did you mean 'flag'"),
        ({"by": "flag"}, "in both exposure and by"),
        ({"weights": "number"}, "has a missing value"),
        ({"method": "cohort.time"}, "method must be one of"),
    ],
)
def test_nothing_is_guessed(people, options, message):
    with pytest.raises(ValueError, match=message):
        association_table(people, **{"exposure": "flag", "outcome": "fever"} | options)


@pytest.mark.parametrize("weight", [-1, 0.5])
def test_an_engine_does_not_hide_a_bad_weight_in_a_sum(weight):
    data = pl.DataFrame({"a": [1, 1], "b": [1, 1], "n": [weight, 3.0 - weight]}, strict=False)
    with pytest.raises(ValueError, match="whole counts"):
        association_table(data, "a", "b", weights="n")


def test_a_column_in_place_of_its_name(people):
    with pytest.raises(TypeError, match="not a column's values"):
        association_table(people, people.flag, "fever")


def test_the_report_shows_the_levels_and_escapes_them():
    data = {"<b>": ["x", "x", "y", "y"], "ill": [1, 0, 1, 0], "n": [29, 17, 17, 12]}
    res = association_table(data, "<b>", "ill", exposed="x", weights="n", method="case.control")
    assert str(res).split("\n")[:4] == [
        "Odds ratios of ill = 1",
        "",
        "Exposure      Cases exposed  Controls exposed  Odds ratio (95% CI)      p",
        "<b> = x vs y  29/46 (63.0%)     17/29 (58.6%)  1.20 (0.47 to 3.12)  0.809",
    ]
    assert "&lt;b&gt; = x vs y" in res._repr_html_()
    assert "1.20 (0.47 to 3.12)" in res._repr_html_()


def test_a_result_holds_counts_and_no_subjects(people):
    small, large = (association_table(pd.concat([people] * k), **MIXED) for k in (1, 50))
    assert len(pickle.dumps(large)) < 1.1 * len(pickle.dumps(small))


@pytest.mark.live
@pytest.mark.filterwarnings("ignore::rcompat.InputWarning")
@pytest.mark.parametrize(
    "options",
    [
        {"method": "case.control", "by": "site"},
        {"by": "site", "p_adjust": "holm", "difference": "mn"},
        *(pytest.param({"difference": name}, marks=pytest.mark.slow) for name in METHODS),
    ],
)
def test_r_repeats_the_rows(people, options):
    data = people.assign(everyone=1, only=people.flag & (people.fever == 1))
    res = association_table(data, ["number", "everyone", "only"], "fever", **options)
    assert rc.verify(res).ok
    res._fields["ratio_high"][0] *= 1.000001
    assert not rc.verify(res).ok


@pytest.mark.live
@pytest.mark.parametrize("method", ["cohort.count", "case.control"])
def test_the_recipe_asks_epir_and_its_equations_agree(people, method):
    script = association_table(people, "flag", "fever", by="sex", method=method).to_r(check=True)
    assert session.ask(script).error is None
    assert "differ in ratio" in session.ask(script.replace("(ratio$est,", "(2 * ratio$est,")).error
    assert session.ask(f"requireNamespace <- function(...) FALSE\n{script}").error is None


def test_a_table_of_counts_stands_for_its_subjects(people):
    counts = rc.xtabs("~ flag + fever + sex", people)
    ours, theirs = (association_table(data, "flag", "fever", by="sex") for data in (counts, people))
    assert ours == theirs


def test_the_notes_name_an_adjustment_only_if_there_is_one():
    counts = pd.DataFrame({"ate": [1, 1, 0, 0], "ill": [1, 0, 1, 0], "n": [9, 3, 2, 10]})
    for method, note in ((None, "exact test."), ("holm", "exact test, adjusted by holm.")):
        table = rc.association_table(counts, "ate", "ill", weights="n", p_adjust=method)
        assert note in " ".join(str(table).split())


def test_the_report_has_each_groups_counts_and_two_decimals_of_a_ratio():
    counts = {"ate": [1, 1, 0, 0] * 2, "ill": [1, 0] * 4, "n": [9, 3, 2, 10, 4, 4, 1, 8]}
    data = pd.DataFrame(counts).assign(site=list("aaaabbbb"))
    text = str(rc.association_table(data, "ate", "ill", by="site", weights="n"))
    for part in ("13/20", "3/21", "4.55 (1.52", "4.50 (1.51"):
        assert part in text


@pytest.mark.parametrize("ill", [[1, 0], [1, 0, 1, 0]])
def test_columns_of_other_lengths_are_refused(ill):
    with pytest.raises(ValueError, match="one length"):
        rc.association_table({"ate": [1, 0, 1], "ill": ill}, "ate", "ill")
