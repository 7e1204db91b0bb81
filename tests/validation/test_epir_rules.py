"""The tolerances and departures of epi_2by2 excuse epiR's noise, and no more than that."""

import copy

import pytest

from rcompat import epi_2by2, local_options
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import answer_of
from rcompat._validation.comparer.fields import compare

PLAIN, LOPSIDED, SPOILT = [[12, 30], [9, 41]], [[2, 30], [20, 2]], [[2, 260], [1635, 3]]
STRATA = [PLAIN, [[40, 7], [55, 160]]]
HUGE = [[[30, 7e8], [12, 4e8]], [[9, 5e8], [7, 4.5e8]]]
NEARLY_1 = [[[5, 4], [8, 9]], [[5, 7], [7, 5]], [[9, 8], [4, 5]]]
FEW_EXPOSED, ONE_STEP = [[2, 20], [30, 2]], [[3, 5], [1000, 5000]]
KOOPMAN, FEW_CONTROLS = [[1862, 2], [2, 1817]], [[36000, 10], [3000, 14]]
ALL_CASES, TIE = [[7, 0], [4, 0]], [[2, 3], [18, 2]]
NEW, CASE_CONTROL = {"version": "2.0.94"}, {"method": "case.control"}

pytestmark = pytest.mark.filterwarnings("ignore::rcompat.InputWarning")


def verdict(dat, options, field, change):
    """What the comparer says if R's value of a field is rcompat's, changed by this share."""
    res = epi_2by2(dat, **options)
    ours = answer_of(lambda: res, printed=False)
    theirs = copy.deepcopy(ours)
    field, _, row = field.partition(" ")
    path = f"res$massoc.{field}" if "summary" in field else f"res$massoc.detail${field}"
    value = theirs.fields[path][int(row or 0)]
    theirs.fields[path][int(row or 0)] = value * (1 + change) if value else change
    finding = next(f for f in compare(res._call, ours, theirs) if f.path == path)
    return finding.departure.key if finding.departure else finding.verdict


@pytest.mark.parametrize(
    ("dat", "options", "field", "allowed", "too_much", "then"),
    [
        (PLAIN, {}, "RR.strata.score$lower", 5e-10, 2e-9, "differs"),
        (LOPSIDED, {}, "RR.strata.score$lower", 1.4e-8, 1.7e-8, "epi-score-noise"),
        (SPOILT, {}, "RR.strata.score$lower", 9e-7, 2e-6, "epi-score-noise"),
        ([[[3, 0], [0, 4]]] * 2, {}, "RR.crude.score$lower", 9e-7, 2e-6, "epi-score-noise"),
        (SPOILT, {}, "RR.strata.score$est", 5e-10, 2e-9, "differs"),
        (FEW_EXPOSED, NEW, "AFRisk.strata.wald$lower", 1.5e-8, 1.7e-8, "epi-score-noise"),
        (FEW_EXPOSED, NEW, "summary$lower 3", 1.5e-8, 1.7e-8, "epi-score-noise"),
        (PLAIN, NEW, "summary$lower 3", 5e-10, 2e-9, "differs"),
        (PLAIN, NEW, "RR.strata.koopman$upper", 5e-10, 2e-9, "differs"),
        (KOOPMAN, NEW, "RR.strata.koopman$upper", 9e-7, 2e-6, "epi-koopman-noise"),
        (PLAIN, {}, "ARisk.strata.score$lower", 5e-10, 2e-9, "differs"),
        (ONE_STEP, {}, "ARisk.strata.score$lower", 9e-6, 2e-5, "epi-halving-noise"),
        (ONE_STEP, {}, "NNT.strata.score$lower", 9e-6, 2e-5, "epi-halving-noise"),
        ([[5, 190], [224, 4]], {}, "OR.strata.cfield$lower", 5e-9, 2e-8, "differs"),
        (TIE, {}, "OR.strata.mle$est", 9e-5, 2e-4, "differs"),
        (TIE, CASE_CONTROL, "AFest.strata.wald$est", 9e-5, 2e-4, "differs"),
        (TIE, CASE_CONTROL, "summary$est 1", 9e-5, 2e-4, "differs"),
        ([[101, 100], [100, 100]], CASE_CONTROL, "AFest.strata.wald$est", 9e-8, 2e-7, "differs"),
        (PLAIN, {}, "OR.strata.score$lower", 5e-10, 2e-9, "differs"),
        ([[11, 10], [10, 10]], {}, "OR.strata.score$lower", 5e-10, 2e-9, "epi-ladder-noise"),
        (STRATA, {}, "bOR.homog$test.statistic", 5e-10, 2e-9, "differs"),
        (STRATA, {}, "bOR.homog$p.value", 5e-10, 2e-9, "differs"),
        ([PLAIN, PLAIN], {}, "bOR.homog$p.value", 5e-10, 2e-9, "differs"),
        (
            [[[9e3, 9], [9, 9e3]], [[9, 9e3], [9e3, 7]]],
            {},
            "bOR.homog$p.value",
            2e-16,
            3e-16,
            "differs",
        ),
        (HUGE, {}, "bOR.homog$test.statistic", 9e-7, 2e-6, "epi-breslow-day-noise"),
        (HUGE, {}, "bOR.homog$p.value", 1e-7, 2e-6, "epi-breslow-day-noise"),
        (NEARLY_1, {}, "bOR.homog$test.statistic", 9e-7, 2e-6, "epi-breslow-day-noise"),
        (STRATA, {}, "PAFRisk.crude.wald$lower", 5e-10, 2e-9, "differs"),
        (HUGE, {}, "PAFRisk.crude.wald$lower", 1e-6, 3e-6, "differs"),
        ([[947, 0], [534, 0]], {}, "PARisk.strata.piri$upper", 5e-14, 2e-13, "differs"),
        (PLAIN, CASE_CONTROL | NEW, "PAFest.strata.wald$lower", 5e-10, 2e-9, "differs"),
        (FEW_CONTROLS, CASE_CONTROL | NEW, "PAFest.strata.wald$lower", 5e-10, 2e-9, "epi-qbinom"),
    ],
)
def test_how_far_a_field_may_be_off(dat, options, field, allowed, too_much, then):
    assert verdict(dat, options, field, allowed) == "agrees"
    assert verdict(dat, options, field, too_much) == then


def test_a_mended_qbinom_excuses_nothing():
    with local_options(R="4.4.1"):
        assert verdict(FEW_CONTROLS, CASE_CONTROL | NEW, "PAFest.strata.wald$lower", 1) == "differs"


@pytest.mark.parametrize(
    ("dat", "version", "key"),
    [
        ([[0, 5], [2, 3]], "2.0.92", "epi-e-value-fails"),
        ([[0, 5], [2, 3]], "2.0.91", None),
        (PLAIN, "2.0.92", None),
    ],
)
def test_only_a_release_with_e_values_may_stop_for_want_of_one(dat, version, key):
    res = epi_2by2(dat, version=version)
    (finding,) = compare(res._call, answer_of(lambda: res), Answer(error="any error"))
    assert (finding.departure and finding.departure.key) == key


@pytest.mark.parametrize(
    ("dat", "options", "field", "then"),
    [
        (PLAIN, {}, "OR.strata.cfield$lower", "differs"),
        (PLAIN, {}, "OR.strata.mle$lower", "differs"),
        (STRATA, {}, "chi2.mh$test.statistic", "differs"),
        ([[900, 0], [5, 7]], {}, "OR.strata.score$lower", "differs"),
        ([[2e3, 0], [5, 7]], {}, "OR.strata.score$lower", "epi-ladder-noise"),
        ([[7, 0], [5, 2e3]], {}, "OR.strata.score$lower", "epi-ladder-noise"),
        ([[110001, 1e5], [10, 10]], {}, "OR.strata.score$lower", "differs"),
        ([[3900, 10], [30, 140]], CASE_CONTROL | NEW, "PAFest.strata.wald$lower", "differs"),
        ([[5000, 110], [30, 140]], CASE_CONTROL | NEW, "PAFest.strata.wald$lower", "differs"),
        ([[30, 140], [5000, 90]], CASE_CONTROL | NEW, "PAFest.strata.wald$lower", "epi-qbinom"),
        ([[3000, 9], [3000, 9]], CASE_CONTROL | NEW, "summary$lower 2", "epi-qbinom"),
        ([[3000, 9], [3000, 12]], {"method": "cohort.time"}, "summary$lower 0", "differs"),
        (SPOILT, {}, "summary$lower 3", "differs"),
        ([[2, 1635], [260, 3]], {"version": "2.0.86"}, "RR.strata.koopman$upper", "differs"),
        (PLAIN, {"version": "2.0.86"}, "RR.strata.koopman$lower", "differs"),
        (ALL_CASES, {"version": "2.0.88"}, "RR.strata.koopman$lower", "epi-koopman-one-outcome"),
        ([[0, 3], [0, 1]], {"version": "2.0.89"}, "RR.strata.koopman$lower", "differs"),
    ],
)
def test_a_departure_excuses_only_the_tables_that_have_its_cause(dat, options, field, then):
    assert verdict(dat, options, field, 0.01) == then


def test_one_noisy_stratum_loosens_no_other():
    assert verdict([PLAIN, LOPSIDED], {}, "RR.strata.score$lower 1", 1e-8) == "agrees"
    assert verdict([PLAIN, LOPSIDED], {}, "RR.strata.score$lower 0", 1e-8) == "differs"
    assert verdict(FEW_EXPOSED, NEW, "summary$lower 0", 1e-8) != "agrees"
