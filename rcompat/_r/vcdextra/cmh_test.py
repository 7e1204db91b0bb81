"""vcdExtra's CMHtest."""

import operator
from collections.abc import Collection, Iterable
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, r_function
from rcompat._input.shapes.layers import layers_of, read_layers
from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import chi_squared, general_association
from rcompat._r.vcdextra import reading
from rcompat._r.vcdextra.details import details_of
from rcompat._r.vcdextra.result import FIGURES, OVERALL, CMHResult, CMHTable
from rcompat._results import quirk_message
from rcompat._tables import Table, labels_of, new_table, titles_of, values_of
from rcompat._types import Data, Margin, TableLike, VectorLike
from rcompat._warnings import InputWarning, RWarning, warn

Scores: TypeAlias = Literal["integer", "midrank"] | VectorLike | None
Type: TypeAlias = Literal["cor", "rmeans", "cmeans", "general"]
_Parts: TypeAlias = tuple[dict[str, Any], dict[str, str]]

# The covariance of so many cells takes 100 MB, and some seconds to invert.
_MOST_CELLS = 3600
# Whether each type of test uses the scores of the rows, and those of the columns.
_USES = {
    "cor": (True, True),
    "rmeans": (False, True),
    "cmeans": (True, False),
    "general": (False, False),
}


class _Plan(NamedTuple):
    """The tests to make, and the scores of the rows and the columns as they were asked for."""

    types: tuple[str, ...]
    scores: tuple[Table | str | None, ...]
    details: bool
    quirks: bool

    def scores_of(self, table: Table, axis: int) -> Table | None:
        asked = self.scores[axis]
        if not isinstance(asked, str):
            return asked
        if asked == "integer":
            return new_table(np.arange(1, table.shape[axis] + 1))
        margin = values_of(table).sum(axis=1 - axis, dtype=np.float64)
        return new_table(general_association.midranks(margin), (labels_of(table)[axis],))

    def scores_by_stratum(self, counts: Floats, axis: int) -> Floats | None:
        """A row for each level, and a column for each stratum or one for them all."""
        asked = self.scores[axis]
        if isinstance(asked, Table):
            return values_of(asked).astype(np.float64)[:, None]
        if asked == "midrank":
            return general_association.midranks(counts.sum(axis=1 - axis))
        return None if asked is None else np.arange(1.0, counts.shape[axis] + 1)[:, None]


def _tests(
    figures: Iterable[tuple[float, float]], shape: tuple[int, ...], plan: _Plan, where: str
) -> tuple[Table, dict[str, str]]:
    """The tests of these statistics and ranks, and the warning if R's are far off."""
    as_r, right = [], []
    for kind, (statistic, rank) in zip(plan.types, figures, strict=True):
        p_value = chi_squared.upper_tail(statistic, rank) if rank else 1.0
        right.append((statistic, rank, p_value))
        # R counts every level, although an empty one adds nothing to the statistic.
        by_rows, by_columns = _USES[kind]
        df = (1 if by_rows else shape[0] - 1) * (1 if by_columns else shape[1] - 1)
        p_value = p_value if df == rank else chi_squared.upper_tail(statistic, df)
        as_r.append((statistic, df, p_value))
    values = np.array(as_r if plan.quirks else right)
    table = new_table(values, (plan.types, FIGURES))
    if as_r == right:
        return table, {}
    what = f"the p-value of the test {{}}{where}"
    return table, {
        "table": quirk_message(what, values[:, 2], np.array(right)[:, 2], labels=plan.types)
    }


def _of_table(table: Table, figures: Any, plan: _Plan, key: str | None) -> _Parts:
    tests, messages = _tests(figures, table.shape, plan, f" in stratum {key!r}" if key else "")
    rows, columns = plan.scores_of(table, 0), plan.scores_of(table, 1)
    fields: dict[str, Any] = {"table": tests, "names": titles_of(table) or None}
    fields |= {"rscores": rows, "cscores": columns}
    fields["stratum"] = (None,) if key and key.isdecimal() else key
    if plan.details:
        used = {
            kind: (rows if _USES[kind][0] else None, columns if _USES[kind][1] else None)
            for kind in plan.types
        }
        fields |= details_of(table, used)
    return fields, messages


def _overall(table: Table, counts: Floats, scores: list[Floats | None], plan: _Plan) -> _Parts:
    figures = (
        general_association.with_scores(
            counts, scores[0] if by_rows else None, scores[1] if by_columns else None
        )
        for by_rows, by_columns in map(_USES.__getitem__, plan.types)
    )
    tests, messages = _tests(figures, table.shape, plan, " over all strata")
    names = titles_of(table)[:2] or None
    return {"table": tests, "names": names, "stratum": OVERALL}, messages


def _informative_layers(table: Table) -> dict[str, Table]:
    """A table needs more than one subject to have a variance."""
    layers = layers_of(table)
    kept = {key: layer for key, layer in layers.items() if values_of(layer).sum() > 1}
    if not kept:
        raise ValueError(
            f"{'each stratum of x' if table.ndim > 2 else 'x'} has fewer than 2 subjects"
        )
    if dropped := [key for key in layers if key not in kept]:
        warn(
            InputWarning,
            f"the strata {_arguments.shown(dropped)} have fewer than 2 subjects, so they are left "
            "out, as in R",
        )
    numbered = enumerate(kept.items(), 1)
    return {str(number) if key.isdecimal() else key: layer for number, (key, layer) in numbered}


def _read_plan(table: Table, scores: tuple[object, object], types: object) -> dict[str, Any]:
    """The scores and types, checked, as the arguments of a call."""
    given: dict[str, Any] = {
        name: reading.read_scores(value, name, levels)
        for name, value, levels in zip(("rscores", "cscores"), scores, table.shape, strict=False)
    }
    lacking = [value is None for value in given.values()]
    asked = reading.read_types(types)
    if not (
        kept := tuple(kind for kind in asked if not any(map(operator.and_, _USES[kind], lacking)))
    ):
        raise ValueError(f"the tests {asked} need scores, but rscores or cscores is None")
    for axis, (name, value) in enumerate(given.items()):
        if any(_USES[kind][axis] for kind in kept):
            reading.pair_scores(table, axis, name, scores[axis], value)
    return given | {"types": kept}


def _read_table(x: Any, second: Any, formula: Any, **source: Any) -> tuple[Table, Any]:
    """The table and its strata. As in R, the argument after a formula is the data."""
    if formula is None and not isinstance(x, str):
        if given := [name for name, value in source.items() if value is not None]:
            raise TypeError(f"{given[0]} goes with a formula, but x is not one")
        return read_layers(x, least=2), second
    if formula is not None and x is not None:
        raise TypeError("give either x or formula, not both; the data of a formula go in data=")
    if source["data"] is None:
        source["data"] = second
    elif second is not None:
        raise TypeError('with a formula, write the strata in it: "Freq ~ a + b | stratum"')
    text = _arguments.text_or_none(x if formula is None else formula, "formula")
    return reading.from_formula(str(text), **source), None


@r_function("vcdExtra::CMHtest")
def CMHtest(
    x: TableLike | str | None = None,
    strata: Margin | Data | None = None,
    rscores: Scores = "integer",
    cscores: Scores = "integer",
    types: Type | Literal["ALL"] | Collection[Type] = ("cor", "rmeans", "cmeans", "general"),
    overall: bool = False,
    details: bool | None = None,
    *,
    formula: str | None = None,
    data: Data | None = None,
    subset: VectorLike | None = None,
    na_action: Literal["na.omit", "na.exclude", "na.pass", "na.fail"] | None = None,
    quirks: bool = True,
) -> CMHResult:
    """vcdExtra's `CMHtest`: the generalised Cochran–Mantel–Haenszel tests, with scores and strata.

    Args:
        x: A table of two or more dimensions, a list or dict of two-way tables, or a formula such
            as "Freq ~ row + column | stratum" or "column ~ row | stratum". A row of the data
            counts once, or `Freq` times if there is such a column. Any other name is a variable.
        strata: The dimensions that are strata, by title or numbered from 1. By default, all but
            the first two. After a formula, this position holds the data, as in R.
        rscores: The rows' scores: numbers, "integer" for 1, 2, 3 and so on, "midrank" for
            standardised midranks within each stratum, or None to skip the tests that need them.
        cscores: The same for the columns.
        types: One or more of "cor" (both variables are ordered), "rmeans" (the columns are),
            "cmeans" (the rows are) and "general" (neither is); or "ALL".
        overall: Add the tests that control for the strata, under the key "ALL".
        details: Add the fields `A`, `V`, `n` and `m`. By default, the same as `overall`.
        formula: The formula, if it is not given as `x`.
        data: For a formula, a data frame or a table.
        subset: For a formula, True for each row of the data to use.
        na_action: For a formula, what becomes of rows with a missing value, as in `xtabs`.
        quirks: True counts the degrees of freedom as R does. False leaves out those of empty
            rows and columns.

    Returns:
        A result with the tests in `table`, and `names`, `rscores`, `cscores` and `stratum`. With
        strata it holds one such record for each, under a key such as "Site:A" and at its position.

    Examples:
        >>> by_site = {"A": [[16, 6, 5], [19, 7, 6]], "B": [[7, 2, 5], [10, 0, 1]]}
        >>> round(CMHtest(by_site, overall=True).ALL.table["rmeans", "Chisq"], 4)
        1.2429

    References:
        Landis, Heyman and Koch (1978), International Statistical Review 46, 237–254. Mantel
        (1963), Journal of the American Statistical Association 58, 690–700.
    """
    overall, quirks = _arguments.flag(overall, "overall"), _arguments.flag(quirks, "quirks")
    details = overall if details is None else _arguments.flag(details, "details")
    given, strata = _read_table(x, strata, formula, data=data, subset=subset, na_action=na_action)
    axes = reading.read_strata_axes(strata, given)
    table = reading.with_strata_last(given, axes)
    if details and (cells := table.shape[0] * table.shape[1]) > _MOST_CELLS:
        raise ValueError(
            f"overall and details need the covariance of a table's cells, so they take up to "
            f"{_MOST_CELLS:,} cells, not {cells:,}. Merge some levels"
        )
    asked = _read_plan(table, (rscores, cscores), types)
    plan = _Plan(asked["types"], (asked["rscores"], asked["cscores"]), details, quirks)
    arguments: dict[str, object] = {"x": given}
    if strata is not None:
        arguments["strata"] = tuple(axis + 1 for axis in axes)
    # R has no name for its default scores.
    arguments |= {k: v for k, v in asked.items() if not (isinstance(v, str) and v == "integer")}
    call = Call("CMHtest", arguments | {"overall": overall, "details": details, "quirks": quirks})
    layers = _informative_layers(table)
    counts = np.stack([values_of(layer) for layer in layers.values()], axis=-1, dtype=np.float64)
    scores = [plan.scores_by_stratum(counts, axis) for axis in (0, 1)]
    found = general_association.within_strata(counts, *scores)
    figures = np.array([found[_USES[kind]] for kind in plan.types]).transpose(2, 0, 1).tolist()
    if table.ndim == 2:
        fields, messages = _of_table(table, figures[0], plan, None)
        return CMHResult(fields, call, messages)
    parts = {
        key: CMHTable(*_of_table(layer, own, plan, key))
        for (key, layer), own in zip(layers.items(), figures, strict=True)
    }
    if overall and details:
        parts[OVERALL] = CMHTable(*_overall(table, counts, scores, plan))
    elif overall:
        warn(RWarning, "the overall tests are not made, as in R, because details is False")
    return CMHResult(parts, call)
