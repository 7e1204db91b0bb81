"""The hypergeometric distribution: white balls among k drawn from m white and n black."""

import math
from functools import partial

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.conditional import noncentral
from rcompat._numerics.distributions import binomial, tails
from rcompat._numerics.distributions.tails import Column
from rcompat._numerics.kernel import kernel


@kernel
def log_density(x: float, m: float, n: float, k: float) -> float:
    """A ratio of binomial probabilities, which holds at any p and is best near k / (m + n)."""
    least, most = max(0.0, k - n), min(k, m)
    if x < least or x > most:
        return -math.inf
    if least == most:
        return 0.0
    p = k / (m + n)
    both = binomial.log_density(x, m, p) + binomial.log_density(k - x, n, p)
    return min(0.0, both - binomial.log_density(k, m + n, p))


@kernel
def log_densities(x: Column, m: Column, n: Column, k: Column) -> Floats:
    return np.array([log_density(x[i], m[i], n[i], k[i]) for i in range(len(x))])


@kernel
def _log_tail(x: float, m: float, n: float, k: float, upper: bool) -> float:
    """Sums the tail that leaves out the mode, as multiples of its first term."""
    a, b, c, d = int(x), int(k - x), int(m - x), int(n - (k - x))
    above_mode = float(a + 1) * (d + 1) >= float(b) * c
    if above_mode:
        total = noncentral.sum_from(a + 1, b - 1, c - 1, d + 1, 1.0)
    else:
        total = noncentral.sum_from(b, a, d, c, 1.0)
    outer = log_density(x + 1 if above_mode else x, m, n, k) + math.log(total)
    return outer if upper == above_mode else tails.log_complement(outer)


@kernel
def _log_tails(x: Column, m: Column, n: Column, k: Column, upper: bool) -> Floats:
    return np.array([_log_tail(x[i], m[i], n[i], k[i], upper) for i in range(len(x))])


def support(m: Floats, n: Floats, k: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest possible count."""
    return np.maximum(0.0, k - n), np.minimum(k, m)


def _tail(x: Floats, m: Floats, n: Floats, k: Floats, upper: bool, log: bool) -> Floats:
    least, most = support(m, n, k)
    values = tails.certainty((x >= most) != upper, log)
    inside = (least <= x) & (x < most)
    logs = tails.in_bulk(_log_tails, tails.rows((x, m, n, k), inside), upper, each=2e-5)
    values[inside] = tails.rescaled(logs, log)
    return values


def tail(x: Floats, m: Floats, n: Floats, k: Floats, upper: bool, log: bool) -> Floats:
    """P(X > x) or P(X <= x), for any whole x."""
    return tails.by_count(partial(_tail, upper=upper, log=log), x, (m, n, k))
