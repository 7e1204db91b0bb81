"""Plant a seeded sample of cosmic-ray's small faults, and list those that no test catches.

Run it with the Python of .venv, after `pip install cosmic-ray`, on Linux or macOS. It works on a
copy of the checkout. Each mutant meets the quick tests that reach its function.
"""

import argparse
import ast
import difflib
import json
import os
import random
import shutil
import signal
import sys
import tempfile
from collections import defaultdict
from collections.abc import Generator, Iterator
from importlib import import_module
from pathlib import Path
from types import CodeType
from typing import Any

import pytest
from environment import ROOT

TARGETS = ["_r/epir/**/*.py", "_r/stats/**/*.py", "_validation/compare*/*.py"]
_QUICK = ["-q", "-m", "not slow", "--assert=plain", "-p", "no:cacheprovider"]
_SECONDS = 300


class _Survey:
    """A plugin of pytest that notes the functions that each passing test runs, and its time."""

    def __init__(self, file: Path) -> None:
        # A test may change the current folder.
        self.file, self.root = file, os.getcwd()
        self.seen: set[CodeType] = set()
        self.tests: dict[str, dict[str, float]] = defaultdict(dict)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self) -> Generator[None, object, object]:
        self.seen = set()
        sys.settrace(lambda frame, *_: self.seen.add(frame.f_code))
        try:
            return (yield)
        finally:
            sys.settrace(None)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        for code in self.seen if report.when == "call" and report.passed else ():
            if code.co_filename.startswith(self.root) and code.co_name != "<module>":
                path = Path(code.co_filename).relative_to(self.root)
                self.tests[f"{path}:{code.co_name}"][report.nodeid] = report.duration

    def pytest_sessionfinish(self) -> None:
        self.file.write_text(json.dumps(self.tests))


class _Only:
    """A plugin of pytest that keeps some tests, the fastest first."""

    def __init__(self, seconds: dict[str, float]) -> None:
        self.seconds = seconds

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        kept = (item for item in items if item.nodeid in self.seconds)
        items[:] = sorted(kept, key=lambda item: self.seconds[item.nodeid])


def _passes(arguments: list[str], plugin: object, seconds: int) -> bool:
    """Run pytest in a fork, where the large libraries are loaded already."""
    if pid := os.fork():
        return os.waitpid(pid, 0)[1] in (0, pytest.ExitCode.NO_TESTS_COLLECTED << 8)
    signal.alarm(seconds)
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    os._exit(pytest.main([*_QUICK, *arguments], [plugin]))


def _mutants(path: Path, operators: dict[str, Any]) -> Iterator[tuple[Path, int, str, int]]:
    """Each as its file, line, operator and occurrence. A fault in a type is for mypy to find."""
    source = path.read_text(encoding="utf-8")
    nodes = list(import_module("cosmic_ray.ast").ast_nodes(import_module("parso").parse(source)))
    parts = (
        getattr(n, key, None)
        for n in ast.walk(ast.parse(source))
        for key in ("annotation", "returns")
    )
    types = [((n.lineno, n.col_offset), (n.end_lineno, n.end_col_offset)) for n in parts if n]
    for name, operator in operators.items():
        starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, start in enumerate(starts):
            if not any(first <= start < last for first, last in types):
                yield path, start[0], name, occurrence


def _tests_of(path: Path, line: int, survey: dict[str, dict[str, float]]) -> dict[str, float]:
    """Those that run the line's function. For other lines, all that run anything in its folder."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    functions = (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))
    names = [f"{path}:{f.name}" for f in functions if f.lineno <= line <= (f.end_lineno or 0)]
    if not any(name in survey for name in names):
        names = [name for name in survey if name.startswith(f"{path.parent}/")]
    return {test: seconds for name in names for test, seconds in survey.get(name, {}).items()}


def _run(options: argparse.Namespace, file: Path) -> None:
    only = options.only
    plugins, mutating = import_module("cosmic_ray.plugins"), import_module("cosmic_ray.mutating")
    kinds = {name: plugins.get_operator(name) for name in sorted(plugins.operator_names())}
    operators = {name: kind() for name, kind in kinds.items() if not kind.arguments()}
    files = sorted(path for pattern in options.targets for path in Path("rcompat").glob(pattern))
    everything = [mutant for path in files for mutant in _mutants(path, operators)]
    for library in ("pandas", "scipy.stats", "hypothesis", "mpmath", "matplotlib.figure", "xarray"):
        import_module(library)
    if not file.exists() and not _passes(options.tests, _Survey(file), 0):
        print("Some tests fail without any mutant, and are left out.")
    survey, survivors = json.loads(file.read_text()), 0
    sample = list(enumerate(random.Random(options.seed).sample(everything, options.count)))
    for number, (path, line, name, occurrence) in (
        sample if only is None else (sample[i] for i in only)
    ):
        source, tests = path.read_text(encoding="utf-8"), _tests_of(path, line, survey)
        mutated = mutating.mutate_code(source, operators[name], occurrence)
        # Python would take a file of the same size and second for the one that it has compiled.
        path.write_text(mutated + "#" * (number + 100), encoding="utf-8")
        if _passes(["-x", *{test.partition("::")[0] for test in tests}], _Only(tests), _SECONDS):
            survivors += 1
            changes = difflib.unified_diff(source.split("\n"), mutated.split("\n"), n=0)
            print(
                f"Mutant {number} survives in {path}:{line}",
                *list(changes)[3:],
                sep="\n",
                flush=True,
            )
        path.write_text(source, encoding="utf-8")
    print(
        f"{survivors} of {len(only or sample)} mutants survive; {len(everything):,} are possible."
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--targets", nargs="+", default=TARGETS, help="patterns under rcompat/")
    parser.add_argument("--tests", nargs="+", default=["tests"], help="the tests that may be run")
    parser.add_argument("--only", type=int, nargs="+", help="try these mutants of the sample again")
    parser.add_argument(
        "--survey", type=Path, help="a file to keep, or reuse, the list of what each test reaches"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        file = (options.survey or Path(folder, "survey.json")).absolute()
        copy = shutil.copytree(ROOT, Path(folder, "copy"), ignore=shutil.ignore_patterns(".*"))
        os.chdir(copy)
        sys.path.insert(0, os.getcwd())
        sys.dont_write_bytecode = False
        _run(options, file)
