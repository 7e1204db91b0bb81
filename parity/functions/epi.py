"""epiR::epi.2by2."""

from collections.abc import Iterator

from numpy.random import Generator

from parity import families
from parity.case import TIDY, Case, Source, Suite, View
from parity.families import Counts, pick, some
from rcompat import Table

_METHODS = ("cohort.count", "cohort.time", "case.control", "cross.sectional")


def _long_frame(counts: Counts) -> Source:
    cells = counts.ravel().tolist()
    return Source(
        "pd.DataFrame({'e': pd.Categorical(list('yynn'), list('yn')), "
        f"'o': pd.Categorical(list('ynyn'), list('yn')), 'n': {cells}}})",
        "dplyr::group_by(data.frame(e = gl(2, 2, labels = c('y', 'n')), "
        f"o = gl(2, 1, 4, c('y', 'n')), n = c({', '.join(map(str, cells))})), e, o)",
    )


def _draw(rng: Generator) -> Case:
    options = some(
        rng,
        digits=(2, 3, 4),
        conf_level=(0.8, 0.9, 0.99, 0.999),
        units=(1, 1000, 100000),
        interpret=(False, False, True),
        outcome=("as.columns", "as.rows"),
    )
    family, counts = families.draw(rng, (2, 2))
    table = families.dressed(rng, counts)
    dat = pick(rng, table, table, table, counts.ravel().tolist(), _long_frame(counts))
    return Case.of(family, "epi_2by2", dat=dat, method=pick(rng, *_METHODS), **options)


def _fixed() -> Iterator[Case]:
    for index, counts in enumerate(families.every_2x2(6)):
        yield Case.of("every 2x2", "epi_2by2", dat=Table(counts), method=_METHODS[index % 4])


_VIEWS = {
    "tidy": TIDY,
    "tidy stat": View("res.tidy('stat')", "broom::tidy(res, 'stat')"),
    "summary": View("summary(res)", "summary(res)", printed=True),
}
_RIGHT = {
    "epi-cornfield": "res <- with_mid_p(res, CALL, environment())",
    "epi-search-fails": "res <- with_mid_p(epi_mended(CALL, environment()), CALL, environment())",
}

SUITES = [Suite("epi_2by2", _draw, _fixed, 3, _VIEWS, right=_RIGHT)]
