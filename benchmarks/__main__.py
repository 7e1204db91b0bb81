"""Run the races of every module here that has a `races()`, or of those named."""

import argparse
import re
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

import benchmarks
from benchmarks.earlier import earlier_figures
from benchmarks.timing import Race, warm_races

_HEADINGS = "Work", "rcompat", "Peer", "Its time", "Times faster", "Target"


def _figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def _amount(race: Race, value: float) -> str:
    if race.is_memory:
        return f"{_figure(value / 2**20)} MiB"
    units = ("s", 1), ("ms", 1e3), ("µs", 1e6)
    unit, scale = next((pair for pair in units if value * pair[1] >= 1), ("ns", 1e9))
    return f"{_figure(value * scale)} {unit}"


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def _cells(race: Race) -> list[str]:
    ours, theirs = _amount(race, race.seconds), _amount(race, race.peer_seconds)
    return [race.work, ours, race.peer, theirs, _figure(race.peer_seconds / race.seconds)]


def _update(page: Path, race: Race) -> None:
    """Rewrite the row that has this work and this peer, if the page has one."""
    row = rf"(?m)^\| {re.escape(race.work)} \|[^|]*\| {re.escape(race.peer)} \|[^|]*\|[^|]*\|$"
    text = re.sub(row, lambda _: _row(*_cells(race)), page.read_text(encoding="utf-8"))
    page.write_text(text, encoding="utf-8")


def _arguments() -> argparse.Namespace:
    modules = (entry.name for entry in iter_modules(benchmarks.__path__) if entry.name[0] != "_")
    known = [name for name in modules if hasattr(import_module(f"benchmarks.{name}"), "races")]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", default=known, help=f"some of: {' '.join(known)}")
    parser.add_argument("--against", type=Path, metavar="CHECKOUT", help="also race that rcompat")
    parser.add_argument("--update", type=Path, metavar="PAGE", help="rewrite its rows of figures")
    given = parser.parse_args()
    if unknown := sorted(set(given.names) - set(known)):
        parser.error(f"there are no races named {unknown[0]}; there are {', '.join(known)}")
    if given.against and not (given.against / "rcompat" / "__init__.py").is_file():
        parser.error(f"{given.against} is not a checkout of rcompat")
    if given.update and not given.update.is_file():
        parser.error(f"{given.update} is not a file")
    return given


def main() -> None:
    given = _arguments()
    headings = (*_HEADINGS, "Earlier", "Gain") if given.against else _HEADINGS
    print(_row(*headings), _row(*["---"] * len(headings)), sep="\n")
    for name in given.names:
        earlier = earlier_figures(given.against.resolve(), name) if given.against else {}
        for race in warm_races(name):
            missed = ", missed" if race.peer_seconds < race.target * race.seconds else ""
            cells = [*_cells(race), _figure(race.target) + missed]
            if before := earlier.get(race.work):
                cells += _amount(race, before), _figure(before / race.seconds)
            print(_row(*cells, *["–"] * (len(headings) - len(cells))), flush=True)
            if given.update:
                _update(given.update, race)


if __name__ == "__main__":
    main()
