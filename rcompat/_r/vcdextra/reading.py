"""What `CMHtest` takes: a table or a formula, its strata, its scores and its types of test."""

import re
from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._adapters.sheets import as_term
from rcompat._input.checks import COUNT_HEADERS, shape_text
from rcompat._input.doubts.pairing import pair_with_axis, pair_with_steps, table_axis, vector_axis
from rcompat._input.observations import engines
from rcompat._input.observations.exclusion import listed
from rcompat._input.pipeline import read_numbers
from rcompat._input.shapes.layers import read_layers
from rcompat._r.base.tables.as_table import as_table
from rcompat._r.stats.parts.formula import Formula, parse, resolve
from rcompat._r.stats.xtabs import read_frame, xtabs
from rcompat._r.vcdextra.result import HYPOTHESES
from rcompat._tables import Table, titles_of, values_of
from rcompat._tables.flat_table import FlatTable
from rcompat._warnings import InputWarning, warn

# A bar that stands outside any quoted name.
_BAR = re.compile(r"""((?:[^|`"']|`[^`]*`|"[^"]*"|'[^']*')*)\|(.*)""", re.DOTALL)
_COUNTS = "Freq"
# Observed in R: the order of the tests under types="ALL".
_ALL = ("general", "rmeans", "cmeans", "cor")


def _quoted(name: str) -> str:
    return f'"{name}"' if "`" in name else f"`{name}`"


def _variables(
    parsed: Formula, condition: str, columns: list[str]
) -> tuple[list[str], list[str], list[str]]:
    """The variables on the right, on the left and after the bar. Freq is none of them."""
    if parsed.bound:
        raise ValueError("CMHtest takes no cbind(): make the table with xtabs, and pass that")
    left = [term for term in parsed.left if term.name != _COUNTS]
    right = [term for term in parsed.right if term.name not in (_COUNTS, "1")]
    known = [name for name in columns if name != _COUNTS]
    strata = resolve(parse(f"~ {condition}").right, known, ()) if condition else []
    return resolve(right, known, left), resolve(left, known, right), strata


def _warn_of_left_side(name: str, others: list[str], is_stratum: bool) -> None:
    """Elsewhere a left side holds counts, or is the outcome."""
    if is_stratum or name.casefold() in COUNT_HEADERS:
        formula = f"{as_term(name)} ~ {' + '.join(map(as_term, others))}"
        outcome = f"{as_term(name)} ~ {as_term(others[0])}"
        if others[1:]:
            outcome += f" | {' + '.join(map(as_term, others[1:]))}"
        warn(
            InputWarning,
            f"as in R, only {_COUNTS} holds counts, so {name!r} is a variable"
            f"{', and its values are strata' if is_stratum else ''}. If it holds counts, pass "
            f"xtabs({formula!r}, data). If it is the outcome, write {outcome!r}",
        )


def from_formula(formula: str, data: Any, subset: Any, na_action: Any) -> Table:
    """The table of a formula, with the strata last.

    Observed in R: the variables on the right come first, and then those on the left. The counts
    are in the column Freq if the data have one, whether or not the formula names it.
    """
    if isinstance(data, FlatTable):
        data = data._unfolded()
    if isinstance(data, Table) and data.ndim > 2:
        data = as_table(data)
    main, condition = parts.groups() if (parts := _BAR.fullmatch(formula)) else (formula, "")
    parsed = parse(main)
    frame = read_frame(data, parsed)
    columns = engines.column_names(frame)
    right, left, strata = _variables(parsed, condition, columns)
    names = list(dict.fromkeys(right + left + strata))
    if len(names) < 2:
        raise ValueError(f"the formula needs two variables besides {_COUNTS}, as in '~ arm + y'")
    crossed = [name for name in names if name not in strata][:2]
    if len(left) == 1 and left[0] not in strata:
        others = [name for name in names if name != left[0]]
        _warn_of_left_side(left[0], others, is_stratum=left[0] not in crossed)
    counts = _COUNTS if _COUNTS in columns else ""
    table = xtabs(
        f"{counts} ~ {' + '.join(map(_quoted, names))}", frame, subset, na_action=na_action
    )
    last = [axis for axis, name in enumerate(names) if name not in crossed]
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
            f"{name} must have one score for each of {levels} levels, not {shape_text(table)}"
        )
    if not (np.abs(values_of(table)) < 1e100).all():
        raise ValueError(f"{name} must be finite numbers, not {_arguments.shown(scores)}")
    return table


def pair_scores(
    table: Table, axis: int, name: str, given: object, scores: Table | str | None
) -> None:
    """`scores` are what `read_scores` made of the argument as it was `given`."""
    levels = table_axis(table, axis, "x")
    if isinstance(scores, Table):
        pair_with_axis(levels, vector_axis(given, name), scores.tolist())
    else:
        pair_with_steps(levels, f"the {scores} scores")


def read_types(types: object) -> tuple[str, ...]:
    names = listed(types, "types")
    if len(names) == 1 and isinstance(names[0], str) and names[0] == "ALL":
        return _ALL
    chosen = tuple(_arguments.choice(name, "types", tuple(HYPOTHESES)) for name in names)
    if not chosen or len(set(chosen)) < len(chosen):
        raise ValueError(f"types must name one or more tests, each once, not {chosen}")
    return chosen
