"""R's generic functions."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from rcompat._results.record import Record
from rcompat._results.result import Result

if TYPE_CHECKING:
    import pandas as pd


def _result(value: object, name: str) -> Result:
    if not isinstance(value, Result):
        raise TypeError(f"{name} must be a result of rcompat, not a {type(value).__name__}")
    return value


def summary(object: Result) -> Record:
    """R's `summary` of a result; the same as `object.summary()`."""
    return _result(object, "object").summary()


def tidy(x: Result, *args: Any, **options: Any) -> pd.DataFrame:
    """R's `broom::tidy` of a result; the same as `x.tidy()`."""
    return _result(x, "x").tidy(*args, **options)
