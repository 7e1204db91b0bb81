"""GTest."""

from collections.abc import Iterator

from numpy.random import Generator

from parity import families
from parity.case import TIDY, Case, Suite
from parity.families import pick, some
from rcompat import Table


def _draw(rng: Generator) -> Case:
    options = some(rng, correct=("none", "williams", "williams", "w", "yates"))
    two = options.get("correct") == "yates" and rng.random() < 0.95
    rows, columns = (2 if two else pick(rng, 2, 2, 3, 4, 7) for _ in range(2))
    form = pick(rng, "table", "table", "table", "fit", "fit", "vectors")
    if form == "vectors":
        x, y = families.observations(rng, (min(rows, 5), min(columns, 5)))
        return Case.of("two vectors", "GTest", x=x, y=y, **options)
    shape = (rows, columns) if form == "table" else pick(rng, (rows,), (rows,), (1, rows))
    family, counts = families.draw(rng, shape)
    if form == "fit" and rng.random() < 0.6:
        shares = rng.integers(1, 9, rows)
        scaled = rng.random() < 0.5
        options["p"] = (shares / shares.sum() if scaled else shares).tolist()
        options["rescale_p"] = not scaled
    return Case.of(family, "GTest", x=families.dressed(rng, counts), **options)


def _fixed() -> Iterator[Case]:
    yield Case.of("help page", "GTest", x=Table([[762, 327, 468], [484, 239, 477]]))
    yield Case.of("help page", "GTest", x=Table({"A": 20, "B": 15, "C": 25}))
    for p in ([40, 20, 20, 15, 5], [0.4, 0.2, 0.2, 0.19, 0.01], [0, 0.25, 0.25, 0.25, 0.25]):
        yield Case.of("help page", "GTest", x=[89, 37, 30, 28, 2], p=p)
    for correct in ("none", "williams", "yates"):
        for x in ([[0, 3], [0, 4]], [[5, 5], [5, 5]], [[0, 0], [0, 0]], [5, 6], [5, 5], [0, 4]):
            yield Case.of("degenerate", "GTest", x=Table(x), correct=correct)


SUITES = [Suite("GTest", _draw, _fixed, 0.2, {"tidy": TIDY})]
