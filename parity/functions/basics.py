"""matrix and as.table, with R's printing of numbers and labels."""

from numpy.random import Generator

from parity import families
from parity.case import Case, Suite
from parity.families import pick, some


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


SUITES = [Suite("matrix", _matrix), Suite("as_table", _as_table)]
