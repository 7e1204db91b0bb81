"""Agreement with R: live, and from the recorded answers."""

import os

import pytest

from parity import fixtures
from parity.hunt import hunt
from parity.run import live_outcomes, parts
from parity.suites import all_suites, random_cases
from rcompat._calls.script import r_package

SUITES = all_suites()
# scripts/test.py names the packages of the R in use. The default is Debian's. The suites that need
# other packages or releases are checked by their recorded answers.
DEBIAN = "epiR=2.0.57 epitools=0.5-10.1 vcd=1.4-11 broom=1.0.3"
INSTALLED = dict(entry.split("=") for entry in os.environ.get("PARITY_PACKAGES", DEBIAN).split())


def can_run(suite):
    package = suite.needs or r_package(suite.function)
    return not package or (package in INSTALLED and suite.release in ("", INSTALLED[package]))


LIVE = {title: suite for title, suite in SUITES.items() if can_run(suite)}
SEED = 20
CASES_PER_WEIGHT = 500 * float(os.environ.get("PARITY_SHARE", 1))
FEW = 9
# Views take R most of the time, so the newer Rs compare them on a sample.
VIEWS_EVERY = 10 if "PARITY_SHARE" in os.environ else 1
# In parts, so that the workers share a long suite.
PARTS = [
    part
    for title, suite in LIVE.items()
    for part in parts("run", title, SEED, int(suite.weight * CASES_PER_WEIGHT), 1)
]


def assert_all_agree(outcomes, at_least):
    failed, count = [], 0
    for outcome in outcomes:
        count += 1
        if outcome.failures:
            failed.append(outcome.explain())
        if len(failed) == 3:
            break
    assert not failed, f"{len(failed)} of the first {count} cases differ from R:\n" + "\n".join(
        failed
    )
    assert count >= at_least


@pytest.mark.parametrize("title", SUITES)
def test_recorded_answers(title):
    recorded = fixtures.load(SUITES[title])
    assert "R" in recorded["versions"]
    assert recorded["count"] >= 50
    kept = {entry["case"]["python"] for entry in recorded["cases"]}
    assert [case.python for case in SUITES[title].fixed() if case.python not in kept] == []
    assert_all_agree(fixtures.replay(SUITES[title]), recorded["count"])


@pytest.mark.live
@pytest.mark.parametrize(
    "title",
    [pytest.param(x, marks=pytest.mark.slow if x.endswith("no_quirks") else ()) for x in LIVE],
)
def test_a_few_cases_in_live_r(title):
    cases = random_cases(SUITES[title], SEED + 1, FEW)
    assert_all_agree(live_outcomes(SUITES[title], cases, views_every=3), FEW)


@pytest.mark.live
@pytest.mark.slow
@pytest.mark.every_r
@pytest.mark.parametrize("title", LIVE)
def test_the_fixed_cases_in_live_r(title):
    cases = list(SUITES[title].fixed())
    assert_all_agree(live_outcomes(SUITES[title], cases, VIEWS_EVERY), len(cases))


@pytest.mark.live
@pytest.mark.slow
@pytest.mark.every_r
@pytest.mark.parametrize("part", PARTS, ids=lambda part: f"{part.title} {part.number}")
def test_random_cases_in_live_r(part):
    cases = random_cases(SUITES[part.title], SEED, part.cases, part.number)
    assert_all_agree(live_outcomes(SUITES[part.title], cases, VIEWS_EVERY), part.cases)


def test_the_full_run_has_ten_thousand_cases():
    assert sum(part.cases for part in PARTS) >= 10_000


@pytest.mark.live
@pytest.mark.slow
@pytest.mark.parametrize("title", LIVE)
def test_a_short_hunt_finds_nothing(title):
    found = hunt(SUITES[title], SEED, tries=30)
    assert found is None, found.explain()
