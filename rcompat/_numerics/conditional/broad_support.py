"""Sums over a noncentral hypergeometric distribution too wide to add up term by term.

Every cell is large here, so the weights lie on a smooth curve: Stirling's series gives any one
of them, Gauss–Hermite quadrature their total, and the Euler–Maclaurin formula the sum of a tail,
in a time that does not grow at all. `noncentral` defines the weights and the arguments.
"""

import math

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.conditional import quadrature
from rcompat._numerics.kernel import kernel
from rcompat._numerics.saddlepoint import deviance, stirling_error


def _as_pairs(nodes: Floats, weights: Floats) -> tuple[tuple[float, float], ...]:
    return tuple(zip(nodes.tolist(), weights.tolist(), strict=True))


def _gauss_legendre() -> tuple[tuple[float, float], ...]:
    """Nodes and weights on (0, 1)."""
    nodes, weights = quadrature.legendre()
    return _as_pairs((nodes + 1) / 2, weights / 2)


def _gauss_hermite() -> tuple[tuple[float, float], ...]:
    """Nodes and weights on (-1, 1), for a curve close to a normal one with sd 1 / _BELL_REACH."""
    nodes, weights = quadrature.hermite()
    return _as_pairs(nodes / _BELL_REACH, weights * np.exp(nodes**2 / 2) / _BELL_REACH)


# What each Taylor coefficient from the second on owes to its order k. A wide table needs under 30.
_FACTORS = ((0.0, 0.0),) * 2 + tuple((1 / (k * (k - 1)), 0.5 / k) for k in range(2, 40))
# How many standard deviations hold all the nodes of the rule for a whole curve.
_BELL_REACH = 6.1
_TAIL_RULE, _BELL_RULE = _gauss_legendre(), _gauss_hermite()


@kernel
def variance(a: int, b: int, c: int, d: int) -> float:
    """About the variance of the distribution whose mode is this table."""
    return 1.0 / (1.0 / (a + 0.5) + 1.0 / (b + 0.5) + 1.0 / (c + 0.5) + 1.0 / (d + 0.5))


@kernel
def is_wide(a: int, b: int, c: int, d: int) -> bool:
    """Whether the standard deviation is over 40, so that each cell is at least 1,600."""
    return a > 1599 and variance(a, b, c, d) > 1600


@kernel
def farthest(a: int, b: int, c: int, d: int, floor: float) -> float:
    """How far from this mode a probability can pass the floor, by Bernstein's inequality."""
    depth = -math.log(max(floor, 5e-324))
    return math.sqrt(2 * depth * variance(a, b, c, d)) + depth * 2 / 3 + 2


@kernel
def cross_difference(a: int, b: int, c: int, d: int) -> float:
    """a d - b c with no cancellation, in halves so that 64-bit integers hold each product."""
    base = 1 << 28
    if (a | b | c | d) < base:
        return float(a * d - b * c)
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
    """The first step after the mode whose weight is at most `limit`.

    Strides double away from the normal curve's answer until they pass it; then the gap is halved.
    """
    above, below, level = 0, min(b, c), math.log(limit)
    probe, stride = int(math.sqrt(-2 * level * variance(a, b, c, d))), 1
    while below - above > 1:
        if not above < probe < below:
            probe = (above + below) // 2
        if log_weight(a, b, c, d, psi, probe) <= level:
            below, probe = probe, probe - stride
        else:
            above, probe = probe, probe + stride
        stride = min(2 * stride, below)
    return below


@kernel
def _log_weight_series(a: int, b: int, c: int, d: int, decay: float, reach: float) -> list[float]:
    """Taylor coefficients of the log weight in steps / reach, from the polygamma expansions."""
    # The terms left out show only near the end of the reach, where the weights are negligible.
    terms = 1 + int(math.log(1e-12 / reach) / math.log(reach / min(a, b, c, d)))
    series = [0.0] * (max(terms, 5) + 1)
    series[1] = -decay * reach
    for cell, sign in ((float(a), -1.0), (float(b), 1.0), (float(c), 1.0), (float(d), -1.0)):
        ratio = power = sign * reach / cell
        twelfth = 1.0 / (12.0 * cell)
        series[1] += power * (0.5 - twelfth * (1.0 - 0.1 / (cell * cell)))
        for k in range(2, len(series)):
            of_cell, constant = _FACTORS[k]
            power *= ratio
            series[k] -= power * (cell * of_cell - constant + twelfth)
    return series


@kernel
def _integrals(
    series: list[float], reach: float, rule: tuple[tuple[float, float], ...]
) -> tuple[float, float]:
    """Those of the weight and of steps × weight, by a rule of nodes and their shares."""
    highest_first = series[:0:-1]
    area = moment = 0.0
    for node, share in rule:
        exponent = 0.0
        for coefficient in highest_first:
            exponent = (exponent + coefficient) * node
        mass = math.exp(exponent) * share
        area += mass
        moment += mass * node
    return area * reach, moment * reach * reach


@kernel
def totals(a: int, b: int, c: int, d: int, psi: float) -> tuple[float, float]:
    """The sums of weight and of steps × weight over all tables, on both sides of this mode."""
    reach = _BELL_REACH * math.sqrt(variance(a, b, c, d))
    series = _log_weight_series(a, b, c, d, -slope(a, b, c, d, psi), reach)
    return _integrals(series, reach, _BELL_RULE)


@kernel
def _end_correction(series: list[float], step: float) -> float:
    """What the Euler–Maclaurin formula adds to the integral of the weight from step 0."""
    square = step * step
    g1, g2, g3 = series[1] * step, 2 * series[2] * square, 3 * series[3] * square * step
    g4, g5 = 4 * series[4] * square * square, 5 * series[5] * square * square * step
    # The Taylor coefficients of the weight follow from those of its logarithm's derivative.
    e2 = (g1 * g1 + g2) / 2
    e3 = (g1 * e2 + g2 * g1 + g3) / 3
    e4 = (g1 * e3 + g2 * e2 + g3 * g1 + g4) / 4
    e5 = (g1 * e4 + g2 * e3 + g3 * e2 + g4 * g1 + g5) / 5
    return 0.5 - g1 / 12 + e3 / 120 - e5 / 252


@kernel
def sum_from(a: int, b: int, c: int, d: int, psi: float) -> float:
    """The weight of this table and of all after it.

    The table is at or past the mode, and its weights fall by less than a tenth a step.
    """
    decay = -slope(a, b, c, d, psi)
    # The distance at which a normal curve has fallen by e**-45, which leaves room for skew.
    reach = 90 / (decay + math.sqrt(decay * decay + 90 / variance(a, b, c, d)))
    series = _log_weight_series(a, b, c, d, decay, reach)
    return _integrals(series, reach, _TAIL_RULE)[0] + _end_correction(series, 1 / reach)
