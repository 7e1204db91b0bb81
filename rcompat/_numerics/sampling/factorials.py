"""Logarithms of factorials, rounded as R rounds them, because its draws and ties depend on it.

R's simulated tests add up log 1 + log 2 + ... + log k; its r2dtable calls lfactorial.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.kernel import choose, kernel, lean_kernel
from rcompat._numerics.saddlepoint import LOG_TWO_PI, stirling_error

# No more than 2**21 logarithms, or 16 MiB, are kept.
_KEPT_BITS = 21
_TERMS_AT_ONCE = 2**22
# Observed in R 4.2.2: of the whole numbers from 4.9 to 5 million, lgamma has the correction to
# Stirling's formula, which is about one last bit there, at all up to this one and at none above.
_LAST_CORRECTED = 4_934_720
_SMALL = tuple(math.log(math.factorial(k)) for k in range(10))


class LogFactorials(NamedTuple):
    """log(k!) at the first multiples of 2**shift. `look_up` works out those not kept."""

    kept: NDArray[np.float64]
    shift: int


@kernel
def log_factorial(k: int) -> float:
    """log(k!) by Stirling's series, which follows R's lfactorial more closely than math.lgamma."""
    if k < len(_SMALL):
        return _SMALL[k]
    x = k + 1.0
    stirling = LOG_TWO_PI / 2 + (x - 0.5) * math.log(x) - x
    return stirling if x > _LAST_CORRECTED else stirling + stirling_error(x)


@lean_kernel
def _fill_direct(kept: NDArray[np.float64]) -> None:
    for k in range(len(kept)):
        kept[k] = log_factorial(k)


def direct_logs(largest: int, job_seconds: float = 0) -> LogFactorials:
    """Each logarithm by itself, up to log(largest!). It is compiled with the job that needs it."""
    kept = np.empty(min(largest + 1, 2**_KEPT_BITS))
    choose(_fill_direct, job_seconds + 5e-7 * len(kept))(kept)
    return LogFactorials(kept, 0)


@kernel
def _plus_logs(total: float, after: int, last: int) -> float:
    for k in range(after + 1, last + 1):
        total += math.log(k)
    return total


@lean_kernel
def _fill_running(kept: NDArray[np.float64], shift: int, start: int, stop: int) -> None:
    for index in range(start, stop):
        kept[index] = _plus_logs(kept[index - 1], (index - 1) << shift, index << shift)


def running_logs(largest: int, job_seconds: float = 0) -> LogFactorials:
    """The running sum up to log(largest!), with the rounding errors that it gathers."""
    shift = max(0, largest.bit_length() - _KEPT_BITS)
    kept = np.zeros((largest >> shift) + 1)
    fill, step = choose(_fill_running, job_seconds + 3e-7 * largest), _TERMS_AT_ONCE >> shift
    for start in range(1, len(kept), step):
        fill(kept, shift, start, min(start + step, len(kept)))
    return LogFactorials(kept, shift)


@kernel
def _not_kept(k: int, shift: int, last_kept: float) -> float:
    """Only running sums are thinned; they resume from the last one kept."""
    return _plus_logs(last_kept, k >> shift << shift, k) if shift else log_factorial(k)


@kernel
def look_up(logs: LogFactorials, k: int) -> float:
    """log(k!). This stays short, and passes no array on, so that the compiler inlines it."""
    index = min(k >> logs.shift, len(logs.kept) - 1)
    value: float = logs.kept[index]
    return value if index == k else _not_kept(k, logs.shift, value)
