"""rcompat.batch, against a loop over the rows in R."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np
from numpy.random import Generator

from parity import families
from parity.case import Case, Suite
from parity.families import Counts, some
from rcompat._calls.literals import r_literal

_OPTIONS: dict[str, dict[str, tuple[object, ...]]] = {
    "fisher_test": {
        "alternative": ("two.sided", "less", "greater", "g"),
        "conf_level": (0.5, 0.9, 0.99, 0.99999),
        "or_": (1, 1, 0.5, 37.5, 0, math.inf),
        "conf_int": (True, True, False),
    },
    "chisq_test": {"correct": (True, False)},
    "mcnemar_test": {"correct": (True, False)},
}


def _case(
    family: str, function: str, tables: Sequence[Counts], options: Mapping[str, object]
) -> Case:
    columns = np.reshape(tables, (-1, 4)).T.astype(float).tolist()
    keywords = "".join(f", {name}={value!r}" for name, value in options.items())
    r_keywords = "".join(
        f", {name.rstrip('_').replace('_', '.')} = {r_literal(value)}"
        for name, value in options.items()
    )
    test = f"{function.replace('_', '.')}(matrix(row, 2, byrow = TRUE){r_keywords})"
    r_columns = ", ".join(r_literal(tuple(column)) for column in columns)
    r = [
        f"rows <- apply(cbind({r_columns}), 1, function(row) broom::tidy({test}))",
        "res <- Filter(Negate(is.character), as.data.frame(do.call(rbind, rows)))",
    ]
    python = f"res = batch.{function}({', '.join(map(repr, columns))}{keywords})"
    return Case(family, python, "\n".join(r))


def _draw(function: str, rng: Generator) -> Case:
    tables = [families.draw(rng, (2, 2))[1] for _ in range(rng.integers(1, 12))]
    if function == "chisq_test" and rng.random() < 0.15:
        seed = rng.integers(10_000)
        case = _case("simulated", function, tables, {"simulate_p_value": True, "B": 200})
        return Case(case.family, f"set_seed({seed})\n{case.python}", f"set.seed({seed})\n{case.r}")
    return _case("mixed", function, tables, some(rng, **_OPTIONS[function]))


def _fixed(function: str) -> Iterator[Case]:
    empty, *others = families.every_2x2(7)
    yield _case("every 2x2", function, others, {})
    yield _case("an empty table", function, [others[-1], empty], {})


SUITES = [
    Suite(
        f"batch.{function}",
        partial(_draw, function),
        partial(_fixed, function),
        weight=0.1,
        printed=False,
        needs="broom",
    )
    for function in _OPTIONS
]
