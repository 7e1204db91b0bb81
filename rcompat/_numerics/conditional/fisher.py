"""Exact inference on the odds ratio of a 2×2 table, given its margins.

Fisher (1935), JRSS 98, 39–82, for the test; Cornfield (1956), Third Berkeley Symposium 4,
135–148, for the conditional estimate and limits.
"""

import math
from typing import Any

from rcompat._numerics.conditional import last_bit, short_support
from rcompat._numerics.conditional.noncentral import (
    UNDERFLOW,
    lower_tail,
    mean_excess,
    two_sided_tail,
    upper_tail,
)
from rcompat._numerics.kernel import kernel
from rcompat._numerics.roots import EPSILON, UNIROOT_TOLERANCE, Objective, brent, positive_root

# Positions in _arguments.ALTERNATIVES.
TWO_SIDED, LESS, GREATER = range(3)

# The three roots: the conditional estimate and its limits.
ESTIMATE, LOWER, UPPER = range(3)

# The four cells, which root is sought, and the tail probability of a limit.
_Problem = tuple[int, int, int, int, int, float]


@kernel
def p_value(a: int, b: int, c: int, d: int, psi: float, alternative: int) -> float:
    if alternative == TWO_SIDED:
        p = two_sided_tail(a, b, c, d, psi)
    elif alternative == LESS:
        p = lower_tail(a, b, c, d, psi, UNDERFLOW)
    else:
        p = upper_tail(a, b, c, d, psi, UNDERFLOW)
    if alternative != TWO_SIDED and psi == 1:
        return last_bit.without_noise(p)
    if not (last_bit.is_short_decimal(p) and last_bit.is_affordable(a, b, c, d)):
        return p
    if alternative == TWO_SIDED:
        again = last_bit.two_sided(a, b, c, d, psi)
    else:
        logs = last_bit.log_probabilities(a, b, c, d)
        again = last_bit.one_sided(a, d, logs, psi, alternative == GREATER)
    return again if abs(again - p) < 1e-12 * p else p


@kernel
def _equation(psi: float, problem: _Problem) -> float:
    """Increasing in the odds ratio, and zero at the root that is sought."""
    a, b, c, d, root, alpha = problem
    if root == ESTIMATE:
        return mean_excess(a, b, c, d, psi)
    if root == LOWER:
        return upper_tail(a, b, c, d, psi, alpha * 1e-17) - alpha
    return alpha - lower_tail(a, b, c, d, psi, alpha * 1e-17)


@kernel
def _short_equation(psi: float, args: tuple[list[float], list[float], int, float]) -> float:
    """`_equation` for a limit, from the ratios of a short support."""
    rising, falling, root, alpha = args
    if root == LOWER:
        return short_support.tail(rising, falling, psi) - alpha
    return alpha - short_support.tail(falling, rising, 1.0 / psi if psi > 0.0 else math.inf)


@kernel
def _equation_to_last_bit(psi: float, args: tuple[_Problem, list[float]]) -> float:
    (a, _, _, d, root, alpha), logs = args
    if root == ESTIMATE:
        return last_bit.mean(logs, a - min(a, d), psi) - a
    tail = last_bit.one_sided(a, d, logs, psi, root == LOWER)
    return tail - alpha if root == LOWER else alpha - tail


@kernel
def _on_unit_scale(t: float, inner: tuple[Objective, Any, bool]) -> float:
    f, args, inverted = inner
    return f(1.0 / t if inverted else t, args)


@kernel
def loose_odds_ratio(f: Objective, args: Any) -> tuple[float, bool]:
    """R's root of an increasing equation in the odds ratio, as `brent` reports it.

    R searches the odds ratio on (0, 1), or its reciprocal on (eps, 1), to about 1e-4. So its
    value is off in the fifth digit at best, and by any amount when far from 1.
    """
    at_one = f(1.0, args)
    if at_one == 0:
        return 1.0, False
    inverted = at_one < 0
    inner, end = (f, args, inverted), EPSILON if inverted else 0.0
    at_end = _on_unit_scale(end, inner)
    root, tied = brent(_on_unit_scale, inner, end, 1.0, at_end, at_one, UNIROOT_TOLERANCE)
    return 1 / root if inverted else root, tied


@kernel
def may_be_far_off(loose: float) -> bool:
    """Whether R's tolerance leaves room for an error of 10% in this root."""
    return not 12 * UNIROOT_TOLERANCE < loose < 1 / (12 * UNIROOT_TOLERANCE)


@kernel
def rough_odds_ratio(a: float, b: float, c: float, d: float) -> float:
    """A finite, positive start for a search."""
    return (a + 0.5) * (d + 0.5) / ((b + 0.5) * (c + 0.5))


@kernel
def odds_ratio(
    a: int, b: int, c: int, d: int, root: int, conf_level: float, alternative: int, quirks: bool
) -> float:
    """One of the three roots: R's with `quirks`, if R has one, and otherwise the true one."""
    if root != UPPER and (a == 0 or d == 0 or (root == LOWER and alternative == LESS)):
        return 0.0
    if root != LOWER and (b == 0 or c == 0 or (root == UPPER and alternative == GREATER)):
        return math.inf
    alpha = (1 - conf_level) / 2 if alternative == TWO_SIDED else 1 - conf_level
    problem = a, b, c, d, root, alpha
    if quirks:
        if root != ESTIMATE and short_support.is_short(a, b, c, d):
            rising, falling = short_support.ratios(a, b, c, d), short_support.ratios(b, a, d, c)
            psi, tied = loose_odds_ratio(_short_equation, (rising, falling, root, alpha))
        else:
            psi, tied = loose_odds_ratio(_equation, problem)
        tied = tied or last_bit.may_round_either_way(psi)
        tied = tied or last_bit.shows_noise_of_r(a, b, c, d, psi, root == UPPER)
        if tied and last_bit.is_affordable(a, b, c, d):
            args = problem, last_bit.log_probabilities(a, b, c, d)
            psi, _ = loose_odds_ratio(_equation_to_last_bit, args)
        if not math.isnan(psi):
            return psi
    return positive_root(_equation, problem, rough_odds_ratio(a, b, c, d))


@kernel
def estimate(a: int, b: int, c: int, d: int, quirks: bool) -> float:
    """The conditional maximum-likelihood estimate."""
    return odds_ratio(a, b, c, d, ESTIMATE, math.nan, TWO_SIDED, quirks)


@kernel
def limits(
    a: int, b: int, c: int, d: int, conf_level: float, alternative: int, quirks: bool
) -> tuple[float, float]:
    """The odds ratios at which a one-sided test just rejects."""
    lower = odds_ratio(a, b, c, d, LOWER, conf_level, alternative, quirks)
    return lower, odds_ratio(a, b, c, d, UPPER, conf_level, alternative, quirks)


def search_ties(a: int, b: int, c: int, d: int, conf_level: float, alternative: int) -> bool:
    """Whether rounding noise may decide a step in any of R's three searches."""
    alpha = (1 - conf_level) / 2 if alternative == TWO_SIDED else 1 - conf_level
    exist = {ESTIMATE: a and b and c and d, LOWER: a and d, UPPER: b and c}
    problems = ((a, b, c, d, root, alpha) for root, exists in exist.items() if exists)
    return any(loose_odds_ratio(_equation, problem)[1] for problem in problems)
