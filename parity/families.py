"""Tables by family, each drawn from a seeded generator."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any, TypeVar

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

import rcompat

Counts = NDArray[Any]
Shape = tuple[int, ...]
_Item = TypeVar("_Item")

_LABELS = [
    "yes",
    "no",
    "high",
    "a longer label",
    "é",
    "10",
    "Mid",
    "x y",
    "漢字",
    "-",
    "q\"'",
    "b\\",
]


def pick(rng: Generator, *options: _Item) -> _Item:
    return options[rng.integers(len(options))]


def some(rng: Generator, **choices: tuple[object, ...]) -> dict[str, object]:
    """Random options; each is left at its default a third of the time."""
    return {name: pick(rng, *values) for name, values in choices.items() if rng.random() < 2 / 3}


def _small(rng: Generator, shape: Shape) -> Counts:
    return rng.integers(1, pick(rng, 6, 15, 40), shape)


def _medium(rng: Generator, shape: Shape) -> Counts:
    return rng.integers(10, pick(rng, 100, 1000), shape)


def _sparse(rng: Generator, shape: Shape) -> Counts:
    return np.asarray(rng.poisson(pick(rng, 0.5, 1.0, 2.0), shape))


def _zero_cell(rng: Generator, shape: Shape) -> Counts:
    counts = pick(rng, _small, _medium)(rng, shape)
    counts.flat[rng.integers(counts.size, size=pick(rng, 1, 1, 2))] = 0
    return counts


def _empty_margin(rng: Generator, shape: Shape) -> Counts:
    counts = _small(rng, shape)
    line = np.moveaxis(counts, int(rng.integers(len(shape))), 0)
    line[rng.integers(len(line))] = 0
    return counts


def _ties(rng: Generator, shape: Shape) -> Counts:
    """Equal margins, which make several tables equally likely, or exact independence."""
    if rng.random() < 0.5:
        counts = _small(rng, shape)
        return counts + np.flip(counts)
    counts = np.ones(shape, dtype=np.int64)
    for index in np.indices(shape):
        counts *= rng.integers(1, 12, max(shape))[index]
    return counts


def _lopsided(rng: Generator, shape: Shape) -> Counts:
    counts = _small(rng, shape)
    line = np.moveaxis(counts, int(rng.integers(len(shape))), 0)
    line[rng.integers(len(line))] *= pick(rng, 100, 1000, 25_000)
    return counts


def _extreme_odds(rng: Generator, shape: Shape) -> Counts:
    rows, columns = np.indices(shape)[[0, min(1, len(shape) - 1)]]
    heavy = (rows + columns) % 2 == rng.integers(2)
    extra = heavy * rng.integers(30, pick(rng, 100, 2000), shape)
    return np.asarray(rng.integers(1, 4, shape) + extra)


def _large(rng: Generator, shape: Shape) -> Counts:
    size = pick(rng, 2000, 8000, 20_000)
    return np.asarray(rng.poisson(size * rng.uniform(1, pick(rng, 1.01, 1.2, 2.5), shape)))


def _fractional(rng: Generator, shape: Shape) -> Counts:
    return _small(rng, shape) + rng.integers(0, 4, shape) / 4


FAMILIES: dict[str, Callable[[Generator, Shape], Counts]] = {
    "small": _small,
    "medium": _medium,
    "sparse": _sparse,
    "zero cell": _zero_cell,
    "empty margin": _empty_margin,
    "ties": _ties,
    "lopsided": _lopsided,
    "extreme odds": _extreme_odds,
    "large": _large,
    "fractional": _fractional,
}


class Steered(Generator):
    """A generator whose tables someone else chooses, so that a search can shrink them."""

    def __init__(self, seed: int, table: Callable[[Shape], Counts]) -> None:
        super().__init__(np.random.PCG64(seed))
        self.table = table


def draw(rng: Generator, shape: Shape) -> tuple[str, Counts]:
    """A family's name and one of its tables."""
    if isinstance(rng, Steered):
        return "hunted", rng.table(shape)
    family = pick(rng, *FAMILIES)
    return family, FAMILIES[family](rng, shape)


def every_2x2(largest_total: int) -> Iterator[Counts]:
    """Every 2×2 table whose total is at most `largest_total`, smallest first."""
    for total in range(largest_total + 1):
        for cells in product(range(total + 1), repeat=3):
            if sum(cells) <= total:
                yield np.array([*cells, total - sum(cells)]).reshape(2, 2)


def labels(rng: Generator, count: int) -> list[str]:
    words = _LABELS + [f"level {number}" for number in range(count)]
    return [words[index] for index in rng.permutation(len(words))[:count]]


def dressed(rng: Generator, counts: Counts) -> rcompat.Table:
    """The counts as a bare or a labelled array, or as a table."""
    dimnames: Any = [labels(rng, extent) for extent in counts.shape]
    if counts.ndim > 1:
        titles = ["Exposure", "y", "Stratum", "Site"][: counts.ndim]
        dimnames = pick(rng, dimnames, dict(zip(titles, dimnames, strict=True)))
    table = rcompat.Table(counts, pick(rng, None, dimnames))
    return rcompat.as_table(table) if rng.random() < 0.3 else table


def observations(rng: Generator, levels: tuple[int, int]) -> tuple[list[Any], list[Any]]:
    """Two vectors of text, numbers or flags, with some values missing."""
    length = int(rng.integers(3, 60))

    def vector(count: int) -> list[Any]:
        pools: list[list[Any]] = [["no", "Yes", "é", "_a", "Z"], [10, 9, 2.5, -1, 0]]
        pool = pick(rng, *pools, *[[True, False]] * (count == 2))
        return [None if rng.random() < 0.05 else pool[i] for i in rng.integers(count, size=length)]

    return vector(levels[0]), vector(levels[1])
