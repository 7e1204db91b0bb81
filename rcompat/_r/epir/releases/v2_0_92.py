"""epiR 2.0.92 adds E-values, and stops where a ratio of 0 or infinity has none."""

from rcompat._r.epir.releases.designs import EVERY, Change, Row
from rcompat._r.epir.study import Cells


def _a_row_lacks_cases(cells: Cells) -> bool:
    return not (cells.a.all() and cells.c.all())


def _a_cell_is_empty(cells: Cells) -> bool:
    return not all(cell.all() for cell in cells)


_ONE_ROW = (Row("E.strata.wald", "E-value"),)
_TWO_ROWS = Row("E.crude.wald", "E-value (crude)"), Row("E.mh.wald", "E-value (M-H)")
_ONE, _ALL = ("E.strata.wald",), ("E.strata.wald", "E.crude.wald", "E.mh.wald")

CHANGES = (
    Change(EVERY, settings={"indent": "", "stops_at": _a_row_lacks_cases}),
    Change(("case.control", "case.control by stratum"), settings={"stops_at": _a_cell_is_empty}),
    Change(("cohort.count", "cross.sectional"), {"PAFRisk.strata.wald": _ONE}, _ONE_ROW),
    Change(("case.control",), {"PAFest.strata.wald": _ONE}, _ONE_ROW),
    Change(
        ("cohort.count by stratum", "cross.sectional by stratum"),
        {"PAFRisk.crude.wald": _ALL},
        _TWO_ROWS,
    ),
    Change(("case.control by stratum",), {"PAFest.crude.wald": _ALL}, _TWO_ROWS),
)
