"""chisq.test and mcnemar.test."""

from numpy.random import Generator

from parity import families
from parity.case import TIDY, Case, Suite
from parity.families import pick, some
from rcompat import Table


def _goodness_of_fit(rng: Generator) -> Case:
    family, counts = families.draw(rng, (int(rng.integers(2, 15)),))
    weights = rng.integers(rng.random() < 0.9, 10, len(counts)) + 0.0
    p = pick(rng, weights / max(weights.sum(), 1), weights)
    x = pick(rng, families.dressed(rng, counts), Table(counts[None, :]))
    options = some(rng, p=(families.dressed(rng, p).tolist(),), rescale_p=(True, False))
    return Case.of(family, "chisq_test", x=x, **options)


def _chisq(rng: Generator) -> Case:
    options = some(rng, correct=(True, False))
    shape = pick(rng, (2, 2), (int(rng.integers(2, 6)), int(rng.integers(2, 6))))
    if (form := rng.random()) < 0.2:
        return _goodness_of_fit(rng)
    if form < 0.35:
        x, y = families.observations(rng, shape)
        return Case.of("two vectors", "chisq_test", x=x, y=y, **options)
    family, counts = families.draw(rng, shape)
    return Case.of(family, "chisq_test", x=families.dressed(rng, counts), **options)


def _mcnemar(rng: Generator) -> Case:
    options = some(rng, correct=(True, False))
    size = pick(rng, 2, 2, 2, 3, 4, 5)
    if rng.random() < 0.15:
        x, y = families.observations(rng, (size, size))
        return Case.of("two vectors", "mcnemar_test", x=x, y=y, **options)
    family, counts = families.draw(rng, (size, size))
    return Case.of(family, "mcnemar_test", x=families.dressed(rng, counts), **options)


def _every(function: str) -> list[Case]:
    return [
        Case.of("every 2x2", function, x=Table(counts), correct=correct)
        for counts in families.every_2x2(6)
        for correct in (True, False)
    ]


_VIEWS = {"tidy": TIDY} | {
    name: TIDY._replace(python=f"res.{name}", r=f"res${name}", printed=True)
    for name in ("observed", "expected", "stdres")
}

SUITES = [
    Suite("chisq_test", _chisq, lambda: _every("chisq_test"), 4, _VIEWS),
    Suite("mcnemar_test", _mcnemar, lambda: _every("mcnemar_test"), 2, {"tidy": TIDY}),
]
