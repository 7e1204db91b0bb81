"""set.seed, r2dtable, and the simulated p-values of chisq.test and fisher.test."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.random import Generator

from parity import families
from parity.case import TIDY, Case, Source, Suite, View
from parity.families import pick, some
from rcompat import Table

_JOB = Table([[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]])
_LARGEST_SEED = 2**31 - 1
_PROBE = Case(
    "sequence",
    "res = r2dtable(2, [900, 700, 800], [1000, 600, 800])",
    "res <- r2dtable(2, c(900, 700, 800), c(1000, 600, 800))",
)


def _seeded(seed: int, *calls: Case) -> Case:
    """The calls in turn after one seed. The last is compared."""
    return Case(
        calls[-1].family,
        "\n".join([f"set_seed({seed})", *(call.python for call in calls)]),
        "\n".join([f"set.seed({seed})", *(call.r for call in calls)]),
    )


def _seed(rng: Generator) -> int:
    return int(pick(rng, rng.integers(-5, 1000), rng.integers(-_LARGEST_SEED, _LARGEST_SEED)))


def _shape(rng: Generator) -> tuple[int, int]:
    return int(rng.integers(2, 6)), int(rng.integers(2, 7))


def _simulate(rng: Generator, family: str, function: str, **arguments: object) -> Case:
    replicates = pick(rng, 1, 19, 99, 200, 999)
    return Case.of(family, function, **arguments, simulate_p_value=True, B=replicates)


def _r2dtable(rng: Generator) -> Case:
    family, counts = families.draw(rng, _shape(rng))
    r, c = counts.sum(axis=1).tolist(), counts.sum(axis=0).tolist()
    return Case.of(family, "r2dtable", n=pick(rng, 1, 3, 20), r=r, c=c)


def _independence(rng: Generator) -> Case:
    shape, options = pick(rng, (2, 2), _shape(rng), _shape(rng)), some(rng, correct=(True, False))
    if rng.random() < 0.1:
        x, y = families.observations(rng, (min(shape[0], 5), min(shape[1], 5)))
        return _simulate(rng, "two vectors", "chisq_test", x=x, y=y, **options)
    family, counts = families.draw(rng, shape)
    if family == "fractional":
        counts[:, -1] += 2  # with less in its last column, R may read outside its arrays
    return _simulate(rng, family, "chisq_test", x=families.dressed(rng, counts), **options)


def _goodness_of_fit(rng: Generator) -> Case:
    """Small whole weights tie often; R changes its method above 200 categories."""
    categories = int(pick(rng, rng.integers(2, 15), rng.integers(15, 60), rng.integers(195, 260)))
    weights = pick(
        rng,
        np.ones(categories),
        rng.integers(1, 4, categories),
        rng.integers(0, 9, categories) + np.eye(categories)[0],
        rng.random(categories),
    )
    counts = rng.multinomial(pick(rng, 5, 40, 300), weights / weights.sum()) + 0.0
    family = "many categories" if categories > 200 else "few categories"
    if rng.random() < 0.1:
        family, counts[0] = "fractional total", counts[0] + pick(rng, 0.25, 0.5, 0.1)
    p = {} if np.ptp(weights) == 0 else {"p": weights.tolist(), "rescale_p": True}
    x, B = families.dressed(rng, counts), pick(rng, 1, 19, 99)
    return Case.of(family, "chisq_test", x=x, **p, simulate_p_value=True, B=B)


def _fisher(rng: Generator) -> Case:
    family, counts = families.draw(rng, pick(rng, (2, 3), (3, 2), (3, 3), (2, 7), (4, 5)))
    return _simulate(rng, family, "fisher_test", x=families.dressed(rng, counts))


def _after_a_seed(*draws: Callable[[Generator], Case]) -> Callable[[Generator], Case]:
    return lambda rng: _seeded(_seed(rng), pick(rng, *draws)(rng))


def _sequence(rng: Generator) -> Case:
    """Several calls, then tables that show whether the stream stands where R's does."""
    draws = _r2dtable, _independence, _goodness_of_fit, _fisher
    calls = [pick(rng, *draws)(rng) for _ in range(rng.integers(1, 5))]
    return _seeded(_seed(rng), *calls, _PROBE)


def _fixed_tables() -> Iterator[Case]:
    for seed in (0, -1, _LARGEST_SEED, -_LARGEST_SEED):
        yield _seeded(seed, Case.of("edge seed", "r2dtable", n=5, r=[30, 20], c=[10, 15, 25]))
    for r, c in (([0, 0], [0, 0]), ([5, 0, 0], [5, 0, 0]), ([0, 4], [0, 0, 4]), ([3], [1, 2])):
        yield _seeded(1, Case.of("empty margin", "r2dtable", n=2, r=r, c=c))
    # At this size the rounding of the log factorials decides some draws.
    r, c = [9_000_000, 7_000_001, 4_000_000], [11_000_001, 9_000_000]
    yield _seeded(1, Case.of("huge", "r2dtable", n=3000, r=r, c=c))


def _fixed_sequences() -> Iterator[Case]:
    """Where the alias method begins, and where it takes one more bit or one more word."""
    for categories in (200, 201, 256, 257, 2**15, 2**15 + 1):
        x = Source(f"np.ones({categories})", f"rep(1, {categories})")
        yield _seeded(1, Case.of("", "chisq_test", x=x, simulate_p_value=True, B=2), _PROBE)


def _fixed_tests(function: str) -> Iterator[Case]:
    for B in (2000, 10_000, 100_000, 100_001, 200_000):
        yield _seeded(1, Case.of("printed B", function, x=_JOB, simulate_p_value=True, B=B))
    huge = Table([[4_950_900, 4_049_100, 2], [3_849_100, 3_150_901, 1]])
    yield _seeded(1, Case.of("huge", function, x=huge, simulate_p_value=True, B=3000))


_FIRST = {"first": View("res[0]", "res[[1]]", printed=True)}

SUITES = [
    Suite("r2dtable", _after_a_seed(_r2dtable), _fixed_tables, 0.5, _FIRST, printed=False),
    Suite(
        "chisq_test",
        _after_a_seed(_independence, _goodness_of_fit),
        lambda: _fixed_tests("chisq_test"),
        weight=0.5,
        views={"tidy": TIDY},
        name="chisq_test_simulated",
    ),
    Suite(
        "fisher_test",
        _after_a_seed(_fisher),
        lambda: _fixed_tests("fisher_test"),
        weight=0.5,
        views={"tidy": TIDY},
        name="fisher_test_simulated",
    ),
    Suite("r2dtable", _sequence, _fixed_sequences, 0.3, printed=False, name="set_seed"),
]
