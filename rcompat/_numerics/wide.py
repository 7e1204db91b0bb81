"""Sums over a noncentral hypergeometric distribution too wide to add up term by term.

Every cell is large here, so the weights lie on a smooth curve: Stirling's series gives any one
of them, and the Euler–Maclaurin formula gives their sum, in a time that does not grow at all.
`noncentral` defines the weights and the arguments.
"""

import math

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.kernel import kernel
from rcompat._numerics.saddlepoint import deviance, stirling_error


def _gauss_legendre(points: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Nodes and weights on (0, 1)."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return (nodes + 1) / 2, weights / 2


_NODES, _WEIGHTS = _gauss_legendre(32)


@kernel
def variance(a: int, b: int, c: int, d: int) -> float:
    """About the variance of the distribution whose mode is this table."""
    return 1 / (1 / (a + 0.5) + 1 / (b + 0.5) + 1 / (c + 0.5) + 1 / (d + 0.5))


@kernel
def is_wide(a: int, b: int, c: int, d: int) -> bool:
    """Whether the standard deviation is over 40, so that each cell is at least 1,600."""
    return a > 1599 and variance(a, b, c, d) > 1600


@kernel
def cross_difference(a: int, b: int, c: int, d: int) -> float:
    """a d - b c with no cancellation, in halves so that 64-bit integers hold each product."""
    base = 1 << 28
    a1, b1, c1, d1 = a // base, b // base, c // base, d // base
    a0, b0, c0, d0 = a % base, b % base, c % base, d % base
    low = a0 * d0 - b0 * c0
    middle = a1 * d0 + a0 * d1 - b1 * c0 - b0 * c1 + low // base
    high = a1 * d1 - b1 * c1 + middle // base
    return (float(high) * base + middle % base) * base + low % base


@kernel
def slope(a: int, b: int, c: int, d: int, psi: float) -> float:
    """log(psi b c / (a d)): about the change in log weight from one table to the next."""
    ratio = float(b) * c / (float(a) * d)
    if 0.5 < ratio < 2:
        return math.log(psi) + math.log1p(-cross_difference(a, b, c, d) / (float(a) * d))
    return math.log(psi * ratio)


@kernel
def _log_factorial_curve(cell: int, change: int) -> float:
    """log((cell + change)! / cell!) less its linear part, change log(cell)."""
    old, new = float(cell), float(cell + change)
    stirling = stirling_error(new) - stirling_error(old)
    return deviance(new, old, float(change)) + math.log1p(change / old) / 2 + stirling


@kernel
def log_weight(a: int, b: int, c: int, d: int, psi: float, steps: int) -> float:
    """The log weight `steps` tables on from the mode."""
    if steps >= min(b, c):
        return -math.inf  # emptying a cell of 1,600 or more is far less likely than 1e-324
    growing = _log_factorial_curve(a, steps) + _log_factorial_curve(d, steps)
    shrinking = _log_factorial_curve(b, -steps) + _log_factorial_curve(c, -steps)
    return steps * slope(a, b, c, d, psi) - growing - shrinking


@kernel
def _log_weight_series(a: int, b: int, c: int, d: int, decay: float, reach: float) -> list[float]:
    """Taylor coefficients of the log weight in steps / reach, from the polygamma expansions."""
    terms = 2 + int(math.log(1e-17 / reach) / math.log(reach / min(a, b, c, d)))
    series = [0.0] * (max(terms, 5) + 1)
    series[1] = -decay * reach
    for cell, sign in ((float(a), -1.0), (float(b), 1.0), (float(c), 1.0), (float(d), -1.0)):
        ratio = power = sign * reach / cell
        series[1] += power * (0.5 - (1 - 0.1 / (cell * cell)) / (12 * cell))
        for k in range(2, len(series)):
            power *= ratio
            last = (1 - (k + 1) * (k + 2) / (60 * cell * cell)) / (12 * cell)
            series[k] -= power * (cell / (k * (k - 1)) - 0.5 / k + last)
    return series


@kernel
def onward_sums(a: int, b: int, c: int, d: int, psi: float) -> tuple[float, float]:
    """The sums of weight and of steps × weight over all tables after this one.

    The table is at or past the mode, and its weights fall by less than a tenth a step.
    """
    decay = -slope(a, b, c, d, psi)
    # The distance at which a normal curve has fallen by e**-45, which leaves room for skew.
    reach = 90 / (decay + math.sqrt(decay * decay + 90 / variance(a, b, c, d)))
    series = _log_weight_series(a, b, c, d, decay, reach)
    exponent = series[-1] * _NODES
    for k in range(len(series) - 2, 0, -1):
        exponent = (exponent + series[k]) * _NODES
    mass = np.exp(exponent) * _WEIGHTS
    e = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0]  # Taylor coefficients of the weight itself, in steps
    for n in range(1, 6):
        for k in range(1, n + 1):
            e[n] += k * series[k] / reach**k * e[n - k] / n
    total = reach * float(mass.sum()) - 0.5 - e[1] / 12 + e[3] / 120 - e[5] / 252
    moment = reach * reach * float((mass * _NODES).sum()) - 1 / 12 + e[2] / 120 - e[4] / 252
    return total, moment
