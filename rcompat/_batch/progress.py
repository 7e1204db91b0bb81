"""A progress bar that shows only on a terminal, and only once a run has proved long."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 2.0


@contextmanager
def progress(total: int) -> Iterator[Callable[[int], object]]:
    """Gives a function to call with each number of tables done; 0 keeps the clock running."""
    if not (hasattr(sys.stderr, "isatty") and sys.stderr.isatty()):
        yield lambda done: None
        return
    from tqdm import tqdm

    with tqdm(
        total=total, unit=" tables", unit_scale=True, delay=_QUIET_SECONDS, miniters=0, leave=False
    ) as bar:
        yield bar.update
