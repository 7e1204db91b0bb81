"""The releases of epiR: how one is chosen, and further recorded answers of 2.0.94."""

import gzip
import json
import math
import re
from pathlib import Path

import numpy as np
import pytest

from rcompat import InputWarning, QuirkWarning, epi_2by2, local_options
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import describe
from rcompat._validation.comparer.fields import EITHER_MISSING, compare

pytestmark = pytest.mark.filterwarnings(
    "ignore::rcompat.InputWarning", "ignore::rcompat.QuirkWarning"
)
COHORT = [[33, 1667], [27, 2273]]
STRATA = [[[10, 20], [8, 22]], [[15, 15], [10, 20]]]
RECORDED = json.loads(
    gzip.decompress((Path(__file__).parents[2] / "data" / "epir-2.0.94.json.gz").read_bytes())
)


def run(case, call=None):
    return eval(call or case["py"], {"epi_2by2": epi_2by2, "x": np.array(case["data"]["x"])})


def recorded_fields(case):
    """By path, without the Cornfield intervals: epiR gave none, as the counts were doubles."""
    return {
        "$".join(["res", *field["path"]]): field["values"]
        if field["text"]
        # The file does not tell NA from NaN.
        else [EITHER_MISSING if x in ("NA", "NaN") else float(x) for x in field["values"]]
        for field in case["want"]
        if not any(part.endswith("cfield") for part in field["path"])
    }


def assert_same(res, theirs, printed=None):
    """Only the recorded fields are compared, and the printout if it is given."""
    entries = {f"massoc.detail${name}": entry for name, entry in entries_of(res.massoc_detail)}
    entries |= dict(entries_of(res))
    fields = (pair for name, entry in entries.items() for pair in describe(entry, f"res${name}"))
    ours = {path: values for path, values in fields if path in theirs}
    answers = Answer(ours, "" if printed is None else str(res)), Answer(theirs, printed or "")
    for found in compare(res._call, *answers):
        if found.departure:
            # At a common odds ratio of 0 or infinity, every stratum fits exactly.
            assert (found.departure.key, found.ours) in (
                ("epi-breslow-day-noise", x) for x in (0, 1)
            )
        else:
            assert found.verdict == "agrees", found


def entries_of(record):
    """All but the Cornfield intervals, which are slow and were not recorded."""
    names = (name for name in record if not name.endswith(("cfield", "massoc.detail")))
    return ((name, record._stored(name)) for name in names)


def test_every_recorded_case_is_there():
    assert len(RECORDED) == 217


@pytest.mark.parametrize("case", RECORDED, ids=lambda case: f"{case['py']} {case['data']['x']}")
def test_fields_and_printout(case):
    res = run(case)
    assert_same(res, recorded_fields(case), case["printed"])
    paths = [field["path"] for field in case["want"]]
    assert list(res.massoc_detail) == list(
        dict.fromkeys(path[1] for path in paths if path[0] == "massoc.detail")
    )


def test_stratified_case_control_in_the_older_release_shares_the_formulas():
    cases = [
        case
        for case in RECORDED
        if "case.control" in case["py"] and np.ndim(case["data"]["x"]) == 3
        if "lab=" not in case["py"]
    ]
    assert len(cases) > 10
    for case in cases:
        ours = run(case, case["py"].replace("2.0.94", "2.0.57"))
        theirs = recorded_fields(case)
        newer = r"\$E\.|fisher\$(test|df)"
        shared = {p: theirs[p] for p in theirs if "detail" in p and not re.search(newer, p)}
        summary = {
            path: theirs[path][:5]
            for path in (f"res$massoc.summary${key}" for key in ("est", "lower", "upper"))
        }
        assert_same(ours, shared | summary)


@pytest.mark.parametrize("method", ["cohort.count", "cohort.time", "case.control"])
@pytest.mark.parametrize("dat", [[[0, 20], [5, 15]], [[[3, 9], [0, 12]], [[7, 8], [2, 11]]]])
def test_a_row_without_cases_gets_the_right_answer(dat, method):
    res = epi_2by2(dat, method, version="2.0.94")
    assert res == epi_2by2(dat, method, version="2.0.94", quirks=False)
    assert not res.massoc_summary.est.isna().any()


def test_the_e_value_of_a_ratio_of_zero():
    e_value = epi_2by2([[0, 20], [5, 15]], version="2.0.94").massoc_detail.E_strata_wald
    assert (e_value.est, e_value.upper) == (math.inf, 1)


def test_tidy_has_nan_where_fishers_test_has_a_dash():
    res = epi_2by2([[33, 1667], [27, 2273]], version="2.0.94")
    fisher = res.tidy("stat").set_index("term").loc["chi2.strata.fisher"]
    assert res.massoc_detail.chi2_strata_fisher.df == "-"
    assert math.isnan(fisher["df"])
    assert fisher["p.value"] == res.massoc_detail.chi2_strata_fisher.p_value_2s


@pytest.mark.parametrize(
    ("version", "like"),
    [
        ("2.0.58", "2.0.57"),
        ("2.0.64", "2.0.62"),
        ("2.0.83", "2.0.80"),
        ("2.0.88", "2.0.86"),
        ("2.0.93", "2.0.92"),
        ("latest", "2.0.94"),
    ],
)
def test_a_release_that_changed_nothing_behaves_as_the_one_before(version, like):
    assert epi_2by2(STRATA, version=version) == epi_2by2(STRATA, version=like)


def test_the_release_is_the_option_unless_it_is_given_and_the_result_keeps_it():
    with local_options(epiR="2.0.91"):
        by_option, given = epi_2by2(COHORT, elab="Smoker"), epi_2by2(COHORT, version="2.0.62")
    assert "Smoker+" in str(by_option)
    assert "Exposed +" in str(given)
    for res, version in (by_option, "2.0.91"), (given, "2.0.62"):
        assert (res._call.arguments["version"], res._call.settings.epiR) == (version, version)


def test_a_release_outside_the_known_ones():
    with pytest.raises(ValueError, match=r"version .* from 2\.0\.57 to 2\.0\.94"):
        epi_2by2(COHORT, version="2.0.56")
    with pytest.warns(InputWarning, match="2.0.94 is matched"):
        assert epi_2by2(COHORT, version="2.0.100") == epi_2by2(COHORT, version="2.0.94")


def test_labels_came_in_2_0_84_and_go_by_name():
    with pytest.raises(ValueError, match=r"2\.0\.83 has no elab: they came in 2\.0\.84"):
        epi_2by2(COHORT, version="2.0.83", elab="Smoker")
    with pytest.raises(TypeError, match="elab= and olab="):
        epi_2by2(COHORT, "cohort.count", "Smoker", "Cancer", version="2.0.84")


@pytest.mark.parametrize(
    ("source", "error", "today"),
    [
        ("res.massoc.RR_strata_wald", AttributeError, "massoc_detail"),
        ("res['res']", KeyError, "massoc_detail"),
        ("res.massoc_detail.chisq_strata", AttributeError, "chi2_strata_uncor"),
        ("res.massoc_detail['OR.homog']", KeyError, "bOR_homog"),
        ("epi_2by2(COHORT, verbose=True)", TypeError, "summary"),
        ("epi_2by2(COHORT, homogeneity='woolf')", TypeError, "brday"),
    ],
)
def test_an_old_name_gets_todays_spelling(source, error, today):
    with pytest.raises(error, match=today):
        eval(source, globals(), {"res": epi_2by2(COHORT)})


def test_the_table_keeps_the_options_of_the_call_and_the_rest_follows_those_of_printing():
    with local_options(OutDec=",", digits=2):
        early = epi_2by2([[330, 167], [27, 2273]], conf_level=0.975)
    late = epi_2by2([[330, 167], [27, 2273]], conf_level=0.975)
    assert re.search(r"66,40 .*97\.5% CIs", str(early), re.DOTALL)
    with local_options(OutDec=","):
        assert re.search(r"66\.40 .*97,5% CIs", str(late), re.DOTALL)
    assert late.format(digits=1) == str(late)


def test_a_stratified_printout_warns_briefly():
    strata = [[[10, 30], [8, 52]], [[15, 5], [40, 20]]]
    with pytest.warns(QuirkWarning) as caught:
        str(epi_2by2(strata))
    p = epi_2by2(strata).massoc_detail.chi2_mh.p_value_2s
    given, right = (epi_2by2(strata, quirks=q).massoc_detail.ARisk_mh_wald for q in (True, False))
    assert [str(warning.message) for warning in caught] == [
        f"epiR has a wrong variance for Attrib risk (M-H): limits {given.lower:.4g} to "
        f"{given.upper:.4g}, not {right.lower:.4g} to {right.upper:.4g}. It halves the printed "
        f"p-value of chi2.mh: {p / 2:.3g}, not {p:.3g}. Pass quirks=False, or see "
        "docs/differences-epir.md."
    ]


def test_fractions_that_lack_their_factor_of_100_warn():
    with pytest.warns(QuirkWarning, match=r"0\.4 for Attrib fraction .* is 40\. "):
        str(epi_2by2(STRATA, "case.control", version="2.0.83"))


def test_a_figure_that_few_digits_would_round_to_100_is_padded_as_in_r():
    with local_options(digits=2):
        assert "96.91 (89.14 to  99.65)" in str(epi_2by2([[1, 82], [94, 3]], conf_level=0.99))
