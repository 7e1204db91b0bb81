"""The normal distribution."""

from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._calls import r_function
from rcompat._numerics.arrays import Floats
from rcompat._numerics.saddlepoint import LOG_TWO_PI
from rcompat._r.stats.distributions.vectorise import (
    require,
    require_probability,
    tail_options,
    vectorised,
)
from rcompat._types import Numbers


def deviates(p: Floats, upper: bool, log: bool) -> Floats:
    """The standard normal quantiles, after checking p."""
    from scipy.special import erfcx, log_ndtr, ndtri, ndtri_exp

    require_probability(p, log)
    z: Floats = ndtri_exp(p) if log else ndtri(p)
    if log:  # one Newton step mends the last three digits of the far tail
        far = (z < -5) & (z > -1e9)
        z[far] -= (log_ndtr(z[far]) - p[far]) * erfcx(-z[far] / np.sqrt(2)) * np.sqrt(np.pi / 2)
    return 0.0 - z if upper else z


def _standardised(x: Floats, mean: Floats, sd: Floats) -> Floats:
    require(sd >= 0, sd, "sd", "0 or more")
    require(np.isfinite(x) | (x != mean), mean, "mean", "finite where the point is infinite")
    gap = x - mean
    return np.where(np.isinf(gap) | (sd == 0), np.where(gap < 0, -np.inf, np.inf), gap / sd)


@r_function("stats::dnorm", is_test=False)
def dnorm(x: Numbers, mean: Numbers = 0, sd: Numbers = 1, log: bool = False) -> Any:
    """R's `dnorm`: the normal density.

    Args:
        x: The points. This and the parameters may be numbers or vectors.
        mean: The mean.
        sd: The standard deviation.
        log: Give the logarithm.

    Returns:
        The densities: a float if all arguments are single numbers, and otherwise an array.

    Examples:
        >>> round(dnorm(1.96), 7)
        0.0584409

    References:
        Abramowitz and Stegun (1964), Handbook of Mathematical Functions, 26.2.
    """
    log = _arguments.flag(log, "log")

    def density(x: Floats, mean: Floats, sd: Floats) -> Floats:
        exponent = -0.5 * (z := _standardised(x, mean, sd)) * z
        logs = exponent - LOG_TWO_PI / 2 - np.log(sd)
        logs = np.where(sd > 0, logs, np.where(x == mean, np.inf, -np.inf))
        if log:
            return logs
        plain = (exponent > -700) & (sd > 0)
        return np.where(plain, np.exp(exponent) * (2 * np.pi) ** -0.5 / sd, np.exp(logs))

    return vectorised(density, x=x, mean=mean, sd=sd)


@r_function("stats::pnorm", is_test=False)
def pnorm(
    q: Numbers, mean: Numbers = 0, sd: Numbers = 1, lower_tail: bool = True, log_p: bool = False
) -> Any:
    """R's `pnorm`: the probability of a normal value of at most `q`, or of more.

    Args:
        q: The points. This and the parameters may be numbers or vectors.
        mean: The mean.
        sd: The standard deviation.
        lower_tail: False gives the probability of more than `q`.
        log_p: Give the logarithm, which stays accurate where the probability underflows.

    Returns:
        The probabilities: a float if all arguments are single numbers, and otherwise an array.

    Examples:
        >>> round(pnorm(100, lower_tail=False, log_p=True), 3)
        -5005.524

    References:
        Abramowitz and Stegun (1964), Handbook of Mathematical Functions, 26.2.
    """
    from scipy.special import log_ndtr, ndtr

    upper, log = tail_options(lower_tail, log_p)

    def probability(q: Floats, mean: Floats, sd: Floats) -> Floats:
        z = _standardised(q, mean, sd)
        values: Floats = (log_ndtr if log else ndtr)(-z if upper else z)
        return values

    return vectorised(probability, q=q, mean=mean, sd=sd)


@r_function("stats::qnorm", is_test=False)
def qnorm(
    p: Numbers, mean: Numbers = 0, sd: Numbers = 1, lower_tail: bool = True, log_p: bool = False
) -> Any:
    """R's `qnorm`: the normal value at which `pnorm` is `p`.

    Args:
        p: The probabilities. This and the parameters may be numbers or vectors.
        mean: The mean.
        sd: The standard deviation.
        lower_tail: False takes `p` as the probability of a larger value.
        log_p: Take `p` as a logarithm.

    Returns:
        The quantiles: a float if all arguments are single numbers, and otherwise an array.

    Examples:
        >>> round(qnorm(0.975), 6)
        1.959964

    References:
        Abramowitz and Stegun (1964), Handbook of Mathematical Functions, 26.2.
    """
    upper, log = tail_options(lower_tail, log_p)

    def quantile(p: Floats, mean: Floats, sd: Floats) -> Floats:
        require(sd >= 0, sd, "sd", "0 or more")
        z = deviates(p, upper, log)
        values = np.where(np.isinf(z), z, mean + sd * z)
        require(~np.isnan(values), sd, "sd", "finite")
        return values

    if type(mean) is type(sd) is int and (mean, sd) == (0, 1):  # the defaults need no arithmetic
        return vectorised(lambda p: deviates(p, upper, log), p=p)
    return vectorised(quantile, p=p, mean=mean, sd=sd)
