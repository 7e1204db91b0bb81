"""The columns of an association table, from the formulas of the functions that it stands for."""

from typing import Any

import numpy as np

from rcompat._numerics import multiplicity
from rcompat._numerics.arrays import Floats
from rcompat._numerics.conditional import fisher
from rcompat._numerics.intervals.two_proportions import METHODS, Groups
from rcompat._r.epir.measures import closed_form, homogeneity, mantel_haenszel
from rcompat._r.epir.study import Cells, Study


def _study(cells: Floats, conf_level: float) -> Study:
    return Study(Cells(*cells), conf_level, 1.0, {}, {})


def _with_limits(name: str, estimate: Any, lower: Any, upper: Any) -> dict[str, Floats]:
    """An interval that lacks one limit has neither."""
    exists = np.isfinite(lower) & np.isfinite(upper)
    limits = np.where(exists, [lower, upper], np.nan)
    return {name: estimate, f"{name}_low": limits[0], f"{name}_high": limits[1]}


def _differences(cells: Cells, method: str, conf_level: float) -> dict[str, Floats]:
    rows = np.full((len(cells.a), 3), np.nan)
    everyone = map(Groups, cells.a, cells.exposed, cells.c, cells.unexposed)
    for row, groups in zip(rows, everyone, strict=True):
        if groups.n1 and groups.n2:
            row[:] = groups.difference, *METHODS[method](groups, 1 - conf_level)
    return _with_limits("difference", *np.clip(rows.T, -1, 1))


def informative(strata: Floats, of_odds: bool) -> Any:
    """Which strata add to the ratio: they have both groups, a case, and for odds a control."""
    a, b, c, d = strata
    useful = (a + b > 0) & (c + d > 0) & (a + c > 0)
    return useful & (b + d > 0) if of_odds else useful


def _adjusted(strata: Floats, of_odds: bool, conf_level: float) -> list[float]:
    """Mantel and Haenszel's ratio with its limits, and the p-value of Woolf's test."""
    study = _study(strata[:, informative(strata, of_odds)], conf_level)
    common = mantel_haenszel.odds_ratio if of_odds else mantel_haenszel.risk_ratio
    woolf = homogeneity.odds_ratios if of_odds else homogeneity.risk_ratios
    p_value = woolf(study)[2][0] if study.stratified else np.nan
    return [*(column[0] for column in common(study)), p_value]


@np.errstate(all="ignore")
def crude_columns(
    counts: Floats, of_odds: bool, difference: str, conf_level: float, p_adjust: str | None
) -> dict[str, Floats]:
    """The risks, ratios, differences and p-values. `counts` go by row, cell and stratum."""
    study = _study(counts.sum(axis=2).T, conf_level)
    cells = study.cells
    if of_odds:
        columns = _with_limits("ratio", *closed_form.odds_ratio(study))
    else:
        columns = {
            "risk_exposed": cells.a / cells.exposed,
            "risk_unexposed": cells.c / cells.unexposed,
            **_with_limits("ratio", *closed_form.risk_ratio(study)),
            **_differences(cells, difference, conf_level),
        }
    tests = (fisher.p_value(*table, 1.0, fisher.TWO_SIDED) for table in cells.whole_tables())
    columns["p_value"] = np.fromiter(tests, np.float64)
    if p_adjust is not None:
        columns["p_adjusted"] = multiplicity.adjusted(columns["p_value"].copy(), p_adjust, None)
    return columns


@np.errstate(all="ignore")
def adjusted_columns(counts: Floats, of_odds: bool, conf_level: float) -> dict[str, Floats]:
    *ratios, p_values = np.array([_adjusted(strata, of_odds, conf_level) for strata in counts]).T
    return _with_limits("ratio_adjusted", *ratios) | {"p_homogeneity": p_values}
