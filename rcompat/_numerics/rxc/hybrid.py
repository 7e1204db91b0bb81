"""The hybrid p-value: exact, but chi-squared from any node whose remaining table is large enough.

Mehta and Patel (1986), Communications in Statistics, Theory and Methods 15, 387–403. The columns
are filled from the smallest on. A path counts in full once even its likeliest completion counts.
No path is dropped for being too likely, since the approximation gives every path some mass.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.kernel import kernel
from rcompat._numerics.rxc import plan
from rcompat._numerics.rxc.budget import Budget, Progress
from rcompat._numerics.rxc.exact import settled_mass
from rcompat._numerics.rxc.extremes import log_likeliest
from rcompat._numerics.rxc.join import mass_to_the_end
from rcompat._numerics.rxc.network import (
    CEILING,
    FLOOR,
    START,
    STOP,
    Stage,
    first_stage,
    next_stage,
    reversed_arcs,
)
from rcompat._numerics.rxc.paths import Paths, empty_path, paths_into
from rcompat._numerics.saddlepoint import LOG_TWO_PI

_BATCH = 2**18
_TAIL_WORK = 200


class Cochran(NamedTuple):
    """A table is large if `percent` of its expected counts reach `expect`, and all pass `least`."""

    expect: float
    percent: float
    least: float


def margins_as_in_r(table: Integers) -> tuple[Integers, Integers]:
    """Ascending margins, the shorter as rows. An empty column lets the whole table be tested."""
    rows, columns = np.sort(table.sum(axis=1)), np.sort(table.sum(axis=0))
    if len(rows) > len(columns):
        rows, columns = columns, rows
    return rows[rows > 0], columns[max(0, np.count_nonzero(columns == 0) - 1) :]


def _is_large(sums: Integers, columns: Integers, rule: Cochran) -> NDArray[np.bool_]:
    rows, total = sums.astype(np.float64), float(columns.sum())
    smallest = np.where(sums > 0, rows, np.inf).min(axis=1)
    enough = np.zeros(len(sums))
    for column, repeats in zip(*np.unique(columns, return_counts=True), strict=True):
        enough += repeats * np.count_nonzero(rows * column >= total * rule.expect, axis=1)
    cells = np.count_nonzero(sums, axis=1) * len(columns)
    return np.asarray(
        (smallest * columns[0] > total * rule.least) & (100 * enough >= cells * rule.percent)
    )


@kernel
def _tighten_ceilings(
    order: Integers, done: int, chunk: int, stage: Stage, columns: Integers
) -> Progress:
    work = 0
    while done < len(order) and work < chunk:
        stage.bounds[order[done], CEILING], effort = log_likeliest(stage.sums[order[done]], columns)
        work += effort
        done += 1
    return done, work, 0


def _normal_peaks(sums: Integers, columns: Integers) -> tuple[Floats, Integers]:
    """The log density at the mode of each node's normal approximation, and its dimension."""
    height, width = np.count_nonzero(sums, axis=1), len(columns)
    freedom = (height - 1) * (width - 1)
    log_variance = (
        (width - 1) * np.log(np.maximum(sums, 1)).sum(axis=1)
        + (height - 1) * np.log(columns).sum()
        - (height * width - 1) * math.log(columns.sum())
    )
    return -(log_variance + freedom * LOG_TWO_PI) / 2, freedom


def _approximate_mass(
    into: Paths, stage: Stage, nodes: Integers, columns: Integers, threshold: float, budget: Budget
) -> float:
    """The mass that counts from these nodes on, by Freeman and Halton's (1951) statistic."""
    from scipy.special import gammaincc

    peaks, freedom = _normal_peaks(stage.sums[nodes], columns)
    heads, stops = into.spans[nodes, START], into.spans[nodes, STOP]
    ends = np.cumsum(stops - heads - 1)
    budget.spend(_TAIL_WORK * int(ends[-1]))
    mass = float(into.masses[heads].sum())
    for start in range(0, ends[-1], _BATCH):
        entries = np.arange(start, min(start + _BATCH, ends[-1]))
        owners = np.searchsorted(ends, entries, side="right")
        places = entries + (stops - ends)[owners]
        drop = np.maximum(0, into.logs[places] + peaks[owners] - threshold)
        tails = gammaincc(freedom[owners] / 2, drop)
        mass += float((tails * (into.masses[places] - into.masses[places - 1])).sum())
    return mass


def _network_mass(
    rows: Integers, columns: Integers, threshold: float, rule: Cochran, budget: Budget
) -> float:
    mass, stage, into = 0.0, first_stage(rows), empty_path()
    while len(columns) > 2 and len(stage.order):
        layer, reached = next_stage(stage, columns, threshold, budget, drop=False)
        mass += settled_mass(into, layer)
        stage, columns, arcs = reached, columns[1:], reversed_arcs(layer.arcs, reached, budget)
        large = _is_large(stage.sums[stage.order], columns, rule)
        nodes = stage.order[large]
        budget.sweep(_tighten_ceilings, nodes, (stage, columns))
        stage.bounds[stage.order, FLOOR] = -math.inf
        into = paths_into(stage, arcs, into, threshold, budget)
        if len(nodes):
            mass += _approximate_mass(into, stage, nodes, columns, threshold, budget)
        stage = stage._replace(order=stage.order[~large])
    return mass + mass_to_the_end(into, stage, int(columns[0]), threshold, budget)


def hybrid_p_value(table: Integers, rule: Cochran, workspace: float) -> float:
    """R's hybrid p-value. Raises OverBudget if that takes more than the workspace allows."""
    filled = plan.without_empty_lines(table)
    if min(filled.shape) < 2:
        return 1.0
    rows, columns = margins_as_in_r(table)
    budget = plan.new_budget(rows, columns, workspace)
    threshold = plan.log_observed(filled) + plan.TIE_MARGIN
    return min(1.0, _network_mass(rows, columns, threshold, rule, budget))
