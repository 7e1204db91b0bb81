"""The records of which a release is made: its study designs, and its changes to the last one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from rcompat._r.epir.measures.catalogue import measures_for
from rcompat._r.epir.quirks.faults import Fault
from rcompat._r.epir.study import Cells, Measure, Method

_Entry = TypeVar("_Entry")


class Row(NamedTuple):
    """A measure with its labels in `massoc.summary`, the printout and `massoc.interp`.

    The last two are given only where they differ from the first.
    """

    measure: str
    label: str
    printed: str = ""
    explained: str = ""

    @property
    def family(self) -> str:
        """RR, OR, ARisk and so on."""
        return self.measure.split(".")[0]

    @property
    def scope(self) -> str:
        """strata, crude, mh, or confounding for the crude estimate over the adjusted one."""
        return self.measure.split(".")[1]

    @property
    def scale(self) -> float:
        return 100.0 if "%" in self.label else 1.0


class Grid(NamedTuple):
    """The headings of `tab`. {e} stands for the exposure's label and {o} for the outcome's."""

    columns: tuple[str, ...]
    rows: tuple[str, ...]

    def filled(self, labels: Mapping[str, str]) -> "Grid":
        return Grid(*(tuple(text.format_map(labels) for text in texts) for texts in self))


class PrintedTest(NamedTuple):
    """A test's line in the printout, from the entry `key` of `massoc.detail`."""

    title: str
    key: str
    p_value: str = "p.value"


@dataclass(frozen=True)
class Design:
    """One method of one release, for a single table or for several strata.

    Attributes:
        ratio: The family of its main ratio: RR, PR, IRR or OR.
        detail: The names in `massoc.detail`.
        rows: The measures that are printed or explained.
        faults: Where its numbers are not the right ones.
        by_columns: The headings of `tab`, and `by_rows` those for `outcome="as.rows"`.
        stratified_tests: The tests that are printed for strata.
        indent: What stands before each line under the measures, except a single table's tests.
        after_footnotes: What follows the last footnote of a case-control study.
        printed_order: Positions in `summary`, for a printout that has another order.
        misprints: Labels that are printed in place of a row's, by that row's label and `digits`.
        no_statistic: What Fisher's test has for its statistic and degrees of freedom, if not NA.
        named_rows: The entries of `massoc.detail` whose one row has the name "est".
        takes_labels: Whether the release has `elab` and `olab`.
        crude_as_strata: Whether a single table has the crude measures under the strata's names.
        stops_at: Tells the tables on which the release stops, and so has no numbers to match.
    """

    ratio: str
    detail: tuple[str, ...]
    rows: tuple[Row, ...]
    faults: tuple[Fault, ...]
    by_columns: Grid
    by_rows: Grid
    stratified_tests: tuple[PrintedTest, ...] = ()
    indent: str = " "
    after_footnotes: str = ""
    blank_lines_after_tab: int = 1
    printed_order: tuple[int, ...] = ()
    least_decimals_of_rate_limits: int = 0
    misprints: Mapping[tuple[str, int], str] = field(default_factory=dict)
    no_statistic: str | None = None
    named_rows: tuple[str, ...] = ()
    takes_labels: bool = False
    crude_as_strata: bool = False
    stops_at: Callable[[Cells], bool] = lambda cells: False

    @property
    def frequency(self) -> str:
        return {"IRR": "rate", "OR": "odds"}.get(self.ratio, "risk")

    @property
    def summary(self) -> tuple[Row, ...]:
        """The rows of `massoc.summary`. A number needed to treat only gets a sentence."""
        return tuple(row for row in self.rows if row.family != "NNT")

    @cached_property
    def measures(self) -> dict[str, Measure]:
        return self._as_reported(measures_for(self.ratio))

    @cached_property
    def quirky_methods(self) -> dict[str, Method]:
        return self._as_reported({name: fault[name] for fault in self.faults for name in fault})

    def _as_reported(self, entries: dict[str, _Entry]) -> dict[str, _Entry]:
        """For one table, the entries with the crude estimates under the names of the strata's.

        The names of estimates begin with a capital, and those of tests do not.
        """
        if not self.crude_as_strata:
            return entries
        moved = (name for name in entries if ".crude." in name and name[0].isupper())
        return entries | {name.replace("crude", "strata"): entries[name] for name in moved}


class Change(NamedTuple):
    """What a release changed in some designs.

    Attributes:
        designs: The names of those designs.
        detail_after: For a name in `massoc.detail`, the names that now follow it, new or moved.
        rows: Rows that replace those of the same measure. Any others are added at the end.
        mended: The faults that it no longer has.
        faults: The faults that it has gained.
        settings: New values for any other fields of `Design`.
    """

    designs: tuple[str, ...]
    detail_after: Mapping[str, tuple[str, ...]] = {}
    rows: tuple[Row, ...] = ()
    mended: tuple[Fault, ...] = ()
    faults: tuple[Fault, ...] = ()
    settings: Mapping[str, Any] = {}

    def applied_to(self, design: Design) -> Design:
        detail = design.detail
        for anchor, names in self.detail_after.items():
            others = [name for name in detail if name not in names]
            place = others.index(anchor) + 1
            detail = (*others[:place], *names, *others[place:])
        rows = tuple({row.measure: row for row in design.rows + self.rows}.values())
        faults = (*(fault for fault in design.faults if fault not in self.mended), *self.faults)
        return replace(design, detail=detail, rows=rows, faults=faults, **self.settings)


# The designs are named by epiR's methods. These are the groups that a change often applies to.
SINGLE = "cohort.count", "cohort.time", "case.control", "cross.sectional"
STRATIFIED = tuple(f"{method} by stratum" for method in SINGLE)
EVERY = SINGLE + STRATIFIED
