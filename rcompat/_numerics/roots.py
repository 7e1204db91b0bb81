"""Root finding. Where R reports the point at which its search stopped, the steps are the answer."""

import math
from collections.abc import Callable
from typing import Any

from rcompat._numerics.kernel import kernel

EPSILON = 2.0**-52
UNIROOT_TOLERANCE = EPSILON**0.25

# f(x, args): the extra arguments travel as one tuple so that Numba can compile the search.
Objective = Callable[[float, Any], float]


@kernel
def _is_tie(x: float, y: float) -> bool:
    return abs(x - y) <= 1e-10 * abs(y)


@kernel
def brent(
    f: Objective, args: Any, a: float, b: float, fa: float, fb: float, tolerance: float
) -> tuple[float, bool]:
    """A root of f between a and b, and whether rounding noise in f may have chosen a step.

    Brent (1973), Algorithms for Minimization without Derivatives, chapter 4. As in R's uniroot,
    an interpolated step is judged against the last step taken, not the one before it. The root
    is NaN if fa and fb have the same sign.
    """
    if fa == 0:
        return a, False
    if not (fa < 0 <= fb or fb <= 0 < fa):
        return math.nan, False
    tied = False
    c, fc = a, fa
    while True:
        last_step = abs(b - a)
        tied = tied or _is_tie(-fc, fb)
        if abs(fc) < abs(fb):
            a, fa = b, fb
            b, fb = c, fc
            c, fc = a, fa
        least = 2 * EPSILON * abs(b) + tolerance / 2
        span = c - b
        step = span / 2
        if abs(step) <= least or fb == 0:
            return b, tied
        if last_step >= least and abs(fa) > abs(fb):
            s = fb / fa
            if a == c:
                p, q = span * s, 1 - s
            else:
                q, r = fa / fc, fb / fc
                p = s * (span * q * (q - r) - (b - a) * (r - 1))
                q = (q - 1) * (r - 1) * (s - 1)
            if p > 0:
                q = -q
            else:
                p = -p
            bound = min(0.75 * span * q - abs(least * q) / 2, abs(last_step * q / 2))
            tied = tied or _is_tie(p, bound)
            if p < bound:
                step = p / q
        if abs(step) < least:
            step = least if step > 0 else -least
        a, fa = b, fb
        b += step
        fb = f(b, args)
        if (fb > 0 and fc > 0) or (fb < 0 and fc < 0):
            c, fc = a, fa


@kernel
def uniroot(f: Objective, args: Any, low: float, high: float) -> float:
    """Where R's uniroot stops at its default tolerance; NaN where it finds no sign change."""
    return brent(f, args, low, high, f(low, args), f(high, args), UNIROOT_TOLERANCE)[0]


@kernel
def exact_root(f: Objective, args: Any, a: float, b: float, fa: float, fb: float) -> float:
    """The root between two points, to the last digits."""
    return brent(f, args, a, b, fa, fb, 1e-300)[0]


@kernel
def positive_root(f: Objective, args: Any, guess: float) -> float:
    """The root on (0, inf) of an increasing function, to the last digits."""
    near, f_near = guess, f(guess, args)
    factor = 2.0 if f_near < 0 else 0.5
    while 1e-300 < near < 1e300:
        far = near * factor
        f_far = f(far, args)
        if f_near == 0 or (f_far < 0) != (f_near < 0):
            return exact_root(f, args, near, far, f_near, f_far)
        near, f_near = far, f_far
    return math.inf if factor > 1 else 0.0
