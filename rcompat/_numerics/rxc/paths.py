"""Sorted lists of the undecided paths into, or out of, each node of a stage."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.kernel import kernel, lean_kernel
from rcompat._numerics.rxc.budget import Budget, Progress, next_length
from rcompat._numerics.rxc.likelihood import SAME
from rcompat._numerics.rxc.network import BEST, CEILING, FLOOR, START, STOP, WORST, Arcs, Stage

# A longer list is merged, which reads memory in order.
_MOST_BUCKETS = 2**15


class Paths(NamedTuple):
    """Each node's list, from `START` to `STOP` of `spans`.

    `logs` are the distinct log probabilities of paths, ascending, and `masses` the mass of the
    paths up to each. A list begins with minus infinity, for the paths that count whatever the
    other half of the table is. Paths that never count are left out.
    """

    spans: Integers
    logs: Floats
    masses: Floats

    def lengths(self) -> Integers:
        return self.spans[:, STOP] - self.spans[:, START]

    def totals(self) -> Floats:
        """The mass of each node's list, or 0 if it has none."""
        stops = self.spans[:, STOP]
        return np.where(stops, self.masses.take(stops - 1), 0.0)


def empty_path() -> Paths:
    """The list of the first or the last node: one path, of no columns."""
    return Paths(np.array([[0, 2]], np.int64), np.array([-np.inf, 0.0]), np.array([0.0, 1.0]))


@kernel
def last_within(logs: Floats, start: int, stop: int, limit: float) -> int:
    """The last place before `stop` that holds at most `limit`, which `start` does."""
    while stop - start > 1:
        middle = (start + stop) >> 1
        if logs[middle] <= limit:
            start = middle
        else:
            stop = middle
    return start


@kernel
def _ascent_end(logs: Floats, start: int, stop: int) -> int:
    start += 1
    while start < stop and logs[start] >= logs[start - 1]:
        start += 1
    return start if start < stop else stop


@kernel
def _merge_pass(logs: Floats, masses: Floats, start: int, stop: int, to: int) -> tuple[int, int]:
    """Merge the ascents in pairs, pooling ties. Returns the output's end and the pairs merged."""
    pairs = 0
    while start < stop:
        middle = _ascent_end(logs, start, stop)
        end = _ascent_end(logs, middle, stop)
        left, right, previous = start, middle, -math.inf
        for _ in range(end - start):
            from_left = right == end or (left < middle and logs[left] <= logs[right])
            place = left if from_left else right
            left, right = left + from_left, right + 1 - from_left
            if logs[place] - previous < SAME:
                masses[to - 1] += masses[place]
            else:
                logs[to] = previous = logs[place]
                masses[to] = masses[place]
                to += 1
        start, pairs = end, pairs + 1
    return to, pairs


@kernel
def _pool_by_bucket(
    logs: Floats, masses: Floats, start: int, stop: int, to: int, heads: NDArray[np.int32]
) -> int:
    """Copy the paths to `to`, sorted into even buckets, and pool ties. Returns the output's end.

    Within a bucket a path moves only a few places, so the result may still need merging.
    """
    least = most = logs[start]
    for place in range(start, stop):
        least = logs[place] if logs[place] < least else least
        most = logs[place] if logs[place] > most else most
        heads[place - start] = 0
    scale = (stop - start - 1) / (most - least + SAME)
    for place in range(start, stop):
        heads[int((logs[place] - least) * scale)] += 1
    filled = 0
    for bucket in range(stop - start):
        filled, heads[bucket] = filled + heads[bucket], filled
    for place in range(start, stop):
        bucket = int((logs[place] - least) * scale)
        logs[to + heads[bucket]], masses[to + heads[bucket]] = logs[place], masses[place]
        heads[bucket] += 1
    end = to + 1
    for place in range(to + 1, to + stop - start):
        log, mass, gap = logs[place], masses[place], end
        while gap > to and gap > end - 16 and logs[gap - 1] > log + SAME:
            gap -= 1
        if gap > to and -SAME < log - logs[gap - 1] < SAME:
            masses[gap - 1] += mass
            continue
        for later in range(end, gap, -1):
            logs[later], masses[later] = logs[later - 1], masses[later - 1]
        logs[gap], masses[gap] = log, mass
        end += 1
    return end


@lean_kernel
def _gather(
    order: Integers,
    done: int,
    chunk: int,
    arcs: Arcs,
    source: Paths,
    settled: Floats,
    low: Floats,
    high: Floats,
    heads: NDArray[np.int32],
    target: Paths,
    used: Integers,
) -> Progress:
    """List each node's paths: an arc, then a path of its end. They count up to `low`."""
    spans, logs, masses = target
    work = 0
    while done < len(order) and work < chunk:
        node, head, most = order[done], used[0], 0
        for arc in range(arcs.spans[node, START], arcs.spans[node, STOP]):
            most += source.spans[arcs.ends[arc], STOP] - source.spans[arcs.ends[arc], START] - 1
        if head + 1 + 2 * most > len(logs):
            return done, work, 1 + 2 * most
        start, stop, spare, counted = head + 1, head + 1, head + 1 + most, settled[node]
        for arc in range(arcs.spans[node, START], arcs.spans[node, STOP]):
            end, log = arcs.ends[arc], arcs.logs[arc]
            mass, beyond = arcs.copies[arc] * math.exp(log), source.spans[end, STOP]
            first = last_within(source.logs, source.spans[end, START], beyond, low[node] - log)
            counted += mass * source.masses[first]
            for place in range(first + 1, beyond):
                if source.logs[place] + log > high[node]:
                    break
                logs[stop] = source.logs[place] + log
                masses[stop] = mass * (source.masses[place] - source.masses[place - 1])
                stop += 1
            work += 40
        pairs = 2
        if arcs.spans[node, STOP] - arcs.spans[node, START] > 4 and 16 < stop - start <= len(heads):
            work += 12 * (stop - start)
            stop = _pool_by_bucket(logs, masses, start, stop, spare, heads)
            start, spare = spare, start
        while pairs > 1:
            work += 8 * (stop - start)
            stop, pairs = _merge_pass(logs, masses, start, stop, spare)
            start, spare = spare, start
        logs[head], masses[head] = -math.inf, counted
        for step in range(stop - start):
            counted += masses[start + step]
            logs[head + 1 + step], masses[head + 1 + step] = logs[start + step], counted
        used[0] += 1 + stop - start
        spans[node, START], spans[node, STOP] = head, used[0]
        done += 1
    return done, work, 0


def _extended(
    source: Paths,
    arcs: Arcs,
    order: Integers,
    settled: Floats,
    window: tuple[Floats, Floats],
    budget: Budget,
) -> Paths:
    spans, used = budget.zeros((len(settled), 2), np.int64), np.zeros(1, np.int64)
    target = Paths(spans, budget.empty(4096), budget.empty(4096))
    heads = np.empty(_MOST_BUCKETS, np.int32)

    def grow(room: int, share: float) -> tuple[Paths, Integers]:
        nonlocal target
        if room:
            count = int(used[0])
            length = next_length(count, room, share)
            target = Paths(spans, *(budget.resized(part, count, length) for part in target[1:]))
        return target, used

    budget.sweep(_gather, order, (arcs, source, settled, *window, heads), grow, room_work=20)
    return target


def paths_into(stage: Stage, arcs: Arcs, earlier: Paths, threshold: float, budget: Budget) -> Paths:
    """The paths into a stage, from the arcs that reach it and the paths into the one before."""
    window = threshold - stage.bounds[:, CEILING], threshold - stage.bounds[:, FLOOR]
    return _extended(earlier, arcs, stage.order, np.zeros(len(stage.sums)), window, budget)


def paths_out_of(
    stage: Stage, arcs: Arcs, settled: Floats, later: Paths, threshold: float, budget: Budget
) -> Paths:
    """The paths out of a stage, from its layer and the paths out of the next one."""
    window = threshold - stage.bounds[:, BEST], threshold - stage.bounds[:, WORST]
    return _extended(later, arcs, stage.order, settled, window, budget)
