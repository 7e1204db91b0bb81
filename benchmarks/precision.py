"""How honest and how quick `fisher_test(precision=)` is, and how soon the default refuses.

Run `python -m benchmarks.precision STUDY [COUNT]`. Times are CPU seconds, with the compiled code
already loaded.
"""

import math
import statistics
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np
from numpy.random import Generator

from benchmarks.clustered import convolved, more_rows, two_rows
from rcompat import fisher_test
from rcompat._numerics.arrays import Integers
from rcompat._numerics.rxc import plan
from rcompat._numerics.rxc.budget import DEFAULT_WORKSPACE, OverBudget
from rcompat._numerics.rxc.estimate.precision import estimate
from rcompat._numerics.rxc.exact import exact_p_value

PRECISION = 0.01
HARD = {
    "Hair and eye colour": [[68, 20, 15, 5], [119, 84, 54, 29], [26, 17, 14, 14], [7, 94, 10, 16]],
    "A survey": [
        [7, 61, 35, 12, 8],
        [15, 126, 60, 30, 15],
        [10, 116, 70, 14, 23],
        [5, 122, 56, 13, 4],
        [4, 67, 78, 10, 54],
    ],
    "Large counts": [[8472, 9541, 4581, 7998, 2755], [19031, 20811, 12565, 17134, 5302]],
}


def drawn(rng: Generator, shape: tuple[int, int], total: int, digits: float) -> Integers:
    """A table with uneven margins, whose association aims at a p-value of 10 ** -digits.

    One in four has its association on the diagonal, and the others in a random pattern.
    """
    rows, columns = (rng.dirichlet([3] * extent) for extent in shape)
    pattern = np.eye(*shape) if rng.random() < 0.25 else rng.normal(size=shape)
    low, high = 0.0, 8.0
    for _ in range(16):
        chances = np.exp((low + high) / 2 * pattern)
        for _ in range(30):
            chances *= (rows / chances.sum(axis=1))[:, None]
            chances *= columns / chances.sum(axis=0)
        if total * (chances * np.log(chances / np.outer(rows, columns))).sum() > digits * 2.3:
            high = (low + high) / 2
        else:
            low = (low + high) / 2
    return plan.without_empty_lines(rng.multinomial(total, chances.ravel()).reshape(shape))


def tables(seed: int, side: int, width: int, largest: int) -> Iterator[Integers]:
    """Two in three are up to `side` square, and the others two rows by up to `width`.

    The total and the number of zeros in the p-value are even on a log scale.
    """
    rng = np.random.default_rng(seed)
    while True:
        height, across = rng.integers(3, side + 1, 2).tolist()
        shape = (height, across) if rng.random() < 2 / 3 else (2, int(rng.integers(3, width + 1)))
        total = math.exp(rng.uniform(math.log(max(30, math.prod(shape))), math.log(largest)))
        table = drawn(rng, shape, int(total), math.exp(rng.uniform(math.log(0.3), math.log(250))))
        if min(table.shape) > 1 and table.size > 4:
            yield table


def _solved(candidates: Iterator[Integers]) -> Iterator[tuple[Integers, float]]:
    for table in candidates:
        try:
            if 0 < (exact := exact_p_value(table, DEFAULT_WORKSPACE, quick=1)) < 1:
                yield table, exact
        except OverBudget:
            pass


def calibration(count: int = 300) -> None:
    """The estimator at a precision of 2%, forced on tables whose exact p-value is known."""
    found, wanted = [], 2 * PRECISION
    for table, exact in islice(_solved(tables(1, 6, 40, 3000)), count):
        guess = estimate(table, wanted, DEFAULT_WORKSPACE)
        errors = -math.expm1(math.log(exact) - guess.log_p_value) / guess.relative_error
        found.append((exact, errors, guess.meets(wanted)))
        if abs(errors) > 3 or not guess.meets(wanted):
            print(f"{table.tolist()}: p {exact:.3g}, {errors:+.1f} errors off, {guess}", flush=True)
    for low, high in ((0, 1), (1e-3, 1), (1e-20, 1e-3), (0, 1e-20)):
        part = [errors for exact, errors, _ in found if low < exact <= high]
        within = statistics.mean(abs(errors) <= 2 for errors in part)
        print(
            f"p from {low:g} to {high:g}: {len(part)} tables, {within:.1%} within two standard "
            f"errors, mean {statistics.mean(part):+.2f}, worst {max(map(abs, part)):.1f}"
        )
    print(f"{sum(not met for *_, met in found)} warned; the least p was {min(found)[0]:.2g}")


def _honesty(known: Iterator[tuple[Integers, float]]) -> None:
    """How far the estimator lies from each known p-value, in its own stated errors."""
    errors, shares, warned = [], [], 0
    for table, right in known:
        guess = estimate(table, PRECISION, DEFAULT_WORKSPACE)
        shares.append(-math.expm1(math.log(right) - guess.log_p_value))
        errors.append(shares[-1] / guess.relative_error)
        warned += not guess.meets(PRECISION)
        if abs(errors[-1]) > 3:
            print(f"{table.tolist()}: p {right:.4g}, {errors[-1]:+.1f} errors off", flush=True)
    within = statistics.mean(abs(error) <= 2 for error in errors)
    print(
        f"{len(errors)} tables, {warned} warned: {within:.1%} within two standard errors, mean "
        f"{statistics.mean(errors):+.2f}, worst {max(map(abs, errors)):.1f}; at most "
        f"{max(map(abs, shares)):.1%} off"
    )


def clustered(count: int = 200, seed: int = 2026) -> None:
    """The estimator, forced on outbreaks and nearly split tables of two rows."""
    _honesty((table, convolved(table)) for table in islice(two_rows(seed), count))


def split(count: int = 40, seed: int = 2026) -> None:
    """The estimator, forced on nearly split tables of three to five rows."""
    _honesty(islice(_solved(more_rows(seed)), count))


def _timed(name: str, table: Integers) -> bool:
    """Whether the table got its precision within ten seconds."""
    start = time.process_time()
    with warnings.catch_warnings(record=True, action="always") as warned:
        result = fisher_test(table, precision=PRECISION)
    seconds, error = time.process_time() - start, result.p_value_se
    kind = "exact" if error is None else f"± {error / (result.p_value or 1):.2%}"
    if warned:
        kind += ", warned"
    print(
        f"{name} {table.shape}, n = {table.sum()}: p = {result.p_value:.3g} {kind}, "
        f"{seconds:.1f} s",
        flush=True,
    )
    return not warned and seconds <= 10


def hard() -> None:
    """Real tables that R fails on, and two wide, sparse ones."""
    rng = np.random.default_rng(3)
    sparse = {f"Sparse {width}": drawn(rng, (2, width), 6 * width, 8) for width in (130, 200)}
    for name, table in (HARD | sparse).items():
        _timed(name, np.array(table))


def generated(count: int = 100) -> None:
    """Tables up to 10×10 or 2×200, with up to 100,000 counts."""
    met = [_timed("Table", table) for table in islice(tables(2, 10, 200, 100_000), count)]
    print(f"{sum(met)} of {count} got their precision within 10 s")


def refusals(count: int = 40) -> None:
    """The time that the default takes to refuse, on the same tables."""
    times = []
    for table in islice(tables(2, 10, 200, 100_000), count):
        start = time.process_time()
        try:
            fisher_test(table)
        except ValueError:
            times.append(time.process_time() - start)
            print(f"{table.shape}, n = {table.sum()}: refused in {times[-1]:.1f} s", flush=True)
    print(f"{sum(t <= 5 for t in times)} of {len(times)} within 5 s; at most {max(times):.1f} s")


if __name__ == "__main__":
    while "numba" not in sys.modules:
        fisher_test([[61, 129, 570, 431, 154, 12], [7, 55, 489, 475, 293, 38]])
    fisher_test([[7, 7, 2, 3], [2, 8, 3, 7], [1, 5, 4, 9], [2, 8, 9, 14]])
    every: list[Callable[..., None]] = [calibration, clustered, split, hard, generated, refusals]
    studies = {study.__name__: study for study in every}
    studies[sys.argv[1]](*map(int, sys.argv[2:]))
