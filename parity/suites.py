"""All suites, and the cases that a seed gives."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module
from pkgutil import walk_packages

import numpy as np

from parity import functions
from parity.case import Case, Suite
from parity.families import some
from parity.without_quirks import has_twin, twin


@cache
def all_suites() -> dict[str, Suite]:
    """The SUITES of every module under `functions/` and their twins with quirks=False, by title."""
    entries = walk_packages(functions.__path__, f"{functions.__name__}.")
    modules = (import_module(entry.name) for entry in entries)
    suites = [suite for module in modules for suite in getattr(module, "SUITES", ())]
    suites += [twin(suite) for suite in suites if has_twin(suite)]
    return {suite.title: suite for suite in suites}


def shares(suites: Sequence[Suite], count: int) -> list[int]:
    """How many of `count` random cases go to each suite; rounded up."""
    total = sum(suite.weight for suite in suites)
    return [int(np.ceil(count * suite.weight / total)) for suite in suites]


def _with_options(rng: np.random.Generator, case: Case) -> Case:
    """The case after a first line that sets print options, which reads alike in both languages."""
    chosen = some(
        rng,
        digits=(1, 2, 3, 4, 5, 6, 8, 10),
        width=(20, 35, 50, 65, 100, 200),
        scipen=(-2, 1, 4, 10, 100, 999),
        OutDec=(".", ","),
    )
    line = f"options({', '.join(f'{name}={value!r}' for name, value in chosen.items())})\n"
    return replace(case, python=line + case.python, r=line + case.r)


def random_cases(suite: Suite, seed: int, count: int, part: int = 0) -> Iterator[Case]:
    """A suite's cases depend on the seed, its title and the part alone, not on the other suites."""
    rng = np.random.default_rng([seed, zlib.crc32(suite.title.encode()), part])
    cases = (suite.draw(rng) for _ in range(count))
    if not (suite.printed and suite.print_options):
        return cases
    other = np.random.default_rng([seed, part])
    return (_with_options(other, case) if other.random() < 0.25 else case for case in cases)
