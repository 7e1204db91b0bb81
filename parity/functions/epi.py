"""epiR::epi.2by2."""

from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.random import Generator

from parity import families
from parity.case import TIDY, Case, Source, Suite, View
from parity.families import Counts, pick, some
from rcompat import Table
from rcompat._rcode.literals import r_literal

_METHODS = ("cohort.count", "cohort.time", "case.control", "cross.sectional")


def _long_frame(counts: Counts) -> Source:
    """The counts as dplyr's count lays them out, the stratum first if there is one."""
    cells = np.moveaxis(counts, 2, 0) if counts.ndim == 3 else counts
    factors = dict(zip("seo"[-counts.ndim :], np.indices(cells.shape), strict=True))
    python = [
        f"{name!r}: pd.Categorical({(codes.ravel() + 1).tolist()})"
        for name, codes in factors.items()
    ]
    r = [f"{name} = factor({r_literal(codes.ravel() + 1)})" for name, codes in factors.items()]
    n = cells.ravel().tolist()
    return Source(
        f"pd.DataFrame({{{', '.join(python)}, 'n': {n}}})",
        f"dplyr::group_by(data.frame({', '.join(r)}, n = {r_literal(n)}), e, o)",
    )


def _stored_as_integers(counts: Counts) -> Source:
    """Only for such strata does epiR work out its "Cornfield" limits."""
    whole = np.rint(counts).astype(int)
    cells, shape = r_literal(whole.ravel(order="F")), r_literal(whole.shape)
    return Source(f"Table({whole.tolist()})", f"array(as.integer({cells}), {shape})")


def _list_of_strata(counts: Counts) -> Source:
    return Source(repr(np.moveaxis(counts, 2, 0).tolist()), r_literal(Table(counts)))


def _options(rng: Generator) -> dict[str, object]:
    return {"method": pick(rng, *_METHODS)} | some(
        rng,
        digits=(2, 3, 4),
        conf_level=(0.8, 0.9, 0.99, 0.999),
        units=(1, 1000, 100000),
        interpret=(False, False, True),
        outcome=("as.columns", "as.rows"),
    )


def _draw(rng: Generator) -> Case:
    family, counts = families.draw(rng, (2, 2))
    table = families.dressed(rng, counts)
    dat = pick(rng, table, table, table, counts.ravel().tolist(), _long_frame(counts))
    return Case.of(family, "epi_2by2", dat=dat, **_options(rng))


def _draw_strata(rng: Generator) -> Case:
    family, counts = families.draw(rng, (2, 2, pick(rng, 2, 2, 2, 3, 3, 5)))
    forms = _long_frame, _stored_as_integers, _stored_as_integers, _list_of_strata
    dat = pick(rng, families.dressed(rng, counts), *(form(counts) for form in forms))
    return Case.of(family, "epi_2by2", dat=dat, **_options(rng))


def _fixed() -> Iterator[Case]:
    for index, counts in enumerate(families.every_2x2(6)):
        yield Case.of("every 2x2", "epi_2by2", dat=Table(counts), method=_METHODS[index % 4])
    for method in _METHODS:
        huge = Table([[30, 1_200_000_000], [12, 900_000_000]])
        yield Case.of("two billion", "epi_2by2", dat=huge, method=method)


def _fixed_strata() -> Iterator[Case]:
    plain = [[12, 30], [9, 41]]
    tables = {
        "one stratum": [plain],
        "empty stratum": [plain, [[0, 0], [0, 0]]],
        "one subject": [plain, [[1, 0], [0, 0]]],
        "two subjects": [plain, [[1, 0], [0, 1]]],
        "no cases": [plain, [[0, 7], [0, 5]]],
        "common odds ratio of 1": [[[10, 20], [20, 10]], [[20, 10], [10, 20]]],
        "two billion": [
            [[30, 700_000_000], [12, 400_000_000]],
            [[9, 500_000_000], [7, 450_000_000]],
        ],
    }
    for (family, strata), method in product(tables.items(), _METHODS):
        dat = _list_of_strata(np.moveaxis(np.array(strata), 0, 2))
        yield Case.of(family, "epi_2by2", dat=dat, method=method)
    overflowing = _stored_as_integers(
        np.array([[[125_000, 90_000], [5, 4]], [[25_000, 75_000], [4, 3]]])
    )
    yield Case.of("integer overflow", "epi_2by2", dat=overflowing)


_VIEWS = {
    "tidy": TIDY,
    "tidy stat": View("res.tidy('stat')", "broom::tidy(res, 'stat')"),
    "summary": View("summary(res)", "summary(res)", printed=True),
}
_RIGHT = dict.fromkeys(
    ("epi-cornfield", "epi-two-billion", "epi-overflow", "epi-search-fails", "epi-strata-fail"),
    "res <- epi_right(CALL, environment())",
)

SUITES = [
    Suite("epi_2by2", _draw, _fixed, 0.8, _VIEWS, right=_RIGHT),
    Suite(
        "epi_2by2", _draw_strata, _fixed_strata, 0.15, _VIEWS, right=_RIGHT, name="epi_2by2_strata"
    ),
]
