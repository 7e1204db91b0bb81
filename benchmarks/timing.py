"""Timing a call in Python and in R."""

import math
import os
import subprocess
import timeit
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import NamedTuple
from unittest.mock import patch

from rcompat._numerics import kernel

# Whether this process times an earlier checkout. R's times are then not needed again.
IS_EARLIER = "RCOMPAT_BENCHMARKS_EARLIER" in os.environ


class Race(NamedTuple):
    """`target` is how many times faster than the peer rcompat means to be.

    With `is_memory`, the two figures are bytes.
    """

    work: str
    seconds: float
    peer: str
    peer_seconds: float
    target: float = 1.0
    is_memory: bool = False


def warm_races(name: str) -> Iterator[Race]:
    """Those of one module. Kernels are compiled at once, as some seconds of such calls would do."""
    with patch.multiple(kernel, create=True, _START=0, _LOAD=0, _COMPILE=0):
        yield from import_module(f"benchmarks.{name}").races()


def python_seconds(call: Callable[[], object], calls: int = 1, repeats: int = 5) -> float:
    """The best time of one call, after a first call that is not timed."""
    call()
    return min(timeit.repeat(call, number=calls, repeat=repeats)) / calls


def r_seconds(setup: str, call: str, calls: int = 1, repeats: int = 5) -> float:
    """The same for R source. It runs in Rscript: under rpy2, R's checks for Ctrl-C slow it."""
    if IS_EARLIER:
        return math.nan
    script = f"""{setup}
    once <- function() {call}
    invisible(once())
    cat("\\n", min(replicate({repeats}, {{
      start <- Sys.time()
      for (i in seq_len({calls})) once()
      as.double(Sys.time() - start, units = "secs")
    }})) / {calls})"""
    environment = {"TZ": "UTC"} | os.environ
    done = subprocess.run(
        ["Rscript", "-"], input=script, text=True, capture_output=True, env=environment
    )
    if done.returncode:
        raise RuntimeError(done.stderr)
    return float(done.stdout.split()[-1])
