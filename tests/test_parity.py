"""Agreement with R: live, and from the recorded answers."""

from itertools import chain

import pytest

from parity import fixtures
from parity.hunt import hunt
from parity.run import live_outcomes
from parity.suites import all_suites, random_cases

SUITES = all_suites()
# CI has Debian's R packages. The suites that need others are checked by their recorded answers.
RECORDED_ONLY = ("epi_2by2_2.0.94", "epi_2by2_strata_2.0.94", "breslow_day_test", "mcnemar_exact")
LIVE = {title: suite for title, suite in SUITES.items() if title not in RECORDED_ONLY}
SEED = 20
CASES_PER_WEIGHT = 500


def live_count(suite):
    return int(suite.weight * CASES_PER_WEIGHT)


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
    assert_all_agree(fixtures.replay(SUITES[title]), recorded["count"])


@pytest.mark.live
@pytest.mark.parametrize("title", LIVE)
def test_live_r(title):
    suite = SUITES[title]
    cases = chain(suite.fixed(), random_cases(suite, SEED, live_count(suite)))
    assert_all_agree(live_outcomes(suite, cases), live_count(suite))


def test_the_live_run_has_ten_thousand_cases():
    assert sum(live_count(suite) + len(list(suite.fixed())) for suite in LIVE.values()) >= 10_000


@pytest.mark.live
@pytest.mark.parametrize("title", LIVE)
def test_a_short_hunt_finds_nothing(title):
    found = hunt(SUITES[title], SEED, tries=30)
    assert found is None, found.explain()
