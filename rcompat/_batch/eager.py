"""Running a procedure over tables in memory, block by block.

Only the result is as long as the input: each block is converted, tested and dropped in turn.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial

import numpy as np

from rcompat._batch.cell_columns import Tables
from rcompat._batch.procedures import Procedure
from rcompat._batch.progress import progress
from rcompat._batch.rows import BadRow, Concern
from rcompat._lazy import pd
from rcompat._numerics.arrays import Floats
from rcompat._numerics.kernel import compiled, pays_to_compile

# Takes the rows of a block, writes its numbers, and returns its concerns.
_Task = Callable[[range], list[Concern]]
# Runs a task on every block, and returns the concerns in the order of the rows.
Schedule = Callable[[_Task, Sequence[range]], list[Concern]]

_POLL_SECONDS = 0.2
_SAMPLE = 256


def quietly(task: _Task, blocks: Sequence[range]) -> list[Concern]:
    """In this thread and with no progress bar, as suits a worker of Dask's."""
    return [concern for block in blocks for concern in task(block)]


def in_order(task: _Task, blocks: Sequence[range]) -> list[Concern]:
    """In this thread, so that nothing goes on drawing random numbers after Ctrl-C."""
    found = []
    with progress(sum(map(len, blocks))) as advance:
        for block in blocks:
            found += task(block)
            advance(len(block))
    return found


def on_all_cores(task: _Task, blocks: Sequence[range]) -> list[Concern]:
    """On threads, the compiling too: this one only waits, so it answers Ctrl-C at once."""
    from concurrent.futures import ThreadPoolExecutor, wait

    import numba

    found = []
    threads = numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
    pool = ThreadPoolExecutor(threads, thread_name_prefix="rcompat")
    try:
        futures = [pool.submit(task, block) for block in blocks]
        with progress(sum(map(len, blocks))) as advance:
            for block, future in zip(blocks, futures, strict=True):
                while not (future.done() or wait([future], _POLL_SECONDS).done):
                    advance(0)
                found += future.result()
                advance(len(block))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return found


def compile_if_it_pays(procedure: Procedure, tables: Tables) -> bool:
    """Weigh the whole job, so that all its blocks run one way. Tells whether any is compiled."""
    if not tables.size:
        return False
    costs = procedure.costs(tables.cells(slice(None, None, 1 + tables.size // _SAMPLE)))
    worthwhile = [
        kernel for kernel, each in costs.items() if pays_to_compile(kernel, each * tables.size)
    ]
    for kernel in worthwhile:
        compiled(kernel)
    return bool(worthwhile)


def _fill(procedure: Procedure, tables: Tables, out: Floats, rows: range) -> list[Concern]:
    try:
        block = procedure(tables.cells(slice(rows.start, rows.stop)))
    except BadRow as bad:
        raise tables.names.error(bad, rows.start) from None
    for column, values in zip(out, block.columns, strict=True):
        column[rows.start : rows.stop] = values
    return [concern.shifted(rows.start) for concern in block.concerns]


def _merged(found: Iterable[Concern]) -> Iterable[Concern]:
    kinds: dict[str, Concern] = {}
    for concern in found:
        earlier = kinds.get(concern.text)
        kinds[concern.text] = concern if earlier is None else earlier.joined(concern)
    return kinds.values()


def evaluate(
    procedure: Procedure,
    tables: Tables,
    schedule: Schedule,
    warn: Callable[[type[UserWarning], str], None],
) -> pd.DataFrame:
    """One row for each table, and one warning of each kind."""
    rows, size = range(tables.size), procedure.block_size
    out = np.empty((len(procedure.columns), len(rows)))
    blocks = [rows[start : start + size] for start in rows[::size]]
    for concern in _merged(schedule(partial(_fill, procedure, tables, out), blocks)):
        warn(concern.category, tables.names.message(concern))
    index = tables.names.index
    return pd.DataFrame(
        out.T, None if index is None else index.copy(), list(procedure.columns), copy=False
    )
