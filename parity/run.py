"""A run in parts, which separate processes can take."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import chain, islice
from multiprocessing import get_context
from typing import NamedTuple

from tqdm import tqdm

from parity import fixtures, oracle
from parity.case import Case, Suite
from parity.check import Outcome, check
from parity.suites import all_suites, random_cases
from parity.tally import Tally

_PART_SIZE = 200
_RECORDED_FIXED = 100


class Part(NamedTuple):
    """Some random cases of a suite. Part 0 has the suite's fixed cases as well."""

    action: str
    title: str
    seed: int
    number: int
    cases: int
    views_every: int


def live_outcomes(suite: Suite, cases: Iterable[Case], views_every: int = 1) -> Iterator[Outcome]:
    """Views, such as the tidy form, take R most of the time, so a long run may sample them."""
    bare = replace(suite, views={})
    for index, case in enumerate(cases):
        chosen = bare if index % views_every else suite
        yield check(chosen, case, oracle.live(chosen, case))


def _outcomes(part: Part) -> Iterator[Outcome]:
    suite = all_suites()[part.title]
    if part.action == "replay":
        return fixtures.replay(suite)
    cases = random_cases(suite, part.seed, part.cases, part.number)
    if part.action == "record":
        fixed = islice(suite.fixed(), _RECORDED_FIXED)
        return fixtures.record(suite, chain(fixed, cases), part.seed)
    return live_outcomes(
        suite, chain(() if part.number else suite.fixed(), cases), part.views_every
    )


def _tally(part: Part) -> Tally:
    tally = Tally()
    for outcome in _outcomes(part):
        tally.add(Tally.of(outcome))
    return tally


def parts(action: str, title: str, seed: int, count: int, views_every: int) -> list[Part]:
    """A live run is split; a suite's file is written or read whole."""
    size = _PART_SIZE if action == "run" else count
    starts = enumerate(range(0, count, size))
    return [
        Part(action, title, seed, number, min(size, count - start), views_every)
        for number, start in starts
    ]


def run(work: Sequence[Part], jobs: int) -> dict[str, Tally]:
    """The totals by suite, with progress on a terminal."""
    tallies = {part.title: Tally() for part in work}
    progress = tqdm(total=sum(part.cases for part in work), unit=" cases", disable=None)
    # An embedded R does not survive a fork.
    with progress, ProcessPoolExecutor(jobs, get_context("spawn")) as pool:
        for part, tally in zip(work, (pool.map if jobs > 1 else map)(_tally, work), strict=True):
            tallies[part.title].add(tally)
            progress.set_description(part.title)
            progress.update(part.cases)
    return tallies
