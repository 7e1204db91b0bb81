"""One file for each R function: check the input, compute, build the result."""

from rcompat._stats.chisq import ChisqTest, chisq_test
from rcompat._stats.fisher import fisher_test
from rcompat._stats.mcnemar import mcnemar_test

__all__ = ["ChisqTest", "chisq_test", "fisher_test", "mcnemar_test"]
