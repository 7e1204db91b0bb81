"""Choosing how a procedure runs, by the kind of its columns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from rcompat._batch.cell_columns import read_tables
from rcompat._batch.eager import compile_if_it_pays, evaluate, in_order, on_all_cores
from rcompat._batch.lazy import is_lazy, lazily
from rcompat._batch.procedures import Procedure, SimulatedPearson
from rcompat._lazy import pd
from rcompat._warnings import warn


def run(procedure: Procedure, columns: Sequence[object]) -> pd.DataFrame:
    """A pandas frame for columns in memory, and a lazy Dask frame for Dask's."""
    random = isinstance(procedure, SimulatedPearson)
    if not any(map(is_lazy, columns)):
        tables = read_tables(columns)
        # Only machine code lets threads run side by side.
        parallel = compile_if_it_pays(procedure, tables) and not random
        return evaluate(procedure, tables, on_all_cores if parallel else in_order, warn)
    if random:
        raise ValueError(
            "simulate_p_value=True draws from one random stream, row after row, which Dask's "
            "workers cannot share: compute() the columns first"
        )
    return cast("pd.DataFrame", lazily(procedure, columns))  # whose interface Dask follows
