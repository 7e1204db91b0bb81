"""All suites, and the cases that a seed gives."""

import zlib
from collections.abc import Iterator, Sequence
from importlib import import_module
from pkgutil import iter_modules

import numpy as np

from parity import functions
from parity.case import Case, Suite


def all_suites() -> dict[str, Suite]:
    """The SUITES of every module in `functions/`, by title."""
    modules = (f"{functions.__name__}.{entry.name}" for entry in iter_modules(functions.__path__))
    return {suite.title: suite for name in modules for suite in import_module(name).SUITES}


def shares(suites: Sequence[Suite], count: int) -> list[int]:
    """How many of `count` random cases go to each suite; rounded up."""
    total = sum(suite.weight for suite in suites)
    return [int(np.ceil(count * suite.weight / total)) for suite in suites]


def random_cases(suite: Suite, seed: int, count: int, part: int = 0) -> Iterator[Case]:
    """A suite's cases depend on the seed, its title and the part alone, not on the other suites."""
    rng = np.random.default_rng([seed, zlib.crc32(suite.title.encode()), part])
    return (suite.draw(rng) for _ in range(count))
