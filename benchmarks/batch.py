"""Many tables at once, beside `exact-tests` and R; and how time and memory grow.

`python -m benchmarks.batch` prints the figures that are not races: memory, and the first call.
"""

import os
import subprocess
import sys
import tempfile
import tracemalloc
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benchmarks.timing import Race, python_seconds, r_seconds
from rcompat import QuirkWarning, batch
from rcompat._calls.literals import r_literal

TABLES, MANY, IN_R = 100_000, 10_000_000, 1000
NO_INTERVAL = {"conf_int": False}
P_ALONE = NO_INTERVAL | {"estimate": False}


def trials(count: int, same_risk: bool = True) -> NDArray[Any]:
    """The cells a, b, c, d of two groups of 20 to 2,000, with risks from 5% to 50%."""
    rng = np.random.default_rng(1)
    sizes = rng.integers(20, 2001, (2, count))
    cases = rng.binomial(sizes, rng.uniform(0.05, 0.5, (1 if same_risk else 2, count)))
    return np.array([cases[0], sizes[0] - cases[0], cases[1], sizes[1] - cases[1]])


def _output_bytes(cells: NDArray[Any], options: dict[str, Any]) -> int:
    """Run the tests, and give the size of their result."""
    with warnings.catch_warnings(action="ignore", category=QuirkWarning):
        return batch.fisher_test(*cells, **options).size * 8


def _seconds(cells: NDArray[Any], options: dict[str, Any], repeats: int = 5) -> float:
    """For one table."""
    return python_seconds(partial(_output_bytes, cells, options), repeats=repeats) / len(cells[0])


def _beside_exact_tests(risks: str, cells: NDArray[Any]) -> Iterator[Race]:
    """The peer gives p-values alone, from lists that are made before the clock starts."""
    from exact_tests import fisher_exact

    tables = cells.T.reshape(-1, 2, 2).tolist()
    peer = python_seconds(lambda: [fisher_exact(table) for table in tables]) / len(tables)
    for work, options in (("p-values", P_ALONE), ("p-values and estimates", NO_INTERVAL)):
        title = f"100,000 Fisher {work}, {risks} risks, a table"
        yield Race(title, _seconds(cells, options), "`exact-tests`", peer)


def races() -> Iterator[Race]:
    cells = trials(TABLES)
    yield from _beside_exact_tests("equal", cells)
    yield from _beside_exact_tests("unequal", trials(TABLES, same_risk=False))
    setup = f"cells <- matrix({r_literal(tuple(cells[:, :IN_R].T.ravel().tolist()))}, 4)"
    loop = "apply(cells, 2, function(x) fisher.test(matrix(x, 2, byrow = TRUE))$p.value)"
    peer = r_seconds(setup, loop, repeats=3) / IN_R
    yield Race("100,000 with estimates and intervals, a table", _seconds(cells, {}), "R", peer, 50)
    yield Race(
        "10 million Fisher p-values, a table",
        _seconds(trials(MANY), P_ALONE, repeats=1),
        "rcompat on 100,000",
        _seconds(cells, P_ALONE),
        target=0.8,
    )


def peak_memory(cells: NDArray[Any]) -> float:
    """The most memory held during a call, input included, as a multiple of input plus output."""
    _output_bytes(cells[:, :1], NO_INTERVAL)
    tracemalloc.start()
    output = _output_bytes(cells, NO_INTERVAL)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return float((cells.nbytes + peak) / (cells.nbytes + output))


def first_calls(function: str, options: dict[str, bool]) -> tuple[float, float]:
    """Seconds for a new process's first call, with an empty cache and then with a full one."""
    source = (
        "import time, rcompat; start = time.perf_counter(); "
        f"rcompat.batch.{function}([10], [20], [30], [40], **{options}); "
        "print(time.perf_counter() - start)"
    )
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}
        run = partial(subprocess.check_output, [sys.executable, "-c", source], env=environment)
        return float(run()), float(run())


if __name__ == "__main__":
    print(f"Peak memory, 10 million tables: {peak_memory(trials(MANY)):.2f} × input plus output")
    for name, options in (*((name, {}) for name in batch.__all__), ("fisher_test", P_ALONE)):
        cold, warm = first_calls(name, options)
        print(f"First batch.{name} with {options}: {cold:.1f} s compiling, {warm:.1f} s cached")
