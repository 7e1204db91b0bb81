"""Plant mistakes in the ports of examples/ports, and count those that `compare` catches.

Run it as `python -m parity.mutants`. It uses the saved runs, so it needs no R. A mutant counts
only if it runs to its end and prints other numbers than its port, which is decided without
`compare`. Its cause is right if a pair differs, and every pair that differs has the planted cause,
apart from a `p.adjust` that is handed the spoilt p-values.
What `compare` also says of the unchanged port is left out, so a false alarm catches nothing.
"""

import argparse
import ast
import contextlib
import io
import json
import random
import re
import shutil
import sys
import tempfile
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import zip_longest
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from tqdm import tqdm

from parity.mistakes import CAUSES, PRELUDE, Context
from rcompat._validation import command

FOLDER = Path(__file__).parents[1] / "examples" / "ports"
PORTS = sorted([*FOLDER.glob("*.py"), *FOLDER.glob("*.ipynb")])
RIGHT_CAUSES_WANTED = 0.9
# Ten times the tolerance of `compare`, so that no mutant counts for its rounding alone.
_CHANGE = 1e-5
_NUMBER = re.compile(r"-?\b(?:\d+\.?\d*(?:e[-+]?\d+)?|nan|inf)\b")


class Mutant(NamedTuple):
    """`cells` has the code of each cell of a notebook, or a whole script as one cell."""

    port: Path
    kind: str
    cause: str
    before: str
    after: str
    cells: tuple[str, ...]


class Outcome(NamedTuple):
    """`faults` has the pairs that do not agree, less those of the unchanged port."""

    mutant: Mutant
    status: int
    faults: list[dict[str, Any]]

    @property
    def caught(self) -> bool:
        failing = [pair for pair in self.faults if pair["verdict"] in ("differs", "missing")]
        return self.status == 1 and bool(failing)

    @property
    def right_cause(self) -> bool:
        differing = [pair for pair in self.faults if pair["verdict"] == "differs"]
        # Whatever spoils a test's p-value also gives other data to the adjustment that follows.
        tests = [pair for pair in differing if pair["function"] != "p.adjust"]
        causes = {pair["cause"] for pair in tests or differing}
        return self.caught and causes == {self.mutant.cause}

    def __str__(self) -> str:
        mutant = self.mutant
        lines = [f"{mutant.port.name}: {mutant.kind} ({mutant.cause}), status {self.status}"]
        lines += [f"  - {mutant.before}", f"  + {mutant.after}"]
        for pair in self.faults[:3]:
            verdict = f"{pair['function']} {pair['verdict']} ({pair['cause']})"
            lines.append(f"  {verdict}: {pair['explanation']}")
        return "\n".join(lines)


def cells_of(port: Path) -> tuple[str, ...]:
    text = port.read_text(encoding="utf-8")
    if port.suffix == ".py":
        return (text,)
    cells = json.loads(text)["cells"]
    return tuple("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")


def _context(cells: Sequence[str]) -> Context:
    aliases, files = {}, {}
    for node in ast.walk(ast.parse("\n".join(cells))):
        match node:
            case ast.alias(name, str(alias)):
                aliases[alias] = name
            case ast.Constant(str(path)) if path.endswith((".csv", ".tsv")):
                files[path] = pd.read_csv(FOLDER / path, sep=None, engine="python")
    return Context(aliases, files)


def _replaced(cell: str, node: ast.expr, text: str) -> str:
    # Columns in a syntax tree count bytes.
    lines = cell.encode().splitlines(keepends=True)
    start = sum(map(len, lines[: node.lineno - 1])) + node.col_offset
    end = sum(map(len, lines[: (node.end_lineno or 0) - 1])) + (node.end_col_offset or 0)
    source = b"".join(lines)
    prelude = "".join(f"{line}\n" for name, line in PRELUDE.items() if name in text)
    return f"{prelude}{source[:start].decode()}({text}){source[end:].decode()}"


def _candidates(port: Path) -> Iterator[Mutant]:
    cells = cells_of(port)
    context = _context(cells)
    for position, cell in enumerate(cells):
        nodes = [node for node in ast.walk(ast.parse(cell)) if isinstance(node, ast.expr)]
        for node in nodes:
            for rule, cause in CAUSES.items():
                for text in rule(node, context):
                    changed = list(cells)
                    changed[position] = _replaced(cell, node, text)
                    yield Mutant(port, rule.__name__, cause, ast.unparse(node), text, (*changed,))


def printed_numbers(cells: Sequence[str]) -> list[float] | None:
    """The numbers that the code prints, in order of size, or None if it fails."""
    output = io.StringIO()
    with contextlib.chdir(FOLDER), contextlib.redirect_stdout(output), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            exec("\n".join(cells), {"__name__": "__main__"})
        except Exception:
            return None
    return list(np.sort([float(number) for number in _NUMBER.findall(output.getvalue())]))


def _same(ours: list[float], theirs: list[float]) -> bool:
    return len(ours) == len(theirs) and np.allclose(ours, theirs, _CHANGE, 0, equal_nan=True)


def _effective(candidates: list[Mutant], seen: dict[Path, list[list[float]]]) -> Iterator[Mutant]:
    """Those that print other numbers than their port, and than each of its earlier mutants."""
    for mutant in candidates:
        numbers = printed_numbers(mutant.cells)
        if numbers and not any(_same(numbers, earlier) for earlier in seen[mutant.port]):
            seen[mutant.port].append(numbers)
            yield mutant


def plant(count: int, seed: int) -> list[Mutant]:
    """Draw mutants that change a number, from each kind of mistake in turn."""
    candidates = [mutant for port in PORTS for mutant in _candidates(port)]
    random.Random(seed).shuffle(candidates)
    by_kind = defaultdict(list)
    for mutant in candidates:
        by_kind[mutant.kind].append(mutant)
    seen = {}
    for port in PORTS:
        numbers = printed_numbers(cells_of(port))
        if not numbers:
            raise RuntimeError(f"{port.name} fails or prints no number. Run it to see why.")
        seen[port] = [numbers]
    planted: list[Mutant] = []
    for turn in zip_longest(*(_effective(kind, seen) for kind in by_kind.values())):
        planted += [mutant for mutant in turn if mutant is not None]
        if len(planted) >= count:
            break
    return planted[:count]


def _source(port: Path, cells: Sequence[str]) -> str:
    if port.suffix == ".py":
        return cells[0]
    notebook = json.loads(port.read_text(encoding="utf-8"))
    code = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    for cell, source in zip(code, cells, strict=True):
        cell["source"] = source
    return json.dumps(notebook)


@cache
def _compared(port: Path, cells: tuple[str, ...]) -> tuple[int, list[dict[str, Any]]]:
    """The status and the pairs when these cells replace the port, in a copy of the examples."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, FOLDER.name)
        shutil.copytree(FOLDER.parent, scratch, dirs_exist_ok=True)
        (folder / port.name).write_text(_source(port, cells), encoding="utf-8")
        arguments = [f"{port.stem}.json", port.name, "--json", "report.json"]
        with contextlib.chdir(folder), contextlib.redirect_stdout(io.StringIO()):
            status = command.main(["compare", *arguments])
        return status, json.loads((folder / "report.json").read_text(encoding="utf-8"))["pairs"]


def judge(mutant: Mutant) -> Outcome:
    """Run `compare` on the mutant."""
    finding = itemgetter("r_line", "function", "verdict", "cause", "explanation")
    _, unchanged = _compared(mutant.port, cells_of(mutant.port))
    known = {finding(pair) for pair in unchanged}
    status, pairs = _compared(mutant.port, mutant.cells)
    faults = [pair for pair in pairs if pair["verdict"] != "agrees" and finding(pair) not in known]
    return Outcome(mutant, status, faults)


def _figures(outcomes: list[Outcome]) -> pd.DataFrame:
    rows = [(x.mutant.cause, x.mutant.kind, 1, x.caught, x.right_cause) for x in outcomes]
    frame = pd.DataFrame(rows, columns=["cause", "mistake", "mutants", "caught", "right cause"])
    figures = frame.groupby(["cause", "mistake"]).sum()
    return pd.concat([figures, figures.sum().to_frame(("all", "")).T])


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m parity.mutants", description=__doc__)
    parser.add_argument("--count", type=int, default=221, help="how many mutants to plant")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=2, help="how many to compare at once")
    parser.add_argument("--all", action="store_true", help="also show those that went well")
    arguments = parser.parse_args()
    mutants = plant(arguments.count, arguments.seed)
    outcomes = []
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for outcome in tqdm(pool.map(judge, mutants), total=len(mutants), disable=None):
            outcomes.append(outcome)
            if arguments.all or not outcome.right_cause:
                tqdm.write(f"{'right' if outcome.right_cause else 'WRONG'} {outcome}\n")
    print(_figures(outcomes).to_string())
    enough = sum(x.right_cause for x in outcomes) >= RIGHT_CAUSES_WANTED * len(outcomes)
    return 0 if enough and all(x.caught for x in outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
