"""R's xtabs."""

import operator
from types import EllipsisType
from typing import Any, Literal

import numpy as np

from rcompat import _arguments
from rcompat._adapters.vectors import encode
from rcompat._calls import argument_texts, r_function
from rcompat._input.doubts.misreadings import warn_of_thousands
from rcompat._input.doubts.totals import warn_of_totals
from rcompat._input.observations import engines
from rcompat._input.observations.crossing import Observations, counted, cross, observe_frame
from rcompat._input.observations.exclusion import Exclusion, read_exclude
from rcompat._input.observations.levels import Factor
from rcompat._r.base.columns.factor import exclusion_for
from rcompat._r.base.names import syntactic
from rcompat._r.base.tables.as_data_frame import is_r_table, long_form, wide_form
from rcompat._r.stats.parts.formula import Formula, Term, parse, resolve
from rcompat._settings import current
from rcompat._tables import Table, labels_of, new_table, titles_of, values_of
from rcompat._types import Data, OneOrMore, VectorLike
from rcompat._warnings import InputWarning, warn


def _read_na_action(na_action: str | None, add_na: bool) -> str:
    if na_action is None:
        return "na.pass" if add_na or current().r_is_at_least("4.4") else "na.omit"
    actions = ("na.omit", "na.exclude", "na.pass", "na.fail")
    return _arguments.choice(na_action, "na_action", actions, shorten=False)


def read_frame(data: object, formula: Formula) -> Any:
    """A matrix has a variable in each column, as in R, if the formula names only those."""
    if isinstance(data, np.ndarray) and data.ndim == 2:
        if data.dtype.kind not in "iuf":
            return {f"V{place + 1}": column for place, column in enumerate(data.T)}
        return wide_form(Table(data))
    if isinstance(data, Table):
        if data.ndim == 2 and not is_r_table(data):
            columns = wide_form(data)
            if all(term.name in (None, *columns) for term in (*formula.left, *formula.right)):
                return columns
        return long_form(data)
    if not engines.is_frame(data):
        raise TypeError(
            f"data must be a data frame or a dict of columns, not {_arguments.shown(data)}"
        )
    return data


def _columns(formula: Formula, known: list[str]) -> tuple[list[str], list[str]]:
    """The names of the classifying columns and of the columns of counts."""
    if any(term.name is None for term in formula.left) or (
        len(formula.left) > 1 and not formula.bound
    ):
        raise ValueError(
            "the left of the formula must be one column of counts, or cbind(cases, controls)"
        )
    weights = resolve(formula.left, known, ())
    names = [name for name in resolve(formula.right, known, formula.left) if name not in weights]
    if not names:
        raise ValueError("the right of the formula leaves no column to classify the rows by")
    return names, weights


def _mask(subset: object, length: int) -> Any:
    """The rows that `subset` keeps; as in R, not those where it is missing."""
    codes, values, _ = encode(subset, "subset")
    if len(codes) != length or not all(isinstance(value, bool | np.bool_) for value in values):
        raise ValueError(f"subset must be True or False for each of the {length} rows")
    return np.array([*values, False])[codes]


def _observe(data: Any, names: list[str], weights: list[str], subset: object) -> Observations:
    if subset is None:
        return observe_frame(data, names, weights)
    if not engines.in_memory(data):
        raise TypeError("subset needs a pandas frame or a dict; filter any other frame first")
    observations = observe_frame(data, names, weights)
    return observations.at(_mask(subset, len(observations.factors[0].codes)))


def _complete(observations: Observations, weights: list[str], fail: bool) -> Observations:
    """R's na.omit, or its na.fail."""
    complete = classified = observations.classified
    for name, values in zip(weights, observations.weights, strict=False):
        missing = np.isnan(values)
        complete = complete & ~missing
        if not fail and (missing & classified).any():
            warn(InputWarning, f"rows whose count {name!r} is missing are left out, as in R")
    if fail and not complete.all():
        raise ValueError("data has missing values, which na_action='na.fail' refuses")
    return observations.at(complete)


def _warn_of_merged_cells(observations: Observations, names: list[str]) -> None:
    """A spreadsheet's merged cell labels several rows, but a reader gives it only to the first."""
    counted_rows = observations.weights[0] > 0
    for entry, name in zip(observations.factors[:-1], names, strict=False):
        missing = entry.codes[counted_rows] < 0
        if missing.any() and not missing[0] and missing.mean() >= 0.5:
            warn(
                InputWarning,
                f"{name!r} is missing in {missing.sum():,} of the {len(missing):,} rows of counts, "
                "which are left out as in R. If its cells were merged, fill it down with ffill()",
            )


def _shown_levels(entry: Factor, excluded: Exclusion | None, add_na: bool, drop: bool) -> Factor:
    """A factor with the levels that the table shows. `excluded` is None if left unsaid."""
    if excluded is not None:
        excluded = exclusion_for(entry, excluded)
        # In a plain vector, the missing value is then a level unless it is itself excluded.
        if entry.has_missing and not entry.declared:
            entry = entry.with_missing_level()
        excluded.near_misses(entry)
        entry = entry.without(excluded.labels)
    # When R drops unused levels, the excluded rows fall into the missing level if there is one.
    if entry.has_missing and (add_na or (drop and None in entry.levels)):
        entry = entry.with_missing_level()
    return entry.without_unused() if drop else entry


def _with_layers(first: Table, observations: Observations, weights: list[str]) -> Table:
    """One more dimension, with a level for each column of a cbind()."""
    layers = [cross(observations.factors, values) for values in observations.weights]
    labels, names = (*labels_of(first), tuple(weights)), (*titles_of(first), "")
    return new_table(np.stack(layers, axis=-1), labels, names, "table")


def _side_text(terms: list[Term]) -> str:
    names = (term.name or "." for term in terms)
    quoted = (name if name == syntactic(name) else f"`{name}`" for name in names)
    signs = (" + " if term.added else " - " for term in terms)
    return "".join(map(operator.add, signs, quoted)).removeprefix(" + ")


def _call_text(formula: Formula, data: str, add_na: bool, drop: bool) -> str:
    """The call as R's summary() of the table shows it."""
    left, right = _side_text(formula.left), _side_text(formula.right)
    if formula.bound:
        left = f"cbind({left.replace(' + ', ', ')})"
    text = f"{left} ~ {right}" if left else f"~{right}"
    options = ", addNA = TRUE" if add_na else ""
    if drop:
        options += ", drop.unused.levels = TRUE"
    return f"xtabs(formula = {text}, data = {data}{options})"


@r_function("stats::xtabs", is_test=False)
def xtabs(
    formula: str = "~ .",
    data: Data | None = None,
    subset: VectorLike | None = None,
    sparse: bool = False,
    na_action: Literal["na.omit", "na.exclude", "na.pass", "na.fail"] | None = None,
    addNA: bool = False,
    exclude: OneOrMore | EllipsisType | None = ...,
    drop_unused_levels: bool = False,
    *,
    na_rm: bool = False,
) -> Table:
    """R's `xtabs`: a table from the columns of a data frame.

    Args:
        formula: "~ a + b" counts rows, and "n ~ a + b" sums the counts in `n`. A dot stands for
            all other columns, and "cbind(cases, controls) ~ a" adds a dimension. Put a name in
            backticks if it holds an operator or a bracket. Nothing is evaluated.
        data: A pandas, Polars (eager or lazy), PyArrow or Dask frame, a dict of columns, a
            matrix with a variable in each column, or a table, whose counts are the column `Freq`.
            The frame's own engine does the counting.
        subset: For a pandas frame or a dict, True for each row to use.
        sparse: Must be False.
        na_action: What becomes of rows with a missing value: "na.omit", "na.pass" or
            "na.fail". The default is "na.pass" with `addNA` or from R 4.4 on, and else "na.omit".
        addNA: Count missing values as a level.
        exclude: Values to treat as missing.
        drop_unused_levels: Leave out the levels of a factor that no row has.
        na_rm: Take a missing count as 0, so that its cell is not NA. R has this from 4.4 on.

    Returns:
        A table with a dimension for each column on the right of the formula.

    Examples:
        >>> data = {"smoker": ["yes", "yes", "no"], "cancer": [1, 0, 0], "n": [33, 1667, 2273]}
        >>> xtabs("n ~ smoker + cancer", data=data)
              cancer
        smoker    0    1
           no  2273    0
           yes 1667   33
    """
    parsed = parse(formula)
    if _arguments.flag(sparse, "sparse"):
        raise ValueError("sparse=True is not offered: a Table holds every cell")
    add_na = _arguments.flag(addNA, "addNA")
    drop = _arguments.flag(drop_unused_levels, "drop_unused_levels")
    action = _read_na_action(na_action, add_na)
    excluded = None if exclude is ... else read_exclude(exclude)
    data = read_frame(data, parsed)
    names, weights = _columns(parsed, engines.column_names(data))
    observations = _observe(data, names, weights, subset)
    if weights and engines.in_memory(data) and not add_na and na_action != "na.pass":
        _warn_of_merged_cells(observations, names)
    if _arguments.flag(na_rm, "na_rm") and action == "na.pass":
        known = [np.where(np.isnan(counts), 0.0, counts) for counts in observations.weights]
        observations = observations._replace(weights=known)
    if action != "na.pass":
        observations = _complete(observations, weights, fail=action == "na.fail")
    factors = [_shown_levels(entry, excluded, add_na, drop) for entry in observations.factors]
    result = counted(Observations(factors, observations.weights[:1]), names, names)
    if len(weights) > 1:
        result = _with_layers(result, observations._replace(factors=factors), weights)
    if weights:
        warn_of_thousands(observations.weights[0], f"data[{weights[0]!r}]")
        warn_of_totals(result, "the table")
    text = _call_text(parsed, argument_texts(xtabs, "formula", "data")[1], add_na, drop)
    return new_table(values_of(result), labels_of(result), titles_of(result), "table", text)
