"""Tables made from counts and reshaped, with R's printing of numbers and labels."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from parity import families
from parity.case import Case, Source, Suite, View, python_literal
from parity.families import pick, some
from parity.functions.base.tabulation import call, formula
from rcompat import Table
from rcompat._calls.literals import r_literal
from rcompat._tables import titles_of


def _matrix(rng: Generator) -> Case:
    rows, columns = int(rng.integers(1, 12)), int(rng.integers(1, 16))
    family, counts = families.draw(rng, (rows, columns))
    values = counts.ravel() * pick(rng, 1, 1, 1e5, 1 / 3, 1e-6, -0.125, 1e-3, 99999.99)
    dimnames = {"a": families.labels(rng, rows), "Second": families.labels(rng, columns)}
    options = some(rng, byrow=(True, False), dimnames=(dimnames, dimnames | {"a": None}))
    return Case.of(family, "matrix", data=values.tolist(), nrow=rows, **options)


def _as_table(rng: Generator) -> Case:
    shape = pick(rng, (int(rng.integers(1, 40)),), (3, 30), (2, 2), (2, 3, 2), (2, 1, 2, 2))
    family, counts = families.draw(rng, shape)
    values = counts * pick(rng, 1, 1, 1e5, 1 / 7)
    return Case.of(family, "as_table", x=families.dressed(rng, values))


def any_shape(rng: Generator, fewest: int = 1) -> tuple[int, ...]:
    return tuple(rng.integers(1, 4, rng.integers(fewest, 5)).tolist())


def _array(rng: Generator) -> Case:
    shape = any_shape(rng)
    family, counts = families.draw(rng, shape)
    labels = [pick(rng, None, *[families.labels(rng, extent)] * 3) for extent in shape]
    options = some(rng, dimnames=(dict(zip("abcd", labels, strict=False)),))
    values = (counts.ravel() * pick(rng, 1, 1, 1e5, 1 / 3)).tolist()
    return call(family, "array", pick(rng, values, values, values[0]), dim=shape, **options)


def any_table(rng: Generator, shape: tuple[int, ...]) -> tuple[str, Table]:
    family, counts = families.draw(rng, shape)
    return family, families.dressed(rng, counts * pick(rng, 1, 1, 1, 1e4, 1 / 3))


def _bind(rng: Generator, function: str) -> Case:
    length = int(rng.integers(1, 5))

    def part() -> Table:
        block = (int(rng.integers(1, 4)), length)[:: 1 if function == "rbind" else -1]
        return any_table(rng, pick(rng, (length,), (length,), (1,), block, block))[1]

    named = {name: part() for name in ("yes", "Total")[: rng.integers(3)]}
    return call("parts", function, *(part() for _ in range(rng.integers(not named, 3))), **named)


def any_margin(rng: Generator, table: Table) -> list[int] | list[str]:
    axes = rng.permutation(table.ndim)[: rng.integers(1, table.ndim + 1)].tolist()
    by_name = titles_of(table) and rng.random() < 0.5
    return (
        [titles_of(table)[a] for a in axes]
        if titles_of(table) and by_name
        else [a + 1 for a in axes]
    )


def _over_margins(rng: Generator, function: str) -> Case:
    family, table = any_table(rng, any_shape(rng, 2))
    options = some(rng, margin=(any_margin(rng, table),))
    if function == "margin_table" and not options:
        options["margin"] = 1
    return call(family, function, table, **options)


_SUMMARIES = (
    Source("sum", "sum"),
    Source("np.mean", "mean"),
    Source("{'Total': sum}", "list(Total = sum)"),
    Source("[{'Least': min, 'max': max}]", "list(list(Least = min, max))"),
)


def _addmargins(rng: Generator) -> Case:
    family, table = any_table(rng, any_shape(rng, 2))
    margin = (rng.permutation(table.ndim)[: rng.integers(1, 4)] + 1).tolist()
    options = some(rng, margin=(margin,), FUN=_SUMMARIES)
    return call(family, "addmargins", table, **options, quiet=True)


def _ftable(rng: Generator) -> Case:
    family, table = any_table(rng, any_shape(rng, 2))
    margin = any_margin(rng, table)
    split = int(rng.integers(1, len(margin) + 1))
    rows, columns = margin[:split], margin[split:]
    if titles_of(table) and columns and isinstance(rows[0], str) and rng.random() < 0.3:
        text = f"{' + '.join(map(str, columns))} ~ {pick(rng, '.', ' + '.join(map(str, rows)))}"
        source = Source(f"as_table({python_literal(table)})", f"as.table({r_literal(table)})")
        return call(family, "ftable", formula(text), source)
    options = some(rng, row_vars=(rows,)) | (some(rng, col_vars=(columns,)) if columns else {})
    return call(family, "ftable", table, **options)


def _flat_observations() -> Iterator[Case]:
    a, b, c = ["x", "y", None, "x"], [1.0, 1.0, 2.0, None], [True, False, True, True]
    yield call("vectors", "ftable", a, b, c)
    yield call("vectors", "ftable", a=a, b=b, c=c, exclude=None, row_vars="c")
    yield call("vectors", "ftable", a)
    yield call("one-way", "ftable", Source("table([1, 2])", "table(1:2)"))
    frame = Source(
        f"pd.DataFrame(dict(a={a}, b={b}, c={c}))",
        f"data.frame(a = {r_literal(a)}, b = {r_literal(b)}, c = {r_literal(c)})",
    )
    yield call("frame", "ftable", frame)
    yield call("frame", "ftable", formula("a ~ c + b"), data=frame)


def _selections() -> Iterator[Case]:
    """Selections with no cell, which R prints in several ways."""
    labels = {"a": ["x", "y"], "b": ["u", "v"]}
    values = np.arange(4).reshape(2, 2)
    for table in (Table(values), Table(values, labels), Table(values, list(labels.values()))):
        for python, r in (("[:0]", "[0, ]"), ("[:, :0]", "[, 0]"), ("[0, :0]", "[1, 0]")):
            yield Case(
                "empty", f"res = {python_literal(table)}{python}", f"res <- {r_literal(table)}{r}"
            )


_ROUNDED = {"round": View("round(100 * res, 1)", "round(100 * res, 1)", printed=True)}
_UNFOLDED = {
    "as_table": View("as_table(res)", "as.table(res)", printed=True),
    "shares": View("round(prop_table(res, 1), 2)", "round(prop.table(res, 1), 2)", printed=True),
}

SUITES = [
    Suite("matrix", _matrix),
    Suite("as_table", _as_table),
    Suite("array", _array, _selections, 0.4),
    Suite("rbind", lambda rng: _bind(rng, "rbind"), weight=0.4),
    Suite("cbind", lambda rng: _bind(rng, "cbind"), weight=0.4),
    Suite("addmargins", _addmargins, weight=0.4),
    Suite("margin_table", lambda rng: _over_margins(rng, "margin_table"), weight=0.4),
    Suite("prop_table", lambda rng: _over_margins(rng, "prop_table"), tuple, 0.4, _ROUNDED),
    Suite("ftable", _ftable, _flat_observations, 0.6, _UNFOLDED),
]
