"""From one row a subject to the four counts of each exposure and outcome, in each stratum."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.doubles import LARGEST_COUNT, too_large
from rcompat._adapters.limits import check_crossing
from rcompat._association import levels
from rcompat._association.levels import Choice, Contrast
from rcompat._association.scanning import Scan, scans
from rcompat._input.observations.crossing import cross, observe_frame
from rcompat._input.observations.levels import Factor
from rcompat._results import Record
from rcompat._tables import Table, new_table


class PairCounts(Record):
    """All that an association table is computed from, with an entry for each of its rows.

    Attributes:
        level, reference: The exposed level, and the one that it is compared with.
        case: The level of the outcome that makes a case.
        cells: By row, cell and stratum. The cells are the exposed cases, the other exposed, the
            unexposed cases and the other unexposed.
    """

    exposure: tuple[str, ...]
    level: tuple[str, ...]
    reference: tuple[str, ...]
    outcome: tuple[str, ...]
    case: tuple[str, ...]
    missing: tuple[int, ...]
    cells: Table


class Design(NamedTuple):
    """The columns to count, and what the caller has said of their levels."""

    exposures: list[str]
    outcomes: list[str]
    by: list[str]
    weights: str | None
    exposed: Choice
    reference: Choice
    case: Choice


class _Shared(NamedTuple):
    """What each of the many columns is crossed with."""

    factors: dict[str, Factor]
    strata: list[Factor]
    weights: NDArray[Any] | None
    length: int
    total: int


def _check_length(factor: Factor, name: str, length: int) -> Factor:
    if len(factor.codes) != length:
        raise ValueError(
            f"the columns of data must have one length, but {name!r} has {len(factor.codes):,} "
            f"values and another {length:,}"
        )
    return factor


def _strata(factors: Sequence[Factor]) -> list[Factor]:
    """Several columns as one, whose levels are the combinations that occur."""
    if len(factors) < 2:
        return list(factors)
    codes = np.array([factor.codes for factor in factors])
    known = (codes >= 0).all(axis=0)
    combinations, places = np.unique(codes[:, known], axis=1, return_inverse=True)
    joined = np.full(codes.shape[1], -1, dtype=np.intp)
    joined[known] = places.ravel()
    return [Factor(joined, tuple(map(str, range(combinations.shape[1]))), False)]


def _weights(scan: Scan, name: str | None) -> NDArray[Any] | None:
    if name is None:
        return scan.repeats
    first = next(iter(scan.few))
    (weights,) = observe_frame(scan.few, [first], [name]).weights
    with np.errstate(invalid="ignore"):
        wrong = weights[~((weights >= 0) & (weights % 1 == 0))]
    if wrong.size:
        value = "a missing value" if np.isnan(wrong[0]) else f"{wrong[0]:.15g}"
        raise ValueError(
            f"weights must name a column of whole counts, but {name!r} has {value}: correct or "
            "drop such rows"
        )
    return weights if scan.repeats is None else weights * scan.repeats


def _shared(scan: Scan, names: Sequence[str], design: Design) -> _Shared:
    factors = {name: levels.read_levels(scan.few[name], name) for name in (*names, *design.by)}
    length = len(factors[names[0]].codes)
    for name, factor in factors.items():
        _check_length(factor, name, length)
    strata = _strata([factors.pop(name) for name in design.by])
    weights = _weights(scan, design.weights)
    total = length if weights is None else float(weights.sum())
    if total > LARGEST_COUNT:
        raise too_large("the total of the weights", total)
    return _Shared(factors, strata, weights, length, int(total))


def _picked(counts: NDArray[Any], factor: Factor, contrast: Contrast) -> NDArray[Any]:
    """The first dimension cut down to the two levels. One that nobody has gives zeros."""
    picked = np.zeros((2, *counts.shape[1:]), dtype=np.int64)
    for place, label in enumerate(contrast):
        if label in factor.levels and (place == 0 or label != contrast.level):
            picked[place] = counts[factor.levels.index(label)]
    return picked


def _rows(
    names: tuple[str, str], exposure: Factor, outcome: Factor, shared: _Shared, design: Design
) -> Iterator[tuple[Any, ...]]:
    """The entries of `PairCounts` for one exposure and one outcome."""
    contrasts = levels.exposure_contrasts(exposure, names[0], design.exposed, design.reference)
    cases = levels.binary_contrast(outcome, names[1], design.case)
    factors = [exposure, outcome, *shared.strata]
    check_crossing([*names, "by"][: len(factors)], [len(factor.levels) for factor in factors])
    counts = np.atleast_3d(cross(factors, shared.weights))
    missing = shared.total - int(counts.sum())
    by_case = _picked(counts.swapaxes(0, 1), outcome, cases).swapaxes(0, 1)
    for contrast in contrasts:
        cells = _picked(by_case, exposure, contrast).reshape(4, counts.shape[2])
        yield names[0], *contrast, names[1], cases.level, missing, cells


def count_pairs(data: Any, design: Design) -> PairCounts:
    """The longer list of columns is read one at a time, so that only the shorter is held."""
    exposures, outcomes = (list(dict.fromkeys(names)) for names in design[:2])
    many, few = (exposures, outcomes) if len(exposures) >= len(outcomes) else (outcomes, exposures)
    others = [*few, *design.by] if design.weights is None else [*few, *design.by, design.weights]
    found, shared = {}, None
    for scan in scans(data, many, others):
        # An engine gives each column its own groups. In memory they all share the same rows.
        if shared is None or scan.repeats is not None:
            shared = _shared(scan, few, design)
        factor = _check_length(levels.read_levels(scan.column, scan.name), scan.name, shared.length)
        for name, other in shared.factors.items():
            if many is exposures:
                found[scan.name, name] = list(
                    _rows((scan.name, name), factor, other, shared, design)
                )
            else:
                found[name, scan.name] = list(
                    _rows((name, scan.name), other, factor, shared, design)
                )
    rows = [row for e in design.exposures for o in design.outcomes for row in found[e, o]]
    *entries, cells = zip(*rows, strict=True)
    keys = "exposure", "level", "reference", "outcome", "case", "missing"
    levels.check_reference_is_used(design.reference, entries[keys.index("reference")])
    stacked = np.array(cells, dtype=np.float64)
    if not stacked.shape[2]:  # nobody has a stratum
        stacked = np.zeros((len(rows), 4, 1))
    return PairCounts(dict(zip(keys, entries, strict=True)) | {"cells": new_table(stacked)})
