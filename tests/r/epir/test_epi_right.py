"""The values of epi_2by2(quirks=False), each against its defining equation."""

import math
import warnings
from fractions import Fraction
from itertools import product

import mpmath as mp
import numpy as np
import pytest

from rcompat import QuirkWarning, epi_2by2, fisher_test

pytestmark = pytest.mark.filterwarnings("ignore::rcompat.InputWarning")

TABLES = [
    [[33, 1667], [27, 2273]],
    [[5, 2], [30, 23]],
    [[75, 1], [1, 900]],
    [[10, 20], [30, 0]],
    [[0, 12], [7, 9]],
    [[8, 0], [3, 11]],
    [[4, 9], [0, 6]],
]
STRATA = [[[12, 30], [9, 141]], [[40, 7], [55, 160]], [[3, 5], [1, 0]]]
METHODS = ("cohort.count", "cohort.time", "case.control", "cross.sectional")
VERSIONS = ("2.0.57", "2.0.94")
Z = 1.959963984540054


@pytest.fixture(autouse=True)
def precise():
    with mp.workdps(40):
        yield


def right(dat, method="cohort.count", **options):
    return epi_2by2(dat, method, units=1, quirks=False, **options).massoc_detail


def close(value):
    return pytest.approx(float(value), rel=1e-9, abs=0)


def inner_limits(interval, ends=(0, math.inf)):
    """The limits that solve an equation, each with the side that it is on."""
    limits = [(interval.lower, 1), (interval.upper, -1)]
    inner = [(mp.mpf(limit), side) for limit, side in limits if limit not in ends]
    assert inner
    return inner


def pearson_about_best_fit(table, first_of, low, high):
    """Pearson's statistic about the likeliest risks with risk1 = first_of(risk2)."""

    def likelihood(risk):
        risks = first_of(risk), risk
        rows = zip(table, risks, strict=True)
        return sum(x * mp.log(p) + y * mp.log(1 - p) for (x, y), p in rows)

    low, high = mp.mpf(low), mp.mpf(high)
    for _ in range(100):
        third = (high - low) / 3
        if likelihood(low + third) < likelihood(high - third):
            low += third
        else:
            high -= third
    risk = (low + high) / 2
    rows = zip(table, (first_of(risk), risk), strict=True)
    return sum((x - (x + y) * p) ** 2 / ((x + y) * p * (1 - p)) for (x, y), p in rows)


@pytest.mark.parametrize("table", TABLES, ids=str)
class TestSingleTable:
    @pytest.mark.parametrize("name", ["RR.strata.score", "RR.strata.koopman"])
    def test_score_limits_of_the_risk_ratio(self, table, name):
        interval = right(table, version="2.0.94")[name]
        assert right(table).RR_strata_score == interval
        for r, _ in inner_limits(interval):
            assert (
                close(pearson_about_best_fit(table, lambda p, r=r: r * p, 0, min(1, 1 / r))) == Z**2
            )

    def test_score_limits_of_the_risk_difference(self, table):
        for gap, _ in inner_limits(right(table).ARisk_strata_score, (-1, 1)):
            span = max(0, -gap), min(1, 1 - gap)
            assert close(pearson_about_best_fit(table, lambda p, g=gap: p + g, *span)) == Z**2

    def test_score_limits_of_the_odds_ratio(self, table):
        for psi, _ in inner_limits(right(table).OR_strata_score):
            link = lambda p, psi=psi: psi * p / (1 - p + psi * p)  # noqa: E731
            assert close(pearson_about_best_fit(table, link, 0, 1)) == Z**2

    def test_cornfield_limits(self, table):
        for psi, side in inner_limits(right(table).OR_strata_cfield):
            excess, variance = fit_of_odds_ratio(table, psi)
            assert close((side * excess - 0.5) / mp.sqrt(variance)) == Z

    def test_exact_limits_of_the_odds_ratio(self, table):
        for psi, side in inner_limits(right(table).OR_strata_mle):
            assert close(tail(table, psi, side)) == 0.025

    def test_the_one_sided_p_value_is_the_observed_tail(self, table):
        (a, b), (c, d) = table
        p = tail(table, 1, 1 if a * d > b * c else -1)
        assert right(table).chi2_strata_fisher.p_value_1s == close(p)

    def test_exact_limits_of_the_rate_ratio(self, table):
        (a, _), (c, _) = table
        for ratio, side in inner_limits(right([[a, 400], [c, 250]], "cohort.time").IRR_strata_wald):
            p = 400 * ratio / (400 * ratio + 250)
            counts = [x for x in range(a + c + 1) if side * (x - a) >= 0]
            terms = (math.comb(a + c, x) * p**x * (1 - p) ** (a + c - x) for x in counts)
            assert close(sum(terms)) == 0.025


def tail(table, psi, side):
    """The probability of a first cell at least as far to one side, given the margins."""
    (a, b), (c, d) = table
    weights = {
        x: math.comb(a + b, x) * math.comb(c + d, a + c - x) * mp.mpf(psi) ** x
        for x in range(max(0, a - d), a + min(b, c) + 1)
    }
    return sum(w for x, w in weights.items() if side * (x - a) >= 0) / sum(weights.values())


def fit_of_odds_ratio(table, psi):
    """The first cell less its fitted value, and its variance, by bisection."""
    (a, b), (c, d) = table
    low, high = mp.mpf(-min(b, c)), mp.mpf(min(a, d))
    for _ in range(110):
        s = (low + high) / 2
        low, high = (s, high) if (a - s) * (d - s) > psi * (b + s) * (c + s) else (low, s)
    return s, 1 / (1 / (a - s) + 1 / (b + s) + 1 / (c + s) + 1 / (d - s))


def test_limits_of_a_rate_ratio_past_200_000_cases_have_the_right_tails():
    a, c = 300_000, 290_000
    for ratio, side in inner_limits(right([[a, 1e6], [c, 1e6]], "cohort.time").IRR_strata_wald):
        term = mp.binomial(a + c, a) * ratio**a / (1 + ratio) ** (a + c)
        total = 0
        for x in range(a, a + side * 4000, side):
            total += term
            term *= ratio * (a + c - x) / (x + 1) if side > 0 else x / (ratio * (a + c - x + 1))
        assert close(total) == 0.025


def test_a_zero_cell_gives_zero_or_infinity():
    assert list(right([[10, 20], [30, 0]]).OR_strata_wald.values()) == [0, 0, math.inf]
    assert list(right([[4, 9], [0, 6]]).RR_strata_wald.values()) == [math.inf, 0, math.inf]
    assert right([[4, 9], [0, 6]]).AFRisk_strata_wald.est == 1
    assert list(right([[[0, 5], [2, 3]]] * 2).OR_mh_wald.values()) == [0, 0, math.inf]


@pytest.mark.parametrize("name", ["OR.strata.score", "NNT.strata.wald", "NNT.strata.score"])
def test_each_stratum_has_its_own_interval(name):
    alone = [list(right(table)[name].values()) for table in STRATA]
    assert np.asarray(right(STRATA)[name]).tolist() == alone


def test_crude_measures_are_those_of_the_summed_table():
    detail, alone = right(STRATA, version="2.0.94"), right(np.sum(STRATA, 0), version="2.0.94")
    for name in ("RR.{}.score", "RR.{}.koopman", "chi2.{}.yates", "chi2.{}.fisher", "wald.{}.rr"):
        assert detail[name.format("crude")] == alone[name.format("strata")]
    (a, b), (c, d) = np.sum(STRATA, 0).tolist()
    n = a + b + c + d
    yates = n * (abs(a * d - b * c) - Fraction(n, 2)) ** 2 / ((a + b) * (c + d) * (a + c) * (b + d))
    assert detail.chi2_crude_yates.test_statistic == close(yates)
    assert right(STRATA).AFRisk_crude_wald.est == close(1 - Fraction(c * (a + b), a * (c + d)))


def test_the_common_risk_difference_has_the_unbiased_variance():
    weights, gaps, variances = [], [], []
    for rows in STRATA:
        (n1, p1), (n0, p0) = ((x + y, Fraction(x, x + y)) for x, y in rows)
        weights.append(Fraction(n1 * n0, n1 + n0))
        gaps.append(p1 - p0)
        variances.append(sum(p * (1 - p) / (n - 1) for n, p in ((n1, p1), (n0, p0)) if n > 1))
    estimate = np.dot(weights, gaps) / sum(weights)
    margin = Z * math.sqrt(np.dot(np.square(weights), variances)) / sum(weights)
    detail = right(STRATA)
    assert list(detail.ARisk_mh_wald.values()) == [
        close(value) for value in (estimate, estimate - margin, estimate + margin)
    ]
    assert detail.NNT_mh_green.upper == close(1 / detail.ARisk_mh_green.lower)


@pytest.mark.parametrize("field", ["massoc.summary", "massoc.interp"])
def test_a_frame_that_quotes_a_wrong_limit_warns(field):
    with pytest.warns(QuirkWarning, match=r"\(M-H\).* but the right value is"):
        epi_2by2(STRATA)[field]


def test_breslow_day_at_a_common_odds_ratio_of_one():
    strata = [[[10, 20], [20, 10]], [[20, 10], [10, 20]]]
    fits = [fit_of_odds_ratio(table, 1) for table in strata]
    statistic = sum(excess**2 / variance for excess, variance in fits)
    assert right(strata).bOR_homog.test_statistic == close(statistic)
    with pytest.warns(QuirkWarning, match=r"R gives 0 .* 13\.3333"):
        assert epi_2by2(strata).massoc_detail.bOR_homog.test_statistic == 0


def test_tiny_p_values_keep_their_digits():
    strata = [[[200, 10], [10, 200]], [[20, 200], [200, 10]], [[50, 50], [50, 50]]]
    detail = right(strata, version="2.0.94")
    for test in (detail.wRR_homog, detail.wOR_homog, detail.bOR_homog):
        assert 0 < test.p_value == close(mp.exp(-mp.mpf(test.test_statistic) / 2))
    z = mp.log(400) / mp.sqrt(mp.mpf(2) / 200 + mp.mpf(2) / 10)
    assert detail.wald_strata_or.p_value_1s[0] == close(mp.ncdf(-z))
    with pytest.warns(QuirkWarning, match="R gives 0 for wOR.homog"):
        assert epi_2by2(strata).massoc_detail.wOR_homog.p_value == 0


def test_the_printed_mantel_haenszel_p_value_is_two_sided():
    strata = [[[10, 20], [8, 22]], [[15, 15], [10, 20]]]
    p = right(strata).chi2_mh.p_value_2s
    assert f"Pr>chi2 = {p:.3f}\n Wald" in str(epi_2by2(strata, quirks=False))
    with pytest.warns(QuirkWarning, match="printed p-value of chi2.mh"):
        assert f"Pr>chi2 = {p / 2:.3f}\n Wald" in str(epi_2by2(strata))


def test_a_population_fraction_that_misses_its_estimate_gets_jewells_limits():
    table = [[8, 5], [20, 4]]
    with warnings.catch_warnings(action="ignore", category=QuirkWarning):
        epir = epi_2by2(table, version="2.0.94").massoc_detail.PAFRisk_strata_wald
        assert not epir.lower <= epir.est <= epir.upper
    (a, b), (c, d) = table
    # The delta method for the logarithm of 1 - PAF, under multinomial sampling.
    log_complement = lambda a, b, c, d: mp.log(c * (a + b + c + d) / ((c + d) * (a + c)))  # noqa: E731
    cells = [mp.mpf(cell) for cell in (a, b, c, d)]
    slopes = [
        mp.diff(log_complement, cells, tuple(order)) for order in np.eye(4, dtype=int).tolist()
    ]
    margin = Z * mp.sqrt(sum(slope**2 * cell for slope, cell in zip(slopes, cells, strict=True)))
    fraction = right(table, version="2.0.94").PAFRisk_strata_wald
    assert fraction.lower == close(1 - mp.exp(log_complement(*cells) + margin))
    assert fraction.upper == close(1 - mp.exp(log_complement(*cells) - margin))


def test_two_billion_subjects_get_true_roots():
    table = [[30, 1_200_000_000], [12, 900_000_000]]
    detail = epi_2by2(table).massoc_detail
    for psi, side in inner_limits(detail.OR_strata_mle):
        assert close(tail(table, psi, side)) == 0.025
    assert detail.chi2_strata_fisher.p_value_1s == close(tail(table, 1, 1))


@pytest.mark.parametrize(("method", "version"), list(product(METHODS, VERSIONS)))
def test_every_interval_holds_its_estimate(method, version):
    """A number needed to treat has a split interval, and an E-value has none."""
    rng = np.random.default_rng(5)
    for _ in range(40):
        strata = rng.poisson(rng.choice([0.7, 3, 40], (2, 2)), (rng.choice([1, 1, 2, 3]), 2, 2))
        strata[..., 1] += (strata.sum(axis=2) == 0) | (method == "cohort.time")
        for name, frame in right(strata.tolist(), method, version=version).items():
            if not name.startswith(("NNT", "E.", "chi2")) and "est" in frame:
                est, lower, upper = np.asarray(frame).T
                assert (np.isnan(est) | ((lower <= est) & (est <= upper))).all(), (name, strata)


@pytest.mark.parametrize("table", [[[1, 9], [2, 18]], [[9, 1], [18, 2]]])
def test_a_table_that_leans_neither_way_has_the_smaller_one_sided_p_value(table):
    tails = [fisher_test(table, alternative=side).p_value for side in ("less", "greater")]
    assert right(table).chi2_strata_fisher.p_value_1s == close(min(tails))


def test_exactly_two_billion_subjects_have_the_true_one_sided_p_value():
    table = [[30, 12 * 10**8 - 30], [12, 8 * 10**8 - 12]]
    test = epi_2by2(table).massoc_detail.chi2_strata_fisher
    assert test.p_value_1s == close(fisher_test(table, alternative="greater").p_value)
