"""R's table."""

import sys
from collections.abc import Sequence
from types import EllipsisType
from typing import Any, Literal

from rcompat import _arguments
from rcompat._adapters.vectors import series_names
from rcompat._calls import argument_texts, r_function
from rcompat._input.observations import engines
from rcompat._input.observations.crossing import (
    Observations,
    counted,
    observe_frame,
    observe_vectors,
)
from rcompat._input.observations.exclusion import Exclusion, listed, read_exclude
from rcompat._input.observations.levels import Factor
from rcompat._r.base.columns.factor import exclusion_for
from rcompat._r.base.columns.hidden_gaps import may_hide_gaps, warn_of_hidden_gaps
from rcompat._tables import Table
from rcompat._types import OneOrMore, TableLike, VectorLike
from rcompat._warnings import RWarning, warn


def _observe(
    vectors: Sequence[Any], named: dict[str, Any], deparse_level: object
) -> tuple[Observations, list[str], list[str]]:
    """The observations, the titles of their dimensions, and their names in messages."""
    if len(vectors) == 1 and not named and engines.is_frame(vectors[0]):
        known = engines.column_names(vectors[0])
        titles = [engines.find_column(name, known) for name in known]
        if titles:
            return observe_frame(vectors[0], titles), titles, titles
        vectors = ()
    for keyword, value in named.items():
        if value is None or isinstance(value, str | int | float):
            options = ("useNA", "exclude", "dnn", "row_vars", "col_vars")
            raise TypeError(
                f"{keyword}={_arguments.shown(value)} is neither an option nor a vector"
                + _arguments.suggestion(keyword.replace("_na", "NA"), options)
            )
    titles = [*series_names(vectors, deparse_level), *named]
    if not titles:
        raise ValueError("there is nothing to tabulate: give at least one vector")
    names = [title or f"argument {number}" for number, title in enumerate(titles, 1)]
    return observe_vectors(names, [*vectors, *named.values()]), titles, names


def _shown_levels(factor: Factor, excluded: Exclusion | None, use_na: str) -> Factor:
    """A factor with the levels that the table shows. `excluded` is None if left unsaid."""
    wanted = use_na == "always" or (use_na == "ifany" and factor.has_missing)
    excluded = excluded and exclusion_for(factor, excluded)
    labels = excluded.labels if excluded else set()
    if excluded is None or factor.declared:
        return (factor.with_missing_level() if wanted else factor).without(labels)
    # For a plain vector `exclude` alone decides whether missing values are counted, and `useNA`
    # can only add their line.
    kept = (factor.with_missing_level() if factor.has_missing else factor).without(labels)
    missed = excluded.near_misses(factor)
    if (use_na != "no" and kept.has_missing) or (use_na == "always" and None not in kept.levels):
        # R here looks for the excluded rows once more, and now by their value.
        kept = kept.without(missed).with_levels(kept.levels)
    return kept.with_levels((*kept.levels, None)) if wanted else kept


def _use_na(useNA: str | None, excluded: Exclusion | None) -> str:
    if useNA is None:
        return "no" if excluded is None or None in excluded.labels else "ifany"
    choice = _arguments.choice(useNA, "useNA", ("no", "ifany", "always"))
    if choice != "no" and excluded and None in excluded.labels:
        warn(RWarning, f"exclude holds the missing value, which useNA={choice!r} asks to show")
    return choice


@r_function("base::table", is_test=False)
def table(
    *vectors: TableLike,
    exclude: OneOrMore | EllipsisType | None = ...,
    useNA: Literal["no", "ifany", "always"] | None = None,
    dnn: OneOrMore | None = None,
    deparse_level: int = 1,
    **named: VectorLike,
) -> Table:
    """R's `table`: how many subjects have each combination of values.

    Args:
        *vectors: Vectors of one length, or one data frame. A Series' name labels its dimension.
        exclude: Values to leave out; by default, the missing ones. If it is given and does not
            hold the missing value (`exclude=None`, say), missing values are counted.
        useNA: Whether missing values get a line: "no" (the default), "ifany" or "always".
        dnn: The names of the dimensions.
        deparse_level: With 0, the names of Series are not used.
        **named: More vectors; the keyword labels the dimension.

    Returns:
        A table of counts with a dimension for each vector.

    Examples:
        >>> table(smoker=["yes", "no", "yes", None], cancer=[1, 0, 0, 0], useNA="ifany")
              cancer
        smoker 0 1
          no   1 0
          yes  1 1
          <NA> 1 0
    """
    excluded = None if exclude is ... else read_exclude(exclude)
    use_na = _use_na(useNA, excluded)
    observations, titles, names = _observe(vectors, named, deparse_level)
    if any(map(may_hide_gaps, given := [*vectors, *named.values()])):
        keys = [*map(str, range(len(vectors))), *named]
        warn_of_hidden_gaps(given, argument_texts(table, *keys), sys._getframe(1))
    if dnn is not None:
        titles = [str(title) for title in listed(dnn, "dnn")]
        if len(titles) != len(names):
            raise ValueError(f"dnn has {len(titles)} names for {len(names)} dimensions")
    factors = [_shown_levels(factor, excluded, use_na) for factor in observations.factors]
    return counted(observations._replace(factors=factors), titles, names)
