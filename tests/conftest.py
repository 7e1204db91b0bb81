import signal

import pytest
from hypothesis import settings

import rcompat

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")
# A shell's background jobs ignore Ctrl-C, and the tests that send it would then never end.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def _restore_options():
    """A generated case may begin by setting options, which must not reach the next test."""
    before = rcompat.options()
    yield
    rcompat.options(before)
