"""R's generic functions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from rcompat._results.record import Record
from rcompat._results.result import Result
from rcompat._spelling import checks_keywords

if TYPE_CHECKING:
    import pandas as pd


def _result(value: object, name: str) -> Result:
    if not isinstance(value, Result):
        raise TypeError(f"{name} must be a result of rcompat, not a {type(value).__name__}")
    return value


def named_results(results: object, name: str) -> dict[Any, Result]:
    """The results of a dict under their keys, or those of a list under their positions."""
    if isinstance(results, str | Record) or not isinstance(results, Iterable):
        return {0: _result(results, name)}
    entries = results.items() if isinstance(results, Mapping) else enumerate(results)
    return {key: _result(entry, f"{name}[{key!r}]") for key, entry in entries}


@checks_keywords
def summary(object: Result) -> Record:
    """R's `summary` of a result; the same as `object.summary()`.

    Args:
        object: A result. That of `epi_2by2` gives all its measures; any other gives itself.

    Examples:
        >>> from rcompat import epi_2by2
        >>> list(summary(epi_2by2([[33, 1667], [27, 2273]])))
        ['massoc.detail', 'massoc.summary']
    """
    return _result(object, "object").summary()


def tidy(
    x: Result | Iterable[Result] | Mapping[Any, Result], *args: Any, **options: Any
) -> pd.DataFrame:
    """R's `broom::tidy`: a result as a DataFrame, or many results stacked in one.

    Args:
        x: A result, a list of results, or a dict of them, whose keys go in a column `name`.
        *args: Passed on to each result's `tidy` method.
        **options: Passed on too, such as `parameters="stat"` for `epi_2by2`.

    Examples:
        >>> from rcompat import fisher_test
        >>> tests = {"trial": fisher_test([[5, 2], [30, 23]]), "tea": fisher_test([[3, 1], [1, 3]])}
        >>> tidy(tests)[["name", "estimate", "p.value"]]
            name  estimate   p.value
        0  trial  1.897126  0.688178
        1    tea  6.408309  0.485714
    """
    import pandas as pd

    if isinstance(x, Result):
        return x.tidy(*args, **options)
    frames = []
    for name, result in named_results(x, "x").items():
        frames.append(result.tidy(*args, **options))
        if isinstance(x, Mapping):
            frames[-1].insert(0, "name", [name] * len(frames[-1]))
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
