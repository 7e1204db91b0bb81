"""Many exposures or outcomes in one table, from one row a subject."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any, Literal

import numpy as np

from rcompat import _arguments
from rcompat._association import figures
from rcompat._association.counting import Design, PairCounts, count_pairs
from rcompat._association.levels import read_choice
from rcompat._association.result import METHODS, AssociationTable, row_labels
from rcompat._calls import Call, r_function
from rcompat._input.observations import engines
from rcompat._numerics.intervals import two_proportions
from rcompat._r.base.tables.as_data_frame import is_r_table, long_form
from rcompat._r.stats.p_adjust import p_adjust_methods
from rcompat._tables import Table, values_of
from rcompat._types import Adjustment, Data
from rcompat._warnings import InputWarning, warn


def _read_frame(data: object) -> Any:
    if isinstance(data, Table) and is_r_table(data):
        return long_form(data)
    if isinstance(data, Table) or not engines.is_frame(data):
        raise TypeError(
            f"data must be a data frame or a dict of columns, not {_arguments.shown(data)}"
        )
    return data


def _read_names(value: Any, argument: str, known: Counter[str]) -> list[str]:
    """One name of a column, or several. A column's values in their place are an error."""
    is_values = hasattr(value, "to_frame") and not hasattr(value, "get_loc")
    is_single = isinstance(value, str | bytes | Mapping | set) or getattr(value, "shape", 1) == ()
    names = (
        list(value) if isinstance(value, Collection) and not (is_values or is_single) else [value]
    )
    if not names or not all(isinstance(name, str | int | np.integer) for name in names):
        seen = "a column's values" if is_values else _arguments.shown(value)
        raise TypeError(f"{argument} must be the name of a column, or a list of names, not {seen}")
    return [
        name if known[name] == 1 else engines.find_column(name, list(known.elements()))
        for name in map(str, names)
    ]


def _read_columns(data: Any, **given: object) -> dict[str, list[str]]:
    known = Counter(engines.column_names(data))
    columns: dict[str, list[str]] = {"by": [], "weights": []}
    roles: dict[str, str] = {}
    for argument, value in given.items():
        if value is not None or argument not in columns:
            columns[argument] = _read_names(value, argument, known)
        for name in columns[argument]:
            if roles.setdefault(name, argument) != argument:
                raise ValueError(
                    f"{name!r} is in both {roles[name]} and {argument}: drop it from one"
                )
    if len(columns["weights"]) > 1:
        raise ValueError(f"weights must name one column of counts, not {len(columns['weights'])}")
    return columns


def _shortcoming(strata: Any, row: Mapping[str, float], of_odds: bool) -> str:
    """Why a row lacks a number or leaves out a stratum, if it does."""
    a, b, c, d = cells = strata.sum(axis=1)
    if not cells.any():
        return "no subject without a gap"
    if not (a + b and c + d):
        return "everyone is exposed" if a + b else "nobody is exposed"
    if not (a + c and b + d):
        return "everyone is a case" if a + c else "nobody is a case"
    if not cells.all():
        return "a zero cell"
    if not figures.informative(strata, of_odds).all():
        return "a stratum that adds nothing"
    if np.isnan(list(row.values())).any():
        return "a single stratum" if strata.shape[1] == 1 else "a zero cell in a stratum"
    return ""


def _warn_of_rows(counts: PairCounts, columns: Mapping[str, Any], of_odds: bool) -> None:
    by_cause: dict[str, list[str]] = {}
    for place, (label, strata) in enumerate(
        zip(row_labels(counts), values_of(counts.cells), strict=True)
    ):
        row = {name: column[place] for name, column in columns.items()}
        if cause := _shortcoming(strata, row, of_odds):
            by_cause.setdefault(cause, []).append(label)
    if by_cause:
        causes = "; ".join(f"{', '.join(labels)} ({cause})" for cause, labels in by_cause.items())
        warn(InputWarning, f"some rows are sparse: {causes}. A number that does not exist is nan")


@r_function("", needs_recipe=lambda call: True)
def association_table(
    data: Data,
    exposure: str | Collection[str],
    outcome: str | Collection[str],
    *,
    by: str | Collection[str] | None = None,
    method: Literal["cohort.count", "case.control", "cross.sectional"] = "cohort.count",
    exposed: Any = None,
    case: Any = None,
    reference: Any = None,
    difference: str = "wald",
    conf_level: float = 0.95,
    p_adjust: Adjustment | None = None,
    weights: str | None = None,
) -> AssociationTable:
    """Counts, risks, ratios and p-values, with a row for each exposure and outcome.

    R has no such function. The numbers are those of `epi_2by2`, `BinomDiffCI`, `fisher_test` and
    `p_adjust`, with none of R's faults. A subject with a gap is left out of that row alone.

    Args:
        data: One row a subject, in any frame that `xtabs` takes; or the table that it makes.
        exposure: The name of a column, or a list of names.
        outcome: Likewise. Each pair of an exposure and an outcome gives a row.
        by: A column, or several, whose levels are the strata to adjust for.
        method: "cohort.count" or "cross.sectional" for ratios of risks, or "case.control" for
            ratios of odds.
        exposed: The level that is exposed, or a dict of them by column. It may be left out for
            booleans, for 0 and 1, and for yes and no in any letter case.
        case: Likewise, the level of the outcome that makes a case.
        reference: The level of an exposure with which each other level is compared, or a dict of
            them by column. An exposure with more than two levels needs it.
        difference: The method of `BinomDiffCI` for the limits of the difference of risks.
        conf_level: The level of all the limits.
        p_adjust: A method of `p_adjust`, to adjust the p-values for the number of rows.
        weights: A column that says how many subjects each row stands for.

    Returns:
        A table that prints for a report, with `to_pandas()` for its numbers and `plot()`.

    Examples:
        >>> meals = {"ham": [1, 1, 0, 0], "ill": ["yes", "no", "yes", "no"], "n": [29, 17, 17, 12]}
        >>> association_table(meals, "ham", "ill", weights="n").ratio.round(3).tolist()
        [1.075]

    References:
        Katz, Baptista, Azen and Pike (1978), Biometrics 34, 469–474. Greenland and Robins (1985),
        Biometrics 41, 55–68. Woolf (1955), Annals of Human Genetics 19, 251–253.
    """
    method = _arguments.choice(method, "method", METHODS)
    difference = _arguments.choice(difference, "difference", list(two_proportions.METHODS))
    conf_level = _arguments.level(conf_level)
    if p_adjust is not None:
        p_adjust = _arguments.choice(p_adjust, "p_adjust", p_adjust_methods)
    of_odds = method == "case.control"
    if of_odds and difference != "wald":
        warn(InputWarning, "difference is ignored: a case-control study has no risks to subtract")
    if isinstance(data, PairCounts):  # the call that a result keeps
        counts, strata = data, tuple(by or ())
    else:
        frame = _read_frame(data)
        if isinstance(data, Table) and weights is None:
            weights = "Freq"
        names = _read_columns(frame, exposure=exposure, outcome=outcome, by=by, weights=weights)
        strata = tuple(dict.fromkeys(names["by"]))
        design = Design(
            names["exposure"],
            names["outcome"],
            list(strata),
            next(iter(names["weights"]), None),
            read_choice(exposed, "exposed", names["exposure"]),
            read_choice(reference, "reference", names["exposure"]),
            read_choice(case, "case", names["outcome"]),
        )
        counts = count_pairs(frame, design)
    cells = values_of(counts.cells)
    columns = figures.crude_columns(cells, of_odds, difference, conf_level, p_adjust)
    if strata:
        columns |= figures.adjusted_columns(cells, of_odds, conf_level)
    _warn_of_rows(counts, columns, of_odds)
    a, b, c, d = cells.sum(axis=2).T.astype(np.int64)
    fields = {
        "exposure": counts.exposure,
        "level": counts.level,
        "outcome": counts.outcome,
        "exposed_cases": a,
        "exposed_total": a + b,
        "unexposed_cases": c,
        "unexposed_total": c + d,
        "missing": np.array(counts.missing, dtype=np.int64),
    }
    arguments: dict[str, object] = {
        "data": counts,
        "exposure": tuple(dict.fromkeys(counts.exposure)),
        "outcome": tuple(dict.fromkeys(counts.outcome)),
        "by": strata or None,
        "method": method,
        "difference": difference,
        "conf_level": conf_level,
        "p_adjust": p_adjust,
    }
    return AssociationTable(fields | columns, Call("association_table", arguments))
