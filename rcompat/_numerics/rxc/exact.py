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

# Up to this many cells, it costs next to nothing to ask if the table is the likeliest. Up to this
# log of the number of tables, the network says so as quickly.
_FEW_CELLS, _FEW_TABLES = 2500, 40


def _margins(table: Integers) -> tuple[Integers, Integers]:
    """Ascending margins, the shorter as rows. If square, the stored columns are the smaller."""

    def size(columns: list[int]) -> tuple[int, float]:
        return -len(columns), sum(map(math.log, columns[:-2]))

    columns, rows = sorted((sorted(table.sum(axis=axis).tolist()) for axis in (0, 1)), key=size)
    return np.array(rows, np.int64), np.array(columns, np.int64)


def settled_mass(into: Paths, layer: Layer) -> float:
    """The mass of the paths that leave a stage by an arc on which every path counts."""
    return float((into.totals() * layer.settled).sum())


def _degrees(layer: Layer) -> Integers:
    return layer.arcs.spans[:, STOP] - layer.arcs.spans[:, START]


def _last_arcs(stage: Stage, total: int) -> float:
    """About how many arcs leave the last stage."""
    log_each = plan.log_likely_columns(stage.sums[stage.order[0]], total, 8)
    return len(stage.order) * math.exp(min(log_each, 100))


def _work_ahead(steps: list[float], coming: float, left: int) -> float:
    """A low forecast for the steps left, from the work of those taken and of the `coming` one.

    Steps grow as the lists do. Here they grow half as fast as they have lately.
    """
    if left < 6:
        return 0.0
    if len(steps) < 6:
        return left * coming / 4
    earlier, latest = sorted(steps[-6:-3])[1], sorted(steps[-3:])[1]
    return left * max(coming / 4, latest + max(0, latest - earlier) / 3 * left / 4)


class _Search:
    """The layers whose paths are not yet listed, and the paths `into` and `out` of their ends.

    Each layer is let go once it is used. `mass` is that of the paths already known to count.
    """

    def __init__(self, rows: Integers, columns: Integers, threshold: float, budget: Budget) -> None:
        self.columns, self.threshold, self.budget = columns, threshold, budget
        self.stages, self.layers = deque([first_stage(rows)]), deque[Layer]()
        self.mass, self.into = 0.0, empty_path()
        self.out: Paths | None = None
        # The work of each step so far, and that of one path in the latest step forward.
        self._steps: list[float] = []
        self._rate = 0.0

    def build(self) -> None:
        """Add a layer for each column but the last two."""
        for filled in range(len(self.columns) - 2):
            layer, stage = self._next(self.columns[filled:])
            self.layers.append(layer)
            self.stages.append(stage)
            del layer
            if len(stage.order) == 0:
                break
            # The first quarter is listed from this end anyway. If that is too much, say so soon.
            listed = filled + 1 - len(self.layers)
            if self.budget.share_spent() > 1 / 64:
                for _ in range(min(len(self.layers), len(self.columns) // 4 - 1 - listed)):
                    self._step(len(self.columns) // 2, must_go_forward=True)

    def _next(self, columns: Integers) -> tuple[Layer, Stage]:
        return next_stage(self.stages[-1], columns, self.threshold, self.budget)

    def _forward(self) -> None:
        self.mass += settled_mass(self.into, self.layers[0])
        self.stages.popleft()
        arcs = reversed_arcs(self.layers.popleft().arcs, self.stages[0], self.budget)
        self.into = paths_into(self.stages[0], arcs, self.into, self.threshold, self.budget)

    def _backward(self) -> None:
        if self.out is None:
            layer, later = self._next(self.columns[-2:])[0], empty_path()
        else:
            layer, later = self.layers.pop(), self.out
            self.stages.pop()
        self.out = paths_out_of(self.stages[-1], *layer, later, self.threshold, self.budget)

    def _backward_cost(self) -> float:
        last = self.stages[-1]
        if self.out is None:
            return _last_arcs(last, int(self.columns[-2])) if len(last.order) else math.inf
        return (
            int(_degrees(self.layers[-1]).sum()) * int(self.out.lengths().sum()) / len(last.order)
        )

    def _step(self, left: int, *, must_go_forward: bool = False) -> None:
        """List the paths through one more layer, from whichever end is cheaper."""
        cost = int(self.into.lengths() @ _degrees(self.layers[0]))
        is_forward = must_go_forward or cost <= self._backward_cost()
        self.budget.foresee(_work_ahead(self._steps, is_forward * cost * self._rate, left))
        before = self.budget.work
        (self._forward if is_forward else self._backward)()
        self._steps.append(before - self.budget.work)
        if is_forward:
            self._rate = self._steps[-1] / max(cost, 1)

    def meet(self) -> None:
        while len(self.layers) > (self.out is not None):
            self._step(len(self.layers) - 1)

    def join(self) -> float:
        into, stage, threshold, budget = self.into, self.stages[0], self.threshold, self.budget
        if self.out is None:
            return mass_to_the_end(into, stage, int(self.columns[-2]), threshold, budget)
        across = mass_across(into, stage, self.layers[0].arcs, self.out, threshold, budget)
        return settled_mass(into, self.layers[0]) + across


def _network_mass(rows: Integers, columns: Integers, threshold: float, budget: Budget) -> float:
    search = _Search(rows, columns, threshold, budget)
    search.build()
    search.meet()
    return search.mass + search.join()


def exact_p_value(table: Integers, workspace: float, quick: float = 0) -> float:
    """The probability, given the margins, of a table no more likely than this one.

    Raises OverBudget if that takes more than the workspace allows; with `quick`, if it takes more
    than that many times the work of a quick table, which is about half a second.
    """
    table = plan.without_empty_lines(table)
    if min(table.shape) < 2:
        return 1.0
    rows, columns = _margins(table)
    threshold = plan.log_observed(table) + plan.TIE_MARGIN
    log_tables = plan.log_most_tables(rows, columns)
    if threshold + log_tables < LOG_UNDERFLOW:
        return 0.0
    if (
        log_tables > _FEW_TABLES
        and table.size <= _FEW_CELLS
        and plan.log_ceiling(rows, columns) <= threshold
    ):
        return 1.0
    budget = plan.new_budget(rows, columns, workspace, quick)
    return min(1.0, _network_mass(rows, columns, threshold, budget))
