"""Any number of any result that is changed by 1% must differ. docs/verifying.md has the exceptions.

R's side is the recorded one, with the answers of the routes, so none of this needs R.
"""

import math
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from parity import fixtures, oracle
from parity.case import Case
from parity.check import prepared
from parity.suites import all_suites
from rcompat._calls.functions import FUNCTIONS
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import answer_of
from rcompat._validation.comparer.confirming import hear
from rcompat._validation.comparer.fields import SMALLEST
from rcompat._validation.rules.kinds import NO_REFERENCE, REFUSES, Departure, Tolerance
from rcompat._validation.rules.register import rules_of
from tests.ordinary_calls import CALLS

TESTS = {name for name, entry in FUNCTIONS.items() if entry.is_test}
SUITES = {title: suite for title, suite in all_suites().items() if suite.function in TESTS}
# The quick run leaves out the releases of epiR but one, and all but two twins with quirks=False.
QUICK = [t for t in SUITES if not re.search(r"2\.0\.|(?<!fisher_test)(?<!epi_2by2)_no_quirks", t)]
PAGE = Path(__file__).parents[2] / "docs" / "verifying.md"
NOISE = "rounding noise"
# No recorded case has these causes. test_routes.py has them, with live R.
NOT_RECORDED = {"fisher-precision", "bootstrap-huge-rows", "assocstats-one-cell"}

pytestmark = pytest.mark.filterwarnings("ignore")


def listed_causes():
    section = PAGE.read_text(encoding="utf-8").partition("## What a comparison cannot catch")[2]
    first_cells = re.findall(r"^\| (.*?) \|", section.partition("\n## ")[0], re.MULTILINE)[1:]
    return {
        cause for cell in first_cells for cause in re.findall("`(.*?)`", cell) or [cell.lower()]
    }


def changes(call, ours):
    """Copies of an answer, each with one cell of every numeric field changed, and those cells.

    A field that has a rule is changed in each cell in turn, and any other in two.
    """
    rules = rules_of(call.function, Departure) + rules_of(call.function, Tolerance)
    places = {}
    for path, values in ours.fields.items():
        cells = [
            cell
            for cell, value in enumerate(values)
            if isinstance(value, float) and SMALLEST < abs(value) < math.inf
        ]
        has_rule = any(re.search(rule.paths, path) for rule in rules)
        if "@" not in path or path.endswith("@conf.level"):
            places[path] = cells if has_rule else cells[:1] + cells[1:][-1:]
    for turn in range(max(map(len, places.values()), default=0)):
        changed = {path: cells[turn] for path, cells in places.items() if turn < len(cells)}
        fields = {path: list(values) for path, values in ours.fields.items()}
        for path, cell in changed.items():
            fields[path][cell] *= 1.01
        yield replace(ours, fields=fields), changed


def last_route(entry, suite):
    """An oracle for the routes, whichever of them a change brings into play.

    Each recorded answer builds on those before it, so the last holds them all. A route that was
    not recorded is one of a field in which R's answer was right as it stood.
    """
    answers = {k: Answer(**a) for k, a in entry["answers"].items() if k not in suite.views}
    latest = [answer for answer in answers.values() if answer.error is None][-1:]

    def ask(key):
        if key in answers and answers[key].error is not None:
            return answers[key]
        return replace(latest[0], printed="") if latest else Answer(error=NO_REFERENCE)

    return ask


def has_floor(call, path):
    return any(r.floor and re.search(r.paths, path) for r in rules_of(call.function, Tolerance))


def misses(call, ours, theirs, routes):
    """For each change that does not read `differs`, its cause and the field."""
    for wrong, changed in changes(call, ours):
        findings, _, chain = hear(call, wrong, replace(theirs, printed=""), routes)
        by_path = {finding.path: finding for finding in findings}
        for path, cell in changed.items():
            finding = by_path.get(path) or by_path[REFUSES]
            if finding.verdict == "differs" or finding.is_own_words:
                continue
            if abs(ours.fields[path][cell]) < 1e-10 and has_floor(call, path):
                yield NOISE, path
            elif finding.verdict == "departs" and not finding.confirmed:
                yield next(iter(chain.failed), finding.departure.key), path
            else:
                yield "a false agreement", path


def chosen(suite, most):
    """Up to so many recorded cases of each family, for each set of routes that they take."""
    seen = Counter()
    for entry in fixtures.load(suite)["cases"]:
        routes = frozenset(entry["answers"]) - set(suite.views)
        kind = (
            routes,
            entry["case"]["family"] if most > 1 else entry["answers"][""]["error"] is None,
        )
        seen[kind] += 1
        if seen[kind] <= most:
            yield entry


def causes_of_misses(suite, most):
    release = fixtures.load(suite)["versions"]["R"]
    found, tried = {}, 0
    for entry in chosen(suite, most):
        with oracle.matching(release):
            call, ours, _ = prepared(replace(suite, printed=False), Case(**entry["case"]))
            theirs = Answer(**entry["answers"][""])
            tried += bool(ours.fields)
            for cause, path in misses(call, ours, theirs, last_route(entry, suite)):
                found.setdefault(cause, f"{path} in {entry['case']['python'][:300]}")
    assert tried
    return found


@pytest.mark.parametrize("title", QUICK)
def test_a_sample_of_the_recorded_cases(title):
    found = causes_of_misses(SUITES[title], most=1)
    assert {cause: where for cause, where in found.items() if cause not in listed_causes()} == {}


@pytest.mark.slow
def test_the_docs_list_exactly_what_cannot_be_caught():
    found = {}
    for suite in SUITES.values():
        found = causes_of_misses(suite, most=2) | found
    listed = listed_causes()
    assert {cause: where for cause, where in found.items() if cause not in listed} == {}
    assert listed - set(found) == NOT_RECORDED


def test_a_function_with_no_suite_is_changed_beside_its_own_answer():
    lacking = TESTS - {suite.function for suite in SUITES.values()}
    for make in CALLS.values():
        result = make()
        if (call := result._call).function in lacking:
            ours = answer_of(lambda result=result: result)
            assert list(changes(call, ours))
            assert list(misses(call, ours, ours, lambda key: Answer(error=NO_REFERENCE))) == []
    assert lacking <= {make()._call.function for make in CALLS.values()}
