"""The harness must be able to fail."""

import copy
import math
import os
import re
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import pytest

from parity import families, fixtures, oracle, run
from parity.case import Case, Suite
from parity.check import check
from parity.hunt import hunt
from parity.suites import all_suites, random_cases
from parity.tally import Tally
from rcompat import Table
from rcompat._numerics.large_sample import chi_squared
from rcompat._validation.comparer.fields import relative_error
from rcompat._validation.rules.kinds import NO_REFERENCE

SUITES = all_suites()
CORNFIELD = "epi-cornfield"


def recorded(title, wanted):
    entries = fixtures.load(SUITES[title])["cases"]
    return copy.deepcopy(next(entry for entry in entries if wanted(entry["answers"])))


def outcome_of(title, entry):
    return check(SUITES[title], Case(**entry["case"]), fixtures.recorded_oracle(entry))


def wrong_digit(answer):
    answer["fields"]["res$p.value"][0] *= 1 + 1e-8


SPOILERS = {
    "res$p.value": wrong_digit,
    "res$extra": lambda answer: answer["fields"].update({"res$extra": [1.0]}),
    "res$estimate": lambda answer: answer["fields"].pop("res$estimate"),
    "printout": lambda answer: answer.update(printed=answer["printed"].replace(":  ", ": ")),
    "warns": lambda answer: answer.update(warned=["a warning"]),
    "refuses": lambda answer: answer.update(error="an error"),
}


@pytest.mark.parametrize("path", SPOILERS)
def test_a_spoilt_answer_is_caught_and_explained(path):
    entry = recorded("fisher_test", lambda answers: not answers[""]["error"])
    assert not outcome_of("fisher_test", entry).failures
    SPOILERS[path](entry["answers"][""])
    outcome = outcome_of("fisher_test", entry)
    assert [failure.path for failure in outcome.failures] == [path]
    for line in (path, *entry["case"]["python"].split("\n"), *entry["case"]["r"].split("\n")):
        assert line in outcome.explain()


def test_a_looser_tolerance_is_counted_and_keeps_the_true_error():
    entries = fixtures.load(SUITES["fisher_rxc"])["cases"]
    entry = copy.deepcopy(next(entry for entry in entries if "c(2, 12)" in entry["case"]["r"]))
    entry["answers"][""]["fields"]["res$p.value"][0] *= 1 + 1e-7
    tally = Tally.of(outcome_of("fisher_rxc", entry))
    assert (tally.counts["agreed"], tally.counts["looser"]) == (1, 1)
    looser = tally.fields["p.value (by a looser tolerance)"]
    assert looser.worst_error == pytest.approx(1e-7, rel=0.01)
    assert tally.worst_error < 1e-9


def test_a_departure_is_checked_against_the_right_answer():
    entry = recorded("epi_2by2", lambda answers: "epi-cornfield" in answers)
    assert outcome_of("epi_2by2", entry).departures == ("epi-cornfield",)
    path = "res$massoc.detail$OR.strata.cfield$upper"
    entry["answers"]["epi-cornfield"]["fields"][path] = [123.0]
    assert [failure.path for failure in outcome_of("epi_2by2", entry).failures] == [path]


def test_only_the_fields_without_a_reference_go_unchecked():
    entry = recorded("epi_2by2", lambda answers: list(answers)[:2] == ["", "epi-cornfield"])
    entry["answers"]["epi-cornfield"] = {"error": NO_REFERENCE}
    suite = replace(SUITES["epi_2by2"], views={})
    outcome = check(suite, Case(**entry["case"]), fixtures.recorded_oracle(entry))
    assert outcome.unchecked
    assert all("cfield" in path for path in outcome.unchecked)
    tally = Tally.of(outcome)
    assert (tally.counts["partly"], tally.counts["departed"], tally.cases) == (1, 0, 1)
    assert tally.fields["massoc.detail$OR.strata.cfield$upper"].unchecked == 1
    entry["answers"][""]["fields"]["res$conf.level"] = [0.5]
    outcome = check(suite, Case(**entry["case"]), fixtures.recorded_oracle(entry))
    assert [failure.path for failure in outcome.failures] == ["res$conf.level"]


@pytest.mark.parametrize(("level", "verdict"), [(0.95, "partly"), (0.5, "failed")])
def test_a_partial_reference_checks_the_fields_that_it_has(level, verdict):
    case = Case.of("", "epi_2by2", dat=Table([[11, 10], [10, 10]]))
    answers = {
        "": {"error": "missing value where TRUE/FALSE needed"},
        "epi-search-fails": {"fields": {"res$conf.level": [level]}, "warned": [NO_REFERENCE]},
    }
    outcome = check(SUITES["epi_2by2"], case, fixtures.recorded_oracle({"answers": answers}))
    assert [finding.path for finding in outcome.findings] == ["res$conf.level"]
    assert {"printout", "res$digits"} < set(outcome.unchecked)
    assert Tally.of(outcome).counts[verdict] == 1


@pytest.mark.parametrize(
    ("ours", "theirs"), [(1e-299, 2e-299), (0.0, 1e-200), (math.nan, 1.0), (math.inf, 1e308)]
)
def test_tiny_and_special_values_do_not_pass(ours, theirs):
    assert relative_error(ours, theirs) >= 0.5


def test_a_field_that_departs_never_counts_as_the_same_as_rs():
    entry = recorded("epi_2by2", lambda a: set(a) - {*SUITES["epi_2by2"].views} == {"", CORNFIELD})
    counts = Tally.of(outcome_of("epi_2by2", entry)).counts
    assert (counts["departed"], counts["printouts"], counts["same printouts"]) == (1, 1, 1)
    assert 0 < counts["fields"] - counts["same fields"] <= 6


def test_cases_depend_on_the_seed_alone():
    first, again, other = (list(random_cases(SUITES["chisq_test"], s, 20)) for s in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("title", [title for title in SUITES if title.startswith("epi_2by2")])
def test_no_sentence_of_epir_is_recorded(title):
    for entry in fixtures.load(SUITES[title])["cases"]:
        for answer in entry["answers"].values():
            assert set(answer["fields"].get("res$massoc.interp$text", ())) <= {"(epiR's wording)"}
            assert not re.search("attributable to|unmeasured confounder", answer["printed"])


@pytest.mark.live
def test_the_hunt_finds_a_planted_fault_and_shrinks_it(monkeypatch):
    right = chi_squared.mcnemar_term
    monkeypatch.setattr(chi_squared, "mcnemar_term", lambda b, c, fix: right(b, c, fix) + (b >= 7))

    def draw(rng):
        return Case.of("", "mcnemar_test", x=Table(families.draw(rng, (2, 2))[1]))

    found = hunt(Suite("mcnemar_test", draw), seed=1, tries=200)
    assert "Table([[0.0, 0.0], [7.0, 0.0]])" in found.case.python


@pytest.mark.slow
def test_the_report_holds_what_a_validation_group_files(tmp_path):
    command = ["-m", "parity", "replay", "--only", "fisher_test", "--out", tmp_path]
    subprocess.run([sys.executable, *command], check=True, cwd=fixtures.FOLDER.parent)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for part in ("R 4.", "seed", "conf.int", "res = fisher_test(", "100%", "data:image/png"):
        assert part in page


def _die_in_part_0(part, trace):
    trace.write_text("res <- the last call")
    return Tally(Counter(agreed=part.cases)) if part.number else os._exit(1)


def test_a_run_goes_on_after_its_process_dies_and_names_the_case(monkeypatch):
    monkeypatch.setattr(run, "_tally", _die_in_part_0)
    tally = run.run(run.parts("run", "fisher_rxc", 1, 400, 1), jobs=1)["fisher_rxc"]
    assert tally.counts == {"failed": 1, "agreed": 200}
    assert "res <- the last call" in tally.failures[0]


@pytest.mark.live
def test_a_suite_for_another_release_is_not_run():
    assert oracle.obstacle(SUITES["chisq_test"]) is None
    assert "needs epiR 0.1, and" in oracle.obstacle(replace(SUITES["epi_2by2"], release="0.1"))


def test_a_view_may_be_as_far_off_as_a_field_that_needed_a_looser_tolerance_and_no_further():
    entries = fixtures.load(SUITES["epi_2by2"])["cases"]
    entry = copy.deepcopy(next(e for e in entries if e["case"]["family"] == "few exposed"))
    outcome = outcome_of("epi_2by2", entry)
    assert not outcome.failures
    assert "tidy:res$conf.low" in [finding.path for finding in outcome.findings if finding.looser]
    entry["answers"]["tidy"]["fields"]["res$conf.low"][0] *= 1 + 1e-7
    assert [f.path for f in outcome_of("epi_2by2", entry).failures] == ["tidy:res$conf.low"]
