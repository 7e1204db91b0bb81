"""The functions of vcd, vcdExtra, DescTools, gmodels and rstatix, and epi.tests, beside R.

They need an R that has those packages; where one is missing, its races are left out.
"""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import rcompat as rc
from benchmarks.timing import Race, python_seconds, r_seconds
from rcompat._calls.literals import r_literal
from rcompat._calls.script import r_name, r_package
from rcompat._validation.r_process import session

_RNG = np.random.default_rng(1)


def _counts(*shape: int) -> rc.Table:
    return rc.Table(_RNG.poisson(20, shape) + 1)


def _printed(x: rc.Table, **options: Any) -> str:
    return str(rc.CrossTable(x, **options))


# The function, its options, the shapes of its tables, and the calls in one timing of the first.
_WORK: tuple[tuple[str, dict[str, Any], tuple[tuple[int, ...], ...], int], ...] = (
    ("GTest", {}, ((3, 4), (100, 100)), 200),
    ("assocstats", {}, ((3, 4), (3, 4, 200)), 100),
    ("Kappa", {}, ((4, 4), (100, 100)), 200),
    ("epi_tests", {}, ((2, 2),), 20),
    ("CMHtest", {"overall": True}, ((3, 4), (3, 4, 100), (15, 15)), 20),
    ("CrossTable", {"chisq": True}, ((3, 4), (30, 30)), 10),
    ("pairwise_fisher_test", {"detailed": True}, ((4, 2), (12, 2)), 2),
)


def _race(name: str, options: dict[str, Any], x: rc.Table, calls: int) -> Race:
    """R's CrossTable always prints, so both sides make its text."""
    arguments = "".join(f", {key} = {r_literal(value)}" for key, value in options.items())
    call = f"{r_name(name)}(x{arguments})"
    ours: Callable[..., object] = getattr(rc, name)
    if name == "CrossTable":
        ours, call = _printed, f"{{ sink(nullfile()); {call}; sink() }}"
    peer = r_seconds(f"x <- {r_literal(x)}", call, calls)
    with warnings.catch_warnings(action="ignore"):
        seconds = python_seconds(partial(ours, x, **options), calls)
    return Race(f"`{name}`, {'×'.join(map(str, x.shape))}", seconds, "R", peer)


def races() -> Iterator[Race]:
    for name, options, shapes, calls in _WORK:
        if session.installed(str(r_package(name))):
            for place, shape in enumerate(shapes):
                yield _race(name, options, _counts(*shape), 1 if place else calls)
