"""epitools' ratios, and its tables."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from parity import families
from parity.case import Case, Source, Suite
from parity.families import pick, some
from parity.functions.base.tabulation import call
from rcompat import Table

# R takes seconds over the mid-P limits of a table whose support is longer.
_LONGEST_MID_P = 1500


def _case(
    rng: Generator, function: str, slow: bool = False, wide: bool = True, **options: Any
) -> Case:
    """`slow` keeps the counts small enough for mid-P limits, and `wide` allows a third column."""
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
    while slow and np.median(counts) > _LONGEST_MID_P:
        family, counts = families.draw(rng, (rows, 2))
    if rng.random() < 0.05 and wide:
        family, counts = "three columns", families.FAMILIES["small"](rng, (rows, 3))
        return Case.of(family, function, x=families.dressed(rng, counts), **options)
    table = counts.ravel().tolist() if rng.random() < 0.1 else families.dressed(rng, counts)
    return Case.of(family, function, x=table, **options)


def _draw_odds_ratio(rng: Generator) -> Case:
    method = pick(rng, "midp", "fisher", "wald", "small", "w")
    return _case(rng, "oddsratio", slow=method == "midp", method=method)


def _draw_risk_ratio(rng: Generator) -> Case:
    if rng.random() < 0.6:
        return _case(rng, "riskratio", method=pick(rng, "wald", "small", "s"))
    options: dict[str, Any] = some(rng, replicates=(1, 50, 2000))
    return _seeded(rng, _case(rng, "riskratio", method="boot", **options))


def _seeded(rng: Generator, case: Case) -> Case:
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


def _one_method(rng: Generator, function: str) -> Case:
    method = function.partition("_")[2]
    options: dict[str, Any] = {}
    if method == "midp":
        options = some(rng, interval=((0, 100), (0, 1e4)))
    if method == "boot":
        options = some(rng, replicates=(50, 2000))
    return _seeded(rng, _case(rng, function, slow=method == "midp", **options))


def _rates(rng: Generator, function: str, **options: Any) -> Case:
    rows = pick(rng, 2, 2, 3, 5)
    cases = rng.integers(pick(rng, 3, 20, 300, 5000), size=rows).astype(float)
    times = (rng.uniform(1, 5, rows) * 10.0 ** rng.integers(1, 5, rows)).round(pick(rng, 0, 1))
    options |= some(rng, conf_level=(0.8, 0.9, 0.99), rev=("neither", "r"), verbose=(True, False))
    if (form := rng.random()) < 0.2:
        named = Table(cases, [families.labels(rng, rows)])
        x = pick(rng, cases.tolist(), named)
        return Case.of("two vectors", function, x=x, y=times.tolist(), **options)
    table = families.dressed(rng, np.column_stack([cases, times]))
    return Case.of(
        "rates", function, x=table if form < 0.9 else [*cases.tolist(), *times.tolist()], **options
    )


def _draw_rate_ratio(rng: Generator) -> Case:
    return _rates(rng, "rateratio", **some(rng, method=("midp", "wald")))


def _draw_epitab(rng: Generator) -> Case:
    options: dict[str, Any] = some(rng, pvalue=("fisher.exact", "midp.exact", "chi2"))
    method = pick(rng, "oddsratio", "riskratio", "rateratio")
    if method == "rateratio":
        options |= some(rng, rateratio=("wald", "midp"))
        return _rates(rng, "epitab", method=method, **options)
    methods = ("fisher", "midp") if method == "oddsratio" else ("boot",)
    options |= some(rng, **{method: ("wald", "small", *methods)})
    slow = options.get(method) == "midp"
    return _seeded(rng, _case(rng, "epitab", slow=slow, wide=False, method=method, **options))


def _fixed_epitabs() -> Iterator[Case]:
    for labels in ([["a", "b"], None], [None, ["well", "ill"]]):
        x = Table([[50, 20], [30, 70]], labels)
        yield Case.of("labels", "epitab", x=x, verbose=True)
        yield Case.of("labels", "epitab", x=x, method="rateratio")


def _draw_epitable(rng: Generator) -> Case:
    options = some(rng, rev=("neither", "rows", "c", "both"))
    family, counts = families.draw(rng, shape := (pick(rng, 2, 3, 4), pick(rng, 2, 2, 3)))
    filling = {"ncol": shape[1]} | some(rng, byrow=(True, False))
    x, y = families.observations(rng, shape)
    numbers = counts.ravel().tolist()
    case = pick(
        rng,
        call(family, "epitable", families.dressed(rng, counts), **options),
        call(family, "epitable", numbers, **filling, **options),
        call(family, "epitable", *numbers, **filling, **options),
        call("two vectors", "epitable", x, y, **options),
        call("two vectors", "epitable", dose=x, ill=y, **options),
    )
    return replace(case, r=case.r.replace("<- epitable", "<- epitools::epitable"))


_METHODS = (
    *(f"oddsratio_{method}" for method in ("wald", "midp", "fisher", "small")),
    *(f"riskratio_{method}" for method in ("wald", "small", "boot")),
)


def _light(name: str, draw: Callable[..., Case], weight: float = 0.1, **more: Any) -> Suite:
    """A suite at R's default print options.

    The two main suites vary those for the same printer. Here a column holds p-values of very
    different sizes, so a large scipen would print the larger ones past a double's 15 digits.
    """
    return Suite(name, draw, weight=weight, print_options=False, **more)


SUITES = [
    Suite("oddsratio", _draw_odds_ratio, _fixed_odds_ratios, 0.4),
    Suite("riskratio", _draw_risk_ratio, _fixed_risk_ratios, 0.6),
    *(_light(name, partial(_one_method, function=name)) for name in _METHODS),
    *(
        _light(name, partial(_rates, function=name))
        for name in ("rateratio_wald", "rateratio_midp")
    ),
    _light("rateratio", _draw_rate_ratio, 0.2),
    _light("epitab", _draw_epitab, 0.2, fixed=_fixed_epitabs),
    Suite("epitable", _draw_epitable, weight=0.1),
]
