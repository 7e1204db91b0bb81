"""What becomes of a method at the edges: zero cells, degenerate intervals and far tails.

Each function wraps a method, either to settle the edge rightly or to repeat a habit of epiR's.
"""

import numpy as np

from rcompat._epi.study import Columns, Method, Study


def spanning(method: Method) -> Method:
    """The Wald limits of a ratio of 0 or infinity span everything."""

    def wrapped(study: Study) -> Columns:
        ratio, lower, upper = method(study)
        extreme = (ratio == 0) | np.isinf(ratio)
        return ratio, np.where(extreme, 0.0, lower), np.where(extreme, np.inf, upper)

    return wrapped


def closed(method: Method, least: float = -np.inf, most: float = np.inf) -> Method:
    """Limits that hold the estimate to the last bit, and end at its range if they are undefined."""

    def wrapped(study: Study) -> Columns:
        estimate, lower, upper = method(study)
        lower = np.minimum(np.where(np.isnan(lower), least, lower), estimate)
        return estimate, lower, np.maximum(np.where(np.isnan(upper), most, upper), estimate)

    return wrapped


def unless_it_misses(method: Method, substitute: Method) -> Method:
    """`method`, but `substitute` for a table whose interval would not hold its estimate."""

    def wrapped(study: Study) -> Columns:
        estimate, lower, upper = columns = method(study)
        holds = (lower <= estimate) & (estimate <= upper)
        return tuple(np.where(holds, columns, substitute(study)))

    return wrapped


def blanked(method: Method, blank: float = np.nan) -> Method:
    """epiR blanks a stratum's ratio of 0 or infinity, limits and all."""

    def wrapped(study: Study) -> Columns:
        columns = method(study)
        defined = np.isfinite(columns[0]) & (columns[0] != 0)
        return tuple(np.where(defined, columns, blank))

    return wrapped


def tail_by_subtraction(method: Method) -> Method:
    """epiR takes a p-value as 1 less the distribution function, which leaves 0 below 1e-16."""

    def wrapped(study: Study) -> Columns:
        statistic, df, p = method(study)
        return statistic, df, 1 - (1 - p)

    return wrapped


def tails_by_subtraction(method: Method) -> Method:
    """The same habit in a test with a one-sided and a two-sided p-value."""

    def wrapped(study: Study) -> Columns:
        statistic, one_sided, _ = method(study)
        p = 1 - (1 - one_sided)
        return statistic, p, 2 * p

    return wrapped
