"""A run in parts, which separate processes can take."""

import tempfile
import threading
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import replace
from itertools import chain
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from parity import fixtures, oracle
from parity.case import Case, Suite
from parity.check import Outcome, check
from parity.suites import all_suites, random_cases
from parity.tally import Tally

_PART_SIZE = 200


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
    suite, bare = oracle.answerable(suite), replace(suite, views={})
    for index, case in enumerate(cases):
        chosen = bare if index % views_every else suite
        with oracle.matching():
            outcome = check(chosen, case, oracle.live(chosen, case))
        yield outcome


def _traced(cases: Iterable[Case], trace: Path) -> Iterator[Case]:
    """Leave each case in a file, where it is still found if R crashes on it."""
    for case in cases:
        trace.write_text(case.r, encoding="utf-8")
        yield case


def _outcomes(part: Part, trace: Path) -> Iterator[Outcome]:
    suite = all_suites()[part.title]
    if part.action == "replay":
        return fixtures.replay(suite)
    cases = random_cases(suite, part.seed, part.cases, part.number)
    if part.action == "record":
        return fixtures.record(suite, chain(suite.fixed(), cases), part.seed)
    cases = chain(() if part.number else suite.fixed(), cases)
    return live_outcomes(suite, _traced(cases, trace), part.views_every)


def _tally(part: Part, trace: Path) -> Tally:
    tally = Tally()
    for outcome in _outcomes(part, trace):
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


class _Worker(threading.local):
    """Each thread has a process with an R of its own, which it replaces if that R crashes."""

    pool: ProcessPoolExecutor | None = None

    def tally(self, part: Part) -> Tally:
        # An embedded R does not survive a fork.
        self.pool = self.pool or ProcessPoolExecutor(1, get_context("spawn"))
        with tempfile.TemporaryDirectory() as folder:
            (trace := Path(folder) / "case").touch()
            try:
                return self.pool.submit(_tally, part, trace).result()
            except BrokenProcessPool:
                self.pool = None
                source = trace.read_text(encoding="utf-8")
                return Tally.of_crash(f"{part.title}: the process died in\n{source}")


def run(work: Sequence[Part], jobs: int) -> dict[str, Tally]:
    """The totals by suite, with progress on a terminal. Ctrl-C gives the totals so far."""
    tallies = {part.title: Tally() for part in work}
    sizes = Counter(part.title for part in work)
    evenly = sorted(work, key=lambda part: part.number / sizes[part.title])
    progress = tqdm(total=sum(part.cases for part in work), unit=" cases", disable=None)
    with progress, ThreadPoolExecutor(jobs) as threads:
        try:
            for part, tally in zip(evenly, threads.map(_Worker().tally, evenly), strict=True):
                tallies[part.title].add(tally)
                progress.update(part.cases)
        except KeyboardInterrupt:
            threads.shutdown(cancel_futures=True)
    return tallies
