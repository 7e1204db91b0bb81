"""What the distributions share: kernels over arrays, complements, and continued fractions."""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Floats, once_per_count
from rcompat._numerics.kernel import compiled, kernel, pays_to_compile

Flags: TypeAlias = NDArray[np.bool_]
# A kernel's argument: an array when it is compiled, and else a list, which Python reads faster.
Column: TypeAlias = Sequence[float]

LOG_HALF = -math.log(2)
# SciPy's tails lose digits some way before they underflow.
LEAST_TRUSTED = 1e-200
_FEW = 100


def in_bulk(
    loop: Callable[..., Floats], columns: Sequence[Floats], *options: Any, each: float
) -> Floats:
    """Run a kernel over columns. As plain Python it takes `each` seconds a row."""
    if not pays_to_compile(loop, each * len(columns[0])):
        return loop(*(column.tolist() for column in columns), *options)
    return compiled(loop)(*(np.array(column) for column in columns), *options)


def by_count(function: Callable[..., Floats], k: Floats, parameters: Sequence[Floats]) -> Floats:
    """function(k, *parameters). If all rows share their parameters, each count is done once."""
    if len(k) < _FEW or any((column != column[0]).any() for column in parameters):
        return function(k, *parameters)
    return once_per_count(lambda few: function(few, *rows(parameters, slice(len(few)))), k)


def rows(columns: Sequence[Floats], chosen: NDArray[Any] | slice) -> list[Floats]:
    return [column[chosen] for column in columns]


def rescaled(logs: Floats, log: bool) -> Floats:
    """Logarithms as they are if `log`, and else the probabilities."""
    return logs if log else np.exp(logs)


def certainty(happens: Flags, log: bool) -> Floats:
    """The probabilities of events that are certain or impossible."""
    return np.where(happens, 0.0, -np.inf) if log else happens.astype(np.float64)


@kernel
def log_complement(log_p: float) -> float:
    """log(1 - p), for a p that is not near 1."""
    return math.log1p(-math.exp(log_p))


def mended_tail(
    quick: Callable[..., Floats],
    careful: Callable[..., Floats],
    columns: Sequence[Floats],
    upper: bool,
    log: bool,
) -> Floats:
    """A tail from `quick`, or where that gives NaN, from `careful`, which gives logs."""
    values = quick(*columns, upper)
    if log:
        large = values > 0.5
        with np.errstate(divide="ignore"):
            values = np.log(values)
        values[large] = np.log1p(-quick(*rows(columns, large), not upper))
    if (left := np.isnan(values)).any():
        values[left] = rescaled(careful(*rows(columns, left), upper), log)
    return values


@kernel
def lentz_step(c: float, d: float, numerator: float, denominator: float) -> tuple[float, float]:
    """One more level of a continued fraction, whose value then grows by the factor c × d.

    Lentz (1976), Applied Optics 15, 668–671.
    """
    return denominator + numerator / c, 1 / (denominator + numerator * d)


@kernel
def beta_fraction(a: float, bx: float, x: float, y: float, excess: float) -> float:
    """x^a y^b / B(a, b) over the incomplete beta ratio, where y = 1 - x and bx = b × x.

    `excess` is a - (a + b) x, and must not be negative. With x = 0 this is the limit for large b:
    t^a exp(-t) / Γ(a) over the lower incomplete gamma ratio at t = bx.
    DiDonato and Morris (1992), ACM Transactions on Mathematical Software 18, 360–373.
    """
    value = a / (a + 1) * (excess + 1)
    c, d, m = value, 0.0, 0.0
    while True:
        shape = a + m
        m += 1.0
        left = m * ((bx - m * x) / (shape + m))
        numerator = shape / (shape + m) * (bx + shape * x) * left
        denominator = m + left + (a + m) / (a + 2 * m + 1) * (excess + 1 + m * (1 + y))
        c, d = lentz_step(c, d, numerator, denominator)
        value *= c * d
        if not abs(c * d - 1) > 1e-15:
            return value
