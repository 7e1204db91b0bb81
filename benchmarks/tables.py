"""Counting ten million rows, beside pandas.crosstab."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd
import polars as pl

from benchmarks.timing import Race, python_seconds
from rcompat import chisq_test, table, xtabs

ROWS = 10_000_000


def _subjects(dtype: str) -> pd.DataFrame:
    rng = np.random.default_rng(1)
    levels = {"dose": ["none", "low", "mid", "high"], "ill": ["no", "yes"]}
    codes = {name: rng.integers(len(labels), size=ROWS) for name, labels in levels.items()}
    if dtype == "int64":
        return pd.DataFrame(codes)
    columns = {name: pd.Series(levels[name], dtype=dtype).array.take(codes[name]) for name in codes}
    return pd.DataFrame(columns)


def races() -> Iterator[Race]:
    for dtype in ("str", "category", "int64"):
        frame = _subjects(dtype)
        dose, ill = frame["dose"], frame["ill"]
        peer = python_seconds(partial(pd.crosstab, dose, ill), repeats=2)
        calls: dict[str, Callable[[], object]] = {
            "`xtabs`, pandas": partial(xtabs, "~ dose + ill", frame),
            "`xtabs`, Polars": partial(xtabs, "~ dose + ill", pl.from_pandas(frame)),
            "`table`": partial(table, dose, ill),
            "`chisq_test(x, y)`": partial(chisq_test, dose, ill),
        }
        for work, call in calls.items():
            seconds = python_seconds(call, repeats=2)
            yield Race(f"{work}, {ROWS:,} rows of {dtype}", seconds, "`pandas.crosstab`", peer)
