"""The exact p-value: build the network, list its paths from both ends, and join them."""

import math
from collections import deque

import numpy as np

from rcompat._numerics.arrays import Integers
from rcompat._numerics.rxc import plan
from rcompat._numerics.rxc.budget import Budget
from rcompat._numerics.rxc.columns import LOG_UNDERFLOW
from rcompat._numerics.rxc.join import mass_across, mass_to_the_end
from rcompat._numerics.rxc.network import (
    START,
    STOP,
    Layer,
    Stage,
    first_stage,
    next_stage,
    reversed_arcs,
)
from rcompat._numerics.rxc.paths import Paths, empty_path, paths_into, paths_out_of

# Up to this many cells, it costs next to nothing to ask if the table is the likeliest.
_FEW_CELLS = 2500


def _margins(table: Integers) -> tuple[Integers, Integers]:
    """Ascending margins, the shorter as rows. If square, the stored columns are the smaller."""

    def size(columns: Integers) -> tuple[int, float]:
        return -len(columns), sum(map(math.log, columns[:-2].tolist()))

    columns, rows = sorted((np.sort(table.sum(axis=0)), np.sort(table.sum(axis=1))), key=size)
    return rows, columns


def settled_mass(into: Paths, stage: Stage, layer: Layer) -> float:
    """The mass of the paths that leave the stage by an arc on which every path counts."""
    return float((into.totals(stage.order) * layer.settled[stage.order]).sum())


def _degrees(layer: Layer) -> Integers:
    return layer.arcs.spans[:, STOP] - layer.arcs.spans[:, START]


def _backward_cost(layer: Layer, out: Paths, reached: Stage) -> float:
    return float(_degrees(layer).sum() * out.lengths()[reached.order].mean())


def _last_arcs(stage: Stage, total: int) -> float:
    """About how many arcs leave the last stage."""
    log_each = plan.log_likely_columns(stage.sums[stage.order[0]], total, 8)
    return len(stage.order) * math.exp(min(log_each, 100))


def _network_mass(rows: Integers, columns: Integers, threshold: float, budget: Budget) -> float:
    """List paths from whichever end is cheaper, letting go of each layer once it is used."""
    stages, layers = deque([first_stage(rows)]), deque[Layer]()
    for filled in range(len(columns) - 2):
        layer, stage = next_stage(stages[-1], columns[filled:], threshold, budget)
        layers.append(layer)
        stages.append(stage)
        del layer
        if len(stage.order) == 0:
            break
    mass, into, total = 0.0, empty_path(), int(columns[-2])
    out: Paths | None = None
    while len(layers) > (out is not None):
        if out is not None:
            backward = _backward_cost(layers[-1], out, stages[-1])
        else:
            backward = _last_arcs(stages[-1], total) if len(stages[-1].order) else math.inf
        if (into.lengths() * _degrees(layers[0])).sum() <= backward:
            mass += settled_mass(into, stages.popleft(), layers[0])
            arcs = reversed_arcs(layers.popleft().arcs, stages[0], budget)
            into = paths_into(stages[0], arcs, into, threshold, budget)
            del arcs
        elif out is None:
            layers.append(next_stage(stages[-1], columns[-2:], threshold, budget)[0])
            out = paths_out_of(stages[-1], *layers.pop(), empty_path(), threshold, budget)
        else:
            stages.pop()
            out = paths_out_of(stages[-1], *layers.pop(), out, threshold, budget)
    if out is None:
        return mass + mass_to_the_end(into, stages[0], total, threshold, budget)
    mass += settled_mass(into, stages[0], layers[0])
    return mass + mass_across(into, stages[0], layers[0].arcs, out, threshold, budget)


def exact_p_value(table: Integers, workspace: float, quick: bool = False) -> float:
    """The probability, given the margins, of a table no more likely than this one.

    Raises OverBudget if that takes more than the workspace allows; with `quick`, if it takes more
    than about half a second.
    """
    table = plan.without_empty_lines(table)
    if min(table.shape) < 2:
        return 1.0
    rows, columns = _margins(table)
    threshold = plan.log_observed(table) + plan.TIE_MARGIN
    if threshold + plan.log_most_tables(rows, columns) < LOG_UNDERFLOW:
        return 0.0
    if table.size <= _FEW_CELLS and plan.log_ceiling(rows, columns) <= threshold:
        return 1.0
    budget = plan.new_budget(rows, columns, workspace, quick)
    return min(1.0, _network_mass(rows, columns, threshold, budget))
