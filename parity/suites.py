"""All suites, and the cases that a seed gives."""

import zlib
from collections.abc import Iterator, Sequence
from functools import cache
from importlib import import_module
from pkgutil import walk_packages

import numpy as np

from parity import functions
from parity.case import Case, Suite


@cache
def all_suites() -> dict[str, Suite]:
    """The SUITES of every module under `functions/`, by title."""
    entries = walk_packages(functions.__path__, f"{functions.__name__}.")
    modules = (import_module(entry.name) for entry in entries)
    return {suite.title: suite for module in modules for suite in getattr(module, "SUITES", ())}


def shares(suites: Sequence[Suite], count: int) -> list[int]:
    """How many of `count` random cases go to each suite; rounded up."""
    total = sum(suite.weight for suite in suites)
    return [int(np.ceil(count * suite.weight / total)) for suite in suites]


def random_cases(suite: Suite, seed: int, count: int, part: int = 0) -> Iterator[Case]:
    """A suite's cases depend on the seed, its title and the part alone, not on the other suites."""
    rng = np.random.default_rng([seed, zlib.crc32(suite.title.encode()), part])
    return (suite.draw(rng) for _ in range(count))
