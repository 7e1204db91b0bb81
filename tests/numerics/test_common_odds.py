"""The quick sums over strata, against those in R's order of operations."""

import numpy as np
import pytest

from rcompat._numerics.conditional import convolution
from rcompat._numerics.saddlepoint import hypergeometric


@pytest.mark.parametrize(("mean", "count"), [(55, 6), (200, 3), (900, 2), (3, 300)])
def test_the_tails_underflow_where_they_do_in_r(mean, count):
    strata = list(map(tuple, (np.random.default_rng(1).poisson(mean, (count, 4)) + 1).tolist()))
    quick, careful = (convolution.null_distribution_as_r(strata, flag) for flag in (False, True))
    assert careful.probabilities.min() < 1e-310
    assert quick.start == careful.start
    np.testing.assert_allclose(quick.probabilities, careful.probabilities, rtol=1e-10)


@pytest.mark.parametrize("cells", [(900, 880, 910, 870), (150, 10**6, 900, 10**7)])
def test_a_stratum_keeps_every_value_that_r_does(cells):
    a, b, c, d = cells
    every = [hypergeometric(x, a + c, b + d, a + b, False) for x in range(a + min(b, c) + 1)]
    start, probabilities = convolution.null_distribution_as_r([cells], False)
    assert np.flatnonzero(every).tolist() == list(range(start, start + len(probabilities)))
