"""Many tables at once, beside `exact-tests` and R; and how time and memory grow."""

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


def _memory(cells: NDArray[Any]) -> Race:
    """The most memory held during a call, input included."""
    tracemalloc.start()
    output = _output_bytes(cells, P_ALONE)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    work, least = "10 million Fisher p-values, peak memory", cells.nbytes + output
    return Race(work, cells.nbytes + peak, "input plus output", least, 0.9, is_memory=True)


def races() -> Iterator[Race]:
    cells = trials(TABLES)
    yield from _beside_exact_tests("equal", cells)
    yield from _beside_exact_tests("unequal", trials(TABLES, same_risk=False))
    setup = f"cells <- matrix({r_literal(tuple(cells[:, :IN_R].T.ravel().tolist()))}, 4)"
    loop = "apply(cells, 2, function(x) fisher.test(matrix(x, 2, byrow = TRUE))$p.value)"
    peer = r_seconds(setup, loop, repeats=3) / IN_R
    yield Race("100,000 with estimates and intervals, a table", _seconds(cells, {}), "R", peer, 50)
    many = trials(MANY)
    yield Race(
        "10 million Fisher p-values, a table",
        _seconds(many, P_ALONE, repeats=1),
        "rcompat on 100,000",
        _seconds(cells, P_ALONE),
        target=0.8,
    )
    yield _memory(many)
