"""The warnings for a table that is valid but probably not what was meant."""

import math
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._adapters.doubles import cell_name
from rcompat._adapters.sheets import as_term
from rcompat._input.doubts.orientation import negative_first
from rcompat._input.shapes import long_frame
from rcompat._input.shapes.strata import holds_strata
from rcompat._numerics.distributions.quantiles import normal_critical
from rcompat._r.epir.reading import stratum_name
from rcompat._r.epir.releases.designs import Design
from rcompat._r.epir.study import Study
from rcompat._tables import Table, labels_of, titles_of, values_of
from rcompat._warnings import InputWarning, warn

_MOST_CELLS_NAMED = 4


def _indexed(name: str, tables: Collection[Any], index: str) -> str:
    """An expression that applies `index` to `name`, which may be any of `tables`."""
    if all(hasattr(table, "iloc") and table.shape == (2, 2) for table in tables):
        return f"{name}.iloc{index}"
    if all(isinstance(table, Table) for table in tables):
        return name + index
    return f"as_table({name}){index}"


def _reordered(dat: Any, name: str, table: Table, index: str) -> str:
    """An expression that gives `dat`, in whatever form the user holds it, in the other order."""
    if columns := long_frame.long_columns(dat):
        terms = (columns[-1], *titles_of(table))
        count, *factors = map(as_term, terms)
        formula = f"{count} ~ {' + '.join(factors)}"
        return f"xtabs({formula!r}, data={name}){index}"
    if isinstance(dat, list | tuple) and holds_strata(dat):
        return f"[{_indexed('t', dat, index)} for t in {name}]"
    if isinstance(dat, Mapping) and holds_strata(dat):
        return f"{{k: {_indexed('t', dat.values(), index)} for k, t in {name}.items()}}"
    return _indexed(name, [dat], index)


def transposed(dat: Any, table: Table) -> str:
    """An expression that gives `dat` with its rows and columns exchanged."""
    return (
        _reordered(dat, "dat", table, "") + ".T"
        if long_frame.long_columns(dat)
        else "as_table(dat).T"
    )


def usable_level(value: object) -> float:
    level = _arguments.level(value)
    if not 0 < normal_critical(level) < math.inf:
        raise ValueError(f"conf_level is {level!r}: keep it at least 1e-15 away from 0 and 1")
    return level


def warn_of_order(dat: object, source: str, table: Table, function: str, first: str) -> None:
    """Warn if the labels show that the unexposed or the non-cases come first.

    `source` is how the caller wrote `dat`, and `first` is what `function` takes the first levels
    to be.
    """
    backward = [negative_first(labels) for labels in labels_of(table)[:2]]
    if not any(backward):
        return
    found = " and ".join(
        f"its {line} are {labels_of(table)[axis]}"
        for axis, line in enumerate(("rows", "columns"))
        if backward[axis]
    )
    name = source if source.isidentifier() else "dat"
    index = "[{}, {}]".format(*("::-1" if flip else ":" for flip in backward))
    fix = f"To reorder it:\n    {name} = {_reordered(dat, name, table, index)}"
    if None in backward:
        # Turning one axis alone inverts the ratios, so the one that cannot be read is asked about.
        axis = backward.index(None)
        labels = labels_of(table)[axis]
        first = repr(labels[0]) if labels else f"the first {('row', 'column')[axis]}"
        fix = (
            f"If {first} is a negative level too:\n"
            f"    {name} = {_reordered(dat, name, table, '[::-1, ::-1]')}\n"
            f"If not:\n    {name} = {_reordered(dat, name, table, index)}"
        )
    warn(
        InputWarning,
        f"dat has the negative level first: {found}. {function} takes the first levels as "
        f"{first}, so this inverts the question. {fix}",
    )


def _undefined(study: Study, design: Design) -> list[str]:
    """The printed lines that lack a finite figure. An E-value has only one limit in any case."""
    measures = [
        row.label.rstrip(" *")
        for row in design.summary
        if row.scope != "confounding"
        and not np.isfinite(study[row.measure][: 1 if row.family == "E" else 3]).all()
    ]
    tests = design.stratified_tests
    return measures + [test.title.rstrip(": ") for test in tests if np.isnan(study[test.key][0])]


def _cell(table: Table, index: tuple[int, ...]) -> str:
    cell = cell_name("dat", index)
    return cell if table.ndim == 2 else f"{cell} in {stratum_name(table, index[2])}"


def warn_of_zero_cells(table: Table, study: Study, design: Design) -> None:
    zeros = np.argwhere(values_of(table) == 0)
    if not zeros.size or not (undefined := _undefined(study, design)):
        return
    cells = " and ".join(_cell(table, tuple(index)) for index in zeros[:_MOST_CELLS_NAMED])
    if len(zeros) > _MOST_CELLS_NAMED:
        cells += f" and {len(zeros) - _MOST_CELLS_NAMED:,} more"
    warn(
        InputWarning,
        f"a zero cell, {cells}, leaves these without a finite estimate or limit: "
        + "; ".join(undefined),
    )
