"""The noncentral hypergeometric sums in R's order of operations, for when the last bit shows.

A small table can have a p-value of exactly 0.05 or 0.0625, and rounding noise then decides
whether `p < 0.05` holds and whether 0.062 or 0.063 is printed. Likewise a tie within R's root
search decides the fifth digit of an estimate. Only such cases come here: these sums run over
the whole support, where those of `noncentral` do not.
"""

import math

from rcompat._numerics.conditional.noncentral import TIE_FACTOR
from rcompat._numerics.kernel import kernel
from rcompat._numerics.saddlepoint import hypergeometric
from rcompat._numerics.sums import add_long_double

_LONGEST_SUPPORT = 100_000
_SHORT_SUPPORT = 300
_NOISE = 1e-13


@kernel
def is_affordable(a: int, b: int, c: int, d: int) -> bool:
    return min(a, d) + min(b, c) <= _LONGEST_SUPPORT and a + b + c + d < 2**53


@kernel
def _is_whole_when_scaled(x: float, least: float, noise: float) -> bool:
    while x < least:
        x *= 10.0
    return abs(x - math.floor(x + 0.5)) < noise * x


@kernel
def is_short_decimal(p: float) -> bool:
    """Whether p has at most five significant digits, rounding noise aside."""
    return 1e-12 < p < 0.999999 and _is_whole_when_scaled(p, 1e4, _NOISE)


@kernel
def without_noise(p: float) -> float:
    """A short decimal, such as 0.05 or 1/64, as the quotient of two integers. Others are kept."""
    if not is_short_decimal(p):
        return p
    denominator = 1
    while p * denominator < 1e4:
        denominator *= 10
    return math.floor(p * denominator + 0.5) / denominator


@kernel
def may_round_either_way(root: float) -> bool:
    """Whether a root has at most eight digits, so that noise may decide the seven printed."""
    return 1e-12 < root < 1e7 and root != 1 and _is_whole_when_scaled(root, 1e7, _NOISE)


@kernel
def shows_noise_of_r(a: int, b: int, c: int, d: int, root: float, is_upper: bool) -> bool:
    """The same question for a lopsided table, where R's noise is far larger.

    R multiplies the log odds ratio by the first cell, and a short sum does not average that
    rounding away. After a small cell, it prints the upper limit with as many as eleven digits.
    """
    if not (a > d and 1e-12 < root < 1e7 and d + min(b, c) <= _SHORT_SUPPORT):
        return False
    noise = 1e-15 * (a - d) * abs(math.log(root))
    least = 1e11 if is_upper and min(b, c, d) <= 10 else 1e7
    return noise > _NOISE and _is_whole_when_scaled(root, least, noise)


@kernel
def log_probabilities(a: int, b: int, c: int, d: int) -> list[float]:
    """Those of each possible first cell, from the least, at an odds ratio of 1."""
    m, n, k = float(a + c), float(b + d), float(a + b)
    logs = [0.0] * (min(a, d) + min(b, c) + 1)
    for index in range(len(logs)):
        logs[index] = hypergeometric(float(a - min(a, d) + index), m, n, k, True)
    return logs


@kernel
def _sum_of(terms: list[float], start: int, stop: int, limit: float) -> float:
    """R's sum of those of some terms that are at most `limit`."""
    high = low = 0.0
    for index in range(start, stop):
        if high * 1e-20 < terms[index] <= limit:  # a smaller term changes none of the 64 bits
            high, low = add_long_double(high, low, terms[index])
    return high + low


@kernel
def probabilities(logs: list[float], least: int, psi: float) -> list[float]:
    """The distribution at another odds ratio, for a support that starts at `least`."""
    shares = [0.0] * len(logs)
    if psi == 0:
        shares[0] = 1.0
        return shares
    tilt, largest = math.log(psi), -math.inf
    for index in range(len(logs)):
        shares[index] = logs[index] + tilt * (least + index)
        if shares[index] > largest:
            largest = shares[index]
    for index in range(len(logs)):
        shares[index] = math.exp(shares[index] - largest)
    total = _sum_of(shares, 0, len(shares), math.inf)
    for index in range(len(logs)):
        shares[index] /= total
    return shares


@kernel
def two_sided(a: int, b: int, c: int, d: int, psi: float) -> float:
    shares = probabilities(log_probabilities(a, b, c, d), a - min(a, d), psi)
    return _sum_of(shares, 0, len(shares), shares[min(a, d)] * TIE_FACTOR)


@kernel
def one_sided(a: int, d: int, logs: list[float], psi: float, upper: bool) -> float:
    shares = probabilities(logs, a - min(a, d), psi)
    start, stop = (min(a, d), len(shares)) if upper else (0, min(a, d) + 1)
    return _sum_of(shares, start, stop, math.inf)


@kernel
def mean(logs: list[float], least: int, psi: float) -> float:
    shares = probabilities(logs, least, psi)
    for index in range(len(shares)):
        shares[index] *= least + index
    return _sum_of(shares, 0, len(shares), math.inf)
