"""Timing a call in Python and in R."""

import timeit
from collections.abc import Callable
from typing import NamedTuple

from parity.oracle import versions
from rcompat._bridge.session import Workspace


class Race(NamedTuple):
    """`target` is how many times faster than the peer rcompat means to be."""

    work: str
    seconds: float
    peer: str
    peer_seconds: float
    target: float = 1.0


def python_seconds(call: Callable[[], object], calls: int = 1, repeats: int = 5) -> float:
    """The best time of one call, after a first call that is not timed."""
    call()
    return min(timeit.repeat(call, number=calls, repeat=repeats)) / calls


def r_seconds(setup: str, call: str, calls: int = 1, repeats: int = 5) -> float:
    """The same for R source, timed inside R so that rpy2 costs it nothing."""
    versions()
    answer = Workspace().ask(
        f"""{setup}
        once <- function() {call}
        once()
        res <- min(replicate({repeats}, {{
          start <- Sys.time()
          for (i in seq_len({calls})) once()
          as.double(Sys.time() - start, units = "secs")
        }})) / {calls}""",
        seconds=3600,
    )
    if answer.error:
        raise RuntimeError(answer.error)
    return float(answer.fields["res"][0])
