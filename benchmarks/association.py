"""`association_table` beside R's loop of `table` and `epi.2by2`, and beside itself on more data."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

import rcompat
from benchmarks.timing import Race, python_seconds, r_seconds

_SUBJECTS, _EXPOSURES = 100_000, 100
_R_LOOP = "for (name in names(d)) epi.2by2(table(d[[name]], ill)[2:1, 2:1])"
# Ten times the data may cost ten times as much, and a quarter more for the timer and the caches.
_IN_STEP = 0.8


def _call(subjects: int, exposures: int, as_text: bool = False) -> Callable[[], object]:
    rng = np.random.default_rng(1)
    names = [f"food{i}" for i in range(exposures)]
    columns = {name: rng.random(subjects) < 0.3 for name in (*names, "ill")}
    if as_text:
        words = np.array(["no", "yes"], dtype=object)
        columns = {name: words[flags.astype(int)] for name, flags in columns.items()}
    return partial(rcompat.association_table, pd.DataFrame(columns), names, "ill")


def _peak_bytes(call: Callable[[], object]) -> float:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def races() -> Iterator[Race]:
    if not hasattr(rcompat, "association_table"):  # an earlier checkout
        return
    work = "`association_table`, 100 exposures of 100,000 subjects"
    for kind, levels in (("booleans", "c(FALSE, TRUE)"), ("text", 'c("no", "yes")')):
        setup = f"""suppressMessages(library(epiR)); set.seed(1)
        draw <- function(...) {levels}[1 + (runif({_SUBJECTS}) < 0.3)]
        d <- as.data.frame(lapply(setNames(nm = seq_len({_EXPOSURES})), draw)); ill <- draw()"""
        ours = python_seconds(_call(_SUBJECTS, _EXPOSURES, kind == "text"))
        theirs = r_seconds(setup, _R_LOOP, repeats=1)
        yield Race(f"{work}, as {kind}", ours, "R's loop of `table` and `epi.2by2`", theirs, 20)
    base = _call(_SUBJECTS, _EXPOSURES)
    seconds, peak = python_seconds(base), _peak_bytes(base)
    peer = "Ten calls on a tenth"
    for more, size in (
        ("rows", (10 * _SUBJECTS, _EXPOSURES)),
        ("columns", (_SUBJECTS, 10 * _EXPOSURES)),
    ):
        call = _call(*size)
        work = f"`association_table`, ten times the {more}"
        yield Race(work, python_seconds(call, repeats=3), peer, 10 * seconds, _IN_STEP)
        yield Race(f"{work}: peak memory", _peak_bytes(call), peer, 10 * peak, _IN_STEP, True)
