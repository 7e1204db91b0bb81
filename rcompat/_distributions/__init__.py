"""R's d, p and q functions."""

from rcompat._distributions.binom import dbinom, pbinom, qbinom
from rcompat._distributions.chisq import dchisq, pchisq, qchisq
from rcompat._distributions.hyper import dhyper, phyper, qhyper
from rcompat._distributions.norm import dnorm, pnorm, qnorm

__all__ = [
    "dbinom",
    "dchisq",
    "dhyper",
    "dnorm",
    "pbinom",
    "pchisq",
    "phyper",
    "pnorm",
    "qbinom",
    "qchisq",
    "qhyper",
    "qnorm",
]
