"""The exact test on r×c tables, beside R at a large workspace and beside PyPI's fisher-rxc."""

import math
import statistics
import subprocess
import sys
from collections.abc import Iterator
from functools import partial

from benchmarks.timing import Race, python_seconds, r_seconds
from rcompat import Table, fisher_test
from rcompat._calls.literals import r_literal

WORKSPACE = 200_000_000
_PATIENCE = 10
# Each takes R from 10 ms to 2 s.
TABLES = [
    [[410, 380, 215], [395, 421, 190]],
    [[52, 64, 91, 48, 120], [20, 34, 37, 18, 27]],
    [[47, 30, 32, 11, 24, 41], [27, 11, 31, 5, 10, 19]],
    [[10, 6, 7] * 4, [5, 7, 9] * 4],
    [[40, 31, 22], [28, 45, 30], [19, 26, 38]],
    [[14, 9, 17, 6], [8, 15, 10, 12], [11, 7, 5, 16]],
    [[1, 8, 5, 4, 4, 2, 2], [5, 3, 3, 4, 3, 1, 0], [10, 1, 4, 0, 0, 0, 0]],
    [[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]],
    [[7, 7, 2, 3], [2, 8, 3, 7], [1, 5, 4, 9], [2, 8, 9, 14]],
    [[3, 1, 0, 2, 4], [1, 4, 2, 0, 1], [0, 2, 5, 1, 1], [2, 0, 1, 4, 2], [1, 2, 0, 3, 3]],
]


def _fisher_rxc_seconds(call: str) -> float:
    """The best of three, in a process of its own, since a call may run for hours or fail."""
    source = (
        f"import fisher, timeit; assert 0 < {call} <= 1; "
        f"print(min(timeit.repeat(lambda: {call}, number=1, repeat=3)))"
    )
    command = [sys.executable, "-c", source]
    try:
        run = subprocess.run(command, capture_output=True, timeout=_PATIENCE)
    except subprocess.TimeoutExpired:
        return math.inf
    return math.inf if run.returncode else float(run.stdout)


def _peers(rows: list[list[int]]) -> dict[str, float]:
    """fisher-rxc is given the fastest of its ways that works."""
    calls = f"recursive({rows})", f"exact({rows})", f"exact({rows}, {WORKSPACE})"
    fastest = min(_fisher_rxc_seconds(f"fisher.{call}") for call in calls)
    if fastest == math.inf:
        raise RuntimeError(f"fisher-rxc is not installed, or gave no answer in time for {rows}")
    setup = f"x <- {r_literal(Table(rows))}"
    in_r = r_seconds(setup, f"fisher.test(x, workspace = {WORKSPACE})", repeats=2)
    return {"R": in_r, "fisher-rxc": fastest}


def races() -> Iterator[Race]:
    ours, theirs = [], []
    for rows in TABLES:
        table = Table(rows)
        ours.append(python_seconds(partial(fisher_test, table)))
        theirs.append(_peers(rows))
        work = f"Exact {table.shape[0]}×{table.shape[1]}, n = {table.sum():,.0f}"
        for peer, seconds in theirs[-1].items():
            yield Race(work, ours[-1], peer, seconds)
    for peer, target in (("R", 5), ("fisher-rxc", 1)):
        seconds = statistics.geometric_mean(times[peer] for times in theirs)
        yield Race(
            "Exact r×c, geometric mean", statistics.geometric_mean(ours), peer, seconds, target
        )
