"""epiR::epi.2by2."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import numpy as np
from numpy.random import Generator

from parity import families
from parity.case import TIDY, Case, Source, Suite, View
from parity.families import Counts, pick, some
from rcompat import Table
from rcompat._calls.literals import r_literal
from rcompat._settings import as_numbers

_METHODS = ("cohort.count", "cohort.time", "case.control", "cross.sectional")
_DEFAULT = "2.0.57"
_LABELS = ("", "X", "Smoker", "Lung cancer", "Größe", "漢字")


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
    """Only for such counts does epiR work out its "Cornfield" limits."""
    whole = np.rint(counts).astype(int)
    cells, shape = r_literal(whole.ravel(order="F")), r_literal(whole.shape)
    return Source(f"Table({whole.tolist()})", f"array(as.integer({cells}), {shape})")


def _list_of_strata(counts: Counts) -> Source:
    return Source(repr(np.moveaxis(counts, 2, 0).tolist()), r_literal(Table(counts)))


def _case(version: str, family: str, **arguments: object) -> Case:
    release = {} if version == _DEFAULT else {"version": version}
    return Case.of(family, "epi_2by2", **arguments, **release)


def _options(version: str, rng: Generator) -> dict[str, object]:
    labels = some(rng, elab=_LABELS, olab=_LABELS) if as_numbers(version) >= (2, 0, 84) else {}
    return (
        labels
        | {"method": pick(rng, *_METHODS)}
        | some(
            rng,
            digits=(2, 3, 4),
            conf_level=(0.8, 0.9, 0.99, 0.999),
            units=(1, 1000, 100000),
            interpret=(False, False, True),
            outcome=("as.columns", "as.rows"),
        )
    )


def _draw(version: str, rng: Generator) -> Case:
    family, counts = families.draw(rng, (2, 2))
    table = families.dressed(rng, counts)
    forms = counts.ravel().tolist(), _long_frame(counts), _stored_as_integers(counts)
    dat = pick(rng, table, table, table, *forms)
    return _case(version, family, dat=dat, **_options(version, rng))


def _draw_strata(version: str, rng: Generator) -> Case:
    family, counts = families.draw(rng, (2, 2, pick(rng, 2, 2, 2, 3, 3, 5)))
    if rng.random() < 0.05:
        family, counts = "alike strata", counts[..., :1] * rng.integers(1, 4, counts.shape[2])
    forms = _long_frame, _stored_as_integers, _stored_as_integers, _list_of_strata
    dat = pick(rng, families.dressed(rng, counts), *(form(counts) for form in forms))
    return _case(version, family, dat=dat, **_options(version, rng))


def _fixed(version: str) -> Iterator[Case]:
    for index, counts in enumerate(families.every_2x2(6)):
        yield _case(version, "every 2x2", dat=Table(counts), method=_METHODS[index % 4])
    yield _case(version, "only cases", dat=Table([[947, 0], [534, 0]]))
    yield _case(version, "few exposed", dat=Table([[2, 1], [50_000, 25_000]]), conf_level=0.8)
    yield _case(version, "noisy search", dat=Table([[969, 2], [2, 249]]))
    yield _case(version, "zero cell", dat=_stored_as_integers(np.array([[1, 0], [2, 3]])))
    wide = {"method": "cohort.time", "digits": 4, "conf_level": 0.999}
    yield _case(version, "sixteen digits", dat=Table([[1, 1048], [1858, 3]]), **wide)
    yield _case(version, "ladder from 1", dat=Table([[11, 10], [10, 10]]))
    yield _case(version, "next to 1", dat=Table([[3.75, 5.75], [8.25, 11.5]]), conf_level=0.9)
    yield _case(version, "risks of 0 and 1", dat=Table([[0, 700], [300, 0]]))
    yield _case(version, "risks of 1 and 0", dat=Table([[70, 0], [0, 30]]))
    yield _case(version, "one halving more", dat=Table([[3, 5], [1000, 5000]]))
    yield _case(version, "noisy cubic", dat=Table([[2, 260], [1635, 3]]), conf_level=0.999)
    few_controls = {"method": "case.control", "conf_level": 0.99}
    yield _case(version, "few controls", dat=Table([[36000, 10], [3000, 14]]), **few_controls)
    for method in _METHODS:
        huge = Table([[30, 1_200_000_000], [12, 900_000_000]])
        yield _case(version, "two billion", dat=huge, method=method)


def _fixed_strata(version: str) -> Iterator[Case]:
    plain = [[12, 30], [9, 41]]
    tables = {
        "one stratum": [plain],
        "empty stratum": [plain, [[0, 0], [0, 0]]],
        "one subject": [plain, [[1, 0], [0, 0]]],
        "two subjects": [plain, [[1, 0], [0, 1]]],
        "no cases": [plain, [[0, 7], [0, 5]]],
        "common odds ratio of 1": [[[10, 20], [20, 10]], [[20, 10], [10, 20]]],
        "1 but for rounding": [[[5, 4], [8, 9]], [[5, 7], [7, 5]], [[9, 8], [4, 5]]],
        "two billion": [
            [[30, 700_000_000], [12, 400_000_000]],
            [[9, 500_000_000], [7, 450_000_000]],
        ],
    }
    for (family, strata), method in product(tables.items(), _METHODS):
        dat = _list_of_strata(np.moveaxis(np.array(strata), 0, 2))
        yield _case(version, family, dat=dat, method=method)
    noise_alone = {
        "one informative stratum": [[[29, 23], [11, 29]], [[23, 0], [35, 0]]],
        "common odds ratio of 0": [[[0, 1], [2, 0]], [[1, 0], [1, 0]], [[0, 1], [0, 2]]],
        "risks of 0 and 1": [[[0, 3], [4, 0]], [[0, 5], [2, 0]]],
        "risks of 1 and 0": [[[3, 0], [0, 4]], [[5, 0], [0, 2]]],
        "only cases": [[[1, 0], [4, 0]], [[5, 0], [2, 0]]],
        "alike odds": [[[38, 5], [37, 5]]] * 2,
        "alike risks": [[[14, 2], [10, 2]]] * 3,
    }
    for family, strata in noise_alone.items():
        yield _case(version, family, dat=_list_of_strata(np.moveaxis(np.array(strata), 0, 2)))
    overflowing = _stored_as_integers(
        np.array([[[125_000, 90_000], [5, 4]], [[25_000, 75_000], [4, 3]]])
    )
    yield _case(version, "integer overflow", dat=overflowing)


_VIEWS = {
    "tidy": TIDY,
    "tidy stat": View("res.tidy('stat')", "broom::tidy(res, 'stat')"),
    "summary": View("summary(res)", "summary(res)", printed=True),
}


def _draw_either(version: str, rng: Generator) -> Case:
    return pick(rng, _draw, _draw, _draw_strata)(version, rng)


def _every_design(version: str) -> Iterator[Case]:
    """Each design in both layouts, with every number of digits, and at a zero cell."""
    variants: tuple[tuple[list[list[int]], dict[str, object]], ...] = (
        ([[12, 30], [9, 41]], {"digits": 3}),
        ([[3, 30], [9, 21]], {"digits": 4, "units": 1}),
        ([[12, 9], [30, 41]], {"outcome": "as.rows"}),
        ([[0, 30], [9, 41]], {}),
    )
    for method, (table, options) in product(_METHODS, variants):
        for dat in Table(table), _stored_as_integers(np.dstack([table, [[5, 8], [7, 20]]])):
            yield _case(version, "every design", dat=dat, method=method, **options)
    yield _case(version, "ladder from 1", dat=Table([[11, 10], [10, 10]]))
    if version == "2.0.86":
        yield _case(version, "only cases", dat=Table([[7, 0], [4, 0]]))
        yield _case(version, "no cases", dat=Table([[0, 3], [0, 1]]))


def _suite(
    version: str,
    kind: str,
    draw: Callable[[str, Generator], Case],
    fixed: Callable[[str], Iterator[Case]],
    weight: float,
) -> Suite:
    """broom cannot tidy a result whose Fisher test has a dash, as from 2.0.85 on."""
    return Suite(
        "epi_2by2",
        partial(draw, version),
        partial(fixed, version),
        weight,
        _VIEWS if version == _DEFAULT else {"summary": _VIEWS["summary"]},
        name=f"epi_2by2{kind}" + f"_{version}" * (version != _DEFAULT),
        release=version,
    )


# One release for each way in which epiR has behaved. 2.0.91 stands for 2.0.89.
_MAIN = _DEFAULT, "2.0.91", "2.0.94"
_BETWEEN = "2.0.59", "2.0.62", "2.0.76", "2.0.80", "2.0.84", "2.0.85", "2.0.86", "2.0.92"
SUITES = [
    *(_suite(version, "", _draw, _fixed, 0.8) for version in _MAIN),
    *(_suite(version, "_strata", _draw_strata, _fixed_strata, 0.15) for version in _MAIN),
    *(_suite(version, "", _draw_either, _every_design, 0.2) for version in _BETWEEN),
]
