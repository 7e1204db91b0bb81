"""The binomial distribution."""

from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._calls import r_function
from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions import binomial, quantiles
from rcompat._numerics.distributions.inversion import least_count
from rcompat._numerics.distributions.tails import in_bulk, rescaled
from rcompat._r.stats.distributions import discrete
from rcompat._r.stats.distributions.norm import deviates
from rcompat._r.stats.distributions.vectorise import require, tail_options, vectorised
from rcompat._types import Numbers


def _trials(size: Floats, prob: Floats) -> tuple[Floats, Floats]:
    require((prob >= 0) & (prob <= 1), prob, "prob", "from 0 to 1")
    return discrete.whole_parameter(size, "size"), prob


@r_function("stats::dbinom", is_test=False)
def dbinom(x: Numbers, size: Numbers, prob: Numbers, log: bool = False) -> Any:
    """R's `dbinom`: the probability of `x` successes in `size` trials.

    Args:
        x: The counts. This and the parameters may be numbers or vectors.
        size: The number of trials, up to 2**53.
        prob: The probability of success in each.
        log: Give the logarithm.

    Returns:
        The probabilities: a float if all arguments are single numbers, and otherwise an array.

    Examples:
        >>> round(dbinom(3, 10, 0.5), 7)
        0.1171875

    References:
        Loader (2000), Fast and accurate computation of binomial probabilities.
    """
    log = _arguments.flag(log, "log")

    def density(x: Floats, size: Floats, prob: Floats) -> Floats:
        trials = _trials(size, prob)
        columns = discrete.possible_counts(x), *trials
        return rescaled(in_bulk(binomial.log_densities, columns, each=3e-6), log)

    return vectorised(density, x=x, size=size, prob=prob)


@r_function("stats::pbinom", is_test=False)
def pbinom(
    q: Numbers, size: Numbers, prob: Numbers, lower_tail: bool = True, log_p: bool = False
) -> Any:
    """R's `pbinom`: the probability of at most `q` successes in `size` trials, or of more.

    Args:
        q: The counts. This and the parameters may be numbers or vectors.
        size: The number of trials, up to 2**53.
        prob: The probability of success in each.
        lower_tail: False gives the probability of more than `q`.
        log_p: Give the logarithm, which stays accurate where the probability underflows.

    Returns:
        The probabilities: a float if all arguments are single numbers, and otherwise an array.

    Examples:
        >>> round(2 * pbinom(5, 21, 0.5), 7)
        0.0266037

    References:
        DiDonato and Morris (1992), ACM Transactions on Mathematical Software 18, 360–373.
    """
    upper, log = tail_options(lower_tail, log_p)

    def probability(q: Floats, size: Floats, prob: Floats) -> Floats:
        counts = np.where(q < 0, -1.0, discrete.whole_part(q))
        return binomial.tail(counts, *_trials(size, prob), upper, log)

    return vectorised(probability, q=q, size=size, prob=prob)


@r_function("stats::qbinom", is_test=False)
def qbinom(
    p: Numbers,
    size: Numbers,
    prob: Numbers,
    lower_tail: bool = True,
    log_p: bool = False,
    *,
    quirks: bool = True,
) -> Any:
    """R's `qbinom`: the least number of successes at which `pbinom` has reached `p`.

    Args:
        p: The probabilities. This and the parameters may be numbers or vectors.
        size: The number of trials, up to 2**53.
        prob: The probability of success in each.
        lower_tail: False takes `p` as the probability of a larger count.
        log_p: Take `p` as a logarithm.
        quirks: It has no effect: the count is always the right one, as in R from 4.4.1 on.

    Returns:
        The quantiles: a float if all arguments are single numbers, and otherwise an array.

    Examples:
        >>> qbinom([0.025, 0.975], 100, 0.5)
        array([40., 60.])

    References:
        Cornish and Fisher (1938), Revue de l'Institut International de Statistique 5, 307–320.
    """
    upper, log = tail_options(lower_tail, log_p)
    _arguments.flag(quirks, "quirks")

    def quantile(p: Floats, size: Floats, prob: Floats) -> Floats:
        size, prob = trials = _trials(size, prob)
        start = quantiles.binomial_start(deviates(p, upper, log), size, prob)
        bounds = discrete.support_at(p, np.zeros(len(p)), size, upper, log)
        target = discrete.eased(p, quantiles.BINOMIAL_ALLOWANCE, upper, log)
        return least_count(binomial.tail, target, trials, bounds, start, upper, log)

    return vectorised(quantile, p=p, size=size, prob=prob)
