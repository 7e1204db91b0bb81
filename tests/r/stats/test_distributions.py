"""The distribution functions against their definitions, in mpmath and exact fractions."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rcompat
from rcompat import (
    InputWarning,
    RWarning,
    dbinom,
    dchisq,
    dhyper,
    dnorm,
    pbinom,
    pchisq,
    phyper,
    pnorm,
    qbinom,
    qchisq,
    qhyper,
    qnorm,
)
from rcompat._numerics.distributions import quantiles
from tests.compiling import both_ways


@pytest.fixture(autouse=True)
def _sixty_digits():
    with mpmath.workdps(60):
        yield


def close(right, rel=1e-11):
    return pytest.approx(float(right), rel=rel, abs=0)


def log_choose(n, k):
    return mpmath.loggamma(n + 1) - mpmath.loggamma(k + 1) - mpmath.loggamma(n - k + 1)


def log_binomial(k, n, p):
    return log_choose(n, k) + k * mpmath.log(p) + (n - k) * mpmath.log1p(-mpmath.mpf(p))


def binomial_at_most(k, n, p):
    """The incomplete beta integral, from p over the range that matters."""
    p = mpmath.mpf(p)
    sd = mpmath.sqrt(p * (1 - p) / n)
    step = sd / max(1, (p - mpmath.mpf(k) / n) / sd)
    start = log_binomial(k, n - 1, p)

    def density(u):
        t = p + u * step
        return mpmath.exp(k * mpmath.log(t / p) + (n - 1 - k) * mpmath.log((1 - t) / (1 - p)))

    with mpmath.workdps(40):
        return n * step * mpmath.exp(start) * mpmath.quad(density, [0, 3, 10, 60])


@pytest.mark.parametrize(("n", "p"), [(10**6, 0.3), (5 * 10**8, 0.4), (10**12, 0.01), (2**53, 0.3)])
@pytest.mark.parametrize("z", [1.9, 0, -0.7, -2.1, -50])
def test_binomial_of_any_size(n, p, z):
    k = int(n * p + z * math.sqrt(n * p * (1 - p)))
    right = binomial_at_most(k, n, p)
    assert dbinom(k, n, p, log=True) == close(log_binomial(k, n, p))
    assert pbinom(k, n, p, log_p=True) == close(mpmath.log(right), 1e-10)
    assert pbinom(k, n, p, lower_tail=False) == close(1 - right, 1e-10)
    assert qbinom(pbinom(k, n, p, log_p=True), n, p, log_p=True, quirks=False) == k


@pytest.mark.parametrize(("k", "n", "p"), [(3, 5000, 0.5), (20, 10**9, 1e-5), (38, 90000, 0.999)])
def test_binomial_far_tail(k, n, p):
    right = mpmath.log(sum(mpmath.exp(log_binomial(i, n, p)) for i in range(k + 1)))
    assert pbinom(k, n, p, log_p=True) == close(right)


@pytest.mark.parametrize(
    ("x", "m", "n", "k"), [(5, 3000, 4000, 3500), (2, 9, 7, 8), (30, 10**15, 3 * 10**15, 10**4)]
)
def test_hypergeometric_far_tail(x, m, n, k):
    logs = [
        log_choose(m, i) + log_choose(n, k - i) - log_choose(m + n, k)
        for i in range(max(0, k - n), x + 1)
    ]
    right = mpmath.log(sum(map(mpmath.exp, logs)))
    assert dhyper(x, m, n, k, log=True) == close(logs[-1])
    assert phyper(x, m, n, k, log_p=True) == close(right)
    assert phyper(k - x - 1, n, m, k, lower_tail=False, log_p=True) == close(right)
    assert qhyper(float(right), m, n, k, log_p=True) == x
    assert qhyper(float(right), n, m, k, lower_tail=False, log_p=True) == k - x - 1


def chisq_tail(x, df, lower):
    a, t = mpmath.mpf(df) / 2, mpmath.mpf(x) / 2
    if not lower:
        return mpmath.gammainc(a, t, regularized=True)
    series = mpmath.hyp1f1(1, a + 1, t, maxterms=10**6)
    return mpmath.exp(a * mpmath.log(t) - t - mpmath.loggamma(a + 1)) * series


@pytest.mark.parametrize(
    ("x", "df", "lower"),
    [
        (5000, 1, False),
        (1e15, 7.5, False),
        (3, 1e-9, False),
        (1e-200, 9, True),
        (10, 3000, True),
        (2e7 - 32000, 2e7, True),
    ],
)
def test_chisq_far_tail(x, df, lower):
    right = mpmath.log(chisq_tail(x, df, lower))
    assert pchisq(x, df, 0, lower, log_p=True) == close(right)
    assert qchisq(float(right), df, 0, lower, log_p=True) == close(x)


@pytest.mark.parametrize(
    ("x", "df", "ncp", "lower"),
    [(4000, 3, 10, False), (600, 2, 100, False), (2, 5, 2000, True), (9, 0.5, 4, True)],
)
def test_noncentral_chisq(x, df, ncp, lower):
    half = mpmath.mpf(ncp) / 2
    weights = (mpmath.exp(j * mpmath.log(half) - half - mpmath.loggamma(j + 1)) for j in range(300))
    right = mpmath.log(sum(w * chisq_tail(x, df + 2 * j, lower) for j, w in enumerate(weights)))
    assert pchisq(x, df, ncp, lower, log_p=True) == close(right)
    assert qchisq(float(right), df, ncp, lower, log_p=True) == close(x)
    bessel = mpmath.besseli(df / 2 - 1, mpmath.sqrt(ncp * x))
    density = mpmath.exp(-half - x / 2) * (mpmath.mpf(x) / ncp) ** (df / 4 - 0.5) * bessel / 2
    assert dchisq(x, df, ncp, log=True) == close(mpmath.log(density))


@pytest.mark.parametrize("z", [-3, 0.5, 60])
def test_huge_noncentrality_is_a_shifted_normal_squared(z):
    right = mpmath.log(mpmath.ncdf(-z))
    assert pchisq((1e5 + z) ** 2, 1, 1e10, lower_tail=False, log_p=True) == close(right, 1e-10)


@pytest.mark.parametrize("z", [-1e6, -1000, -45, -6, 0.3, 30])
def test_normal_far_tail(z):
    right = mpmath.log(mpmath.ncdf(z)) if z < 0 else mpmath.log1p(-mpmath.ncdf(-z))
    assert pnorm(-z, lower_tail=False, log_p=True) == close(right)
    assert qnorm(float(right), log_p=True) == close(z, 1e-14)
    assert dnorm(z, log=True) == close(mpmath.log(mpmath.npdf(z)))


def test_a_quantile_of_an_exact_probability_is_its_count():
    shares = np.cumsum([Fraction(math.comb(12, k), 2**12) for k in range(13)]).astype(float)
    assert qbinom(shares, 12, 0.5).tolist() == list(range(13))
    assert qbinom(1 - shares, 12, 0.5, lower_tail=False).tolist() == list(range(13))


def test_qbinom_lacks_the_fault_that_r_has_mended():
    p, prob = 0.025, 0.99
    for size in (4235, 4236, 4322):
        right = qbinom(p, size, prob)
        below = 1 - sum(
            mpmath.exp(log_binomial(k, size, prob)) for k in range(int(right), size + 1)
        )
        assert below < p <= below + mpmath.exp(log_binomial(int(right), size, prob))
        assert quantiles.binomial_quantile(p, size, prob) == right


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (dbinom, (3, 10, 0.4)),
        (pbinom, (4e8, 1e9, 0.4, False)),
        (pbinom, (3, 1e9, 0.4, True, True)),
        (dchisq, (2, 7.3)),
        (pchisq, (6000, 4.7, 0, False, True)),
        (dhyper, (3, 90, 70, 80)),
        (phyper, (3, 90, 70, 80)),
    ],
)
def test_compiling_changes_no_number(function, arguments):
    points = arguments[0] + np.arange(50)
    plain, compiled = both_ways(lambda: function(points, *arguments[1:]).tolist())
    assert plain == compiled


@pytest.mark.parametrize(("function", "parameters"), [(pbinom, (30, 0.4)), (phyper, (30, 20, 25))])
def test_repeated_counts_get_the_numbers_of_single_calls(function, parameters):
    counts = np.append(np.random.default_rng(1).integers(-2, 33, 299), 15)
    single = {k: function(k, *parameters) for k in set(counts.tolist())}
    assert function(counts, *parameters).tolist() == [single[k] for k in counts]
    varied = function(counts, [parameters[0]] * 299 + [90], *parameters[1:])
    assert varied[-1] == function(counts[-1], 90, *parameters[1:]) != single[counts[-1]]


def test_a_tiny_probability_keeps_its_digits():
    right = sum(mpmath.exp(log_binomial(k, 90_000, 1.1e-4)) for k in range(2))
    assert pbinom(1, 90_000, 1.1e-4) == close(right, 1e-13)


@pytest.mark.parametrize("lower_tail", [True, False])
def test_the_median_of_an_odd_number_of_fair_trials(lower_tail):
    sizes = np.arange(1, 100_000, 202)
    assert (qbinom(0.5, sizes, 0.5, lower_tail) == sizes // 2).all()


def test_the_form_of_the_answer():
    assert type(pnorm(0)) is float
    assert pnorm([0]).shape == (1,)
    assert pnorm([]).shape == (0,)
    assert pnorm([[0], [1]], [0, 1, 2]).shape == (2, 3)
    assert pnorm({"a": 0, "b": 1})["a"] == 0.5
    assert np.isnan(qbinom([0.5, None], [None, 3], 0.5)).all()


def test_warnings():
    with pytest.warns(InputWarning, match="recycled"):
        assert pnorm([1, 2, 1, 2], [1, 2]).tolist() == [0.5] * 4
    with pytest.warns(InputWarning, match="m = 4.2 is rounded"):
        assert phyper(2, 4.2, 4, 4) == phyper(2, 4, 4, 4)
    with pytest.warns(RWarning, match="non-integer x = 1.5"):
        assert dbinom(1.5, 3, 0.5) == 0


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (dbinom, (1, 2.5, 0.5), "size must be a whole number"),
        (pbinom, (1, 2, 50), "prob must be from 0 to 1, not 50"),
        (qhyper, (0.5, 2, 2, 5), r"k must be at most m \+ n"),
        (qchisq, (95, 1), "p must be from 0 to 1"),
        (qnorm, (0.5, 0, 1, True, True), "p must be at most 0"),
        (pchisq, (1, -1), "df must be 0 or more"),
        (dchisq, (1, 1, -1), "ncp must be"),
        (dnorm, (1, 0, [1, -1]), "sd must be 0 or more, not -1"),
    ],
)
def test_invalid_parameters(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)


ANY = st.floats(allow_nan=False) | st.floats(0, 1) | st.integers(0, 2**53) | st.integers(0, 50)


@pytest.mark.filterwarnings("ignore::rcompat.RWarning", "ignore::rcompat.InputWarning")
@pytest.mark.filterwarnings("ignore::rcompat.QuirkWarning")
@pytest.mark.parametrize("family", ["binom", "chisq", "hyper", "norm"])
@pytest.mark.parametrize("kind", "dpq")
@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(values=st.tuples(ANY, ANY, ANY, ANY), flags=st.tuples(st.booleans(), st.booleans()))
def test_any_numbers_give_a_number_or_a_named_error(kind, family, values, flags):
    options = flags[1:] if kind == "d" else flags
    try:
        value = getattr(rcompat, kind + family)(*values[: 3 + (family == "hyper")], *options)
    except ValueError as error:
        value = str(error)
    if isinstance(value, str):
        assert " must be " in value
    elif kind == "p":
        assert value <= 0 if flags[1] else 0 <= value <= 1
    else:
        assert not math.isnan(value)
