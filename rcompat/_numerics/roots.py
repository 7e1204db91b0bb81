"""Root finding. Where R reports the point at which its search stopped, the steps are the answer.

The constants in the search are floats, because Python is slow to mix them with integers.
"""

import math
from collections.abc import Callable
from typing import Any

from rcompat._numerics.kernel import kernel

EPSILON = 2.0**-52
UNIROOT_TOLERANCE = EPSILON**0.25

# f(x, args): the extra arguments travel as one tuple so that Numba can compile the search.
Objective = Callable[[float, Any], float]
# A place and the value of f there.
_Point = tuple[float, float]
# Bisection alone crosses all the doubles in about 2,100 steps.
_MOST_STEPS = 5000
# Within this relative gap, rounding noise may decide which of two numbers is the larger.
_TIE = 1e-10


@kernel
def _interpolated_step(best: _Point, previous: _Point, across: _Point) -> float:
    """The step from the best point to where x, as a polynomial in f, has f = 0.

    The polynomial is a line if only two of the points are distinct, and a parabola otherwise.
    """
    (x, f), (x_previous, f_previous), (x_across, f_across) = best, previous, across
    width, gain = x_across - x, f / f_previous
    if x_previous == x_across:
        top, bottom = width * gain, gain - 1.0
    else:
        old, new = f_previous / f_across, f / f_across
        top = gain * (width * old * (old - new) - (x - x_previous) * (new - 1.0))
        bottom = (old - 1.0) * (new - 1.0) * (1.0 - gain)
    return top / bottom if bottom != 0.0 else math.inf


@kernel
def _next_step(
    best: _Point, previous: _Point, across: _Point, last_step: float, resolution: float
) -> tuple[float, bool]:
    """Interpolation where it is safe, and otherwise bisection; and whether that was a close call.

    Interpolation is safe if the last step brought f nearer to 0, and if the new step stays in the
    first three quarters of the bracket and is under half of the last. Brent compares it with the
    step before the last; the roots of R's uniroot show that R does not.
    """
    width = across[0] - best[0]
    # A near tie in f is no close call: it would give too long a step, and so bisect as well.
    if last_step < resolution or abs(previous[1]) <= abs(best[1]):
        return 0.5 * width, False
    step = _interpolated_step(best, previous, across)
    length, longest = abs(step), min(0.75 * abs(width) - 0.5 * resolution, 0.5 * last_step)
    safe = length < longest and (step == 0.0 or (step > 0.0) == (width > 0.0))
    return step if safe else 0.5 * width, abs(length - longest) <= _TIE * longest


@kernel
def brent(
    f: Objective, args: Any, a: float, b: float, fa: float, fb: float, tolerance: float
) -> tuple[float, bool]:
    """A root of f between a and b, and whether rounding noise in f may have chosen a step.

    Brent (1973), Algorithms for Minimization without Derivatives, chapter 4. The search holds the
    best point so far, the one before it, and one across the root from it. The root is NaN if fa
    and fb have the same sign.
    """
    if not (fa <= 0 <= fb or fb <= 0 <= fa):
        return math.nan, False
    best, previous, across, tied = (b, fb), (a, fa), (a, fa), False
    for _ in range(_MOST_STEPS):
        last_step, miss, miss_across = abs(best[0] - previous[0]), abs(best[1]), abs(across[1])
        tied = tied or abs(miss_across - miss) <= _TIE * miss
        if miss_across < miss:
            best, previous, across = across, best, best
        x, width = best[0], across[0] - best[0]
        resolution = 2.0 * EPSILON * abs(x) + 0.5 * tolerance
        if best[1] == 0.0 or 0.5 * abs(width) <= resolution:
            break
        step, close = _next_step(best, previous, across, last_step, resolution)
        x += step if abs(step) > resolution else math.copysign(resolution, width)
        best, previous, tied = (x, f(x, args)), best, tied or close
        if (best[1] > 0.0) == (across[1] > 0.0):
            across = previous
    return best[0], tied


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
