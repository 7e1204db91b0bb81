"""Quantiles from a distribution's tails, for whole arrays at a time.

A `tail` is called as tail(x, *parameters, upper, log).
"""

import sys
from collections.abc import Callable, Sequence

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions.tails import rows

_LEAST, _GREATEST = 1e-323, sys.float_info.max
_NEWTON_STEPS = 20
# Past this, the log of a tail and the log of the density share too many digits to give a slope.
_DEEPEST_NEWTON = -1e10


def cornish_fisher(z: Floats, mean: Floats, sd: Floats, skew: Floats) -> Floats:
    """A count near the quantile whose normal deviate is z. `skew` is the skewness times `sd`.

    Cornish and Fisher (1938), Revue de l'Institut International de Statistique 5, 307–320.
    """
    return np.rint(mean + sd * z + skew * (z * z - 1) / 6)


def least_count(
    tail: Callable[..., Floats],
    target: Floats,
    parameters: Sequence[Floats],
    bounds: tuple[Floats, Floats],
    guess: Floats,
    upper: bool,
    log: bool,
) -> Floats:
    """The least count within `bounds` whose tail has reached `target`.

    Strides double away from the guess until they pass the answer; then the gap is halved.
    """
    short, enough = bounds[0] - 1, bounds[1].copy()
    probe, stride = np.fmin(np.fmax(guess, bounds[0]), enough - 1), 1.0
    while (todo := np.flatnonzero(short < enough - 1)).size:
        x, low, high = probe[todo], short[todo], enough[todo]
        x = np.where((low < x) & (x < high), x, low + np.floor((high - low) / 2))
        value = tail(x, *rows(parameters, todo), upper, log)
        reached = value <= target[todo] if upper else value >= target[todo]
        short[todo], enough[todo] = np.where(reached, low, x), np.where(reached, x, high)
        probe[todo] = np.where(reached, x - stride, x + stride)
        stride *= 2
    return enough


def positive_quantile(
    tail: Callable[..., Floats],
    log_density: Callable[..., Floats],
    log_p: Floats,
    parameters: Sequence[Floats],
    guess: Floats,
    upper: bool,
) -> Floats:
    """The x > 0 whose log tail is `log_p`: Newton's steps, or where they stray, bisection."""
    roots, todo = np.empty(len(guess)), np.arange(len(guess))
    x, low, high = guess, np.full(len(guess), _LEAST), np.full(len(guess), _GREATEST)
    for step in range(_NEWTON_STEPS + 70):
        x = np.where((low < x) & (x < high), x, np.sqrt(low) * np.sqrt(high))
        target, *own = rows((log_p, *parameters), todo)
        value = tail(x, *own, upper, True)
        lack = value - target if upper else target - value
        low, high = np.where(lack > 0, x, low), np.where(lack > 0, high, x)
        change = lack * np.exp(value - log_density(x, *own) - np.log(x))
        change[(target < _DEEPEST_NEWTON) | (step >= _NEWTON_STEPS)] = np.nan
        # A far upper tail's log is nearly linear in x, and a lower tail's in log x.
        x = x + x * change if upper else x * np.exp(change)
        converged = np.abs(change) < 1e-11
        roots[todo] = np.where(converged, x, high)
        going = ~converged & (high - low > 4e-16 * high + _LEAST)
        todo, (x, low, high) = todo[going], rows((x, low, high), going)
        if not todo.size:
            break
    return np.select([roots <= 2 * _LEAST, roots == _GREATEST], [0.0, np.inf], roots)
