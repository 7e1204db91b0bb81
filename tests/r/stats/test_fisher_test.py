"""fisher_test on 2×2 tables, against reported values and its defining equations."""

import math

import mpmath
import pytest

from rcompat import QuirkWarning, RWarning, fisher_test
from rcompat._numerics.conditional import fisher


@pytest.mark.parametrize(
    ("rows", "p"),
    [
        ([[345, 455], [260, 345]], 0.95667786399264),
        ([[94, 48], [3577, 16988]], 2.0693563409939e-37),
        ([[5829225, 5692693], [5760959, 5760959]], 6.126212712624e-178),
        ([[1, 78], [1406551982, 2642326796]], 1.875183657268e-13),
    ],
)
def test_p_values_that_broke_other_libraries(rows, p):
    assert fisher_test(rows).p_value == pytest.approx(p, rel=1e-12, abs=0)


def distribution(rows, psi):
    """The probability of each change in the first cell, in high precision."""
    (a, b), (c, d) = rows
    weights = {0: mpmath.mpf(1)}
    for t in range(min(b, c)):
        weights[t + 1] = weights[t] * psi * (b - t) * (c - t) / ((a + t + 1) * (d + t + 1))
    for t in range(min(a, d)):
        weights[-t - 1] = weights[-t] / psi * (a - t) * (d - t) / ((b + t + 1) * (c + t + 1))
    total = sum(weights.values())
    return {t: weight / total for t, weight in weights.items()}


@pytest.mark.parametrize(
    "rows",
    [
        [[5, 2], [30, 23]],
        [[75, 1], [1, 900]],
        [[1, 78], [1406551982, 2642326796]],
        [[2**53, 1], [2, 40]],
        [[6600, 6450], [6500, 6700]],
        [[8000, 6450], [6500, 7900]],
        [[1900, 17000], [10**9, 10**10]],
    ],
)
@mpmath.workdps(40)
def test_true_roots_and_p_value_meet_their_definitions(rows):
    res = fisher_test(rows, quirks=False, conf_level=0.9)
    null, fitted, low, high = (distribution(rows, psi) for psi in (1, res.estimate, *res.conf_int))
    assert abs(sum(t * p for t, p in fitted.items())) < 1e-10
    assert sum(p for t, p in low.items() if t >= 0) == pytest.approx(0.05, rel=1e-11)
    assert sum(p for t, p in high.items() if t <= 0) == pytest.approx(0.05, rel=1e-11)
    exact = float(sum(p for p in null.values() if p <= null[0] * (1 + 1e-7)))
    assert res.p_value == pytest.approx(exact, rel=1e-11, abs=0)


def test_the_largest_counts_reach_the_normal_limit():
    n, gap = 2**53, 10**9
    z = gap / 4 / math.sqrt(n / 4)
    res = fisher_test([[n, n], [n, n - gap]], quirks=False)
    assert res.p_value == pytest.approx(math.erfc(z / math.sqrt(2)), rel=1e-5, abs=0)
    assert res.conf_int.lower < res.estimate < res.conf_int.upper < 1


def test_a_value_of_r_that_is_far_off_is_repeated_with_a_warning():
    with pytest.warns(QuirkWarning, match=r"4\.5036e\+15.*40571\.96.*quirks=False") as caught:
        res = fisher_test([[75, 1], [1, 900]])
    assert res.estimate == 2.0**52
    assert caught[0].filename == __file__


def test_a_value_of_r_that_is_a_little_off_gives_no_warning():
    assert fisher_test([[5, 2], [30, 23]]).conf_int.upper == pytest.approx(21.62048, abs=5e-6)


@pytest.mark.parametrize(
    ("rows", "options", "field", "value"),
    [
        ([[3, 3], [5, 1]], {}, "estimate", 0.23035667638395713),
        ([[6, 18], [18, 6]], {}, "estimate", 0.11747241783135179),
        (
            [[8768, 14139], [18852, 19724]],
            {"alternative": "less", "conf_level": 0.5},
            "conf.int",
            (0, 0.6489125957055549),
        ),
        ([[12, 2], [0, 2]], {"alternative": "greater"}, "p.value", 0.05),
    ],
)
def test_ties_fall_as_they_do_in_r(rows, options, field, value):
    assert fisher_test(rows, **options)[field] == value


def test_a_limit_on_a_printed_tie_is_rs_but_for_its_last_bits():
    """The departure fisher-limit-tie: R's value is just under the tie, and rcompat's just over."""
    limits = fisher_test([[5, 0], [0, 1]], alternative="g").conf_int
    assert limits == pytest.approx((0.2631572499999999, math.inf), rel=1e-15, abs=0)


def test_only_a_close_call_in_a_search_counts_as_a_tie():
    """Far from a limit its equation is flat, and those equal values decide nothing."""
    assert not fisher.search_ties(33, 1667, 27, 2273, 0.95, fisher.TWO_SIDED)
    assert fisher.search_ties(2, 3, 18, 2, 0.95, fisher.TWO_SIDED)


def test_fractional_counts_are_rounded_with_a_warning():
    with pytest.warns(RWarning, match="rounded"):
        res = fisher_test([[4.6, 2], [30, 23]])
    assert res.p_value == fisher_test([[5, 2], [30, 23]]).p_value
