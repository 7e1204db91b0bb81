"""The chi-squared distribution."""

from typing import Any

from rcompat import _options
from rcompat._distributions.vectorise import elementwise, from_tails


def pchisq(
    q: object, df: object, ncp: object = 0, lower_tail: bool = True, log_p: bool = False
) -> Any:
    """R's `pchisq`: the probability of a chi-squared value of at most `q`, or of more.

    >>> round(pchisq(3.8947, 1, lower_tail=False), 5)
    0.04844
    """
    from scipy.special import chdtr, chdtrc

    lower_tail, log_p = _options.flag(lower_tail, "lower_tail"), _options.flag(log_p, "log_p")

    def probability(q: float, df: float, ncp: float) -> float:
        df, ncp = _options.number(df, "df", 0), _options.number(ncp, "ncp", 0)
        if q <= 0:
            below, above = 0.0, 1.0
        elif ncp == 0:
            below, above = float(chdtr(df, q)), float(chdtrc(df, q))
        else:
            from scipy.stats import ncx2

            below, above = float(ncx2.cdf(q, df, ncp)), float(ncx2.sf(q, df, ncp))
        return from_tails(below, above, log_p) if lower_tail else from_tails(above, below, log_p)

    return elementwise(probability, q=q, df=df, ncp=ncp)
