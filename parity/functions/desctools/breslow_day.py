"""BreslowDayTest."""

from collections.abc import Iterator

from numpy.random import Generator

from parity.case import TIDY, Case, Suite
from parity.families import pick, some
from parity.functions.vcd.woolf import homogeneity_table
from rcompat import Table


def _draw_breslow_day(rng: Generator) -> Case:
    family, table = homogeneity_table(rng)
    options = some(rng, correct=(True, False))
    if rng.random() < 0.2:
        options["OR"] = pick(rng, 1.0, 0.3, 2.5, 40.0)
    return Case.of(family, "breslow_day_test", x=table, **options)


def _fixed_breslow_day() -> Iterator[Case]:
    lone = Table([[[1, 3, 1], [0, 2, 1]], [[0, 2, 0], [0, 2, 1]]])
    yield Case.of("one subject", "breslow_day_test", x=lone, OR=2.5)
    huge = [[[2_550_000, 3_400_000, 3_400_000], [1_125_000, 2_625_000, 375_000]]]
    lopsided = Table([*huge, [[30, 40, 40], [105, 245, 35]]])
    yield Case.of("equal odds ratios", "breslow_day_test", x=lopsided)


SUITES = [Suite("breslow_day_test", _draw_breslow_day, _fixed_breslow_day, 0.6, {"tidy": TIDY})]
