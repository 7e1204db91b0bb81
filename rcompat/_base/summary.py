"""R's summary."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rcompat._calls import r_function
from rcompat._results import Record, Result

if TYPE_CHECKING:
    pass
from rcompat._results.result import checked_result


@r_function("base::summary", is_test=False)
def summary(object: Result) -> Record:
    """R's `summary` of a result; the same as `object.summary()`.

    Args:
        object: A result. That of `epi_2by2` gives all its measures; any other gives itself.

    Returns:
        For `epi_2by2`, a record of `massoc_detail` and `massoc_summary`; otherwise the result
        itself.

    Examples:
        >>> from rcompat import epi_2by2
        >>> list(summary(epi_2by2([[33, 1667], [27, 2273]])))
        ['massoc.detail', 'massoc.summary']
    """
    return checked_result(object, "object").summary()
