"""Meeting in the middle: the mass of the whole paths that count, from lists of their halves."""

import math

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.kernel import kernel, lean_kernel
from rcompat._numerics.rxc.budget import OVERRUN, Budget, Progress
from rcompat._numerics.rxc.columns import (
    LOG,
    MASS,
    Column,
    find_runs,
    new_column,
    run_places,
    work_ahead,
)
from rcompat._numerics.rxc.network import START, STOP, Arcs, Stage
from rcompat._numerics.rxc.paths import Paths, last_within

_MOST_BUCKETS = 2**20
# An index masked with this cannot be negative, so Numba leaves out its check for that.
_POSITIVE = 2**62 - 1
# The logs and masses of many lists, and the start and stop of one of them.
_List = tuple[Floats, Floats, int, int]


@kernel
def _fill_index(logs: Floats, index: NDArray[np.int32], buckets: int) -> float:
    """For even buckets over a list, the last entry before each. Returns the buckets to a nat."""
    scale = (buckets - 1) / (logs[-1] - logs[1])
    bucket = 0
    for entry in range(1, len(logs)):
        while bucket <= int((logs[entry] - logs[1]) * scale):
            index[bucket] = entry - 1
            bucket += 1
    return float(scale)


@kernel
def _under(value: float) -> float:
    """Just under a list's last entry. A limit is kept there, so no search passes the list's end."""
    return value - 2e-16 * abs(value) - 1e-300


@kernel
def _by_index(
    logs: Floats, masses: Floats, index: NDArray[np.int32], scale: float, other: _List, limit: float
) -> tuple[float, int]:
    """The mass of the pairs from two lists whose logs sum to at most the limit; and extra steps."""
    other_logs, other_masses, head, stop = other
    bottom, top, steps = logs[1], _under(logs[-1]), 0
    # Up to `head`, the other list's paths count with every path of the indexed one.
    head = last_within(other_logs, head, stop, limit - logs[-1])
    mass: float = other_masses[head] * masses[-1]
    for place in range(head + 1, stop):
        rest = limit - other_logs[place & _POSITIVE]
        if rest < bottom:
            return mass + float(
                (other_masses[stop - 1] - other_masses[place - 1]) * masses[0]
            ), steps
        rest = rest if rest < top else top
        entry = index[int((rest - bottom) * scale) & _POSITIVE] & _POSITIVE
        entry += logs[entry + 1] <= rest
        if logs[entry + 1] <= rest:
            entry, steps = entry + 1, steps + 2
            if logs[entry + 1] <= rest:  # the bucket is crowded
                beyond = (
                    entry + 8 if entry + 8 < len(logs) and logs[entry + 8] > rest else len(logs)
                )
                entry, steps = last_within(logs, entry, beyond, rest), steps + 10
        each = other_masses[place & _POSITIVE] - other_masses[place - 1 & _POSITIVE]
        mass += each * masses[entry]
    return mass, steps


@kernel
def _by_search(logs: Floats, masses: Floats, other: _List, limit: float) -> float:
    """The same mass, by galloping down the other list for each path of the first."""
    other_logs, other_masses, floor, stop = other
    place = stop - 1
    mass: float = masses[0] * other_masses[place]
    for entry in range(1, len(logs)):
        rest, stride = limit - logs[entry], 1
        while other_logs[place] > rest:
            beyond, place = place, place - stride if place - stride > floor else floor
            stride *= 2
            if other_logs[place] <= rest:
                place = last_within(other_logs, place, beyond, rest)
        mass += (masses[entry] - masses[entry - 1]) * other_masses[place]
    return mass


@lean_kernel
def _across_arcs(
    order: Integers,
    done: int,
    chunk: int,
    into: Paths,
    arcs: Arcs,
    out: Paths,
    threshold: float,
    index: NDArray[np.int32],
    results: Floats,
) -> Progress:
    work = 0
    while done < len(order) and work < chunk:
        node = order[done]
        start, stop = into.spans[node, START], into.spans[node, STOP]
        logs, masses, before = into.logs[start:stop], into.masses[start:stop], stop - start
        scale, total = 0.0, 0.0
        for arc in range(arcs.spans[node, START], arcs.spans[node, STOP]):
            head, end = out.spans[arcs.ends[arc], START], out.spans[arcs.ends[arc], STOP]
            other, after, limit = (
                (out.logs, out.masses, head, end),
                end - head,
                threshold - arcs.logs[arc],
            )
            if before < 3 or after > 6 * before:
                mass = _by_search(logs, masses, other, limit)
                work += 60 + int(min(before, after) * (10 + 6 * abs(math.log(before / after))))
            else:
                if scale == 0:
                    buckets = 4 * before if 4 * before < len(index) else len(index)
                    scale = _fill_index(logs, index, buckets)
                    work += buckets
                mass, steps = _by_index(logs, masses, index, scale, other, limit)
                work += 40 + 3 * after + steps
            total += arcs.copies[arc] * math.exp(arcs.logs[arc]) * mass
        results[done] = total
        done += 1
    return done, work, 0


def _new_index(into: Paths, budget: Budget) -> NDArray[np.int32]:
    return budget.empty(min(8 * len(into.logs), _MOST_BUCKETS), np.int32)


def mass_across(
    into: Paths, stage: Stage, arcs: Arcs, out: Paths, threshold: float, budget: Budget
) -> float:
    """Join the paths into a stage, its arcs, and the paths out of the next stage."""
    masses = np.zeros(len(stage.order))
    arguments = into, arcs, out, threshold, _new_index(into, budget), masses
    budget.sweep(_across_arcs, stage.order, arguments)
    return float(masses.sum())


@kernel
def _look_up_runs(
    column: Column,
    count: int,
    logs: Floats,
    masses: Floats,
    index: NDArray[np.int32],
    scale: float,
    threshold: float,
) -> tuple[float, int]:
    """The mass of the pairs of a column and an undecided path that count, and the extra steps."""
    cell_logs, cell_masses = column.logs, column.masses
    row, other, bottom, counted = column.rows[-2], column.rows[-1], logs[1], masses[0]
    top = _under(logs[-1])
    mass, steps = 0.0, 0
    for run in range(count):
        start, stop, mirror = run_places(column, run)
        rest, run_mass = threshold - column.weights[run, LOG], 0.0
        for place in range(start, stop):
            here, there = place & _POSITIVE, mirror - place & _POSITIVE
            limit = rest - cell_logs[row, here] - cell_logs[other, there]
            limit = limit if limit < top else top
            above = limit - bottom if limit > bottom else 0.0
            entry = index[int(above * scale) & _POSITIVE] & _POSITIVE
            entry += logs[entry + 1] <= limit
            while logs[entry + 1] <= limit:
                entry = entry + 1 & _POSITIVE
                steps += 1
            run_mass += (
                cell_masses[row, here] * cell_masses[other, there] * (masses[entry] - counted)
            )
        mass += column.weights[run, MASS] * run_mass
        if steps > column.most_work[0]:
            break
    return mass, steps


@lean_kernel
def _through_last_columns(
    order: Integers,
    done: int,
    chunk: int,
    into: Paths,
    sums: Integers,
    column: Column,
    threshold: float,
    index: NDArray[np.int32],
    results: Floats,
) -> Progress:
    work = 0
    while done < len(order) and work < chunk:
        node = order[done]
        start, stop = into.spans[node, START], into.spans[node, STOP]
        logs, masses = into.logs[start:stop], into.masses[start:stop]
        results[done] = masses[0]
        if len(logs) > 1:
            count, found, others, effort = find_runs(column, sums, node, threshold - logs[-1])
            results[done] += others * (masses[-1] - masses[0])
            work += effort
            if len(logs) > 2:
                if found > column.most_work[0]:
                    return done, OVERRUN, 0
                buckets = min(8 * len(logs), found + 2, len(index))
                scale = _fill_index(logs, index, buckets)
                mass, steps = _look_up_runs(column, count, logs, masses, index, scale, threshold)
                if steps > column.most_work[0]:
                    return done, OVERRUN, 0
                results[done] += mass
                work += 2 * (found + steps + buckets + len(logs))
        done += 1
    return done, work, 0


def mass_to_the_end(
    into: Paths, stage: Stage, total: int, threshold: float, budget: Budget
) -> float:
    """Join the paths into a stage with the last two columns, the first of which has this total.

    These arcs far outnumber the others, so they are used as they are found, and never stored.
    """
    column = new_column(total, stage.sums, threshold, budget)
    index = _new_index(into, budget)
    masses = np.zeros(len(stage.order))
    arguments = into, stage.sums, column, threshold, index, masses
    budget.sweep(_through_last_columns, stage.order, arguments, node_work=work_ahead(column))
    return float(masses.sum())
