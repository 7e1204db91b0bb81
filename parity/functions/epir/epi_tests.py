"""epi.tests, which is the same in every release from 2.0.57 to 2.0.94."""

from collections.abc import Iterator

from numpy.random import Generator

from parity import families
from parity.case import Case, Source, Suite, View
from parity.families import pick, some
from rcompat import Table

_METHODS = ("exact", "wilson", "agresti", "clopper-pearson", "jeffreys")


def _draw(rng: Generator) -> Case:
    family, counts = families.draw(rng, (2, 2))
    dat = pick(rng, families.dressed(rng, counts), counts.ravel().tolist())
    options = some(rng, digits=(2, 3, 4), conf_level=(0.5, 0.8, 0.9, 0.975, 0.99, 0.9999))
    return Case.of(family, "epi_tests", dat=dat, method=pick(rng, *_METHODS), **options)


def _fixed() -> Iterator[Case]:
    yield Case.of("help page", "epi_tests", dat=[670, 202, 74, 640])
    for method in _METHODS:
        for cells in ([0, 0, 0, 0], [8, 0, 0, 11], [0, 4, 0, 11], [0, 5, 7, 0]):
            yield Case.of("degenerate", "epi_tests", dat=cells, method=method)
    counted = Source(
        "table([0] * 60_001 + [1] * 50_002, [0] * 60_000 + [1, 0, 0] + [1] * 50_000)",
        "table(rep(0:1, c(60001, 50002)), rep(c(0, 1, 0, 1), c(60000, 1, 2, 50000)))",
    )
    yield Case.of("counted rows", "epi_tests", dat=counted)
    long = Source(
        "pd.DataFrame({'tes': list('aabb'), 'dis': list('abab'), 'n': [6, 7, 8, 9]})",
        "dplyr::group_by(data.frame(tes = gl(2, 2), dis = gl(2, 1, 4), n = 6:9), tes)",
    )
    yield Case.of("help page", "epi_tests", dat=long)
    yield Case.of("an unknown method", "epi_tests", dat=Table([[1, 2], [3, 4]]), method="w")


_VIEWS = {"summary": View("summary(res)", "summary(res)", printed=True)}
SUITES = [Suite("epi_tests", _draw, _fixed, 0.2, _VIEWS)]
