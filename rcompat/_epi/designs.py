"""A study design as data: which measures it reports, how each is computed, and under which labels.

Each release of epiR is a module in `releases` that fills in these records.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from rcompat._epi.study import Cells, Formula


class Row(NamedTuple):
    """A measure with its labels in `massoc.summary`, the printout and `massoc.interp`."""

    measure: str
    label: str
    printed: str
    explained: str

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


class Style(NamedTuple):
    """The small ways in which printouts differ."""

    # Before each line under the measures, but for the tests of a single table.
    indent: str = ""
    after_footnotes: str = ""
    blank_lines_after_tab: int = 1
    # Positions in `summary`, for a printout that has another order.
    order: tuple[int, ...] = ()
    least_decimals_of_rate_limits: int = 0
    # Labels that epiR prints in place of a row's, by that row's label and `digits`.
    misprints: Mapping[tuple[str, int], str] = {}


class Design(NamedTuple):
    """One method of one release, for a single table or for several strata."""

    # The family of its main ratio: RR, PR, IRR or OR.
    ratio: str
    formulas: Mapping[str, Formula]
    detail: tuple[str, ...]
    rows: tuple[Row, ...]
    by_columns: Grid
    by_rows: Grid
    style: Style
    stratified_tests: tuple[PrintedTest, ...] = ()
    # What Fisher's test shows for its statistic and degrees of freedom; None for NA.
    no_statistic: str | None = None
    # The tables on which this release stops. There it has no numbers to match.
    fails: Callable[[Cells], bool] = lambda cells: False

    @property
    def frequency(self) -> str:
        return {"IRR": "rate", "OR": "odds"}.get(self.ratio, "risk")

    @property
    def summary(self) -> tuple[Row, ...]:
        """The rows of `massoc.summary`. A number needed to treat only gets a sentence."""
        return tuple(row for row in self.rows if row.family != "NNT")


class Release(NamedTuple):
    """The designs by method."""

    single: Mapping[str, Design]
    stratified: Mapping[str, Design]
    takes_labels: bool
