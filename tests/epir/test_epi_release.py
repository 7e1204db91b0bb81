"""epi_2by2(version="2.0.94") against that release's recorded answers."""

import gzip
import json
import math
import re
from pathlib import Path

import numpy as np
import pytest

from rcompat import epi_2by2
from rcompat._results.description import describe

pytestmark = pytest.mark.filterwarnings(
    "ignore::rcompat.InputWarning", "ignore::rcompat.QuirkWarning"
)
UNDERFLOW = 1e-300
RECORDED = json.loads(
    gzip.decompress((Path(__file__).parents[1] / "data" / "epir-2.0.94.json.gz").read_bytes())
)


def run(case, call=None):
    return eval(call or case["py"], {"epi_2by2": epi_2by2, "x": np.array(case["data"]["x"])})


def recorded_fields(case):
    """By path, without the Cornfield intervals: epiR gave none, as the counts were doubles."""
    return {
        "$".join(["res", *field["path"]]): field["values"]
        if field["text"]
        else [math.nan if value == "NA" else float(value) for value in field["values"]]
        for field in case["want"]
        if not any(part.endswith("cfield") for part in field["path"])
    }


def assert_same(ours, theirs):
    for path, values in theirs.items():
        if not isinstance(values[0], str):
            values = pytest.approx(values, rel=1e-9, abs=UNDERFLOW, nan_ok=True)
        assert ours[path] == values, path


def test_every_recorded_case_is_there():
    assert len(RECORDED) == 217


@pytest.mark.parametrize("case", RECORDED, ids=lambda case: f"{case['py']} {case['data']['x']}")
def test_fields_and_printout(case):
    res = run(case)
    assert_same(dict(describe(res)), recorded_fields(case))
    paths = [field["path"] for field in case["want"]]
    assert list(res.massoc_detail) == list(
        dict.fromkeys(path[1] for path in paths if path[0] == "massoc.detail")
    )
    assert str(res) == case["printed"]


def test_stratified_case_control_in_the_older_release_shares_the_formulas():
    cases = [
        case
        for case in RECORDED
        if "case.control" in case["py"] and np.ndim(case["data"]["x"]) == 3
        if "lab=" not in case["py"]
    ]
    assert len(cases) > 10
    for case in cases:
        ours = dict(describe(run(case, case["py"].replace("2.0.94", "2.0.57"))))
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
