"""The distribution functions."""

from numpy.random import Generator

from parity.case import Case, Suite
from parity.families import pick, some

_TAILS = {"lower_tail": (True, False)}


def _urn(rng: Generator) -> tuple[list[int], dict[str, int]]:
    m, n = (int(count) for count in rng.integers(0, pick(rng, 10, 300, 100_000), 2))
    k = int(rng.integers(0, m + n + 1))
    centre = k * m / max(m + n, 1)
    points = centre + rng.normal(size=5) * pick(rng, 1, 8) * (1 + centre**0.5 / 2)
    return [round(point) for point in points], {"m": m, "n": n, "k": k}


def _dhyper(rng: Generator) -> Case:
    x, urn = _urn(rng)
    return Case.of("random", "dhyper", x=x, **urn, **some(rng, log=(True, False)))


def _phyper(rng: Generator) -> Case:
    q, urn = _urn(rng)
    return Case.of("random", "phyper", q=q, **urn, **some(rng, **_TAILS))


def _pbinom(rng: Generator) -> Case:
    size, prob = int(rng.integers(0, pick(rng, 10, 300, 100_000))), pick(rng, 0.5, rng.random(), 0)
    q = (size * prob + rng.normal(size=5) * (1 + size**0.5)).round(1).tolist()
    return Case.of("random", "pbinom", q=q, size=size, prob=prob, **some(rng, **_TAILS))


def _pchisq(rng: Generator) -> Case:
    df = pick(rng, 1, 2, 2.5, 9, 100)
    q = (df * rng.lognormal(0, 1.5, 5)).tolist()
    return Case.of("random", "pchisq", q=q, df=df, **some(rng, **_TAILS))


SUITES = [
    Suite(draw.__name__[1:], draw, weight=0.3, printed=False)
    for draw in (_dhyper, _phyper, _pbinom, _pchisq)
]
