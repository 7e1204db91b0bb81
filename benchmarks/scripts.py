"""Whole scripts beside Rscript, as a user meets them: starting, importing and any compiling.

A first run has an empty Numba cache, and a later run has what a first run left there. Both have
Python's bytecode, which pip writes when it installs.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

import rcompat
from benchmarks.batch import trials
from benchmarks.timing import IS_EARLIER, Race

_RUNS, _PATIENCE = 7, 4.0
_JOB = "[[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]]"
_JOB_IN_R = "rbind(c(1, 3, 10, 6), c(2, 3, 10, 7), c(1, 6, 14, 12), c(0, 1, 9, 11))"
_BATCH = """
import pandas
x = pandas.read_csv("{}.csv")
print(rcompat.batch.fisher_test(x.a, x.b, x.c, x.d).head())
"""
_LOOP_IN_R = """
one <- function(cells) with(fisher.test(matrix(cells, 2, byrow = TRUE)),
                            c(estimate, p.value, conf.int))
print(head(t(apply(read.csv("1000.csv"), 1, one))))
"""


class _Script(NamedTuple):
    """`most` is the multiple of R's time that the script should take at most."""

    work: str
    python: str
    r: str
    most: float


_ORDINARY = (
    _Script(
        "Fisher, 2×2",
        "print(rcompat.fisher_test([[5, 2], [30, 23]]))",
        "fisher.test(rbind(c(5, 2), c(30, 23)))",
        1.5,
    ),
    _Script(
        "Fisher, the 4×4 job table",
        f"print(rcompat.fisher_test({_JOB}))",
        f"fisher.test({_JOB_IN_R})",
        4,
    ),
    _Script(
        "A simulated p-value, B = 2,000",
        f"print(rcompat.chisq_test({_JOB}, simulate_p_value=True))",
        f"chisq.test({_JOB_IN_R}, simulate.p.value = TRUE)",
        4,
    ),
    _Script("A batch of 1,000 Fisher tests", _BATCH.format(1000), _LOOP_IN_R, 2),
)
_COMPILING = {
    "A simulated p-value, B = 1,000,000": (
        f"print(rcompat.chisq_test({_JOB}, simulate_p_value=True, B=10**6))"
    ),
    "A batch of 100,000 Fisher tests": _BATCH.format(100_000),
}


def _seconds(folder: Path, command: list[str], cache: str | None = None) -> float:
    """One run. Without a cache, it gets an empty one."""
    environment = {"TZ": "UTC"} | os.environ
    environment |= {
        "PYTHONPATH": str(Path(rcompat.__file__).parents[1]),
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(folder / "bytecode"),
        "NUMBA_CACHE_DIR": cache or tempfile.mkdtemp(dir=folder),
    }
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    return time.perf_counter() - start


def _best_of_each(*runs: Callable[[], float]) -> list[float]:
    """They take turns, so that a busy moment slows them alike. A slow one is run less often."""
    times: list[list[float]] = [[] for _ in runs]
    for _ in range(_RUNS):
        for run, taken in zip(runs, times, strict=True):
            if sum(taken) < _PATIENCE:
                taken.append(run())
    return list(map(min, times))


def _race(folder: Path, python: str, r: str = "") -> list[float]:
    """The seconds of a first run, of a later run, and of R."""
    (folder / "script.py").write_text(f"import rcompat\n{python}\n")
    (folder / "script.R").write_text(r)
    command, cache = [sys.executable, "script.py"], tempfile.mkdtemp(dir=folder)
    _seconds(folder, command, cache)
    return _best_of_each(
        lambda: _seconds(folder, command),
        lambda: _seconds(folder, command, cache),
        lambda: _seconds(folder, ["Rscript", "script.R"]) if r and not IS_EARLIER else math.nan,
    )


def races() -> Iterator[Race]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for count in (1000, 100_000):
            cells = trials(count).T
            np.savetxt(folder / f"{count}.csv", cells, "%d", ",", header="a,b,c,d", comments="")
        for work, python, r, most in _ORDINARY:
            first, later, in_r = _race(folder, python, r)
            yield Race(f"{work}, first run", first, "`Rscript`", in_r, 1 / most)
            yield Race(f"{work}, later runs", later, "`Rscript`", in_r, 1 / most)
        for work, python in _COMPILING.items():
            first, later, _ = _race(folder, python)
            yield Race(f"{work}, later runs", later, "its first run", first)
