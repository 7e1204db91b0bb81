"""The binomial distribution."""

from typing import Any

from rcompat import _options
from rcompat._distributions.vectorise import elementwise, from_tails, whole_part


def pbinom(
    q: object, size: object, prob: object, lower_tail: bool = True, log_p: bool = False
) -> Any:
    """R's `pbinom`: the probability of at most `q` successes in `size` trials, or of more.

    >>> round(2 * pbinom(5, 21, 0.5), 7)
    0.0266037
    """
    from scipy.special import betainc, betaincc

    lower_tail, log_p = _options.flag(lower_tail, "lower_tail"), _options.flag(log_p, "log_p")

    def probability(q: float, size: float, prob: float) -> float:
        trials, prob = _options.whole_number(size, "size"), _options.number(prob, "prob", 0, 1)
        q = whole_part(q) if q >= 0 else -1
        if 0 <= q < trials:
            below, above = (float(tail(q + 1, trials - q, prob)) for tail in (betaincc, betainc))
        else:
            below, above = float(q >= 0), float(q < 0)
        return from_tails(below, above, log_p) if lower_tail else from_tails(above, below, log_p)

    return elementwise(probability, q=q, size=size, prob=prob)
