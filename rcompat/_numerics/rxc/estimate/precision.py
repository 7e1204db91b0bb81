"""Drawing islands until their mean is precise enough, or the budget is spent."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.rxc import plan
from rcompat._numerics.rxc.budget import OverBudget, work_factor
from rcompat._numerics.rxc.columns import LOG_UNDERFLOW
from rcompat._numerics.rxc.estimate.guide import guides
from rcompat._numerics.rxc.estimate.outlook import score
from rcompat._numerics.rxc.estimate.walk import ISLAND, Guide, Walk

# Work is counted, not timed, so that a busy machine gives the same estimate. A unit is about 20 ns.
_WORK = 3.3e8
_MOST_FREEDOM = 20_000
_BATCH, _FEWEST_ISLANDS = 16, 48
# The tail is heavy if an island is so many times the mean, and so few islands make the variance.
_OUTLYING, _FEW = 3, 8
# A guide is good if one batch has a smaller relative error than this.
_GOOD, _MOST_GUIDES = 0.1, 7


class Estimate(NamedTuple):
    """`is_steady` is False if the standard error rests on too few islands to be trusted."""

    log_p_value: float
    relative_error: float
    is_steady: bool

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
    """Draws batches of islands, and counts the work. `shift` turns a score into a probability."""

    def __init__(self, shift: float, rng: np.random.Generator) -> None:
        self._shift, self.rng, self.spent = shift, rng, 0

    def batch(self, guide: Guide) -> Floats:
        walk = Walk(guide, _BATCH, self.rng)
        logs = walk.log_estimates() + self._shift
        self.spent += walk.work
        return logs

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


def estimate(table: Integers, precision: float, workspace: float) -> Estimate:
    """The p-value of a table with at least two filled rows and columns.

    Raises OverBudget if the table has too many cells for even one batch of islands.
    """
    table = plan.without_empty_lines(table)
    margins = np.sort(table.sum(axis=1)), np.sort(table.sum(axis=0))
    rows, columns = sorted(margins, key=lambda sums: (len(sums), sums.tolist()))
    if (len(rows) - 1) * (len(columns) - 1) > _MOST_FREEDOM * work_factor(workspace):
        raise OverBudget
    expected = np.outer(1.0 * table.sum(axis=1), table.sum(axis=0)) / table.sum()
    observed, log_observed = math.fsum(score(table, expected).flat), plan.log_observed(table)
    # Once glibc has freed so large a block it keeps smaller ones for reuse, which halves the time.
    np.empty(2**21)
    work = _WORK * work_factor(workspace)
    sampler = _Sampler(observed + log_observed, np.random.default_rng([*rows, *columns]))
    fits = guides(rows, columns, observed - plan.TIE_MARGIN, work / 2, sampler.rng)
    guide, logs = sampler.best_guide(fits, work)
    while not pooled(logs).meets(precision) and sampler.spent < work:
        logs = np.append(logs, sampler.batch(guide))
    found = pooled(logs)
    # The observed table counts, so the p-value is at least its probability.
    return found._replace(log_p_value=min(0.0, max(found.log_p_value, log_observed)))
