"""Agreement with R: live, and from the recorded answers."""

import pytest

from parity import fixtures
from parity.hunt import hunt
from parity.run import live_outcomes, parts
from parity.suites import all_suites, random_cases

SUITES = all_suites()
# CI has Debian's R packages. The suites that need others are checked by their recorded answers.
RECORDED_ONLY = ("epi_2by2_2.0.94", "epi_2by2_strata_2.0.94", "breslow_day_test", "mcnemar_exact")
LIVE = {title: suite for title, suite in SUITES.items() if title not in RECORDED_ONLY}
SEED = 20
CASES_PER_WEIGHT = 500
FEW = 9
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
    assert not failed, f"{len(failed)} of {count} cases differ from R:\n" + "\n".join(failed[:3])
    assert count >= at_least


@pytest.mark.parametrize("title", SUITES)
def test_recorded_answers(title):
    recorded = fixtures.load(SUITES[title])
    assert {"R", "epiR", "broom"} <= recorded["versions"].keys()
    assert recorded["count"] >= 50
    kept = {entry["case"]["python"] for entry in recorded["cases"]}
    assert [case.python for case in SUITES[title].fixed() if case.python not in kept] == []
    assert_all_agree(fixtures.replay(SUITES[title]), recorded["count"])


@pytest.mark.live
@pytest.mark.parametrize("title", LIVE)
def test_a_few_cases_in_live_r(title):
    cases = random_cases(SUITES[title], SEED + 1, FEW)
    assert_all_agree(live_outcomes(SUITES[title], cases, views_every=3), FEW)


@pytest.mark.live
@pytest.mark.slow
@pytest.mark.parametrize("title", LIVE)
def test_the_fixed_cases_in_live_r(title):
    cases = list(SUITES[title].fixed())
    assert_all_agree(live_outcomes(SUITES[title], cases), len(cases))


@pytest.mark.live
@pytest.mark.slow
@pytest.mark.parametrize("part", PARTS, ids=lambda part: f"{part.title} {part.number}")
def test_random_cases_in_live_r(part):
    cases = random_cases(SUITES[part.title], SEED, part.cases, part.number)
    assert_all_agree(live_outcomes(SUITES[part.title], cases), part.cases)


def test_the_full_run_has_ten_thousand_cases():
    assert sum(part.cases for part in PARTS) >= 10_000


@pytest.mark.live
@pytest.mark.slow
@pytest.mark.parametrize("title", LIVE)
def test_a_short_hunt_finds_nothing(title):
    found = hunt(SUITES[title], SEED, tries=30)
    assert found is None, found.explain()
