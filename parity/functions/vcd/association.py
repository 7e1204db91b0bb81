"""assocstats and Kappa."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from parity import families
from parity.case import Case, Suite, View, print_view
from parity.families import pick
from rcompat import Table


def _draw_assocstats(rng: Generator) -> Case:
    strata = pick(rng, (), (), (), (), (1,), (2,), (3,), (2, 2))
    family, counts = families.draw(rng, (pick(rng, 2, 2, 3, 5), pick(rng, 2, 2, 3, 6), *strata))
    return Case.of(family, "assocstats", x=families.dressed(rng, counts))


def _fixed_assocstats() -> Iterator[Case]:
    arthritis = {"Improved": ["None", "Some", "Marked"], "Treatment": ["Placebo", "Treated"]}
    yield Case.of("help page", "assocstats", x=Table([[29, 13], [7, 7], [7, 21]], arthritis))
    for x in ([[0, 3], [0, 4]], [[0, 3, 7], [0, 4, 1]], [[0, 0], [0, 0]], [[1, 2, 3]], [[4]]):
        yield Case.of("degenerate", "assocstats", x=Table(x))


def _draw_kappa(rng: Generator) -> Case:
    size = pick(rng, 2, 2, 3, 4, 5, 7)
    family, counts = families.draw(rng, (size, size))
    if rng.random() < 0.3:
        family, counts = "good agreement", np.diag(counts.sum(axis=0)) + pick(rng, 0, 1, 1) * counts
    options: dict[str, object] = families.some(rng, weights=("Equal-Spacing", "Fleiss-Cohen", "F"))
    if rng.random() < 0.25:
        credit = rng.integers(0, 10, (size, size)) / 10
        credit = pick(rng, credit, np.minimum(credit, credit.T))
        options["weights"] = families.dressed(rng, np.maximum(credit, np.eye(size)))
    return Case.of(family, "Kappa", x=families.dressed(rng, counts), **options)


def _fixed_kappa() -> Iterator[Case]:
    fun = [[7, 7, 2, 3], [2, 8, 3, 7], [1, 5, 4, 9], [2, 8, 9, 14]]
    yield Case.of("help page", "Kappa", x=Table(fun))
    for x in ([[5, 0], [0, 0]], [[5, 3], [0, 0]], [[0, 0], [0, 0]], [[0, 4], [4, 0]], [[1, 2]]):
        yield Case.of("degenerate", "Kappa", x=Table(x))


_ASSOCSTATS_VIEWS = {
    "digits": print_view(digits=5),
    # R's summary means something only for a single table of the class "table". Where there is no
    # association at all, it prints the rounding error of summary.table, which has its own suite.
    "summary": View(
        "summary(res) if res.cramer and res.cramer > 0 and res.table._kind == 'table' else res",
        "if (is.table(res$table) && isTRUE(res$cramer > 0)) summary(res) else res",
        printed=True,
    ),
}
_KAPPA_VIEWS = {
    "confint": View("confint(res, level=0.9)", "confint(res, level = 0.9)", printed=True),
    "limits": print_view(digits=5, CI=True),
    "summary": View("summary(res)", "summary(res)", printed=True),
}
SUITES = [
    Suite(
        "assocstats",
        _draw_assocstats,
        _fixed_assocstats,
        0.2,
        _ASSOCSTATS_VIEWS,
    ),
    Suite("Kappa", _draw_kappa, _fixed_kappa, 0.2, _KAPPA_VIEWS),
]
