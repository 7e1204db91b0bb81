"""Sums over a noncentral hypergeometric distribution too wide to add up term by term.

Every cell is large here, so the weights lie on a smooth curve: Stirling's series gives any one
of them, and the Euler–Maclaurin formula gives their sum, in a time that does not grow at all.
`noncentral` defines the weights and the arguments.
"""

import math

import numpy as np

from rcompat._numerics.kernel import kernel
from rcompat._numerics.saddlepoint import deviance, stirling_error


def _gauss_legendre(points: int) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Nodes and weights on (0, 1)."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return tuple(((nodes + 1) / 2).tolist()), tuple((weights / 2).tolist())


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
def steps_down_to(a: int, b: int, c: int, d: int, psi: float, limit: float) -> int:
    """The first step after the mode whose weight is at most `limit`."""
    above, below = 0, min(b, c)
    while below - above > 1:
        middle = (above + below) // 2
        if log_weight(a, b, c, d, psi, middle) <= math.log(limit):
            below = middle
        else:
            above = middle
    return below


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
def _end_corrections(series: list[float], step: float) -> tuple[float, float]:
    """What the Euler–Maclaurin formula adds to the integrals of weight and of steps × weight."""
    square = step * step
    g1, g2, g3 = series[1] * step, 2 * series[2] * square, 3 * series[3] * square * step
    g4, g5 = 4 * series[4] * square * square, 5 * series[5] * square * square * step
    # The Taylor coefficients of the weight follow from those of its logarithm's derivative.
    e2 = (g1 * g1 + g2) / 2
    e3 = (g1 * e2 + g2 * g1 + g3) / 3
    e4 = (g1 * e3 + g2 * e2 + g3 * g1 + g4) / 4
    e5 = (g1 * e4 + g2 * e3 + g3 * e2 + g4 * g1 + g5) / 5
    return -0.5 - g1 / 12 + e3 / 120 - e5 / 252, -1 / 12 + e2 / 120 - e4 / 252


@kernel
def onward_sums(a: int, b: int, c: int, d: int, psi: float) -> tuple[float, float]:
    """The sums of weight and of steps × weight over all tables after this one.

    The table is at or past the mode, and its weights fall by less than a tenth a step.
    """
    decay = -slope(a, b, c, d, psi)
    # The distance at which a normal curve has fallen by e**-45, which leaves room for skew.
    reach = 90 / (decay + math.sqrt(decay * decay + 90 / variance(a, b, c, d)))
    series = _log_weight_series(a, b, c, d, decay, reach)
    area = moment = 0.0
    for index in range(len(_NODES)):
        node, exponent = _NODES[index], 0.0
        for k in range(len(series) - 1, 0, -1):
            exponent = (exponent + series[k]) * node
        mass = math.exp(exponent) * _WEIGHTS[index] * reach
        area += mass
        moment += mass * node * reach
    total_end, moment_end = _end_corrections(series, 1 / reach)
    return area + total_end, moment + moment_end
