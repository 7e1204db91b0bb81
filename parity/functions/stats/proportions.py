"""The tests of proportions and rates, and p.adjust."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
from numpy.random import Generator

from parity import families
from parity.case import TIDY, Case, Source, Suite, python_literal
from parity.families import pick, some
from rcompat import Table, as_table
from rcompat._arguments import ALTERNATIVES
from rcompat._calls.literals import r_literal
from rcompat._r.stats.p_adjust import METHODS

_SIDES = (*ALTERNATIVES, "g", "l")
_LEVELS = (0.3, 0.5, 0.8, 0.9, 0.99, 0.99999)


def _vector(rng: Generator, values: Any, labels: list[str]) -> Any:
    """A list, with None for NaN, or a named vector."""
    cells = [None if value != value else value for value in np.asarray(values).tolist()]
    return Table(cells, [labels]) if None not in cells and rng.random() < 0.25 else cells


def _groups(rng: Generator, count: int, missing: float = 0.0) -> tuple[str, dict[str, Any]]:
    family, counts = families.draw(rng, (max(count, 2), 2))
    counts = counts[:count].astype(float)
    if rng.random() < 0.1:
        family, counts = "equal shares", counts[:1] * rng.integers(1, 6, (count, 1))
    x, labels = counts[:, 0].copy(), families.labels(rng, count)
    if count > 2 and rng.random() < missing:
        x[rng.integers(count)] = np.nan
    elif missing and rng.random() < 0.3:
        return family, {"x": families.dressed(rng, counts)}
    return family, {"x": _vector(rng, x, labels), "n": _vector(rng, counts.sum(axis=1), labels)}


def _prop(rng: Generator) -> Case:
    count = pick(rng, 1, 1, 2, 2, 2, 3, 5, 14)
    family, data = _groups(rng, count, missing=0.1)
    if count == 1 and rng.random() < 0.1:
        data = {"x": as_table(rng.integers(0, 40, 2))}
    options = some(rng, alternative=_SIDES, conf_level=_LEVELS, correct=(True, False))
    if rng.random() < 0.6:
        return Case.of(family, "prop_test", **data, **options)
    # R prints the text of p, so it goes into a variable too.
    p = rng.uniform(0.06, 0.94, count).round(pick(rng, 1, 2, 9)).tolist()
    case = Case.of(family, "prop_test", **data, p=Source("p", "p"), **options)
    python, r = f"p = {python_literal(p)}\n{case.python}", f"p <- {r_literal(p)}\n{case.r}"
    return replace(case, python=python, r=r)


def _small_props() -> Iterator[Case]:
    yield Case.of("one complete group", "prop_test", x=[12, None], n=[40, 30])
    for counts in families.every_2x2(7):
        yield Case.of("every 2x2", "prop_test", x=Table(counts))


def _trend(rng: Generator) -> Case:
    count = pick(rng, 2, 3, 3, 4, 6, 25)
    family, data = _groups(rng, count)
    scores = (
        rng.integers(-3, 4, count).tolist(),
        np.sort(rng.lognormal(2, 2, count)).round(2).tolist(),
        (1e5 * np.arange(count)).tolist(),
        list(range(1990, 1990 + count)),
        [None, *range(1, count)],
    )
    return Case.of(family, "prop_trend_test", **data, **some(rng, score=scores))


def _odd_trends() -> Iterator[Case]:
    x, n = [15, 10, 5], [30, 30, 30]
    for score in ([1e9, 1e9 + 1, 1e9 + 3], [2, 2, 2], [0, 0, 0]):
        yield Case.of("close scores", "prop_trend_test", x=x, n=n, score=score)


def _pairwise(rng: Generator) -> Case:
    family, data = _groups(rng, pick(rng, 2, 3, 4, 6, 16), missing=0.1)
    if "n" in data and isinstance(data["x"], Table) and min(data["x"]) > 0 and rng.random() < 0.5:
        family, data["x"] = "one-way table", as_table(data["x"])
    options = some(rng, p_adjust_method=(*METHODS, "bonf"), alternative=_SIDES, correct=(False,))
    return Case.of(family, "pairwise_prop_test", **data, **options)


def _odd_pairwise() -> Iterator[Case]:
    yield Case.of("one-way table", "pairwise_prop_test", x=as_table([0, 0, 9]), n=[20, 30, 25])


def _adjust(rng: Generator) -> Case:
    count = pick(rng, 1, 2, 3, 5, 12, 20, 300)
    p = (rng.random(count) ** pick(rng, 1, 3, 30)).round(pick(rng, 1, 2, 4, 15))
    p[rng.random(count) < pick(rng, 0, 0, 0.2)] = np.nan
    options = some(rng, method=(*METHODS, "hommel", "bonf"), n=(count, count + 1, 3 * count + 50))
    return Case.of("random", "p_adjust", p=_vector(rng, p, families.labels(rng, count)), **options)


def _printed_tie() -> Iterator[Case]:
    yield Case.of("printed tie", "p_adjust", p=[1.96343e-10, None], method="BY", n=3)


def _binom(rng: Generator) -> Case:
    n = pick(rng, int(rng.integers(1, pick(rng, 12, 60, 2000, 300_000))), 100_000, 20)
    n = n if n != 100_000 or rng.random() < 0.2 else 7
    p = pick(rng, 0.5, 0.5, 0.25, 1 / 6, round(rng.random(), 2), rng.random() ** 8, pick(rng, 0, 1))
    x = int(rng.binomial(n, pick(rng, p, p, rng.random())))
    labels = families.labels(rng, 2)
    data = pick(
        rng,
        {"x": x, "n": n},
        {"x": _vector(rng, [x], labels[:1]), "n": n},
        {"x": _vector(rng, [x, n - x], labels)},
    )
    options = some(rng, alternative=_SIDES, conf_level=_LEVELS)
    return Case.of("random", "binom_test", **data, p=p, **options)


def _small_binoms() -> Iterator[Case]:
    """These often have a p-value on a rounding tie of the printout."""
    for n, p, side in product(range(1, 11), (0.5, 0.25, 0.1), ALTERNATIVES):
        for x in range(n + 1):
            yield Case.of("few trials", "binom_test", x=x, n=n, p=p, alternative=side)
    yield Case.of("no trials", "binom_test", x=[0, 0])
    yield Case.of("beyond R", "binom_test", x=3, n=2e12, p=1e-11)


def _poisson(rng: Generator) -> Case:
    count, labels = pick(rng, 1, 2), families.labels(rng, 2)
    times = rng.lognormal(pick(rng, 0, 3, 8), 1, count).round(pick(rng, 0, 2))
    rate = pick(rng, 1, 1, 0.5, 2, round(rng.lognormal(), 3), pick(rng, 0, 0.01))
    x = rng.poisson(times * pick(rng, 1, rate, rng.lognormal()))
    time_base = some(rng, T=(_vector(rng, times, labels[:count]), float(times[0])))
    if not time_base:
        x = rng.poisson(pick(rng, 1, 10), count)
    options = some(rng, alternative=_SIDES, conf_level=_LEVELS)
    data = {"x": _vector(rng, x, labels[:count]), **time_base}
    return Case.of("random", "poisson_test", **data, r=rate, **options)


def _large_poissons() -> Iterator[Case]:
    yield Case.of("beyond R", "poisson_test", x=1e12 + 2e6, T=1e12)
    yield Case.of("huge ratio", "poisson_test", x=[1e13, 2], alternative="less")
    yield Case.of("large", "poisson_test", x=200_000, T=199_000, conf_level=0.99999)


SUITES = [
    Suite("prop_test", _prop, _small_props, 1, {"tidy": TIDY}),
    Suite("prop_trend_test", _trend, _odd_trends, 0.6, {"tidy": TIDY}),
    Suite("pairwise_prop_test", _pairwise, _odd_pairwise, 0.6, {"tidy": TIDY}),
    Suite("p_adjust", _adjust, _printed_tie),
    Suite("binom_test", _binom, _small_binoms, 1, {"tidy": TIDY}),
    Suite("poisson_test", _poisson, _large_poissons, 1, {"tidy": TIDY}),
]
