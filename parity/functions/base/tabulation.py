"""factor, relevel, table and xtabs: counting observations, in R's order of levels."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from numpy.random import Generator

from parity.case import Case, Source, Suite, View, python_literal
from parity.families import pick, some
from rcompat._calls.literals import r_literal

# Whatever the locale that R started in.
_ICU = 'icuSetCollate(locale = "root")'

_POOLS: list[list[Any]] = [
    ["no", "Yes", "No", "yes", "é", "_a", "Z", "10", "9", "z"],
    ["<18", "18-24", "25–44", "≥65", "45+", "(0,5]", "[5,10)", "n/a", "a b", "ab", "a-b"],
    ["a rather long label for a level", "漢字", "q\"'", "b\\", "x\ty", "Ørsted", "Zürich"],
    [10.0, 9.0, 2.5, -1.0, 0.0, 1e5, 1 / 3, 1e-5],
    [True, False],
    [0.0, 1.0, 2.0],
    ["0", "1", "FALSE", "TRUE"],
]
_NAMES = ["a", "age group", "x.1", "Région", "smoker"]


def any_vector(rng: Generator, length: int, *, plain: bool = False) -> tuple[Source, list[Any]]:
    """A vector or a factor, perhaps with missing values; and the values that it can hold."""
    pool = pick(rng, *_POOLS)
    values = [pool[index] for index in rng.permutation(len(pool))[: rng.integers(1, 6)]]
    gaps = pick(rng, 0, 0, 0.1, 0.4)
    cells = [None if rng.random() < gaps else pick(rng, *values) for _ in range(length)]
    python, r = repr(cells), r_literal(cells)
    if plain or (form := rng.random()) < 0.6:
        return Source(python, r), values
    if form < 0.7:
        return Source(f"factor({python}, exclude=None)", f"factor({r}, exclude = NULL)"), values
    factor = f"factor({r}, {r_literal(values)})"
    return Source(f"pd.Categorical({python}, {values!r})", factor), values


def call(family: str, function: str, *unnamed: object, **named: object) -> Case:
    """A case whose arguments are written in place, so that R finds no variable to name."""

    def in_r(value: object) -> str:
        return value.r if isinstance(value, Source) else r_literal(value)

    python = [
        *map(python_literal, unnamed),
        *(f"{k}={python_literal(v)}" for k, v in named.items()),
    ]
    r = [*map(in_r, unnamed), *(f"{k.replace('_', '.')} = {in_r(v)}" for k, v in named.items())]
    return Case(
        family,
        f"res = {function}({', '.join(python)})",
        f"{_ICU}\nres <- {function.replace('_', '.')}({', '.join(r)})",
    )


def as_text(case: Case) -> Case:
    """A factor is compared by its printout, and through the views by its codes and its table."""
    python = case.python.replace("res = ", "f = ") + "\nres = str(f).split('\\n')"
    r = case.r.replace("res <- ", "f <- ") + "\nres <- utils::capture.output(print(f))"
    return replace(case, python=python, r=r)


def _excludes(rng: Generator, values: list[Any]) -> tuple[object, ...]:
    either = pick(rng, False, True, 0.0, 1.0, [False, 9.0], "0", "TRUE")
    return None, values[:1], [None], [pick(rng, *values), None], either


def _factor(rng: Generator) -> Case:
    x, values = any_vector(rng, int(rng.integers(1, 40)))
    options = some(rng, ordered=(True, False))
    if rng.random() < 0.3:
        options["exclude"] = pick(rng, *_excludes(rng, values))
    if rng.random() < 0.6:
        levels = values[::-1][: rng.integers(1, 7)] + [None] * (rng.random() < 0.1)
        merged = [pick(rng, "low", "high", "Mid") for _ in levels]
        options |= {"levels": levels} | some(rng, labels=("L", merged, list(range(len(levels)))))
    return as_text(call("factor", "factor", x, **options))


def _relevel(rng: Generator) -> Case:
    x, values = any_vector(rng, int(rng.integers(1, 20)))
    ref = pick(rng, int(rng.integers(5)), *[value for value in values if isinstance(value, str)])
    factor = Source(f"factor({x.python})", f"factor({x.r})")
    return as_text(call("relevel", "relevel", factor, ref=ref))


def _table(rng: Generator) -> Case:
    length = int(rng.integers(1, 30))
    drawn = [any_vector(rng, length) for _ in range(pick(rng, 1, 1, 2, 2, 2, 3, 4))]
    vectors = [vector for vector, _ in drawn]
    options = some(rng, useNA=("no", "ifany", "always", "a"))
    if rng.random() < 0.4:
        options["exclude"] = pick(rng, *_excludes(rng, drawn[0][1]))
    if rng.random() < 0.2:
        options["dnn"] = _NAMES[: len(vectors)]
    split = int(rng.integers(len(vectors) + 1))
    named = dict(zip(("x", "outcome", "s", "t"), vectors[split:], strict=False))
    return call(f"{len(vectors)}-way", "table", *vectors[:split], **named, **options)


def _frame(rng: Generator, columns: dict[str, Source], plain: bool) -> Source:
    """The columns in a frame of any library that can hold them."""
    python = "{" + ", ".join(f"{name!r}: {column.python}" for name, column in columns.items()) + "}"
    forms = ["{}", "pd.DataFrame({})"]
    if plain:
        forms += ["__import__('polars').LazyFrame({})", "__import__('pyarrow').table({})"]
    r = ", ".join(column.r for column in columns.values())
    r = f"setNames(data.frame({r}), {r_literal(list(columns))})"
    return Source(pick(rng, *forms).format(python), r)


def _weights(rng: Generator, length: int) -> Source:
    scale, gaps = pick(rng, 1.0, 1.0, 0.25, 1e5), pick(rng, 0, 0, 0.1)
    cells = [None if rng.random() < gaps else int(n) * scale for n in rng.integers(50, size=length)]
    cells[0] = scale
    return Source(repr(cells), r_literal(cells))


def formula(text: str) -> Source:
    return Source(repr(text), f"as.formula({r_literal(text)})")


def _xtabs(rng: Generator) -> Case:
    length, plain = int(rng.integers(1, 30)), rng.random() < 0.5
    drawn = {name: any_vector(rng, length, plain=plain) for name in _NAMES[: rng.integers(1, 5)]}
    columns = {name: vector for name, (vector, _) in drawn.items()}
    left = pick(rng, "", "", "n", "n", "cbind(n, m)")
    columns |= {name: _weights(rng, length) for name in ("n", "m") if f"{name}" in left}
    terms = [f"`{name}`" for name in rng.permutation(list(drawn))[: rng.integers(1, 4)]]
    options = some(rng, addNA=(True, False), drop_unused_levels=(True, False))
    if rng.random() < 0.3:
        options["exclude"] = pick(rng, *_excludes(rng, drawn["a"][1]))
    if rng.random() < 0.2:
        action = pick(rng, "na.omit", "na.pass", "na.fail")
        options["na_action"] = Source(repr(action), action)
    text = f"{left} ~ {pick(rng, '.', *[' + '.join(terms)] * 3)}"
    data = _frame(rng, columns, plain)
    return call(left or "rows", "xtabs", formula(text), data=data, **options)


def _empty_tables() -> Iterator[Case]:
    nothing = Source("[]", "character()")
    yield call("empty", "table", nothing)
    yield call("empty", "table", nothing, nothing, useNA="always")
    yield call("empty", "table", nothing, nothing)


def _empty_factors() -> Iterator[Case]:
    for ordered in (True, False):
        yield as_text(call("empty", "factor", Source("[]", "character()"), ordered=ordered))
        yield as_text(call("many", "factor", [float(n) for n in range(40)], ordered=ordered))


FACTOR_VIEWS = {
    "codes": View("f.codes + 1", "replace(as.integer(f), is.na(f), 0)"),
    "table": View("table(f)", "table(f, dnn = '')", printed=True),
}

SUITES = [
    Suite("factor", _factor, _empty_factors, 0.5, FACTOR_VIEWS, printed=False),
    Suite("relevel", _relevel, tuple, 0.2, FACTOR_VIEWS, printed=False),
    Suite("table", _table, _empty_tables),
    Suite("xtabs", _xtabs),
]
