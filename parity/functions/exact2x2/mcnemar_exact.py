"""exact2x2's mcnemar.exact."""

from collections.abc import Iterator

from numpy.random import Generator

from parity import families
from parity.case import TIDY, Case, Suite
from parity.families import some
from rcompat import Table


def _draw(rng: Generator) -> Case:
    options = some(rng, conf_level=(0.5, 0.8, 0.9, 0.99, 0.99999))
    if rng.random() < 0.15:
        x, y = families.observations(rng, (2, 2))
        return Case.of("two vectors", "mcnemar_exact", x=x, y=y, **options)
    family, counts = families.draw(rng, (2, 2))
    return Case.of(family, "mcnemar_exact", x=families.dressed(rng, counts), **options)


def _fixed() -> Iterator[Case]:
    yield Case.of("printed tie", "mcnemar_exact", x=Table([[732, 225], [128, 641]]))
    for counts in families.every_2x2(6):
        yield Case.of("every 2x2", "mcnemar_exact", x=Table(counts))


SUITES = [Suite("mcnemar_exact", _draw, _fixed, 0.6, {"tidy": TIDY})]
