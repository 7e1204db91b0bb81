"""`epi_2by2` on many strata: beside R, and beside itself on a tenth as many."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.timing import Race, python_seconds, r_seconds
from rcompat import QuirkWarning, Table, epi_2by2
from rcompat._calls.literals import r_literal


def _strata(count: int) -> Table:
    return Table(np.random.default_rng(1).integers(1, 60, (2, 2, count)))


def _printout(x: Table) -> object:
    return str(epi_2by2(x))


def _every_field(x: Table) -> object:
    return epi_2by2(x).to_dict()


def races() -> Iterator[Race]:
    few, more, most = map(_strata, (100, 1000, 10_000))
    r = r_seconds(f"x <- {r_literal(few)}", "utils::capture.output(print(epiR::epi.2by2(x)))")
    with warnings.catch_warnings(action="ignore", category=QuirkWarning):
        for work, run in (("printed", _printout), ("every field", _every_field)):
            small, medium, large = (
                python_seconds(partial(run, x), repeats=1) for x in (few, more, most)
            )
            yield Race(f"`epi_2by2`, 100 strata, {work}", small, "R", r)
            yield Race(
                f"`epi_2by2`, 10,000 strata, {work}", large, "10 × 1,000 strata", 10 * medium, 0.8
            )
