"""Drawing islands until their mean is precise enough, or the budget is spent."""

import math
from collections import deque
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.rxc import plan
from rcompat._numerics.rxc.budget import OverBudget, work_factor
from rcompat._numerics.rxc.columns import LOG_UNDERFLOW
from rcompat._numerics.rxc.estimate.census import Census, census
from rcompat._numerics.rxc.estimate.guide import guides
from rcompat._numerics.rxc.estimate.outlook import score
from rcompat._numerics.rxc.estimate.walk import ISLAND, Guide, Walk

# Work is counted, not timed, so that a busy machine gives the same estimate.
_WORK = 3.3e8
# About the time of a unit of that work.
_NANOSECONDS = 20
_MOST_FREEDOM = 20_000
_BATCH, _FEWEST_ISLANDS = 16, 48
# The tail is heavy if an island is so many times the mean, and so few islands make the variance.
_OUTLYING, _FEW = 3, 8
# A guide is good if one batch has a smaller relative error than this.
_GOOD, _MOST_GUIDES = 0.1, 7
# Below a power of 0 the tables that count fall into clusters. A fitted power is rough, so a census
# is preferred from this one down.
_LOW_POWER = 0.05
# The draws of a wary guide cannot show what they have missed, so their error includes this
# allowance. `python -m benchmarks.precision split` measures whether it is enough.
_UNSEEN = 0.05


class Estimate(NamedTuple):
    """`is_steady` is False if the standard error rests on too few islands to be trusted.

    `unseen` is the allowance within the error for clusters of tables that were never drawn.
    """

    log_p_value: float
    relative_error: float
    is_steady: bool
    unseen: float = 0.0
    is_from_census: bool = False

    def meets(self, precision: float) -> bool:
        underflows = self.log_p_value < LOG_UNDERFLOW - 50
        return underflows or (self.is_steady and self.relative_error <= precision)


def pooled(logs: Floats) -> Estimate:
    """The mean of the islands' estimates, which are given as logs."""
    if logs.max() == -np.inf:
        return Estimate(-math.inf, 1.0, False)
    log_mean = float(np.logaddexp.reduce(logs)) - math.log(len(logs))
    squares = np.expm1(logs - log_mean) ** 2
    # In effect, so many islands make the variance: a third of them if they are normal.
    sources = squares.sum() ** 2 / (squares**2).sum() if squares.any() else len(logs)
    # The error is widened as Student's t would widen it, and is never less than one draw's share.
    error = math.sqrt(squares.mean() / (len(logs) - 1)) * (1 + 0.6 / sources)
    is_heavy = logs.max() - log_mean > math.log(_OUTLYING) and sources < _FEW
    is_steady = len(logs) >= _FEWEST_ISLANDS and not is_heavy
    return Estimate(log_mean, float(max(error, 1 / (ISLAND * len(logs)))), is_steady)


class _Sampler:
    """Draws batches of islands, and counts the work: all that is `spent`, and the `latest`."""

    def __init__(self, observed: float, log_observed: float, rng: np.random.Generator) -> None:
        """The first two are the observed table's score and its log probability."""
        self._observed, self.log_observed, self.rng = observed, log_observed, rng
        self.spent = self.latest = 0

    def batch(self, source: Guide | Census) -> Floats:
        """The log of each island's estimate of the p-value."""
        if isinstance(source, Census):
            before = source.work
            logs = source.log_estimates(_BATCH) + plan.TIE_MARGIN
            self.latest = source.work - before
        else:
            walk = Walk(source, _BATCH, self.rng)
            logs = walk.log_estimates() + self._observed
            self.latest = walk.work
        self.spent += self.latest
        return logs + self.log_observed

    def best_guide(self, fits: Iterator[tuple[Guide, int]], work: float) -> tuple[Guide, Floats]:
        """The first good guide, or the best of several, and the islands that may be kept.

        A wary guide may miss a cluster of tables. It can then look precise, but its estimate is
        too low, so others are always tried, and the one with the highest lower limit is taken.
        """
        trials = []
        for guide, fitting in fits:
            self.spent += fitting
            trials.append((pooled(logs := self.batch(guide)), guide))
            is_good = trials[-1][0].relative_error < _GOOD and not any(g.is_wary for _, g in trials)
            if is_good or len(trials) == _MOST_GUIDES or self.spent > work / 3:
                break
        if len(trials) == 1:
            return guide, logs
        # The winner's trial is not kept, since it won partly by luck.
        _, best = max(trials, key=lambda t: t[0].log_p_value - 4 * t[0].relative_error)
        return best, self.batch(best)


def _started(table: Integers, work: float) -> tuple[_Sampler, Guide | Census, Floats]:
    """The sampler for a table, what it draws from, and the first islands."""
    margins = np.sort(table.sum(axis=1)), np.sort(table.sum(axis=0))
    rows, columns = sorted(margins, key=lambda sums: (len(sums), sums.tolist()))
    expected = np.outer(1.0 * table.sum(axis=1), table.sum(axis=0)) / table.sum()
    observed, log_observed = math.fsum(score(table, expected).flat), plan.log_observed(table)
    sampler = _Sampler(observed, log_observed, np.random.default_rng([*rows, *columns]))
    fits = guides(rows, columns, observed - plan.TIE_MARGIN, work / 2, sampler.rng)
    guide, fitting = next(fits)
    if guide.power < _LOW_POWER:
        counted = census(rows, columns, log_observed + plan.TIE_MARGIN, work / 2, sampler.rng)
        if counted is not None:
            sampler.spent += fitting + counted.work
            return sampler, counted, sampler.batch(counted)
    return sampler, *sampler.best_guide(chain([(guide, fitting)], fits), work)


def estimates(
    table: Integers, precision: float, workspace: float
) -> Iterator[tuple[Estimate, float]]:
    """Better and better estimates, each with the nanoseconds of work that the last is to take.

    The table has at least two filled rows and columns. Raises OverBudget if it has too many cells
    for even one batch of islands.
    """
    table = plan.without_empty_lines(table)
    if (table.shape[0] - 1) * (table.shape[1] - 1) > _MOST_FREEDOM * work_factor(workspace):
        raise OverBudget
    # Once glibc has freed so large a block it keeps smaller ones for reuse, which halves the time.
    np.empty(2**21)
    work = _WORK * work_factor(workspace)
    sampler, source, logs = _started(table, work)
    unseen = _UNSEEN if isinstance(source, Guide) and source.is_wary else 0.0
    wanted = precision
    if unseen:
        # More draws do little for an error that is mostly the allowance.
        wanted = math.sqrt(max(precision**2 - unseen**2, unseen**2 / 4))
    while True:
        found = pooled(logs)
        is_last = found.meets(wanted) or sampler.spent >= work
        foreseen = float(sampler.spent)
        if not is_last:
            islands = max(_FEWEST_ISLANDS, len(logs) * (found.relative_error / wanted) ** 2)
            foreseen = min(work, foreseen + max(0, islands - len(logs)) / _BATCH * sampler.latest)
        if unseen >= precision:
            foreseen = work
        # The observed table counts, so the p-value is at least its probability.
        log_p_value = min(0.0, max(found.log_p_value, sampler.log_observed))
        error = math.hypot(found.relative_error, unseen)
        found = Estimate(log_p_value, error, found.is_steady, unseen, isinstance(source, Census))
        yield found, foreseen * _NANOSECONDS
        if is_last:
            return
        logs = np.append(logs, sampler.batch(source))


def estimate(table: Integers, precision: float, workspace: float) -> Estimate:
    """The last of the `estimates`."""
    return deque(estimates(table, precision, workspace), maxlen=1)[0][0]
