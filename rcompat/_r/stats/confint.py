"""R's confint."""

from typing import Any

from rcompat import _arguments
from rcompat._calls import r_function
from rcompat._input.observations.exclusion import listed
from rcompat._results import Record
from rcompat._types import OneOrMore


@r_function("stats::confint", is_test=False)
def confint(object: Record, parm: OneOrMore | None = None, level: float = 0.95) -> Any:
    """R's `confint`: the confidence limits of a result that has a `confint` method.

    As in R, a test has none: its limits are its field `conf_int`.

    Args:
        object: The result.
        parm: The rows to keep, by label or numbered from 1. By default, all.
        level: The confidence level.

    Returns:
        A table with a row for each estimate.

    Examples:
        >>> from rcompat import fisher_test
        >>> confint(fisher_test([[5, 2], [30, 23]]))
        Traceback (most recent call last):
        TypeError: this result has no confint method, as in R; its limits are its field conf_int
    """
    level = _arguments.level(level, "level")
    if not callable(method := getattr(object, "confint", None)):
        fields = ("conf.int", "measure", "measures", "tab", "massoc.detail")
        held = [key for key in fields if isinstance(object, Record) and key in object]
        advice = f"; its limits are its field {held[-1].replace('.', '_')}" if held else ""
        kind = "result" if isinstance(object, Record) else type(object).__name__
        raise TypeError(f"this {kind} has no confint method, as in R{advice}")
    limits = method(level=level)
    if parm is None:
        return limits
    rows = [
        row if isinstance(row, str) else _arguments.whole_number(row, "parm", 1, len(limits)) - 1
        for row in listed(parm, "parm")
    ]
    return limits[rows, :]
