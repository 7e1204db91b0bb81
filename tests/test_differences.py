"""docs/differences.md is true, and lists every departure."""

import inspect
import math
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

import rcompat
from rcompat._bridge.answer import answer_of
from rcompat._bridge.compare import compare
from rcompat._bridge.departures import DEPARTURES
from rcompat._bridge.verify import ask_safely
from rcompat._rcode.call import Call
from rcompat._rcode.script import repeating_lines

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

PAGE = (Path(__file__).parent.parent / "docs" / "differences.md").read_text(encoding="utf-8")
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
        answer = ask_safely(call, "\n".join(repeating_lines(call, None)))
        findings = compare(call, answer_of(lambda: self.run()[0]), answer)
        return answer, {finding.departure.key for finding in findings if finding.departure}


@cache
def tables():
    namespace = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], namespace)
    return namespace


NOT_IN_DEBIAN = ("breslow_day_test", "mcnemar_exact")
ROWS = [Row(*cells) for cells in ROW.findall(PAGE)]
IN_THIS_R = [
    row for row in ROWS if "version" not in row.arguments and row.function not in NOT_IN_DEBIAN
]


def label(row):
    return f"{row.function} {row.field}"


def test_every_row_is_read_and_every_departure_listed():
    assert len(ROWS) == len(re.findall(r"^\| (?!Fault|Key)", PAGE, re.MULTILINE))
    assert set(re.findall(r"`([a-z-]+)`:", PAGE)) == {rule.key for rule in DEPARTURES}


@pytest.mark.parametrize("row", ROWS, ids=label)
def test_rcompat_gives_what_the_page_says(row):
    assert row.r != row.right
    if row.is_departure:
        assert row.ours(row.right) == row.right
    else:
        assert (row.ours(row.r), row.ours(row.right, quirks=False)) == (row.r, row.right)


@pytest.mark.live
@pytest.mark.parametrize("row", IN_THIS_R, ids=label)
def test_r_gives_what_the_page_says(row):
    answer, departures = row.theirs()
    assert row.read(answer, row.r) == row.r
    assert not row.is_departure or row.reason.split("`")[1] in departures
