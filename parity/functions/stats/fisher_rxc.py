"""fisher.test on tables larger than 2×2: exact and hybrid."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
from numpy.random import Generator

from parity import families
from parity.case import TIDY, Case, Suite
from parity.families import Counts, pick, some
from rcompat import Table

# For each shape, a total that R can manage in a fraction of a second.
_TOTALS = {
    (2, 3): 3000,
    (2, 4): 1000,
    (2, 5): 400,
    (2, 6): 200,
    (2, 8): 110,
    (2, 12): 60,
    (3, 3): 250,
    (3, 4): 110,
    (3, 5): 70,
    (3, 7): 45,
    (4, 4): 60,
    (4, 5): 40,
    (5, 5): 32,
    (6, 6): 24,
}
_JOB = [[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]]
_RULES = (5, 80, 1), (1, 50, 0), (2, 0, 0.2), (3, 30, 0.5), (0.5, 100, 0), (10, 100, 5)


def _sampled(rng: Generator, effect: float) -> Counts:
    shape, most = pick(rng, *_TOTALS.items())
    chances = np.outer(*(rng.uniform(0.3, 1, extent) for extent in shape))
    total = int(most * rng.uniform(0.1, 1))
    chances *= np.exp(effect * rng.normal(size=shape) * np.sqrt(chances.size / total))
    return rng.multinomial(total, chances.ravel() / chances.sum()).reshape(shape)


def _huge_column(rng: Generator) -> Counts:
    counts = rng.poisson(pick(rng, 0.7, 2.0), pick(rng, (2, 3), (2, 5), (3, 3), (3, 4), (4, 3)))
    size = pick(rng, 300, 3000, 30_000)
    counts[:, 0] = rng.integers(size, pick(rng, size + 1, size + 5, 3 * size), len(counts))
    return np.asarray(counts)


def _table(rng: Generator) -> tuple[str, Counts]:
    effects = {"independent": 0, "associated": 1.5, "extreme": 6}
    family = pick(rng, *effects, "ties", "empty margin", "fractional", "huge column")
    counts = _huge_column(rng) if family == "huge column" else _sampled(rng, effects.get(family, 1))
    if family == "ties":
        counts = counts // 2 + np.flip(counts) // 2
    if family == "empty margin":
        axis = int(rng.integers(2))
        counts = np.insert(counts, rng.integers(counts.shape[axis], size=pick(rng, 1, 2)), 0, axis)
    if family == "fractional":
        counts = counts + rng.integers(0, 3, counts.shape) / 4
    return family, pick(rng, counts, counts.T)


def _fills(counts: Counts, workspace: Any) -> bool:
    """R needs two units of workspace a subject, and crashes if that leaves it just too little."""
    return bool(0 < workspace - 2 * counts.round().sum() < 3000 + workspace / 100)


def _exact(rng: Generator) -> Case:
    options = some(
        rng,
        workspace=(200_000, 2e6, 2e6, 5000),
        control=({"mult": 30}, {"mult": 5}),
        alternative=("two.sided", "two.sided", "less", "greater"),
        conf_int=(True, False),
    )
    if rng.random() < 0.1:
        x, y = families.observations(rng, pick(rng, (2, 3), (3, 3), (4, 2), (2, 5)))
        return Case.of("two vectors", "fisher_test", x=x, y=y, **options)
    if rng.random() < 0.03:
        counts = rng.binomial(2, 0.4, (2, rng.integers(20, 31)))
        return Case.of("wide", "fisher_test", x=Table(counts), workspace=2e6)
    family, counts = _table(rng)
    case = Case.of(family, "fisher_test", x=families.dressed(rng, counts), **options)
    return replace(case, fragile=_fills(counts, options.get("workspace", 200_000)))


def _hybrid(rng: Generator) -> Case:
    """Enumeration cannot stand in for this test, so R gets tables that it can mostly finish."""
    family, counts = _table(rng)
    while family == "huge column" or not counts.round().any():
        family, counts = _table(rng)
    options = some(rng, hybridPars=_RULES)
    return Case.of(family, "fisher_test", x=Table(counts), hybrid=True, workspace=1e6, **options)


def _printed_ties(**options: object) -> Iterator[Case]:
    """With one subject in a row, the p-value is a share of the total, such as 3/64."""
    for rare, total in product((1, 3, 5), (64, 640, 64_000)):
        x = Table([[rare - 1, total // 2, total // 2 - rare], [1, 0, 0]])
        yield Case.of("printed tie", "fisher_test", x=x, **options)


def _fixed_exact() -> Iterator[Case]:
    yield from _printed_ties()
    yield Case.of("job", "fisher_test", x=Table(_JOB))
    for repeats in (2, 4):
        wide = Table([[10, 6, 7] * repeats, [5, 7, 9] * repeats])
        yield Case.of("wide", "fisher_test", x=wide, workspace=2e6)
    yield Case.of("wide", "fisher_test", x=Table([[1, 0, 2, 1] * 7, [1, 2, 0, 1] * 7]))
    yield Case.of("past 32 bits", "fisher_test", x=Table([[5e9, 3, 1], [4e9, 0, 6], [7e9, 2, 2]]))
    for large in (49_400, 49_450, 49_500, 49_550, 2_000_000_000):
        crashing = Case.of("crash", "fisher_test", x=Table([[large, large, 9], [1, 2, 4]]))
        yield replace(crashing, fragile=True)
    fractional = Table([[112.25, 339.25], [112, 255], [198, 498]])
    yield replace(Case.of("crash", "fisher_test", x=fractional, workspace=5000), fragile=True)
    for cells in product(range(3), repeat=6):
        if sum(cells) <= 5:
            yield Case.of("every 2x3", "fisher_test", x=Table([cells[:3], cells[3:]]))


def _fixed_hybrid() -> Iterator[Case]:
    yield from _printed_ties(hybrid=True)
    doll_and_hill = [[7, 55, 489, 475, 293, 38], [61, 129, 570, 431, 154, 12]]
    large = [[240, 310, 120], [190, 330, 150], [60, 110, 42]]
    nearly_split = [[0, 0, 1, 0, 25, 0, 0], [7, 1, 10, 2, 0, 3, 1]]
    for rows, rule in product((_JOB, doll_and_hill, large, nearly_split), _RULES[:4]):
        yield Case.of("known", "fisher_test", x=Table(rows), hybrid=True, hybridPars=rule)
    sparse = [[2, 0, 0, 0, 1], [2, 2, 0, 0, 2], [3, 1, 2, 0, 0], [0, 0, 0, 0, 7], [0, 0, 0, 2, 4]]
    yield Case.of("exact floor", "fisher_test", x=Table(sparse), hybrid=True, hybridPars=_RULES[4])


SUITES = [
    Suite("fisher_test", _exact, _fixed_exact, 1, {"tidy": TIDY}, name="fisher_rxc"),
    Suite("fisher_test", _hybrid, _fixed_hybrid, 0.6, name="fisher_hybrid"),
]
