"""Meeting in the middle: the mass of the whole paths that count, from lists of their halves."""

import math

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.kernel import kernel, lean_kernel
from rcompat._numerics.rxc.budget import NODE_WORK, OVERRUN, Budget, Progress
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


@kernel
def _pairs_within(short: Paths, node: int, long: Paths, other: int, limit: float) -> float:
    """The mass of the pairs, one path from each list, whose logs sum to at most the limit."""
    (spans, logs, masses), (_, long_logs, long_masses) = short, long
    head, stop = spans[node, START], spans[node, STOP]
    floor, place = long.spans[other, START], long.spans[other, STOP] - 1
    # A much longer list is gone down in strides, about one for each entry of the short one.
    stride = (place - floor) // (stop - head)
    mass: float = masses[head] * long_masses[place]
    for entry in range(head + 1, stop):
        rest = limit - logs[entry]
        if stride < 8:
            while long_logs[place] > rest:
                place -= 1
        elif long_logs[place] > rest:
            while place - stride > floor and long_logs[place - stride] > rest:
                place -= stride
            start = place - stride if place - stride > floor else floor
            place = last_within(long_logs, start, place, rest)
        if place == floor:
            return mass + float((masses[stop - 1] - masses[entry - 1]) * long_masses[floor])
        mass += (masses[entry] - masses[entry - 1]) * long_masses[place]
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
    masses: Floats,
) -> Progress:
    work = 0
    while done < len(order) and work < chunk:
        node = order[done]
        before = into.spans[node, STOP] - into.spans[node, START]
        for arc in range(arcs.spans[node, START], arcs.spans[node, STOP]):
            end, log = arcs.ends[arc] + 0, arcs.logs[arc]  # adding widens it to 64 bits
            after = out.spans[end, STOP] - out.spans[end, START]
            if before <= after:
                mass = _pairs_within(into, node, out, end, threshold - log)
            else:
                mass = _pairs_within(out, end, into, node, threshold - log)
            masses[done] += arcs.copies[arc] * math.exp(log) * mass
            work += 60 + int(min(before, after) * (10 + 6 * abs(math.log(before / after))))
        done += 1
    return done, work, 0


def mass_across(
    into: Paths, stage: Stage, arcs: Arcs, out: Paths, threshold: float, budget: Budget
) -> float:
    """Join the paths into a stage, its arcs, and the paths out of the next stage."""
    masses = np.zeros(len(stage.order))
    budget.sweep(_across_arcs, stage.order, (into, arcs, out, threshold, masses))
    return float(masses.sum())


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
    # A limit stays under the last entry, so no search passes the end of the list.
    top = logs[-1] - 2e-16 * abs(logs[-1]) - 1e-300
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
        if steps > NODE_WORK:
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
                if found > NODE_WORK:
                    return done, OVERRUN, 0
                buckets = min(8 * len(logs), found + 2, len(index))
                scale = _fill_index(logs, index, buckets)
                mass, steps = _look_up_runs(column, count, logs, masses, index, scale, threshold)
                if steps > NODE_WORK:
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
    index = budget.empty(min(8 * len(into.logs), _MOST_BUCKETS), np.int32)
    masses = np.zeros(len(stage.order))
    arguments = into, stage.sums, column, threshold, index, masses
    budget.sweep(_through_last_columns, stage.order, arguments, node_work=work_ahead(column))
    return float(masses.sum())
