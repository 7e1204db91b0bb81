"""The network, one stage at a time: only the nodes and arcs that the bounds leave undecided."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.kernel import kernel
from rcompat._numerics.rxc.budget import CHUNK, NODE_WORK, OVERRUN, Budget, Progress, next_length
from rcompat._numerics.rxc.columns import (
    LEFT,
    LOG,
    MASS,
    ORIGIN,
    Column,
    find_runs,
    new_column,
    run_places,
)
from rcompat._numerics.rxc.likelihood import SAME, log_bounds

# Bounds on the log probability of the paths into a node, and of the paths out of it.
BEST, WORST, CEILING, FLOOR = range(4)
START, STOP = range(2)
_NODES, _HASHED, _ARCS = range(3)
_GOLDEN = (math.sqrt(5) - 1) / 2


class Stage(NamedTuple):
    """Nodes, as ascending row sums. `order` scatters those that an undecided arc reaches."""

    sums: Integers
    bounds: Floats
    order: Integers


class Arcs(NamedTuple):
    """Each node's arcs, from `START` to `STOP` of `spans`: where they lead, and how likely."""

    spans: Integers
    ends: NDArray[np.int32]
    copies: NDArray[np.int32]
    logs: Floats


class Layer(NamedTuple):
    """The arcs out of a stage, and for each node the mass of those on which every path counts."""

    arcs: Arcs
    settled: Floats


class _Children(NamedTuple):
    """A stage as it is found. `slots` is its hash table, and `latest` each node's newest arc."""

    sums: Integers
    bounds: Floats
    latest: Integers
    slots: NDArray[np.int32]


def first_stage(rows: Integers) -> Stage:
    return Stage(rows[None, :].copy(), np.array([[0, 0, 0, -np.inf]]), np.zeros(1, np.int64))


@kernel
def _slot(slots: NDArray[np.int32], known: Integers, sums: Integers) -> int:
    """Where in the hash table these sums are, or belong."""
    code = 0
    for value in sums:
        code = ((code + value) & 0x7FFFFFFF) * 2654435761 >> 13
    slot = code & (len(slots) - 1)
    while slots[slot] >= 0:
        matched = 0
        while matched < len(sums) and known[slots[slot], matched] == sums[matched]:
            matched += 1
        if matched == len(sums):
            break
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@kernel
def _insert(ascending: Integers, length: int, value: int) -> None:
    while length > 0 and ascending[length - 1] > value:
        ascending[length] = ascending[length - 1]
        length -= 1
    ascending[length] = value


@kernel
def _branch(
    order: Integers,
    done: int,
    stage: Stage,
    column: Column,
    later: Integers,
    threshold: float,
    drop: bool,
    layer: Layer,
    children: _Children,
    used: Integers,
) -> Progress:
    """Find the arcs out of each node. `later` holds the totals of the columns after this one."""
    spans, ends, copies, arc_logs = layer.arcs
    known, bounds, latest, slots = children
    runs, logs, masses, weights = column.runs, column.logs, column.masses, column.weights
    height = stage.sums.shape[1]
    child = np.empty(height, np.int64)
    for node in range(used[_HASHED], used[_NODES]):
        slots[_slot(slots, known, known[node])] = node
    used[_HASHED] = used[_NODES]
    for i in range(height):
        child[i] = 0
    work = 0
    while done < len(order) and work < CHUNK:
        node = order[done]
        sums, best, worst = stage.sums[node], stage.bounds[node, BEST], stage.bounds[node, WORST]
        count, found, settled, effort = find_runs(column, sums, threshold - best)
        work += effort
        if used[_ARCS] + found > len(ends) or used[_NODES] + found > len(known):
            return done, work, found
        work += found * (20 + 5 * height)
        spans[node, START] = used[_ARCS]
        for run in range(count):
            start, stop, mirror = run_places(runs, column.spans, run)
            for place in range(start, stop):
                # The last column is forced, so all arcs before it lead to one node of zeros.
                if len(later) > 1:
                    for i in range(height - 2):
                        _insert(child, i, sums[i] - runs[run, i])
                    cell = place + column.spans[-2, ORIGIN]
                    _insert(child, height - 2, sums[-2] - cell)
                    _insert(child, height - 1, sums[-1] - runs[run, LEFT] + cell)
                slot = _slot(slots, known, child)
                end = np.int64(slots[slot])
                if end < 0:
                    end = slots[slot] = used[_NODES]
                    used[_NODES] = used[_HASHED] = end + 1
                    for i in range(height):
                        known[end, i] = child[i]
                    bounds[end, BEST], bounds[end, WORST], latest[end] = -math.inf, math.inf, -1
                    bounds[end, CEILING], bounds[end, FLOOR] = log_bounds(child, later)
                    work += 40 * (height + 3) * (len(later) + 3)
                    if work > NODE_WORK:
                        return done, OVERRUN, 0
                log = weights[run, LOG] + logs[-2, place] + logs[-1, mirror - place]
                if best + log + bounds[end, CEILING] <= threshold:
                    settled += weights[run, MASS] * masses[-2, place] * masses[-1, mirror - place]
                elif latest[end] >= spans[node, START] and abs(arc_logs[latest[end]] - log) < SAME:
                    copies[latest[end]] += 1
                elif not drop or worst + log + bounds[end, FLOOR] <= threshold:
                    arc = latest[end] = used[_ARCS]
                    ends[arc], copies[arc], arc_logs[arc] = end, 1, log
                    bounds[end, BEST] = max(bounds[end, BEST], best + log)
                    bounds[end, WORST] = min(bounds[end, WORST], worst + log)
                    used[_ARCS] += 1
        spans[node, STOP], layer.settled[node] = used[_ARCS], settled
        done += 1
    return done, work, 0


def _new_arcs(nodes: int, length: int, budget: Budget) -> Arcs:
    return Arcs(
        budget.zeros((nodes, 2), np.int64),
        budget.empty(length, np.int32),
        budget.empty(length, np.int32),
        budget.empty(length),
    )


def _more_children(children: _Children, count: int, length: int, budget: Budget) -> _Children:
    sums, bounds, latest = (budget.resized(array, count, length) for array in children[:3])
    slots = budget.empty(1 << (2 * length).bit_length(), np.int32)
    slots.fill(-1)
    return _Children(sums, bounds, latest, slots)


def _scattered(nodes: Integers) -> Integers:
    return nodes[np.argsort(np.arange(len(nodes)) * _GOLDEN % 1)]


def next_stage(
    stage: Stage, columns: Integers, threshold: float, budget: Budget, *, drop: bool = True
) -> tuple[Layer, Stage]:
    """Fill the first of `columns` in every undecided way, from each node in the stage's order.

    With `drop`, arcs on which no path counts are left out.
    """
    nodes, height = stage.sums.shape
    column = new_column(int(columns[0]), stage.sums, threshold, budget)
    settled, used = budget.zeros(nodes), np.zeros(3, np.int64)
    arcs = _new_arcs(nodes, 4096, budget)
    none = np.empty((0, height), np.int64), np.empty((0, 4)), np.empty(0, np.int64)
    children = _more_children(_Children(*none, np.empty(0, np.int32)), 0, 511, budget)

    def grow(room: int, share: float) -> tuple[Layer, _Children, Integers]:
        nonlocal arcs, children
        child_count, _, arc_count = used.tolist()
        if arc_count + room > len(arcs.ends):
            length = next_length(arc_count, room, share)
            arcs = Arcs(arcs.spans, *(budget.resized(part, arc_count, length) for part in arcs[1:]))
        if child_count + room > len(children.sums):
            length = 2 * child_count + room + room // 4
            children = _more_children(children, child_count, length, budget)
            used[_HASHED] = 0
        return Layer(arcs, settled), children, used

    budget.sweep(_branch, stage.order, (stage, column, columns[1:], threshold, drop), grow)
    sums, bounds = children.sums[: used[_NODES]], children.bounds[: used[_NODES]]
    order = _scattered(np.flatnonzero(bounds[:, BEST] > -np.inf))
    return Layer(arcs, settled), Stage(sums, bounds, order)


@kernel
def _reverse(arcs: Arcs, into: Arcs) -> None:
    """A counting sort of the arcs by their ends."""
    for node in range(len(arcs.spans)):
        for arc in range(arcs.spans[node, START], arcs.spans[node, STOP]):
            into.spans[arcs.ends[arc], STOP] += 1
    start = 0
    for end in range(len(into.spans)):
        count = into.spans[end, STOP]
        into.spans[end, START] = into.spans[end, STOP] = start
        start += count
    for node in range(len(arcs.spans)):
        for arc in range(arcs.spans[node, START], arcs.spans[node, STOP]):
            place = into.spans[arcs.ends[arc], STOP]
            into.spans[arcs.ends[arc], STOP] += 1
            into.ends[place], into.copies[place] = node, arcs.copies[arc]
            into.logs[place] = arcs.logs[arc]


def reversed_arcs(arcs: Arcs, reached: Stage, budget: Budget) -> Arcs:
    """The same arcs, listed under the nodes that they reach."""
    count = int(arcs.spans[:, STOP].max(initial=0))
    into = _new_arcs(len(reached.sums), count, budget)
    budget.spend(15 * count)
    budget.run(_reverse, arcs, into)
    return into
