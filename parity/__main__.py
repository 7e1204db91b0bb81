"""The command line: python -m parity [run | record | replay | hunt]."""

import argparse
import sys
from pathlib import Path

from tqdm import tqdm

import rcompat
from parity import fixtures, oracle, report, run
from parity.case import Suite
from parity.hunt import hunt
from parity.suites import all_suites, shares

_ACTIONS = {
    "run": "check generated cases against live R, and write a report (the default)",
    "record": "the same, and write R's answers to fixtures/",
    "replay": "check against fixtures/, with no R",
    "hunt": "search for a disagreement with live R, and shrink it to a smallest table",
}
_CASES_A_SUITE = 150


def _positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be at least 1, not {text}")
    return int(text)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m parity", description="Compare rcompat with R.")
    actions = "; ".join(f"{name}: {text}" for name, text in _ACTIONS.items())
    parser.add_argument("action", nargs="?", default="run", choices=_ACTIONS, help=actions)
    parser.add_argument("--seed", type=_positive, default=1)
    parser.add_argument(
        "--count", type=_positive, help=f"random cases in all; by default {_CASES_A_SUITE} a suite"
    )
    parser.add_argument("--only", nargs="+", choices=all_suites(), metavar="SUITE")
    parser.add_argument("--jobs", type=_positive, default=1, help="processes, each with its own R")
    parser.add_argument(
        "--views-every",
        type=_positive,
        default=1,
        metavar="N",
        help="compare tidy() and other views of a result on one case in N",
    )
    parser.add_argument("--show", type=int, default=3, help="failures to show for each suite")
    parser.add_argument("--out", type=Path, default="parity-report", help="the report's folder")
    return parser.parse_args()


def _hunt(suites: list[Suite], counts: list[int], seed: int) -> bool:
    agreed = True
    for suite, count in tqdm(list(zip(suites, counts, strict=True)), unit=" suites", disable=None):
        found = hunt(suite, seed, count)
        tqdm.write(found.explain() if found else f"{suite.title}: nothing in {count} tries")
        agreed &= found is None
    return agreed


def _provenance(action: str, suites: list[Suite], seed: int) -> str:
    if action == "replay":
        recorded = list(map(fixtures.load, suites))
        versions = [pair for content in recorded for pair in content["versions"].items()]
        seeds = sorted({content["seed"] for content in recorded})
        source = f"answers recorded with seed {', '.join(map(str, seeds))}"
    else:
        versions, source = list(oracle.versions(*suites).items()), f"seed {seed}"
    named = dict.fromkeys(map(" ".join, [("rcompat", rcompat.__version__), *versions]))
    return f"{', '.join(named)}; {source}"


def _chosen(options: argparse.Namespace) -> list[Suite]:
    """The suites asked for. Unless it was named, one that this R cannot answer is left out."""
    suites = [suite for title, suite in all_suites().items() if title in (options.only or [title])]
    if options.action == "replay":
        return suites
    oracle.versions()
    obstacles = {suite.title: text for suite in suites if (text := oracle.obstacle(suite))}
    for title, text in obstacles.items():
        if options.only:
            raise rcompat.RUnavailable(f"{title} cannot run. {text}")
        print(f"{title} is left out. {text}")
    return [suite for suite in suites if suite.title not in obstacles]


def main() -> int:
    options = _arguments()
    try:
        suites = _chosen(options)
    except rcompat.RUnavailable as error:
        print(
            f"{error}\nFor recorded answers, run: python -m parity replay",
            file=sys.stderr,
        )
        return 2
    print(provenance := _provenance(options.action, suites, options.seed))
    counts = shares(suites, options.count) if options.count else [_CASES_A_SUITE] * len(suites)
    if options.action == "hunt":
        return int(not _hunt(suites, counts, options.seed))
    work = [
        part
        for suite, count in zip(suites, counts, strict=True)
        for part in run.parts(options.action, suite.title, options.seed, count, options.views_every)
    ]
    tallies = run.run(work, options.jobs)
    for tally in tallies.values():
        for failure in tally.failures[: options.show]:
            print(failure, end="\n\n")
    print(report.summary(tallies))
    if options.action != "record":
        print(f"The report is in {report.write(tallies, provenance, options.out)}")
    return int(any(tally.failures for tally in tallies.values()))


if __name__ == "__main__":
    sys.exit(main())
