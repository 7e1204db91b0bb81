"""Whole scripts beside Rscript, as a user meets them: starting, importing and any compiling.

A first run has an empty Numba cache, and a later run has what a first run left there. Both have
Python's bytecode, which pip writes when it installs. The times are CPU times.
"""

import math
import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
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
_ANALYSES = Path(__file__).parents[1] / "examples" / "analyses"
_TYPED = f"print(fisher_test([[5, 2], [30, 23]]), chisq_test({_JOB}))"
_FROM_CSV = """
from rcompat import chisq_test, read_csv, xtabs
print(chisq_test(xtabs("~ arm + pain", data=read_csv("trial.csv"))))
"""
# Each script, the library that it cannot do without, and the most that it should take beside that.
_STARTS = {
    "Two tests of typed tables": (
        f"from rcompat import chisq_test, fisher_test\n{_TYPED}",
        "numpy",
        1.3,
    ),
    "The same after `from rcompat import *`": (f"from rcompat import *\n{_TYPED}", "numpy", 1.3),
    "A test of a CSV file": (_FROM_CSV, "pandas", 1.15),
}
_COMPILING = {
    "A simulated p-value, B = 1,000,000": (
        f"print(rcompat.chisq_test({_JOB}, simulate_p_value=True, B=10**6))"
    ),
    "A batch of 100,000 Fisher tests": _BATCH.format(100_000),
}


def _cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _seconds(
    folder: Path, command: list[str], cache: str | None = None, cwd: Path | None = None
) -> float:
    """One run. Without a cache, it gets an empty one."""
    environment = {"TZ": "UTC"} | os.environ
    environment |= {
        "PYTHONPATH": str(Path(rcompat.__file__).parents[1]),
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(folder / "bytecode"),
        "NUMBA_CACHE_DIR": cache or tempfile.mkdtemp(dir=folder),
    }
    start = _cpu_of_children()
    subprocess.run(command, cwd=cwd or folder, env=environment, check=True, capture_output=True)
    return _cpu_of_children() - start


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


def _in_examples(folder: Path, *commands: list[str]) -> list[float]:
    runs = [partial(_seconds, folder, command, cwd=_ANALYSES) for command in commands]
    runs[0]()
    return _best_of_each(*runs)


def starts(folder: Path) -> Iterator[Race]:
    for work, (source, library, most) in _STARTS.items():
        commands = ([sys.executable, "-c", code] for code in (source, f"import {library}"))
        ours, alone = _in_examples(folder, *commands)
        yield Race(work, ours, f"`import {library}`", alone, 1 / most)


def analyses(folder: Path) -> Iterator[Race]:
    """They have no target, since most of their time is that of importing pandas."""
    for path in sorted(_ANALYSES.glob("*.py")):
        ours, in_r = _in_examples(
            folder, [sys.executable, path.name], ["Rscript", f"{path.stem}.R"]
        )
        yield Race(f"`{path.name}`", ours, "`Rscript`", in_r, 0)


def races() -> Iterator[Race]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        yield from starts(folder)
        yield from analyses(folder)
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
