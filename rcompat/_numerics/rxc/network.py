"""The network, one stage at a time: only the nodes and arcs that the bounds leave undecided."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.kernel import kernel, lean_kernel
from rcompat._numerics.rxc.budget import OVERRUN, SAMPLE, Budget, Progress, next_length
from rcompat._numerics.rxc.columns import (
    LEFT,
    LOG,
    MASS,
    ORIGIN,
    Column,
    find_runs,
    new_column,
    run_places,
    work_ahead,
)
from rcompat._numerics.rxc.likelihood import SAME, log_bounds

# Bounds on the log probability of the paths into a node, and of the paths out of it.
BEST, WORST, CEILING, FLOOR = range(4)
START, STOP = range(2)
_NODES, _HASHED, _ARCS = range(3)
_WORK_OF_A_NODE = 500
_MOST_SHORTCUTS = 2**18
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
    # Space for a child's sums, for those of them that a run shares, and for `log_bounds`.
    child: Integers
    fixed: Integers
    spare: Integers


def first_stage(rows: Integers) -> Stage:
    return Stage(rows[None, :].copy(), np.array([[0, 0, 0, -np.inf]]), np.zeros(1, np.int64))


@kernel
def _slot(slots: NDArray[np.int32], known: Integers, sums: Integers) -> int:
    """Where in the hash table these sums are, or belong."""
    # The sums have the same total at every node, so the first is left out.
    code, mask = 0, len(slots) - 1
    for i in range(1, len(sums)):
        code = (code * 1021 + sums[i]) & 0x7FFFFFFF
    slot = code * 2654435761 >> 24 & mask
    while slots[slot] >= 0:
        node, differs = slots[slot], 0
        for i in range(1, len(sums)):
            differs |= known[node, i] ^ sums[i]
        if differs == 0:
            break
        slot = (slot + 1) & mask
    return slot


@kernel
def _insert(ascending: Integers, length: int, value: int) -> None:
    while length > 0 and ascending[length - 1] > value:
        ascending[length] = ascending[length - 1]
        length -= 1
    ascending[length] = value


@kernel
def _merge_two(merged: Integers, ascending: Integers, one: int, other: int) -> None:
    """Fill `merged` with two more values and the start of an ascending array."""
    low, high = (one, other) if one < other else (other, one)
    for i in range(len(merged) - 2):
        # Keep the two greatest so far. Compiled, these choices need no jumps.
        value = ascending[i]
        merged[i], value = (value, low) if value < low else (low, value)
        low, high = (value, high) if value < high else (high, value)
    merged[-2], merged[-1] = low, high


@kernel
def _add_node(children: _Children, node: int, later: Integers) -> None:
    child, bounds = children.child, children.bounds
    for i in range(len(child)):
        children.sums[node, i] = child[i]
    bounds[node, BEST], bounds[node, WORST], children.latest[node] = -math.inf, math.inf, -1
    bounds[node, CEILING], bounds[node, FLOOR] = log_bounds(child, later, children.spare)


@lean_kernel
def _branch(
    order: Integers,
    done: int,
    chunk: int,
    stage: Stage,
    column: Column,
    later: Integers,
    seen: NDArray[np.int32],
    strides: Integers,
    threshold: float,
    drop: bool,
    layer: Layer,
    children: _Children,
    used: Integers,
) -> Progress:
    """Find the arcs out of each node. `later` holds the totals of the columns after this one.

    `seen` and `strides` are as `_shortcut` describes them.
    """
    spans, ends, copies, arc_logs = layer.arcs
    known, bounds, latest, slots, child, fixed, _ = children
    runs, logs, masses, weights = column.runs, column.logs, column.masses, column.weights
    sums, height, work = column.sums, len(child), 0
    for node in range(used[_HASHED], used[_NODES]):
        for i in range(height):
            child[i] = known[node, i]
        slots[_slot(slots, known, child)] = node
    used[_HASHED] = used[_NODES]
    while done < len(order) and work < chunk:
        node = order[done]
        best, worst = stage.bounds[node, BEST], stage.bounds[node, WORST]
        count, found, settled, effort = find_runs(column, stage.sums, node, threshold - best)
        work += effort
        first = arc = used[_ARCS]
        if arc + found > len(ends) or used[_NODES] + found > len(known):
            return done, work, found
        work += found * (20 if strides[-1] > 0 else 20 + 5 * height)
        row, other = column.rows[-2], column.rows[-1]
        for run in range(count):
            start, stop, mirror = run_places(column, run)
            upper = sums[-2] - column.spans[row, ORIGIN]
            both = sums[-2] + sums[-1] - runs[run, LEFT]
            base, stride = upper * strides[-1], strides[-1]
            for i in range(height - 2):
                base += (sums[i] - runs[run, i]) * strides[i]
            is_sorted, run_log = False, weights[run, LOG]
            for place in range(start, stop):
                end = seen[base - place * stride] - 1
                if end < 0:
                    # The last column is forced, so all arcs before it lead to one node of zeros.
                    if len(later) > 1:
                        for i in range(0 if is_sorted else height - 2):
                            _insert(fixed, i, sums[i] - runs[run, i])
                        _merge_two(child, fixed, upper - place, both - upper + place)
                        is_sorted = True
                    slot = _slot(slots, known, child)
                    end = slots[slot]
                    if end < 0:
                        end = slots[slot] = used[_NODES]
                        used[_NODES] = used[_HASHED] = end + 1
                        _add_node(children, end, later)
                        work += 20 * (height + 3) * (len(later) + 3)
                        if work > column.most_work[0]:
                            return done, OVERRUN, 0
                    if stride > 0 or len(later) == 1:
                        seen[base - place * stride] = end + 1
                log = run_log + logs[row, place] + logs[other, mirror - place]
                if best + log + bounds[end, CEILING] <= threshold:
                    mass = masses[row, place] * masses[other, mirror - place]
                    settled += weights[run, MASS] * mass
                elif latest[end] >= first and -SAME < arc_logs[latest[end]] - log < SAME:
                    copies[latest[end]] += 1
                elif not drop or worst + log + bounds[end, FLOOR] <= threshold:
                    latest[end], ends[arc], copies[arc], arc_logs[arc] = arc, end, 1, log
                    arc += 1
                    if best + log > bounds[end, BEST]:
                        bounds[end, BEST] = best + log
                    if worst + log < bounds[end, WORST]:
                        bounds[end, WORST] = worst + log
        spans[node, START], spans[node, STOP], used[_ARCS] = first, arc, arc
        layer.settled[node] = settled
        done += 1
    return done, work, 0


def _new_arcs(nodes: int, length: int, budget: Budget) -> Arcs:
    return Arcs(
        budget.zeros((nodes, 2), np.int64),
        budget.empty(length, np.int32),
        budget.empty(length, np.int32),
        budget.empty(length),
    )


def _children(sums: Integers, bounds: Floats, latest: Integers, budget: Budget) -> _Children:
    slots, space = budget.empty(1 << (2 * len(sums)).bit_length(), np.int32), sums.shape[1]
    slots.fill(-1)
    child = np.zeros(space, np.int64)
    return _Children(sums, bounds, latest, slots, child, child.copy(), child.copy())


def _shortcut(sums: Integers, is_last: bool) -> tuple[NDArray[np.int32], Integers]:
    """A table from a child's unsorted sums to 1 more than its number, and each sum's stride in it.

    It spares most arcs the sorting and hashing. If it would be large, the strides are all 0.
    """
    if len(sums) > 1 and not is_last:
        size, strides = 1, []
        for most in sums.max(axis=0)[-2::-1].tolist():
            strides.append(size)
            size *= most + 1
        if size <= _MOST_SHORTCUTS:
            return np.zeros(size, np.int32), np.array(strides[::-1], np.int64)
    return np.zeros(1, np.int32), np.zeros(sums.shape[1] - 1, np.int64)


def _scattered(nodes: Integers) -> Integers:
    """The nodes in an order whose start is a fair sample, if there are enough to need one."""
    if len(nodes) <= SAMPLE:
        return nodes
    return nodes[(np.arange(len(nodes)) * _GOLDEN % 1).argsort()]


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
    found = np.empty((1023, height), np.int64), np.empty((1023, 4)), np.empty(1023, np.int64)
    children = _children(*found, budget)

    def grow(room: int, share: float) -> tuple[Layer, _Children, Integers]:
        nonlocal arcs, children
        child_count, _, arc_count = used.tolist()
        if arc_count + room > len(arcs.ends):
            length = next_length(arc_count, room, share)
            arcs = Arcs(arcs.spans, *(budget.resized(part, arc_count, length) for part in arcs[1:]))
        if child_count + room > len(children.sums):
            length = 2 * child_count + room + room // 4
            sums, bounds, latest = (budget.resized(a, child_count, length) for a in children[:3])
            children = _children(sums, bounds, latest, budget)
            used[_HASHED] = 0
        return Layer(arcs, settled), children, used

    shortcut = _shortcut(stage.sums, is_last=len(columns) == 2)
    arguments = stage, column, columns[1:], *shortcut, threshold, drop
    budget.sweep(_branch, stage.order, arguments, grow, work_ahead(column), _WORK_OF_A_NODE)
    sums, bounds = children.sums[: used[_NODES]], children.bounds[: used[_NODES]]
    order = _scattered((bounds[:, BEST] > -np.inf).nonzero()[0])
    return Layer(arcs, settled), Stage(sums, bounds, order)


@lean_kernel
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
    budget.run(_reverse, 15 * count, arcs, into)
    return into
