"""The binomial distribution."""

from typing import Any

import numpy as np

from rcompat import _options
from rcompat._distributions import discrete
from rcompat._distributions.norm import deviates
from rcompat._distributions.vectorise import require, tail_options, vectorised
from rcompat._numerics import binomial, quantiles
from rcompat._numerics.arrays import Floats
from rcompat._numerics.inversion import least_count
from rcompat._numerics.tails import in_bulk, rescaled
from rcompat._results.quirks import quirk_message, warn_of_quirks
from rcompat._spelling import checks_keywords


def _trials(size: Floats, prob: Floats) -> tuple[Floats, Floats]:
    require((prob >= 0) & (prob <= 1), prob, "prob", "from 0 to 1")
    return discrete.whole_parameter(size, "size"), prob


@checks_keywords
def dbinom(x: object, size: object, prob: object, log: bool = False) -> Any:
    """R's `dbinom`: the probability of `x` successes in `size` trials.

    Args:
        x: The counts. This and the parameters may be numbers or vectors.
        size: The number of trials, up to 2**53.
        prob: The probability of success in each.
        log: Give the logarithm.

    Examples:
        >>> round(dbinom(3, 10, 0.5), 7)
        0.1171875

    References:
        Loader (2000), Fast and accurate computation of binomial probabilities.
    """
    log = _options.flag(log, "log")

    def density(x: Floats, size: Floats, prob: Floats) -> Floats:
        trials = _trials(size, prob)
        columns = discrete.possible_counts(x), *trials
        return rescaled(in_bulk(binomial.log_densities, columns, long=150_000), log)

    return vectorised(density, x=x, size=size, prob=prob)


@checks_keywords
def pbinom(
    q: object, size: object, prob: object, lower_tail: bool = True, log_p: bool = False
) -> Any:
    """R's `pbinom`: the probability of at most `q` successes in `size` trials, or of more.

    Args:
        q: The counts. This and the parameters may be numbers or vectors.
        size: The number of trials, up to 2**53.
        prob: The probability of success in each.
        lower_tail: False gives the probability of more than `q`.
        log_p: Give the logarithm, which stays accurate where the probability underflows.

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


@checks_keywords
def qbinom(
    p: object,
    size: object,
    prob: object,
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
        quirks: True gives R 4.2's answer, which for over 4,096 trials and a `prob` near 1 is
            sometimes `size` itself. False gives the right count.

    Examples:
        >>> qbinom([0.025, 0.975], 100, 0.5)
        array([40., 60.])

    References:
        Cornish and Fisher (1938), Revue de l'Institut International de Statistique 5, 307–320.
    """
    upper, log = tail_options(lower_tail, log_p)
    quirks = _options.flag(quirks, "quirks")

    def quantile(p: Floats, size: Floats, prob: Floats) -> Floats:
        size, prob = trials = _trials(size, prob)
        start = quantiles.binomial_start(deviates(p, upper, log), size, prob)
        bounds = discrete.support_at(p, np.zeros(len(p)), size, upper, log)
        target = discrete.eased(p, quantiles.BINOMIAL_ALLOWANCE, upper, log)
        right = least_count(binomial.tail, target, trials, bounds, start, upper, log)
        if not quirks:
            return right
        given = np.where(quantiles.strides_past_the_end(start, right, size), size, right)
        warn_of_quirks(quirk_message("the quantile", given, right))
        return given

    return vectorised(quantile, p=p, size=size, prob=prob)
