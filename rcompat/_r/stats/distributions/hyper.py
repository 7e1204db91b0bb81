"""The hypergeometric distribution: white balls among k drawn from m white and n black."""

from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._adapters.doubles import LARGEST_COUNT
from rcompat._calls import r_function
from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions import hypergeometric
from rcompat._numerics.distributions.inversion import cornish_fisher, least_count
from rcompat._numerics.distributions.tails import in_bulk, rescaled
from rcompat._numerics.roots import EPSILON
from rcompat._r.stats.distributions import discrete
from rcompat._r.stats.distributions.norm import deviates
from rcompat._r.stats.distributions.vectorise import require, tail_options, vectorised
from rcompat._types import Numbers
from rcompat._warnings import InputWarning, warn

# R's qhyper lets a tail fall this far short of p, so that rounding does not cost a count.
_ALLOWANCE = 1000 * EPSILON


def _urn(m: Floats, n: Floats, k: Floats) -> tuple[Floats, Floats, Floats]:
    m, n, k = map(discrete.whole_parameter, (m, n, k), "mnk")
    require(m <= LARGEST_COUNT - n, m + n, "m + n", "at most 2**53")
    require(k <= m + n, k, "k", "at most m + n, the number of balls")
    return m, n, k


def _rounded_urn(m: Floats, n: Floats, k: Floats) -> tuple[Floats, Floats, Floats]:
    """R's phyper and qhyper round their parameters, where its dhyper refuses fractions."""
    urn = _urn(np.rint(m), np.rint(n), np.rint(k))
    for name, values in zip("mnk", (m, n, k), strict=True):
        if (fractions := values[discrete.is_fractional(values)]).size:
            warn(InputWarning, f"{name} = {fractions[0]:g} is rounded to a whole number, as in R")
    return urn


def _start(z: Floats, m: Floats, n: Floats, k: Floats) -> Floats:
    total = m + n
    variance = k * (m / total) * (n / total) * (total - k) / (total - 1)
    skew = (n - m) / total * (total - 2 * k) / (total - 2)
    return cornish_fisher(z, k * m / total, np.sqrt(variance), skew)


@r_function("stats::dhyper", is_test=False)
def dhyper(x: Numbers, m: Numbers, n: Numbers, k: Numbers, log: bool = False) -> Any:
    """R's `dhyper`: the probability of `x` white balls.

    Args:
        x: The counts. This and the parameters may be numbers or vectors.
        m: The number of white balls in the urn.
        n: The number of black balls.
        k: The number of balls drawn, without replacement.
        log: Give the logarithm.

    Returns:
        The probabilities: a float if all arguments are single numbers, and otherwise an array.

    Examples:
        >>> round(dhyper(3, 4, 4, 4), 7)
        0.2285714

    References:
        Loader (2000), Fast and accurate computation of binomial probabilities.
    """
    log = _arguments.flag(log, "log")

    def density(x: Floats, m: Floats, n: Floats, k: Floats) -> Floats:
        urn = _urn(m, n, k)
        columns = discrete.possible_counts(x), *urn
        return rescaled(in_bulk(hypergeometric.log_densities, columns, each=8e-6), log)

    return vectorised(density, x=x, m=m, n=n, k=k)


@r_function("stats::phyper", is_test=False)
def phyper(
    q: Numbers, m: Numbers, n: Numbers, k: Numbers, lower_tail: bool = True, log_p: bool = False
) -> Any:
    """R's `phyper`: the probability of at most `q` white balls, or of more.

    Args:
        q: The counts. This and the parameters may be numbers or vectors.
        m: The number of white balls in the urn.
        n: The number of black balls.
        k: The number of balls drawn, without replacement.
        lower_tail: False gives the probability of more than `q`.
        log_p: Give the logarithm, which stays accurate where the probability underflows.

    Returns:
        The probabilities: a float if all arguments are single numbers, and otherwise an array.

    Examples:
        >>> round(phyper(2, 4, 4, 4, lower_tail=False), 7)
        0.2428571

    References:
        Johnson, Kemp and Kotz (2005), Univariate Discrete Distributions, chapter 6.
    """
    upper, log = tail_options(lower_tail, log_p)

    def probability(q: Floats, m: Floats, n: Floats, k: Floats) -> Floats:
        return hypergeometric.tail(discrete.whole_part(q), *_rounded_urn(m, n, k), upper, log)

    return vectorised(probability, q=q, m=m, n=n, k=k)


@r_function("stats::qhyper", is_test=False)
def qhyper(
    p: Numbers, m: Numbers, n: Numbers, k: Numbers, lower_tail: bool = True, log_p: bool = False
) -> Any:
    """R's `qhyper`: the least number of white balls at which `phyper` has reached `p`.

    Args:
        p: The probabilities. This and the parameters may be numbers or vectors.
        m: The number of white balls in the urn.
        n: The number of black balls.
        k: The number of balls drawn, without replacement.
        lower_tail: False takes `p` as the probability of a larger count.
        log_p: Take `p` as a logarithm.

    Returns:
        The quantiles: a float if all arguments are single numbers, and otherwise an array.

    Examples:
        >>> qhyper(0.5, 10, 7, 8)
        5.0

    References:
        Johnson, Kemp and Kotz (2005), Univariate Discrete Distributions, chapter 6.
    """
    upper, log = tail_options(lower_tail, log_p)

    def quantile(p: Floats, m: Floats, n: Floats, k: Floats) -> Floats:
        urn = _rounded_urn(m, n, k)
        start = _start(deviates(p, upper, log), *urn)
        bounds = discrete.support_at(p, *hypergeometric.support(*urn), upper, log)
        target = discrete.eased(p, _ALLOWANCE, upper, log)
        return least_count(hypergeometric.tail, target, urn, bounds, start, upper, log)

    return vectorised(quantile, p=p, m=m, n=n, k=k)
