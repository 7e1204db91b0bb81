"""Simulated p-values, beside R."""

from collections.abc import Iterator
from functools import partial

from benchmarks.timing import Race, python_seconds, r_seconds
from rcompat import Table, chisq_test, fisher_test
from rcompat._calls.literals import r_literal
from rcompat._calls.script import r_name

JOB = Table([[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]])
DIE = Table([22, 21, 22, 27, 22, 36])


def races() -> Iterator[Race]:
    for test, what, x, B in (
        (chisq_test, "the job table", JOB, 100_000),
        (fisher_test, "the job table", JOB, 100_000),
        (chisq_test, "4×4, n = 96,000", JOB * 1000, 10_000),
        (chisq_test, "goodness of fit, n = 150", DIE, 2000),
    ):
        ours = python_seconds(partial(test, x, simulate_p_value=True, B=B))
        call = f"{r_name(test.__name__)}(x, simulate.p.value = TRUE, B = {B})"
        theirs = r_seconds(f"x <- {r_literal(x)}", call)
        yield Race(f"`{test.__name__}` simulated, {what}, B = {B:,}", ours, "R", theirs)
