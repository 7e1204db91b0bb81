"""Reading a CSV file of a million rows, beside R's read.csv."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import Race, python_seconds, r_seconds
from rcompat import read_csv

ROWS = 1_000_000


def _files() -> dict[str, pd.DataFrame]:
    rng = np.random.default_rng(1)
    survey = {
        "arm": rng.choice(["placebo", "low dose", "high dose"], ROWS),
        "ill": rng.choice(["yes", "no", "NA"], ROWS),
        "age": rng.integers(18, 90, ROWS),
        "bmi": rng.normal(26, 4, ROWS).round(1),
    }
    distinct = {"id": np.arange(ROWS), "code": [f"P{row}" for row in range(ROWS)]}
    return {
        "4 columns of few values": pd.DataFrame(survey),
        "3 columns of distinct values": pd.DataFrame(distinct | {"weight": rng.random(ROWS)}),
    }


def races() -> Iterator[Race]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "subjects.csv")
        for name, frame in _files().items():
            frame.to_csv(path, index=False)
            seconds = python_seconds(partial(read_csv, path), repeats=2)
            peer = r_seconds("", f'read.csv("{path.as_posix()}")', repeats=2)
            yield Race(f"`read_csv`, {ROWS:,} rows, {name}", seconds, "R's `read.csv`", peer)
