"""The hypergeometric distribution: white balls among k drawn from m white and n black."""

import math
from typing import Any

from rcompat import _options
from rcompat._distributions.vectorise import elementwise, from_tails, whole_part
from rcompat._numerics import noncentral
from rcompat._numerics.saddlepoint import hypergeometric
from rcompat._warnings import RWarning, warn


def _urn(m: float, n: float, k: float) -> tuple[int, int, int]:
    white, black = _options.whole_number(m, "m"), _options.whole_number(n, "n")
    return white, black, _options.whole_number(k, "k", 0, white + black)


def dhyper(x: object, m: object, n: object, k: object, log: bool = False) -> Any:
    """R's `dhyper`: the probability of `x` white balls.

    >>> round(dhyper(3, 4, 4, 4), 7)
    0.2285714
    """
    log = _options.flag(log, "log")

    def density(x: float, m: float, n: float, k: float) -> float:
        urn = _urn(m, n, k)
        if math.isfinite(x) and abs(x - round(x)) > 1e-7 * max(1, abs(x)):
            warn(RWarning, f"non-integer x = {x:f}")
            x = -1
        return hypergeometric(round(x, 0), *urn, log)

    return elementwise(density, x=x, m=m, n=n, k=k)


def phyper(
    q: object, m: object, n: object, k: object, lower_tail: bool = True, log_p: bool = False
) -> Any:
    """R's `phyper`: the probability of at most `q` white balls, or of more.

    >>> round(phyper(2, 4, 4, 4, lower_tail=False), 7)
    0.2428571
    """
    lower_tail, log_p = _options.flag(lower_tail, "lower_tail"), _options.flag(log_p, "log_p")

    def probability(q: float, m: float, n: float, k: float) -> float:
        white, black, drawn = _urn(m, n, k)
        q = whole_part(q)
        if q < max(0, drawn - black) or q >= min(white, drawn):
            below = float(q >= min(white, drawn))
            above = 1 - below
        else:
            a, b, c, d = int(q), drawn - int(q), white - int(q), black - drawn + int(q)
            below = noncentral.lower_tail(a, b, c, d, 1.0, noncentral.UNDERFLOW)
            above = noncentral.upper_tail(a + 1, b - 1, c - 1, d + 1, 1.0, noncentral.UNDERFLOW)
        return from_tails(below, above, log_p) if lower_tail else from_tails(above, below, log_p)

    return elementwise(probability, q=q, m=m, n=n, k=k)
