"""The rules of docs/architecture.md that lint-imports cannot check."""

import ast
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path
from typing import get_type_hints

import rcompat
from parity.suites import all_suites
from rcompat._calls.functions import FUNCTIONS
from rcompat._validation.rules.kinds import Departure, Tolerance
from rcompat._validation.rules.register import all_rules

ROOT = Path(__file__).parents[2]
FILES = [path for path in (ROOT / "rcompat").rglob("*.py") if path.name != "__init__.py"]


def module_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts)


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


def test_no_files_import_each_other_in_a_circle():
    order = TopologicalSorter({module_of(path): set(imports_of(path)) for path in FILES})
    assert len(list(order.static_order())) > len(FILES)


def test_no_folder_is_crowded():
    assert max(Counter(path.parent for path in FILES).values()) <= 22


def test_no_two_records_share_a_name():
    """A pickle holds the name alone, so it would open as the other class."""

    def kinds(base):
        return {kind for child in base.__subclasses__() for kind in (child, *kinds(child))}

    ours = [kind.__name__ for kind in kinds(rcompat.Record) if "rcompat" in kind.__module__]
    assert [name for name, n in Counter(ours).items() if n > 1] == []


def test_every_registered_function_is_exported_and_on_a_page():
    pages = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
    assert set(FUNCTIONS) <= set(rcompat.__all__)
    assert [name for name in FUNCTIONS if name not in pages] == []


def test_every_test_and_measure_that_r_has_is_in_a_parity_suite():
    wanted = {name for name, entry in FUNCTIONS.items() if entry.is_test and entry.package}
    assert wanted - {suite.function for suite in all_suites().values()} == set()


def test_only_what_gives_a_test_or_a_measure_is_watched_by_check():
    for name, entry in FUNCTIONS.items():
        if get_type_hints(entry.python)["return"] in (rcompat.Table, rcompat.FlatTable):
            assert entry.is_test == (name == "p_adjust"), name


def test_only_the_folder_of_tables_reaches_into_a_table():
    private = {"_values", "_labels", "_names", "_kind", "_note", "_of"}
    reaching = {
        module_of(path)
        for path in FILES
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute) and node.attr in private
    }
    assert {module.split(".")[1] for module in reaching} == {"_tables"}


def test_a_plain_call_loads_none_of_the_comparison():
    program = (
        "import sys, rcompat as rc; x = [[5, 2], [30, 23]]\n"
        "for f in rc.fisher_test, rc.epi_2by2, rc.oddsratio, rc.Kappa: str(f(x)), f(x).to_r()\n"
        "print([name for name in sys.modules if '_validation' in name and 'rcompat' in name])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT).strip() == b"[]"


def test_every_rule_belongs_to_a_function():
    owners = (*all_rules(Departure).values(), *all_rules(Tolerance).values())
    assert {name for names in owners for name in names} <= set(FUNCTIONS)
