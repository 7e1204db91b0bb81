"""The command line: python -m parity [run | record | replay]."""

import argparse
import sys
from collections.abc import Iterator
from itertools import chain, islice

from tqdm import tqdm

from parity import fixtures, oracle
from parity.case import Suite
from parity.check import Outcome, check
from parity.suites import all_suites, random_cases, shares
from parity.tally import Tally, summary_lines
from rcompat._bridge.session import RUnavailable

_RECORDED_FIXED = 100


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m parity", description="Compare rcompat with R.")
    parser.add_argument(
        "action",
        nargs="?",
        default="run",
        choices=("run", "record", "replay"),
        help="run: ask live R (the default); record: also write fixtures/; replay: use fixtures/",
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--count", type=int, help="random cases: 2,000 in all to run, 150 a suite to record"
    )
    parser.add_argument("--only", nargs="+", choices=all_suites(), metavar="SUITE")
    parser.add_argument("--show", type=int, default=3, help="failures to show for each suite")
    return parser.parse_args()


def _outcomes(suite: Suite, action: str, seed: int, count: int) -> Iterator[Outcome]:
    if action == "replay":
        return fixtures.replay(suite)
    cases = random_cases(suite, seed, count)
    if action == "record":
        return fixtures.record(suite, chain(islice(suite.fixed(), _RECORDED_FIXED), cases), seed)
    return (check(suite, case, oracle.live(suite, case)) for case in chain(suite.fixed(), cases))


def main() -> int:
    options = _arguments()
    suites = [suite for title, suite in all_suites().items() if title in (options.only or [title])]
    if options.action != "replay":
        try:
            print(", ".join(f"{name} {number}" for name, number in oracle.versions().items()))
        except RUnavailable as error:
            print(f"{error}\nWithout R, run: python -m parity replay", file=sys.stderr)
            return 2
    counts = shares(suites, options.count or 2000)
    if options.action == "record" and options.count is None:
        counts = [150] * len(suites)
    tallies = {suite.title: Tally() for suite in suites}
    for suite, count in zip(suites, counts, strict=True):
        outcomes = _outcomes(suite, options.action, options.seed, count)
        for outcome in tqdm(outcomes, desc=suite.title, unit=" cases", leave=False, disable=None):
            tallies[suite.title].add(outcome)
        for outcome in tallies[suite.title].failed[: options.show]:
            print(outcome.explain(), end="\n\n")
    print("\n".join(summary_lines(tallies)))
    return int(any(tally.failed for tally in tallies.values()))


if __name__ == "__main__":
    sys.exit(main())
