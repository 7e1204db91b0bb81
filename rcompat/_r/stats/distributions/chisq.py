"""The chi-squared distribution, central or not."""

from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._calls import r_function
from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions import noncentral_chisq
from rcompat._numerics.distributions.tails import LOG_HALF, rescaled
from rcompat._r.stats.distributions.vectorise import (
    require,
    require_probability,
    tail_options,
    vectorised,
)
from rcompat._types import Numbers


def _check(df: Floats, ncp: Floats) -> None:
    require(df >= 0, df, "df", "0 or more")
    require((df <= 1e300) | np.isinf(df), df, "df", "at most 1e300, or infinite")
    require((ncp >= 0) & (ncp <= 1e15), ncp, "ncp", "from 0 to 1e15")


@r_function("stats::dchisq", is_test=False)
def dchisq(x: Numbers, df: Numbers, ncp: Numbers = 0, log: bool = False) -> Any:
    """R's `dchisq`: the chi-squared density.

    Args:
        x: The points. This and the parameters may be numbers or vectors.
        df: The degrees of freedom, which need not be whole.
        ncp: The noncentrality.
        log: Give the logarithm.

    Returns:
        The densities: a float if all arguments are single numbers, and otherwise an array.

    Examples:
        >>> round(dchisq(2, 2), 7)
        0.1839397

    References:
        Fisher (1928), Proceedings of the Royal Society A 121, 654–673.
    """
    log = _arguments.flag(log, "log")

    def density(x: Floats, df: Floats, ncp: Floats) -> Floats:
        _check(df, ncp)
        return rescaled(noncentral_chisq.log_density(x, df, ncp), log)

    return vectorised(density, x=x, df=df, ncp=ncp)


@r_function("stats::pchisq", is_test=False)
def pchisq(
    q: Numbers, df: Numbers, ncp: Numbers = 0, lower_tail: bool = True, log_p: bool = False
) -> Any:
    """R's `pchisq`: the probability of a chi-squared value of at most `q`, or of more.

    Args:
        q: The points. This and the parameters may be numbers or vectors.
        df: The degrees of freedom, which need not be whole.
        ncp: The noncentrality.
        lower_tail: False gives the probability of more than `q`.
        log_p: Give the logarithm, which stays accurate where the probability underflows.

    Returns:
        The probabilities: a float if all arguments are single numbers, and otherwise an array.

    Examples:
        >>> round(pchisq(3.8947, 1, lower_tail=False), 5)
        0.04844

    References:
        Fisher (1928), Proceedings of the Royal Society A 121, 654–673.
    """
    upper, log = tail_options(lower_tail, log_p)

    def probability(q: Floats, df: Floats, ncp: Floats) -> Floats:
        _check(df, ncp)
        return noncentral_chisq.tail(q, df, ncp, upper, log)

    return vectorised(probability, q=q, df=df, ncp=ncp)


@r_function("stats::qchisq", is_test=False)
def qchisq(
    p: Numbers, df: Numbers, ncp: Numbers = 0, lower_tail: bool = True, log_p: bool = False
) -> Any:
    """R's `qchisq`: the chi-squared value at which `pchisq` is `p`.

    Args:
        p: The probabilities. This and the parameters may be numbers or vectors.
        df: The degrees of freedom, which need not be whole.
        ncp: The noncentrality.
        lower_tail: False takes `p` as the probability of a larger value.
        log_p: Take `p` as a logarithm.

    Returns:
        The quantiles: a float if all arguments are single numbers, and otherwise an array.

    Examples:
        >>> round(qchisq(0.95, 1), 6)
        3.841459

    References:
        Patnaik (1949), Biometrika 36, 202–232.
    """
    upper, log = tail_options(lower_tail, log_p)

    def quantile(p: Floats, df: Floats, ncp: Floats) -> Floats:
        _check(df, ncp)
        require_probability(p, log)
        given, other = (p, np.log(-np.expm1(p))) if log else (np.log(p), np.log1p(-p))
        small = given <= LOG_HALF
        values = np.empty(len(p))
        for part, logs, side in ((small, given, upper), (~small, other, not upper)):
            if part.any():
                values[part] = noncentral_chisq.quantile(logs[part], df[part], ncp[part], side)
        return values

    return vectorised(quantile, p=p, df=df, ncp=ncp)
