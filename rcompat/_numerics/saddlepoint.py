"""Binomial and hypergeometric probabilities that stay accurate for any count.

Loader (2000), Fast and accurate computation of binomial probabilities. R uses the same
expansion, so small cases agree with it to the last bit.
"""

import math

from rcompat._numerics.kernel import kernel

LOG_TWO_PI = 1.8378770664093456


# stirling_error(n) up to n = 15, where the series is too coarse. Each is correctly rounded.
_STIRLING_ERRORS = (
    0.0,
    0.08106146679532726,
    0.0413406959554093,
    0.02767792568499834,
    0.020790672103765093,
    0.016644691189821193,
    0.013876128823070748,
    0.01189670994589177,
    0.010411265261972096,
    0.009255462182712733,
    0.00833056343336287,
    0.007573675487951841,
    0.00694284010720953,
    0.006408994188004207,
    0.0059513701127588475,
    0.005554733551962801,
)


@kernel
def stirling_error(n: float) -> float:
    """log(n!) less Stirling's formula, for a whole n or any n above 15."""
    if n <= 15.0:
        return _STIRLING_ERRORS[int(n)]
    square = n * n
    if n > 500.0:
        return (1 / 12 - 1 / 360 / square) / n
    series = 1 / 1188 / square if n <= 35 else 0.0
    series = (1 / 1680 - series) / square if n <= 80 else 0.0
    series = (1 / 1260 - series) / square
    return (1 / 12 - (1 / 360 - series) / square) / n


@kernel
def deviance(x: float, mean: float, gap: float) -> float:
    """x log(x / mean) + mean - x. `gap` is x - mean, which a caller may know more exactly."""
    if abs(gap) >= 0.1 * (x + mean):
        return x * math.log(x / mean) + mean - x
    v = gap / (x + mean)
    total, term, odd = gap * v, 2.0 * x * v, 1.0
    while True:
        term *= v * v
        odd += 2.0
        if total + term / odd == total:
            return total
        total += term / odd


@kernel
def _log_all_alike(n: float, p: float, q: float) -> float:
    """n log(p), with q = 1 - p."""
    return -deviance(n, n * p, n - n * p) - n * q if q < 0.1 else n * math.log(p)


@kernel
def log_binomial(x: float, n: float, p: float, q: float) -> float:
    """The log probability of x successes in n trials, with q = 1 - p."""
    if x < 0 or x > n:
        return -math.inf
    if p == 0 or q == 0 or n == 0:
        return 0.0 if x == (0 if p == 0 else n) else -math.inf
    if x == 0:
        return _log_all_alike(n, q, p)
    if x == n:
        return _log_all_alike(n, p, q)
    exponent = stirling_error(n) - stirling_error(x) - stirling_error(n - x)
    exponent -= deviance(x, n * p, x - n * p)
    exponent -= deviance(n - x, n * q, n - x - n * q)
    # Loader's factor is 1 / sqrt(2 pi x (1 - x / n)). The order of its terms is observed: of ten
    # that were tried, this alone gives every bit of R 4.2.2's dbinom(log = TRUE) for n up to 40.
    return exponent - 0.5 * (LOG_TWO_PI + math.log(x) + math.log1p(-x / n))


@kernel
def hypergeometric(x: float, m: float, n: float, k: float, log: bool) -> float:
    """The probability of x white among k balls drawn from m white and n black."""
    p, q = (k / (m + n), (m + n - k) / (m + n)) if k else (0.0, 1.0)
    white, black = log_binomial(x, m, p, q), log_binomial(k - x, n, p, q)
    drawn = log_binomial(k, m + n, p, q)
    if log:
        return white + black - drawn
    return math.exp(white) * math.exp(black) / math.exp(drawn)
