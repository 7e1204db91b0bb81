"""What becomes of a method at the edges: at zero cells, and where an interval degenerates."""

import numpy as np

from rcompat._r.epir.study import Columns, Method, Study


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
