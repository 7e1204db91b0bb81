"""P-values that are short decimals are exact, and two habits of R's are those of its output."""

import math
from fractions import Fraction
from itertools import product

import pytest

import rcompat as rc
from rcompat._numerics.conditional import fisher
from rcompat._numerics.distributions.count_tests import binomial_p_value
from rcompat._numerics.saddlepoint import log_binomial
from rcompat._numerics.sampling.factorials import log_factorial
from rcompat._validation.answers.answer import Answer
from rcompat._validation.r_process import session
from rcompat._validation.rules.printed_ties import RULES


def is_short(exact):
    return exact > 1e-12 and Fraction(f"{float(exact):.4e}") == exact


def test_binomial_tails_are_those_of_fractions():
    seen = 0
    for n, p in product(range(1, 31), map(Fraction, ("0.5", "0.25", "0.1", "0.8"))):
        exact = Fraction(0)
        for x in range(n):
            exact += math.comb(n, x) * p**x * (1 - p) ** (n - x)
            if is_short(exact):
                seen += 1
                assert binomial_p_value(x, n, float(p), "less") == float(exact)
    assert seen > 80


def test_one_sided_fisher_tails_are_those_of_fractions():
    seen = 0
    for a, b, c, d in product(range(6), repeat=4):
        ways = sum(math.comb(a + b, k) * math.comb(c + d, a + c - k) for k in range(a + 1))
        if is_short(exact := Fraction(ways, math.comb(a + b + c + d, a + c))):
            seen += 1
            assert fisher.p_value(a, b, c, d, 1.0, fisher.LESS) == float(exact)
            assert fisher.p_value(b, a, d, c, 1.0, fisher.GREATER) == float(exact)
    assert seen > 400


def test_a_doubled_tail_is_exact():
    assert rc.mcnemar_exact([[1, 8], [0, 1]]).p_value == 1 / 128


@pytest.mark.parametrize(
    ("p", "text", "is_tie"), [(1 / 64, "0.01563", True), (0.0157, "0.0157", False)]
)
def test_only_a_tie_departs(p, text, is_tie):
    answer = Answer({"res$p.value": [p]}, f"p-value = {text}\n")
    assert RULES["binom_test"][0].when(rc.binom_test(1, 2)._call, answer) == is_tie


@pytest.mark.live
def test_what_the_comments_say_is_observed_in_r():
    if session.installed("base") != "4.2.2":
        pytest.skip("the observations are of R 4.2.2")
    pairs = [(float(x), float(n)) for n in range(2, 41) for x in range(1, n)]
    source = "res <- unlist(lapply(2:40, function(n) dbinom(1:(n - 1), n, 0.3, log = TRUE)))"
    assert [log_binomial(*pair, 0.3, 1 - 0.3) for pair in pairs] == session.ask(source).fields[
        "res"
    ]
    logs = session.ask("res <- lfactorial(4934710:4934730)").fields["res"]
    assert list(map(log_factorial, range(4934710, 4934731))) == logs
