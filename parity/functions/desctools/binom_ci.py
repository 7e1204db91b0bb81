"""BinomCI and BinomDiffCI."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from numpy.random import Generator

from parity.case import Case, Suite, View
from parity.families import pick
from rcompat import Table

_OF_WHOLE_COUNTS = ("witting", "midp", "lik", "blaker")
_OF_ONE = (
    *("wilson", "wald", "waldcc", "agresti-coull", "jeffreys", "modified wilson", "wilsoncc"),
    *("modified jeffreys", "clopper-pearson", "arcsine", "logit", "pratt", *_OF_WHOLE_COUNTS),
)
_OF_TWO = ("ac", "wald", "waldcc", "score", "scorecc", "mn", "mee", "blj", "ha", "hal", "jp")
_SIDES = ("two.sided", "left", "right", "l", "r")
_LEVELS = (0.95, 0.9, 0.99, 0.975, 0.8, 0.6, 0.9999)
_LARGEST = {"few": 6, "small": 60, "moderate": 2000, "large": 10**6}


def _one_or_more(rng: Generator, values: tuple[Any, ...], rows: int) -> Any:
    if rows == 1 or rng.random() < 0.6:
        return pick(rng, *values)
    return [pick(rng, *values) for _ in range(pick(rng, rows, rows, 2))]


def _options(rng: Generator, rows: int, **choices: tuple[Any, ...]) -> dict[str, Any]:
    chosen = (name for name in choices if rng.random() < (0.95 if name == "method" else 0.35))
    return {name: _one_or_more(rng, choices[name], rows) for name in chosen}


def _dressed(rng: Generator, counts: list[Any]) -> Any:
    if rng.random() < 0.15:
        return Table(dict(zip("abcd", counts, strict=False)))
    return counts if len(counts) > 1 else counts[0]


def _group(rng: Generator, family: str, rows: int) -> tuple[Any, Any]:
    """Successes and trials. Half of the counts are at or next to an end."""
    sizes = rng.integers(1, _LARGEST[family] + 1, pick(rng, 1, rows)).tolist()
    counts: list[Any] = []
    for row in range(rows):
        n = sizes[row % len(sizes)]
        end = min(pick(rng, 0, 0, 1, 2, 3), n)
        counts.append(pick(rng, end, n - end, *rng.integers(0, n + 1, 2).tolist()))
    if rows > 1 and rng.random() < 0.05:
        counts[-1] = None
    return _dressed(rng, counts), _dressed(rng, sizes)


def _draw_one(rng: Generator) -> Case:
    family, rows = pick(rng, *_LARGEST), pick(rng, 1, 1, 2, 4)
    x, n = _group(rng, family, pick(rng, 1, rows))
    options = _options(
        rng,
        rows,
        conf_level=_LEVELS,
        sides=_SIDES,
        method=(*_OF_ONE, "clop", "jeff"),
        rand=(1, 7, 123, 2024),
        std_est=(True, False),
    )
    return Case.of(family, "BinomCI", x=x, n=n, **options)


def _draw_two(rng: Generator) -> Case:
    family, rows = pick(rng, *_LARGEST), pick(rng, 1, 1, 2, 4)
    x1, n1 = _group(rng, family, pick(rng, 1, rows))
    x2, n2 = _group(rng, pick(rng, family, family, *_LARGEST), pick(rng, 1, rows))
    options = _options(rng, rows, conf_level=_LEVELS, sides=_SIDES, method=(*_OF_TWO, "me"))
    return Case.of(family, "BinomDiffCI", x1=x1, n1=n1, x2=x2, n2=n2, **options)


def _edges_of_one() -> Iterator[Case]:
    for method, (x, n) in product(_OF_ONE, [(0, 1), (1, 1), (1, 2), (0, 20), (20, 20), (0, 0)]):
        yield Case.of("edges", "BinomCI", x=x, n=n, method=method)
    yield Case.of("help page", "BinomCI", x=37, n=43, method=_OF_ONE)
    yield Case.of("fractions", "BinomCI", x=2.5, n=20.5, method=_OF_ONE[:12])
    yield Case.of("fractions", "BinomCI", x=2.5, n=20.5, method="midp")
    yield Case.of("low level", "BinomCI", x=2, n=20, conf_level=0.4)
    yield Case.of(
        "tied search", "BinomCI", x=[0, 6], n=[2, 12], conf_level=[0.8, 0.5], method="midp"
    )
    yield Case.of("matrix", "BinomCI", x=Table([[1, 2], [3, 4]]), n=10)
    yield Case.of("names", "BinomCI", x=3, n=10, conf_level=[0.9, 0.95], std_est=[True, False])


def _edges_of_two() -> Iterator[Case]:
    edges = [
        (0, 1, 0, 1),
        (1, 1, 0, 1),
        (0, 1, 1, 1),
        (0, 10, 0, 20),
        (10, 10, 20, 20),
        (0, 0, 1, 5),
    ]
    for method, (x1, n1, x2, n2) in product(_OF_TWO, edges):
        yield Case.of("edges", "BinomDiffCI", x1=x1, n1=n1, x2=x2, n2=n2, method=method)
    yield Case.of("help page", "BinomDiffCI", x1=56, n1=70, x2=48, n2=80, method=_OF_TWO)
    yield Case.of("fractions", "BinomDiffCI", x1=5.5, n1=7.25, x2=4, n2=8.5, method=_OF_TWO)


_VIEWS = {"limits": View("res[:, [0, 2, 1]]", "res[, c(1, 3, 2), drop = FALSE]")}
SUITES = [
    Suite("BinomCI", _draw_one, _edges_of_one, 0.5, _VIEWS),
    Suite("BinomDiffCI", _draw_two, _edges_of_two, 0.5, _VIEWS),
]
