"""docs/differences.md is true, and lists every departure."""

import inspect
import math
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

import rcompat
from rcompat._calls import Call
from rcompat._calls.script import r_package, repeating_lines
from rcompat._validation.answers.description import answer_of
from rcompat._validation.comparer.fields import compare
from rcompat._validation.r_process import session
from rcompat._validation.rules.kinds import Departure
from rcompat._validation.rules.register import all_rules

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "differences.md").read_text(encoding="utf-8")
ROW = re.compile(r"^\| (.*?) \| `(\w+)(\(.*\))` \| ?`?(.*?)`? \| (.*?) \| (.*?) \|$", re.MULTILINE)


class Row(NamedTuple):
    reason: str
    function: str
    arguments: str
    field: str
    r: str
    right: str

    @property
    def is_departure(self):
        return self.reason.startswith("`") and "`:" in self.reason

    def run(self, **options):
        """The example's value, and the call that repeats it in R."""
        function = getattr(rcompat, self.function)
        args, kwargs = eval(f"(lambda *a, **k: (a, k)){self.arguments}", tables())
        rcompat.set_seed(1)
        value = function(*args, **kwargs, **options)
        given = inspect.signature(function).bind(*args, **kwargs).arguments
        return value, getattr(value, "_call", Call(self.function, given))

    def read(self, answer, shown):
        """What the page should say of this answer. Of a printout it quotes a part."""
        if answer.error:
            return "error"
        if self.field == "printout":
            return shown if shown in answer.printed else answer.printed
        field, _, position = self.field.rstrip("]").partition("[")
        path = ["res", "massoc.detail" * (self.function == "epi_2by2"), field]
        values = answer.fields.get("$".join(filter(None, path)))
        if not values:
            return "none"
        value = values[int(position or 0)]
        return "NA" if math.isnan(value) else f"{value:.7g}"

    def ours(self, shown, **options):
        return self.read(answer_of(lambda: self.run(**options)[0]), shown)

    def theirs(self):
        """R's answer, and the keys of the departures that the comparer then finds."""
        call = self.run()[1]
        answer = session.ask("\n".join(repeating_lines(call, None)))
        findings = compare(call, answer_of(lambda: self.run()[0]), answer)
        return answer, {finding.departure.key for finding in findings if finding.departure}


@cache
def tables():
    namespace = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], namespace)
    return namespace


IN_DEBIAN = (None, "epiR", "epitools", "vcd")
# A function's own page may list its differences, in a table of the same form.
PAGES = "".join(page.read_text(encoding="utf-8") for page in sorted(DOCS.glob("*.md")))
ROWS = [Row(*cells) for cells in ROW.findall(PAGES)]
IN_THIS_R = [
    row for row in ROWS if "version" not in row.arguments and r_package(row.function) in IN_DEBIAN
]


def label(row):
    return f"{row.function} {row.field}"


def test_every_row_is_read_and_every_departure_listed():
    assert len(ROW.findall(PAGE)) == len(re.findall(r"^\| (?!Fault|Key)", PAGE, re.MULTILINE))
    assert set(re.findall(r"`([a-z0-9]+(?:-[a-z0-9]+)+)`:", PAGES)) == {
        rule.key for rule in all_rules(Departure)
    }


@pytest.mark.parametrize("row", ROWS, ids=label)
def test_rcompat_gives_what_the_page_says(row):
    assert row.r != row.right
    if row.is_departure:
        assert row.ours(row.right) == row.right
    else:
        assert (row.ours(row.r), row.ours(row.right, quirks=False)) == (row.r, row.right)


@pytest.mark.live
@pytest.mark.slow
@pytest.mark.parametrize("row", IN_THIS_R, ids=label)
def test_r_gives_what_the_page_says(row):
    answer, departures = row.theirs()
    assert row.read(answer, row.r) == row.r
    assert not row.is_departure or row.reason.split("`")[1] in departures
