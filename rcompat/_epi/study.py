"""One analysis: its counts and options, and each measure worked out once, when first needed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from rcompat._numerics.chisq import Floats
from rcompat._numerics.quantiles import normal_critical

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

    def tables(self) -> Iterator[tuple[float, float, float, float]]:
        return zip(*(cell.tolist() for cell in self), strict=True)

    def whole_tables(self) -> Iterator[tuple[int, int, int, int]]:
        """The tables rounded for the exact methods, as R rounds them."""
        return ((round(a), round(b), round(c), round(d)) for a, b, c, d in self.tables())


class Formula(NamedTuple):
    """A measure's right method, and beside it epiR's where that has a fault."""

    right: Method
    epir: Method | None = None
    columns: tuple[str, ...] = INTERVAL


@dataclass(frozen=True)
class Study:
    """`study["RR.strata.wald"]` gives that measure's columns."""

    cells: Cells
    conf_level: float
    units: float
    quirks: bool
    formulas: Mapping[str, Formula]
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
        return replace(self, quirks=False)

    def __getitem__(self, name: str) -> Columns:
        if name not in self._known:
            formula = self.formulas[name]
            method = formula.epir if self.quirks and formula.epir else formula.right
            with np.errstate(all="ignore"):
                self._known[name] = method(self)
        return self._known[name]


def by_stratum(rows: Iterator[tuple[float, ...]]) -> Columns:
    """Columns from one row of figures for each stratum."""
    return tuple(np.array(list(rows), dtype=np.float64).T)
