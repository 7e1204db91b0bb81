"""What `CMHtest` takes: a table or a formula, its strata, its scores and its types of test."""

import re
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._input.observations import engines
from rcompat._input.observations.exclusion import listed
from rcompat._input.pipeline import read_numbers
from rcompat._input.shapes.layers import read_layers
from rcompat._r.base.tables.as_table import as_table
from rcompat._r.stats.parts.formula import parse, resolve
from rcompat._r.stats.xtabs import xtabs
from rcompat._r.vcdextra.result import HYPOTHESES
from rcompat._tables import Table, kind_of, titles_of, values_of
from rcompat._tables.flat_table import FlatTable

# A bar that stands outside any quoted name.
_BAR = re.compile(r"""((?:[^|`"']|`[^`]*`|"[^"]*"|'[^']*')*)\|(.*)""", re.DOTALL)
# Observed in R: the order of the tests under types="ALL".
_ALL = ("general", "rmeans", "cmeans", "cor")


def _columns(data: Any) -> Collection[Any]:
    if isinstance(data, Mapping):
        return data.keys()
    return engines.column_names(data) if engines.is_frame(data) else ()


def from_formula(formula: str, data: Any, subset: Any, na_action: Any) -> Table:
    """The table of "n ~ row + column | strata", with the strata last.

    As in R, a formula without a left side takes its counts from a column Freq, if there is one.
    """
    if isinstance(data, FlatTable):
        data = data._unfolded()
    if isinstance(data, Table) and data.ndim > 2:
        data = as_table(data)
    main, strata = parts.groups() if (parts := _BAR.fullmatch(formula)) else (formula, "")
    has_counts = "Freq" in _columns(data) or (isinstance(data, Table) and kind_of(data) == "table")
    if has_counts and main.lstrip().startswith("~"):
        main = "Freq " + main
    table = xtabs(f"{main} + {strata}" if strata else main, data, subset, na_action=na_action)
    if not strata:
        return read_layers(table, least=2)
    titles = list(titles_of(table))
    last = [titles.index(name) for name in resolve(parse(f"~ {strata}").right, titles, ())]
    return read_layers(with_strata_last(table, last), least=2)


def read_strata_axes(strata: object, table: Table) -> list[int]:
    """The dimensions, from 0, that `strata` gives by title or numbered from 1."""
    if strata is None:
        return list(range(2, table.ndim))
    titles, axes = list(titles_of(table)), []
    for entry in listed(strata, "strata"):
        if isinstance(entry, str):
            if entry not in titles:
                raise ValueError(f"strata has {entry!r}, but the dimensions of x are {titles}")
            axes.append(titles.index(entry))
        else:
            axes.append(_arguments.whole_number(entry, "strata", 1, table.ndim) - 1)
    return sorted(axes)


def with_strata_last(table: Table, axes: list[int]) -> Table:
    first = [axis for axis in range(table.ndim) if axis not in axes]
    if len(first) != 2 or len(first) + len(axes) != table.ndim:
        raise ValueError(
            f"all but 2 of the table's {table.ndim} dimensions must be strata, each once, but "
            f"{len(axes)} are"
        )
    return table.transpose([*first, *axes])


def read_scores(scores: object, name: str, levels: int) -> Table | str | None:
    """Numbers, the name of a rule, or None to leave out the tests that need them."""
    if scores is None:
        return None
    if isinstance(scores, str):
        return _arguments.choice(scores, name, ("integer", "midrank"), shorten=False)
    table = read_numbers(scores, name)
    if table.shape != (levels,):
        raise ValueError(
            f"{name} must have one score for each of {levels} levels, not {table.size}"
        )
    if not (np.abs(values_of(table)) < 1e100).all():
        raise ValueError(f"{name} must be finite numbers, not {_arguments.shown(scores)}")
    return table


def read_types(types: object) -> tuple[str, ...]:
    names = listed(types, "types")
    if len(names) == 1 and isinstance(names[0], str) and names[0] == "ALL":
        return _ALL
    chosen = tuple(_arguments.choice(name, "types", tuple(HYPOTHESES)) for name in names)
    if not chosen or len(set(chosen)) < len(chosen):
        raise ValueError(f"types must name one or more tests, each once, not {chosen}")
    return chosen
