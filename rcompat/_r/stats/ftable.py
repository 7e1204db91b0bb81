"""R's ftable."""

from types import EllipsisType
from typing import Any

import numpy as np

from rcompat._calls import r_function
from rcompat._input.observations import engines
from rcompat._input.observations.crossing import counted, observe_frame
from rcompat._r.base.tables.as_table import as_table
from rcompat._r.base.tables.margins import other_axes, read_axes, summed_to
from rcompat._r.base.tables.table import table
from rcompat._r.stats.parts.formula import parse, resolve
from rcompat._tables import Table, labels_of, titles_of, values_of
from rcompat._tables.flat_table import FlatTable
from rcompat._types import Data, Margin, OneOrMore, TableLike, VectorLike
from rcompat._warnings import InputWarning, warn


def _holds_counts(x: Any) -> bool:
    """Whether `x` is an array of two or more dimensions, as opposed to observations."""
    if isinstance(x, list | tuple):
        return bool(x) and isinstance(x[0], list | tuple | np.ndarray)
    return getattr(x, "ndim", 0) > 1 and not engines.is_frame(x)


def _source(x: tuple[Any, ...], named: dict[str, Any], exclude: Any) -> Table:
    if len(x) == 1 and not named and _holds_counts(x[0]):
        return as_table(x[0])
    if x and _holds_counts(x[0]):
        raise TypeError("ftable takes one table; give row_vars and col_vars by name")
    if x and isinstance(x[0], Table):
        warn(InputWarning, "as in R, the counts of a one-way table are tabulated as observations")
    # R's default differs from that of table() in dropping a factor's level of missing values.
    return table(*x, exclude=[None] if exclude is ... else exclude, **named)


def _by_formula(text: str, data: Any) -> tuple[Table, list[str], list[str]]:
    """The table, the variables of the rows (on the right), and those of the columns."""
    formula = parse(text)
    if not formula.left or formula.bound:
        raise ValueError("formula must have the columns' variables before ~ and the rows' after it")
    is_frame = engines.is_frame(data)
    if not (is_frame or _holds_counts(data)):
        raise TypeError("with a formula, data must be a table or a data frame")
    known = engines.column_names(data) if is_frame else list(titles_of(as_table(data)))
    rows = resolve(formula.right, known, formula.left)
    columns = resolve(formula.left, known, formula.right)
    if not is_frame:
        return as_table(data), rows, columns
    names = list(dict.fromkeys(rows + columns))
    if not names:
        raise ValueError("formula leaves no column to classify the rows by")
    observations = observe_frame(data, names)
    return counted(observations.at(observations.classified), names, names), rows, columns


def _layout(source: Table, row_vars: object, col_vars: object) -> tuple[list[int], list[int]]:
    if row_vars is None and col_vars is None:
        col_vars = source.ndim
    rows = [] if row_vars is None else read_axes(source, row_vars, "row_vars")
    columns = [] if col_vars is None else read_axes(source, col_vars, "col_vars")
    if set(rows) & set(columns):
        raise ValueError("a variable cannot be in both row_vars and col_vars")
    if row_vars is None:
        return other_axes(source, columns), columns
    if col_vars is None:
        return rows, other_axes(source, rows)
    if not rows + columns:
        raise ValueError("row_vars and col_vars are both empty: name at least one variable")
    return rows, columns


@r_function("stats::ftable", is_test=False)
def ftable(
    *x: TableLike,
    exclude: OneOrMore | EllipsisType | None = ...,
    row_vars: Margin | None = None,
    col_vars: Margin | None = None,
    data: Data | None = None,
    **named: VectorLike,
) -> FlatTable:
    """R's `ftable`: a table of several dimensions laid out flat.

    Args:
        *x: A table; or vectors or a data frame, as for `table`; or a formula, "columns ~ rows".
        exclude: Values to leave out when counting; by default, the missing ones.
        row_vars: The variables of the rows, by name or numbered from 1. By default, all those
            that are not in the columns.
        col_vars: Those of the columns; by default, the last. A variable in neither is summed over.
        data: The table or data frame that a formula refers to.
        **named: More vectors; the keyword names the variable.

    Returns:
        A two-way table that knows its `row_vars` and `col_vars`.

    Examples:
        >>> ftable(sex=["f", "f", "m"], smoker=["no", "yes", "no"], cancer=[0, 1, 0])
        ... # doctest: +NORMALIZE_WHITESPACE
                   cancer 0 1
        sex smoker
        f   no            1 0
            yes           0 1
        m   no            1 0
            yes           0 0
    """
    if x and isinstance(x[0], str):
        others = (row_vars, col_vars, None if exclude is ... else True, *named, *x[2:])
        if any(other is not None for other in others):
            raise TypeError("with a formula, ftable takes only data")
        source, row_vars, col_vars = _by_formula(x[0], x[1] if len(x) > 1 else data)
    else:
        source = _source(x, named if data is None else named | {"data": data}, exclude)
    rows, columns = _layout(source, row_vars, col_vars)
    source = summed_to(source, rows + columns)
    titles = titles_of(source) or (None,) * source.ndim
    variables = tuple(zip(titles, (labels or () for labels in labels_of(source)), strict=True))
    return FlatTable._laid_out(values_of(source), variables[: len(rows)], variables[len(rows) :])
