"""A departure is confirmed in R by another route, and a wrong number in its place differs."""

from dataclasses import replace

import pytest

from rcompat import (
    CrossTable,
    assocstats,
    epi_2by2,
    fisher_test,
    installed_versions,
    local_options,
    mantelhaen_test,
    oddsratio,
    riskratio,
    set_seed,
    verify,
)
from rcompat._calls.script import repeating_lines
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import answer_of
from rcompat._validation.comparer.confirming import judge, verdict_of
from rcompat._validation.r_process import session
from rcompat._validation.rules.kinds import WARNS

pytestmark = [pytest.mark.live, pytest.mark.filterwarnings("ignore")]
slow, every_r = pytest.mark.slow, pytest.mark.every_r

TRIAL, EXTREME = [[5, 2], [30, 23]], [[75, 1], [1, 900]]
DOLL_AND_HILL = [[7, 55, 489, 475, 293, 38], [61, 129, 570, 431, 154, 12]]
EYES_AND_HAIR = [[68, 20, 15, 5], [119, 84, 54, 29], [26, 17, 14, 14], [7, 94, 10, 16]]
CORNFIELD = "res$massoc.detail$OR.strata.cfield$"


@pytest.fixture(autouse=True)
def this_r():
    with local_options(**installed_versions()):
        yield


@pytest.fixture
def asked(monkeypatch):
    """The sources that have gone to R since the test began."""
    sources, ask = [], session.ask

    def noting(source, seconds=None):
        sources.append(source)
        return ask(source, seconds)

    monkeypatch.setattr(session, "ask", noting)
    return sources


def answers(result):
    source = "\n".join(repeating_lines(result._call, result.get("data.name")))
    return answer_of(lambda: result), session.ask(source)


def judged(result, factors=None, theirs=None, **options):
    """The findings by path, after each field in `factors` has been multiplied by its own."""
    ours, direct = (answer_of(lambda: result), theirs) if theirs else answers(result)
    planted = {path: [x * by for x in ours.fields[path]] for path, by in (factors or {}).items()}
    findings = judge(result._call, replace(ours, fields=ours.fields | planted), direct, **options)
    return {finding.path: finding for finding in findings if finding.path != WARNS}


def verdict(*arguments, **options):
    return verdict_of(judged(*arguments, **options).values())


def test_the_plainest_epi_2by2_agrees_though_its_added_field_departs():
    found = judged(epi_2by2(TRIAL))
    assert verdict_of(found.values()) == ("agrees", None)
    assert (found[CORNFIELD + "upper"].verdict, found[CORNFIELD + "upper"].confirmed) == (
        "departs",
        True,
    )


def test_cornfields_limits_times_1000_differ_from_the_routes():
    found = judged(epi_2by2(TRIAL), {CORNFIELD + "lower": 1000, CORNFIELD + "upper": 1000})
    assert verdict_of(found.values()) == ("differs", None)
    assert found[CORNFIELD + "upper"].theirs == pytest.approx(15.21232, rel=1e-6)


def test_without_time_a_departure_is_not_confirmed_and_r_is_not_asked(asked):
    result = epi_2by2(TRIAL)
    theirs = answers(result)[1]
    assert verdict(result, theirs=theirs, seconds=0) == ("departs", False)
    assert verdict(result, theirs=theirs, paths=["res$digits"]) == ("departs", False)
    assert len(asked) == 1


def test_r_is_not_asked_again_where_all_agrees_or_r_has_no_printout(asked):
    result = fisher_test(TRIAL)
    found = judged(result, theirs=replace(answers(result)[1], printed=""))
    assert (verdict_of(found.values()), len(asked)) == (("agrees", None), 1)
    assert "printout" not in found


@pytest.mark.parametrize(
    ("make", "path"),
    [
        (lambda: fisher_test(TRIAL, quirks=False), "res$conf.int"),
        (lambda: fisher_test(EXTREME, alternative="greater", quirks=False), "res$estimate"),
        (lambda: mantelhaen_test([EXTREME, TRIAL], exact=True, quirks=False), "res$conf.int"),
        (lambda: oddsratio(TRIAL, quirks=False), "res$measure"),
        (lambda: epi_2by2(TRIAL, quirks=False), CORNFIELD + "lower"),
    ],
)
def test_the_roots_without_quirks_are_confirmed_and_seven_times_them_differ(make, path):
    assert verdict(make()) == ("departs", True)
    assert judged(make(), {path: 7})[path].verdict == "differs"


def test_a_p_value_of_a_half_for_1e_29_differs_where_r_stops():
    result, stopped = fisher_test(DOLL_AND_HILL), Answer(error="FEXACT error 6")
    found = judged(result, {"res$p.value": 0.5 / result.p_value}, stopped)
    assert verdict_of(found.values()) == ("differs", None)
    assert found["res$p.value"].theirs == pytest.approx(result.p_value, rel=1e-9)


@pytest.mark.parametrize("error", ["reached elapsed time limit", "R crashed (exit status -11)"])
def test_a_route_does_not_repeat_the_call_on_which_r_failed(asked, error):
    result = fisher_test([[3, 1, 4], [1, 5, 9]])
    assert verdict(result, theirs=Answer(error=error)) == ("departs", True)
    (source,) = asked
    assert source.count("fisher.test(x = x, workspace") == source.count("CALL <- quote(") == 1


@pytest.mark.parametrize(
    "options", [{"alternative": "less"}, {"or_": 0.3, "conf_level": 0.9}, {"conf_int": False}]
)
def test_counts_past_32_bits_are_confirmed_with_any_options(options):
    result = fisher_test([[3, 5e9], [12, 4e9]], **options)
    assert verdict(result) == ("departs", True)
    assert verdict(result, {"res$p.value": 1.01}) == ("differs", None)


@pytest.mark.parametrize(
    ("method", "field"),
    [("cohort.count", "RR.strata.wald$upper"), ("case.control", "OR.strata.cfield$upper")],
)
def test_where_epir_stops_at_an_e_value_the_main_measures_are_still_held(method, field):
    result, stopped = epi_2by2([[0, 20], [5, 15]], method, version="2.0.94"), Answer(error="stops")
    assert verdict(result, theirs=stopped) == ("departs", False)
    assert verdict(result, {f"res$massoc.detail${field}": 0}, stopped) == ("differs", None)


@slow
@pytest.mark.parametrize(
    ("table", "field"),
    [
        ([[0, 124], [2, 258141]], "ARisk.strata.score$lower"),
        ([[1, 18481], [0, 170]], "OR.strata.score$lower"),
    ],
)
def test_epirs_noise_on_a_rare_outcome_is_put_to_a_route(table, field):
    path = f"res$massoc.detail${field}"
    assert verdict(epi_2by2(table)) == ("departs", True)
    assert judged(epi_2by2(table), {path: 1.01})[path].verdict == "differs"


@slow
def test_rs_own_simulation_confirms_a_wide_table_to_its_error():
    result = fisher_test([[10, 6, 7] * 7, [5, 7, 9] * 7], workspace=2e7)
    theirs = answers(result)[1]
    assert verdict(result, theirs=theirs) == ("departs", True)
    assert verdict(result, {"res$p.value": 1.01}, theirs) == ("differs", None)


@slow
@pytest.mark.parametrize(
    ("factor", "expected"), [(1, True), (1.01, True), (2, False), (10, None), (0.1, None)]
)
def test_importance_sampling_confirms_a_tiny_estimate_only_to_its_error(factor, expected):
    finding = judged(fisher_test(EYES_AND_HAIR, precision=0.01), {"res$p.value": factor})[
        "res$p.value"
    ]
    assert (finding.verdict, finding.confirmed) == (
        "differs" if expected is None else "departs",
        expected,
    )


@slow
def test_a_p_value_that_no_witness_reaches_is_not_confirmed_and_is_still_bounded():
    sites = [7, 108, 0, 46, 53, 108, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 7, 9, 9, 10, 15, 16, 16, 20]
    result = fisher_test([[51, 4, 1, 1, 1, 1] + [0] * 19, sites], precision=0.05)
    assert verdict(result) == ("departs", False)
    assert verdict(result, {"res$p.value": 1e-9 / result.p_value}) == ("differs", None)


def test_the_limits_of_a_huge_bootstrap_are_not_confirmed_but_its_estimate_is_held():
    set_seed(1)
    result = riskratio([[500, 500], [5e8, 5e8]], method="boot")
    assert verdict(result) == ("departs", False)
    assert verdict(result, {"res$measure": 1.01}) == ("differs", None)


def test_where_vcd_stops_on_one_cell_nothing_is_confirmed():
    stopped = Answer(error="'x' must be an array of at least two dimensions")
    assert verdict(assocstats([[4]]), theirs=stopped) == ("departs", False)


def test_the_report_says_what_is_confirmed_and_what_is_not():
    sparse = [[0, 0, 1, 0], [2, 0, 0, 0], [0, 0, 0, 2], [0, 1, 0, 0]]
    hybrid = fisher_test(sparse, hybrid=True, hybridPars=(0.5, 100, 0))
    comparison = verify({"a": fisher_test(TRIAL, quirks=False), "b": hybrid})
    frame = comparison.to_frame().set_index(["result", "field"]).confirmed
    assert frame["a: fisher_test", "estimate"] is True
    assert frame["a: fisher_test", "p.value"] is None
    assert frame["b: fisher_test", "p.value"] is False
    assert "Departs, not confirmed: If hybridPars" in str(comparison)
    assert "3 confirmed in R by another route, 2 not confirmed." in str(comparison)
    assert "right value" not in str(comparison)


@every_r
def test_cross_table_agrees_in_the_format_spss_and_is_confirmed_where_r_stops():
    if not session.installed("gmodels"):
        pytest.skip("gmodels is not installed")
    assert verdict(CrossTable(TRIAL, format="SPSS", fisher=True)) == ("agrees", None)
    assert verdict(CrossTable(TRIAL, format="SPSS"), {"res$prop.row": 1.01}) == ("differs", None)
    result = CrossTable(DOLL_AND_HILL, fisher=True)
    assert verdict(result) == ("departs", True)
    assert verdict(result, {"res$fisher.ts$p.value": 1.01}) == ("differs", None)
