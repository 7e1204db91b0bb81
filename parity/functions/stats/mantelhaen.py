"""mantelhaen.test."""

from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.random import Generator

from parity import families
from parity.case import TIDY, Case, Source, Suite
from parity.families import pick, some
from rcompat import Table

# R's exact test takes time as the square of the counts.
_LARGEST_EXACT = 2500


def _options(rng: Generator) -> dict[str, object]:
    return some(
        rng,
        alternative=("two.sided", "less", "greater", "g"),
        correct=(True, False),
        conf_level=(0.3, 0.5, 0.8, 0.9, 0.99, 0.99999),
    )


def _balanced(stratum: families.Counts) -> families.Counts:
    """A stratum for each turn of the rows, so that the statistic is 0 but for rounding."""
    return np.stack([np.roll(stratum, shift, axis=0) for shift in range(len(stratum))], axis=-1)


def _draw_mantelhaen(rng: Generator) -> Case:
    options = _options(rng)
    rows, columns = pick(rng, (2, 2), (2, 2), (2, 2), (2, 2), (2, 3), (3, 2), (4, 3))
    exact = bool(rng.random() < 0.5)
    if rng.random() < 0.1:
        x, y = families.observations(rng, (rows, columns))
        z = [pick(rng, *"aBc"[: 1 + len(x) % 3]) for _ in x]
        return Case.of("three vectors", "mantelhaen_test", x=x, y=y, z=z, exact=exact, **options)
    family, counts = families.draw(rng, (rows, columns, pick(rng, 2, 2, 3, 5, 12)))
    if rng.random() < 0.05:
        family, counts = f"{family}, balanced", _balanced(counts[..., 0])
    # On fractional counts, R's exact test writes past the end of its array.
    exact = exact and not (counts % 1).any() and bool(np.median(counts) < _LARGEST_EXACT)
    table = families.dressed(rng, counts)
    return Case.of(family, "mantelhaen_test", x=table, exact=exact, **options)


def _integers(counts: families.Counts) -> Source:
    cells = ", ".join(f"{count}L" for count in counts.ravel(order="F"))
    return Source(
        f"Table(np.array({counts.tolist()}, dtype=np.int32))", f"array(c({cells}), c{counts.shape})"
    )


def _smallest() -> Iterator[Table]:
    tables = [counts for counts in families.every_2x2(3) if counts.sum() > 1]
    for first, second in product(tables[::2], tables[::5]):
        yield Table(np.stack([first, second], axis=-1))


def _fixed_mantelhaen() -> Iterator[Case]:
    for size, correct in product((2000, 60_000), (True, False)):
        counts = _integers(size + 37 * np.arange(8).reshape(2, 2, 2) ** 2)
        yield Case.of("integer overflow", "mantelhaen_test", x=counts, correct=correct)
    strong = Table(np.stack([[[700, 20], [30, 650]], [[400, 9], [14, 380]]], axis=-1))
    yield Case.of("underflow", "mantelhaen_test", x=strong, exact=True)
    tied = Table([[[121, 797], [661, 0]], [[845, 0], [677, 789]]])
    yield Case.of(
        "tied search", "mantelhaen_test", x=tied, exact=True, alternative="l", conf_level=0.5
    )
    rare = [[[3e8, 2e8], [2e8, 2e8]], [[1e8, 1e8], [4e8, 1e8]], [[2, 1], [1, 3]]]
    yield Case.of("rare last level", "mantelhaen_test", x=Table(rare))
    lopsided = [
        [[2, 23], [450_000, 625_000], [36, 5]],
        [[10, 38], [200_000, 450_000], [30, 18]],
        [[4, 31], [950_000, 250_000], [31, 16]],
        [[23, 36], [25_000, 100_000], [25, 26]],
    ]
    yield Case.of("tiny p-value", "mantelhaen_test", x=Table(lopsided))
    for stratum in (
        [[38_000, 5], [2000, 25], [18_000, 28]],
        [[1e5, 1, 9], [35e4, 12, 6], [35e4, 2, 3]],
    ):
        yield Case.of(
            "lopsided, balanced", "mantelhaen_test", x=Table(_balanced(np.array(stratum)))
        )
    sparse = Table([[[1, 0, 2], [1, 0, 0]], [[2, 2, 0], [0, 0, 2]]])
    yield Case.of("eleven digits", "mantelhaen_test", x=sparse, conf_level=0.99999)
    for table, exact in product(_smallest(), (False, True)):
        yield Case.of("smallest", "mantelhaen_test", x=table, exact=exact)


SUITES = [Suite("mantelhaen_test", _draw_mantelhaen, _fixed_mantelhaen, 1.5, {"tidy": TIDY})]
