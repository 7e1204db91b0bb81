"""`rcompat.verify`."""

from collections.abc import Iterable, Mapping
from typing import Any

from rcompat._calls.spelling import checks_keywords
from rcompat._results import Result
from rcompat._results.result import is_one_result, named_results
from rcompat._validation.reports.comparison import Comparison


@checks_keywords
def verify(results: Result | Iterable[Result] | Mapping[Any, Result]) -> Comparison:
    """Run the same calls in your own R, and compare every field and the printout.

    Where rcompat departs from R, R works the value out by another route. The field is then
    `confirmed`, or it differs. If there is no such route, the report says "not confirmed".

    R runs in a child process, which is kept for later calls and ends when Python does. It is the
    `Rscript` on the `PATH`, or else the one under `R_HOME` or where R's installers put it.

    Args:
        results: A result, a list of results, or a dict of them under their titles.

    Returns:
        A comparison with `ok`, `versions`, `to_frame()` and `to_html()`.

    Raises:
        RUnavailable: R or an R package is missing. The message says how to install it.

    Examples:
        >>> from rcompat import fisher_test
        >>> verify(fisher_test([[5, 2], [30, 23]])).ok  # doctest: +SKIP
        True
    """
    named = named_results(results, "results")
    if not named:
        raise ValueError("results is empty: there is nothing to verify")
    # This is slow to import, and `from rcompat import *` should not wait for it.
    from rcompat._validation.verifying import compared

    return compared(named, is_one_result(results))
