"""R's d, p and q functions."""

from rcompat._distributions.binom import pbinom
from rcompat._distributions.chisq import pchisq
from rcompat._distributions.hyper import dhyper, phyper

__all__ = ["dhyper", "pbinom", "pchisq", "phyper"]
