"""woolf_test."""

from numpy.random import Generator

from parity import families
from parity.case import TIDY, Case, Suite
from parity.families import pick
from rcompat import Table


def homogeneity_table(rng: Generator) -> tuple[str, Table]:
    family, counts = families.draw(rng, (2, 2, pick(rng, 2, 2, 3, 5, 12)))
    if rng.random() < 0.1:
        family, counts = "equal odds ratios", counts[..., :1] * rng.integers(1, 9, counts.shape[1:])
    return family, families.dressed(rng, counts)


def _draw_woolf(rng: Generator) -> Case:
    family, table = homogeneity_table(rng)
    return Case.of(family, "woolf_test", x=table)


SUITES = [Suite("woolf_test", _draw_woolf, weight=0.6, views={"tidy": TIDY})]
