"""One analysis: its counts and options, and each measure worked out once, when first needed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions.quantiles import normal_critical
from rcompat._numerics.large_sample.stratified import total

# The columns of a measure, each with one entry a stratum: mostly estimate, lower and upper.
Columns: TypeAlias = tuple[Floats, ...]
Method: TypeAlias = Callable[["Study"], Columns]

INTERVAL = ("est", "lower", "upper")


class Cells(NamedTuple):
    """[[a, b], [c, d]] for each stratum: exposed above unexposed, cases before the rest.

    In a study of rates, b and d are time at risk.
    """

    a: Floats
    b: Floats
    c: Floats
    d: Floats

    @property
    def exposed(self) -> Floats:
        return self.a + self.b

    @property
    def unexposed(self) -> Floats:
        return self.c + self.d

    @property
    def cases(self) -> Floats:
        return self.a + self.c

    @property
    def total(self) -> Floats:
        return self.a + self.b + self.c + self.d

    @property
    def transposed(self) -> Cells:
        return Cells(self.a, self.c, self.b, self.d)

    def tables(self) -> Iterator[tuple[float, float, float, float]]:
        return zip(*(cell.tolist() for cell in self), strict=True)

    def whole_tables(self) -> Iterator[tuple[int, int, int, int]]:
        """The tables rounded for the exact methods, as R rounds them."""
        return ((round(a), round(b), round(c), round(d)) for a, b, c, d in self.tables())


class Measure(NamedTuple):
    """A measure's right method, and the names of its columns.

    If epiR's value is within `noise` of the right one, the two count as equal, however small.
    """

    method: Method
    columns: tuple[str, ...] = INTERVAL
    noise: Callable[[Study], float] = lambda study: 1e-300


@dataclass(frozen=True)
class Study:
    """`study["RR.strata.wald"]` gives that measure's columns.

    `quirks` holds epiR's method for each measure in which it has a fault. It may be empty.
    """

    cells: Cells
    conf_level: float
    units: float
    measures: Mapping[str, Measure]
    quirks: Mapping[str, Method]
    _known: dict[str, Columns] = field(default_factory=dict, init=False, repr=False)

    @property
    def alpha(self) -> float:
        """The probability in each tail."""
        return (1 - self.conf_level) / 2

    @cached_property
    def z(self) -> float:
        return normal_critical(self.conf_level)

    @cached_property
    def without_quirks(self) -> Study:
        return replace(self, quirks={})

    @property
    def stratified(self) -> bool:
        return len(self.cells.a) > 1

    @cached_property
    def pooled(self) -> Study:
        """The study of the crude table, in which the strata are added up."""
        return replace(self, cells=Cells(*(np.array([total(cell)]) for cell in self.cells)))

    @cached_property
    def transposed(self) -> Study:
        """The study with exposure and outcome exchanged, which is how epiR reads some tables."""
        return replace(self, cells=self.cells.transposed)

    def __getitem__(self, name: str) -> Columns:
        if name not in self._known:
            method = self.quirks.get(name) or self.measures[name].method
            with np.errstate(all="ignore"):
                self._known[name] = method(self)
        return self._known[name]


def by_stratum(rows: Iterator[tuple[float, ...]]) -> Columns:
    """Columns from one row of figures for each stratum."""
    return tuple(np.array(list(rows), dtype=np.float64).T)


def by_table(
    figures: Callable[..., tuple[float, ...]], tables: Iterator[tuple[float, ...]], *options: object
) -> Columns:
    """Columns from `figures(*table, *options)`. Small strata repeat, so each is worked out once."""
    once = cache(figures)
    return by_stratum(once(*table, *options) for table in tables)


def crude(method: Method) -> Method:
    """The method on the table that adds up the strata."""
    return lambda study: method(study.pooled)
