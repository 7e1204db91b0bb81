"""array on a list that holds tables, which R joins with c()."""

import numpy as np
from numpy.random import Generator

from parity.case import Case, Suite, python_literal
from parity.families import pick
from rcompat import Table, as_table
from rcompat._calls.literals import r_literal


def _draw(rng: Generator) -> Case:
    shape = pick(rng, (2, 2), (2, 3), (3, 2), (4,), (2, 2, 2))
    tables = [Table(rng.integers(0, 99, shape)) for _ in range(3)]
    tables = [pick(rng, table, as_table(table)) for table in tables]
    family = pick(rng, "tables", "tables", "with a vector", "with an array")
    ours, theirs = list(map(python_literal, tables)), list(map(r_literal, tables))
    if family == "with a vector":
        ours[1] = repr(np.ravel(tables[1].tolist(), order="F").tolist())
    if family == "with an array":
        ours[1] = f"np.array({tables[1].tolist()})"
    dim = (*shape, len(tables))
    return Case(
        family,
        f"res = array([{', '.join(ours)}], dim={dim})",
        f"res <- array(c({', '.join(theirs)}), dim = {r_literal(dim)})",
    )


SUITES = [Suite("array", _draw, weight=0.1, name="array_of_tables")]
