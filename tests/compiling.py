"""Overruling the rule for when to compile, to test that the numbers do not depend on it."""

import math
from contextlib import contextmanager
from unittest.mock import patch

from rcompat._numerics import kernel


@contextmanager
def compiling(always):
    """Within the block, every kernel that the rule is asked about is compiled, or none is."""
    price = 0 if always else math.inf
    with patch.multiple(kernel, _START=price, _LOAD=price, _COMPILE=price, _compiled={}):
        yield
        assert kernel.obstacle() is None
        assert bool(kernel._compiled) == always


def both_ways(call):
    """What a call gives as plain Python, and then compiled."""
    with compiling(False):
        plain = call()
    with compiling(True):
        return plain, call()
