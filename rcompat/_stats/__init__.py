"""One file for each R function: check the input, compute, build the result."""

from rcompat._stats.adjust import p_adjust
from rcompat._stats.binom import binom_test
from rcompat._stats.chisq import ChisqTest, chisq_test
from rcompat._stats.fisher import fisher_test
from rcompat._stats.mcnemar import mcnemar_test
from rcompat._stats.pairwise_prop import pairwise_prop_test
from rcompat._stats.pairwise_result import PairwiseHTest
from rcompat._stats.poisson import poisson_test
from rcompat._stats.prop import prop_test
from rcompat._stats.prop_trend import prop_trend_test

__all__ = [
    "ChisqTest",
    "PairwiseHTest",
    "binom_test",
    "chisq_test",
    "fisher_test",
    "mcnemar_test",
    "p_adjust",
    "pairwise_prop_test",
    "poisson_test",
    "prop_test",
    "prop_trend_test",
]
