"""broom's tidy."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from rcompat._calls import r_function
from rcompat._lazy import pd
from rcompat._results import Result, one_quirk_warning
from rcompat._results.result import named_results


@r_function("broom::tidy", is_test=False)
def tidy(
    x: Result | Iterable[Result] | Mapping[Any, Result], *args: Any, **options: Any
) -> pd.DataFrame:
    """R's `broom::tidy`: a result as a DataFrame, or many results stacked in one.

    Args:
        x: A result, a list of results, or a dict of them, whose keys go in a column `name`.
        *args: Passed on to each result's `tidy` method.
        **options: Passed on too, such as `parameters="stat"` for `epi_2by2`.

    Returns:
        A DataFrame with broom's columns, such as `estimate`, `p.value` and `conf.low`.

    Examples:
        >>> from rcompat import fisher_test
        >>> tests = {"trial": fisher_test([[5, 2], [30, 23]]), "tea": fisher_test([[3, 1], [1, 3]])}
        >>> tidy(tests)[["name", "estimate", "p.value"]]
            name  estimate   p.value
        0  trial  1.897126  0.688178
        1    tea  6.408309  0.485714
    """
    if isinstance(x, Result):
        return x.tidy(*args, **options)
    frames = []
    with one_quirk_warning():
        for name, result in named_results(x, "x").items():
            frames.append(result.tidy(*args, **options))
            if isinstance(x, Mapping):
                frames[-1].insert(0, "name", [name] * len(frames[-1]))
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
