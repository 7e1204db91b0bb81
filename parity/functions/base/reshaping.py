"""Turning, summing, converting and summarising tables."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.random import Generator

from parity import families
from parity.case import Case, Source, Suite, View, python_literal
from parity.families import pick, some
from parity.functions.base.tables import any_margin, any_shape, any_table
from parity.functions.base.tabulation import call
from rcompat import Table, as_table
from rcompat._calls.literals import r_literal
from rcompat._tables import kind_of, titles_of
from rcompat._text.numbers import NA

# The comparison sees the values of a DataFrame's factors, but not their levels.
_AS_TEXT = "res[] <- lapply(res, as.vector)"
_FUNCTIONS = (
    Source("sum", "sum"),
    Source("max", "max"),
    Source("np.mean", "mean"),
    Source("prop_table", "prop.table"),
    Source("lambda v: [np.min(v), np.max(v)]", "range"),
    Source(
        "lambda v: {'low': np.min(v), 'n': np.sum(v)}", "function(v) c(low = min(v), n = sum(v))"
    ),
    Source("lambda v: np.max(v) > 5", "function(v) max(v) > 5"),
)


def _flat(table: Table) -> Source:
    return Source(f"ftable({python_literal(table)})", f"ftable({r_literal(table)})")


def _of_a_table(rng: Generator, function: str) -> Case:
    shape = any_shape(rng)[: 2 if function == "t" and rng.random() < 0.9 else None]
    family, table = any_table(rng, shape)
    if function in ("as_matrix", "as_data_frame") and table.ndim > 1:
        if titles_of(table) and rng.random() < 0.3:
            case = call(family, function, _flat(table))
            return case if function == "as_matrix" else replace(case, r=f"{case.r}; {_AS_TEXT}")
        table = table if table.ndim == 2 else as_table(table)
    if function == "dim" and table.ndim == 1:
        table = as_table(table)
    if function != "as_data_frame":
        return call(family, function, table)
    if table.ndim == 2 and kind_of(table) == "array":
        case = call(family, function, table)
        # The comparison sees the columns of a DataFrame, but not its index.
        return Case(family, case.python, case.r + "; rownames(res) <- NULL")
    options = some(rng, responseName=("n", "Count"))
    return call(family, function, as_table(table), stringsAsFactors=False, **options)


def _aperm(rng: Generator) -> Case:
    family, table = any_table(rng, any_shape(rng, 2))
    order = rng.permutation(table.ndim).tolist()
    by_name = [titles_of(table)[axis] for axis in order] if titles_of(table) else None
    options = some(rng, perm=([axis + 1 for axis in order], by_name))
    if kind_of(table) == "array":
        options |= some(rng, resize=(True, False))
    return call(family, "aperm", table, **options)


def _sums(rng: Generator, function: str) -> Case:
    family, table = any_table(rng, any_shape(rng, 2))
    if rng.random() < 0.2:
        table[rng.random(table.shape) < 0.3] = NA
    options = some(rng, na_rm=(True, False), dims=(1, table.ndim - 1))
    x = Source(python_literal(table).replace("nan", "None"), r_literal(table))
    return call(family, function, x, **options)


def _apply(rng: Generator) -> Case:
    family, table = any_table(rng, any_shape(rng, 2))
    margin = any_margin(rng, table)[: table.ndim - 1]
    return call(family, "apply", table, margin, pick(rng, *_FUNCTIONS))


def _over_margins(rng: Generator, function: str) -> Case:
    family, table = any_table(rng, any_shape(rng, 2))
    return call(family, function, table, any_margin(rng, table))


def _summary(rng: Generator) -> Case:
    shape = tuple(rng.integers(2, 4, rng.integers(1, 4)).tolist())
    counts = families.FAMILIES[family := pick(rng, "small", "medium")](rng, shape)
    # Where the factors are exactly independent, the statistic is only each side's rounding.
    counts = counts + np.sqrt(np.arange(2, counts.size + 2)).reshape(shape).round(2)
    return call(family, "summary", as_table(families.dressed(rng, counts * pick(rng, 1, 1, 100))))


def _recycling(rng: Generator) -> Case:
    family, table = any_table(rng, pick(rng, (2, 2), (3, 3), (2, 3), (3, 2), (2, 2, 2)))
    turned = ["t(t(x) / colSums(x))", "x / colSums(x)"] * (table.ndim == 2)
    line = pick(rng, "x / rowSums(x)", "x - rowMeans(x) / 3", "x / apply(x, 1, max)", *turned)
    return Case(
        family,
        f"x = {python_literal(table)}\nres = {line}",
        f"x <- {r_literal(table)}\nres <- {line}",
    )


def _broom(rng: Generator, function: str) -> Case:
    shape = pick(rng, (2, 2), (3, 2), (2, 4), (3,))
    table = families.dressed(rng, families.FAMILIES["medium"](rng, shape) + 50)
    return Case(
        "medium",
        f"res = {function}(chisq_test({python_literal(table)}))",
        f"res <- as.data.frame(broom::{function}(chisq.test({r_literal(table)}))); {_AS_TEXT}",
    )


def _light(draw: Callable[..., Case], *functions: str, printed: bool = True) -> list[Suite]:
    return [
        Suite(name, partial(draw, function=name), weight=0.1, printed=printed) for name in functions
    ]


_LONG_AND_BACK = View(
    "xtabs('Freq ~ .', as_data_frame(as_table(res)))",
    "xtabs(Freq ~ ., as.data.frame(as.table(res)))",
    printed=True,
)

SUITES = [
    *_light(_of_a_table, "t", "dim", "as_matrix", "as_vector"),
    *_light(_of_a_table, "as_data_frame", printed=False),
    *_light(_sums, "rowSums", "colSums", "rowMeans", "colMeans"),
    *_light(_over_margins, "proportions", "marginSums"),
    *_light(_broom, "glance", "augment", printed=False),
    Suite("aperm", _aperm, weight=0.1, views={"long and back": _LONG_AND_BACK}),
    Suite("apply", _apply, weight=0.2),
    Suite("summary", _summary, weight=0.2),
    Suite("rowSums", _recycling, weight=0.1, name="recycling"),
]
