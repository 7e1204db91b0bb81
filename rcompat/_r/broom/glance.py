"""broom's glance."""

from __future__ import annotations

from rcompat._calls import r_function
from rcompat._lazy import pd
from rcompat._results import HTest, Result
from rcompat._results.result import checked_result


@r_function("broom::glance", is_test=False)
def glance(x: Result) -> pd.DataFrame:
    """R's `broom::glance`: a test in one row. As in broom, it is the same as `tidy`.

    Args:
        x: The result of a test.

    Returns:
        A DataFrame of one row.

    Examples:
        >>> from rcompat import mcnemar_test
        >>> list(glance(mcnemar_test([[510, 16], [5, 90]])))
        ['statistic', 'p.value', 'parameter', 'method']
    """
    if not isinstance(checked_result(x, "x"), HTest):
        raise TypeError(f"x must be a single test, not a {type(x).__name__}; use tidy(x)")
    return x.tidy()
