"""The distribution functions."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from numpy.random import Generator

from parity.case import Case, Suite
from parity.families import pick, some

_FLAGS = (True, False)


class _Family(NamedTuple):
    """`draw` gives parameters and five points. `edges` are the parameters of the fixed cases."""

    name: str
    draw: Callable[[Generator], tuple[dict[str, Any], list[float]]]
    edges: tuple[dict[str, Any], ...]


def _around(rng: Generator, mean: float, sd: float) -> Any:
    return mean + rng.normal(size=5) * pick(rng, 1, 1, 8, 60) * sd


def _urn(rng: Generator) -> tuple[dict[str, Any], list[float]]:
    m, n = (int(count) for count in rng.integers(0, pick(rng, 10, 300, 100_000), 2))
    k = int(rng.integers(0, m + n + 1))
    mean = k * m / max(m + n, 1)
    return {"m": m, "n": n, "k": k}, _around(rng, mean, 1 + mean**0.5 / 2).round().tolist()


def _trials(rng: Generator) -> tuple[dict[str, Any], list[float]]:
    size = int(rng.integers(0, pick(rng, 10, 300, 20_000, 10**6, 10**10)))
    prob = pick(rng, 0.5, rng.random(), rng.random() ** 9, 1 - rng.random() / 50)
    points = _around(rng, size * prob, 1 + (size * prob * (1 - prob)) ** 0.5)
    return {"size": size, "prob": prob}, points.round(pick(rng, 0, 0, 0, 1)).tolist()


def _squares(rng: Generator) -> tuple[dict[str, Any], list[float]]:
    df = pick(rng, 1, 1, 2, 0.1, 2.5, 9, 100, 30_000, 1e7)
    ncp = {"ncp": pick(rng, 0.01, 1, 7.5, 60, 300)} if df <= 100 and rng.random() < 0.3 else {}
    mean = df + ncp.get("ncp", 0)
    spread = pick(rng, 1, 4 if ncp else 30) / math.sqrt(1 + mean)
    return {"df": df, **ncp}, (mean * rng.lognormal(0, spread, 5)).tolist()


def _normal(rng: Generator) -> tuple[dict[str, Any], list[float]]:
    parameters: dict[str, Any] = some(rng, mean=(-3, 0.5, 100), sd=(0.01, 2, 15))
    return parameters, _around(rng, parameters.get("mean", 0), parameters.get("sd", 1)).tolist()


_FAMILIES = (
    _Family("hyper", _urn, tuple({"m": m, "n": 3, "k": k} for m in (0, 3) for k in (0, 1, 3))),
    _Family("binom", _trials, tuple({"size": n, "prob": p} for n in (0, 5) for p in (0, 0.5, 1))),
    _Family(
        "chisq",
        _squares,
        (*({"df": df} for df in range(4)), {"df": 0, "ncp": 2}, {"df": 2, "ncp": 2}),
    ),
    _Family("norm", _normal, ({}, {"sd": 0}, {"mean": 1, "sd": 0}, {"mean": 2, "sd": 3})),
)


def _probabilities(rng: Generator, log_p: bool) -> list[float]:
    if log_p:
        return [-float(value) for value in rng.exponential(size=5) * pick(rng, 1e-8, 1, 30, 3000)]
    return [float(value) for value in rng.random(5) ** pick(rng, 1, 1, 1, 10, 100)]


def _draw(kind: str, family: _Family, rng: Generator) -> Case:
    parameters, points = family.draw(rng)
    if kind == "d":
        return Case.of(
            "random", kind + family.name, x=points, **parameters, **some(rng, log=_FLAGS)
        )
    options = some(rng, lower_tail=_FLAGS, log_p=_FLAGS)
    first = {"q": points} if kind == "p" else {"p": _probabilities(rng, bool(options.get("log_p")))}
    return Case.of("random", kind + family.name, **first, **parameters, **options)


# Places where R is known to go wrong.
_FAULTS: dict[str, tuple[dict[str, Any], ...]] = {
    "pbinom": ({"q": list(range(10, 40)), "size": 5000, "prob": 0.25, "log_p": True},),
    "qbinom": (
        {"p": [-800, -1300, -1350], "size": 5000, "prob": 0.25, "log_p": True},
        *(
            {"p": p, "size": list(range(4100, 9000, 13)), "prob": prob, "lower_tail": p < 0.9}
            for p, prob in product((0.025, 0.5, 0.975), (0.99, 0.999))
        ),
    ),
    "pchisq": ({"q": [300, 600], "df": 2, "ncp": 100, "lower_tail": False},),
}


def _edges(kind: str, family: _Family) -> Iterator[Case]:
    for arguments in _FAULTS.get(kind + family.name, ()):
        yield Case.of("faults", kind + family.name, **arguments)
    points = [-math.inf, -1, -1e-9, 0, 1, 2.5, 3 - 1e-9, 5, math.inf, None]
    shares = [0, 1 / 32, 0.05, 0.5, 0.95, 1, None]
    logs = [-math.inf, -3, math.log(0.5), 0]
    case = partial(Case.of, "edges", kind + family.name)
    for parameters, log in product(family.edges, _FLAGS):
        if kind == "d":
            yield case(x=points, **parameters, log=log)
            continue
        first = {"q": points} if kind == "p" else {"p": logs if log else shares}
        for lower_tail in _FLAGS:
            yield case(**first, **parameters, lower_tail=lower_tail, log_p=log)


SUITES = [
    Suite(
        kind + family.name,
        partial(_draw, kind, family),
        partial(_edges, kind, family),
        weight=0.3,
        printed=False,
    )
    for family in _FAMILIES
    for kind in "dpq"
]
