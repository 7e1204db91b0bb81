"""epitools' oddsratio and riskratio."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from parity import families
from parity.case import Case, Source, Suite
from parity.families import pick, some
from rcompat import Table

# R takes seconds over the mid-P limits of a table whose support is longer.
_LONGEST_MID_P = 1500


def _case(rng: Generator, function: str, **options: object) -> Case:
    options |= some(
        rng,
        conf_level=(0.5, 0.8, 0.9, 0.99, 0.999),
        rev=("neither", "rows", "columns", "both", "b"),
        correction=(True, False),
        verbose=(True, False),
    )
    rows = pick(rng, 2, 2, 2, 3, 5)
    if rng.random() < 0.1:
        x, y = families.observations(rng, (rows, 2))
        return Case.of("two vectors", function, x=x, y=y, **options)
    family, counts = families.draw(rng, (rows, 2))
    while options["method"] == "midp" and np.median(counts) > _LONGEST_MID_P:
        family, counts = families.draw(rng, (rows, 2))
    if rng.random() < 0.05:
        family, counts = "three columns", families.FAMILIES["small"](rng, (rows, 3))
        return Case.of(family, function, x=families.dressed(rng, counts), **options)
    table = counts.ravel().tolist() if rng.random() < 0.1 else families.dressed(rng, counts)
    return Case.of(family, function, x=table, **options)


def _draw_odds_ratio(rng: Generator) -> Case:
    return _case(rng, "oddsratio", method=pick(rng, "midp", "fisher", "wald", "small", "w"))


def _draw_risk_ratio(rng: Generator) -> Case:
    if rng.random() < 0.6:
        return _case(rng, "riskratio", method=pick(rng, "wald", "small", "s"))
    case = _case(rng, "riskratio", method="boot", **some(rng, replicates=(1, 50, 2000)))
    seed = rng.integers(10**6)
    return replace(case, python=f"set_seed({seed})\n{case.python}", r=f"set.seed({seed})\n{case.r}")


def _fixed_odds_ratios() -> Iterator[Case]:
    integers = Source(
        "np.array([[60001, 59003], [60207, 61009]], dtype=np.int32)",
        "rbind(c(60001L, 59003L), c(60207L, 61009L))",
    )
    yield Case.of("integer overflow", "oddsratio", x=integers, method="wald")
    yield Case.of("past the search", "oddsratio", x=Table([[75, 1], [1, 900]]))
    for counts in families.every_2x2(4):
        yield Case.of("every 2x2", "oddsratio", x=Table(counts))


def _fixed_risk_ratios() -> Iterator[Case]:
    totalled = Table([[5, 2], [3, 7], [8, 9]], {"Dose": ["low", "high", "Total"], "Ill": None})
    yield Case.of("labels", "riskratio", x=totalled, verbose=True)
    yield Case.of("labels", "riskratio", x=Table([[5, 2], [3, 7]], [None, ["well", "ill"]]))
    for counts in families.every_2x2(4):
        yield Case.of("every 2x2", "riskratio", x=Table(counts))


_RIGHT = {
    "mid-p-gives-up": "res <- oddsratio_with_roots(CALL, environment())",
    "epitools-overflows": "res <- in_doubles(CALL, environment())",
}

SUITES = [
    Suite("oddsratio", _draw_odds_ratio, _fixed_odds_ratios, 0.4, right=_RIGHT),
    Suite("riskratio", _draw_risk_ratio, _fixed_risk_ratios, 0.6),
]
