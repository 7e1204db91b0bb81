"""cut, ifelse, ordered, addNA and droplevels."""

import math
from functools import partial
from typing import Any

from numpy.random import Generator

from parity.case import Case, Source, Suite, python_literal
from parity.families import pick, some
from parity.functions.base.tables import any_table
from parity.functions.base.tabulation import FACTOR_VIEWS, any_vector, as_text, call
from rcompat._calls.literals import r_literal


def _with_gaps(rng: Generator, cells: list[Any]) -> Source:
    cells = [cells[0], *(None if rng.random() < 0.15 else cell for cell in cells[1:])]
    return Source(pick(rng, "{}", "pd.Series(pd.array({}))").format(cells), r_literal(cells))


def _cut(rng: Generator) -> Case:
    scale = pick(rng, 1, 1, 1, 0.1, 1e-4, 1e3, -2.5)
    x = (rng.integers(pick(rng, 3, 20, 90), size=rng.integers(1, 25)) * scale + 0.0).tolist()
    ends = (rng.permutation(pick(rng, 6, 20, 90))[: rng.integers(2, 6)] * scale + 0.0).tolist()
    ends += pick(rng, [], [], [math.inf], [-math.inf, math.inf], [ends[0] + scale * 1e-5])
    flags = (True, False)
    options = some(rng, include_lowest=flags, right=flags, dig_lab=(1, 2, 5), ordered_result=flags)
    breaks: Any = ends if rng.random() < 0.7 else int(rng.integers(2, 8))
    if rng.random() < 0.3:
        count = breaks if isinstance(breaks, int) else len(ends) - 1
        options["labels"] = [pick(rng, "low", "mid", "high", "Top") for _ in range(count)]
    case = call("numbers", "cut", _with_gaps(rng, x), breaks, **options)
    return as_text(Case(case.family, case.python, case.r.replace("ordered.res", "ordered_res")))


def _ifelse(rng: Generator) -> Case:
    if rng.random() < 0.3:
        family, table = any_table(rng, (2, 3))
        case = call(family, "ifelse", Source("x > 5", "x > 5"), Source("x", "x"), 0.5)
        python = f"x = {python_literal(table)}\n{case.python}"
        return Case(family, python, f"x <- {r_literal(table)}\n{case.r}")
    length = int(rng.integers(1, 12))
    test = _with_gaps(rng, (rng.random(length) < 0.5).tolist())

    def branch() -> object:
        pool: Any = pick(rng, ["a", "B"], [1.5, 2.0, 1e5], [True, False])
        whole = _with_gaps(rng, [pick(rng, *pool) for _ in range(length)])
        return pick(rng, whole, pool[0], pool[1], Source("None", "NA"))

    case = call("vectors", "ifelse", test, branch(), branch())
    # A table of the result against the row number shows each value's label, and each gap.
    python = f"{case.python}\nres = table(list(res), range(len(res)), useNA='ifany')"
    r = f"{case.r}\nres <- table(res, seq_along(res) - 1, useNA = 'ifany', deparse.level = 0)"
    return Case(case.family, python, r)


def _of_a_factor(rng: Generator, function: str) -> Case:
    x, values = any_vector(rng, int(rng.integers(1, 15)))
    options: dict[str, object]
    if function == "ordered":
        options = some(rng, levels=(values[::-1],))
    elif function == "addNA":
        options = some(rng, ifany=(True, False))
    else:
        if "factor(" not in x.r:
            x = Source(f"factor({x.python})", f"factor({x.r})")
        options = some(rng, exclude=(None, [None], [value for value in values[:1] if value]))
    return as_text(call("factor", function, x, **options))


SUITES = [
    Suite("cut", _cut, tuple, 0.2, FACTOR_VIEWS, printed=False),
    Suite("ifelse", _ifelse, weight=0.1),
    *(
        Suite(name, partial(_of_a_factor, function=name), tuple, 0.1, FACTOR_VIEWS, printed=False)
        for name in ("ordered", "addNA", "droplevels")
    ),
]
