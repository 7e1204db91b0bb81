"""The one random stream of the process, as R has one for a session."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from rcompat._arguments import LARGEST_INTEGER
from rcompat._numerics.sampling.twister import Stream, Twister, place_of, twister_at

# None while there is no seed. Each call then takes a fresh one, so forked processes differ too.
_place: Stream | None = None
_lock = threading.RLock()


def _renew_lock() -> None:
    """A forked child lacks the thread that may have held the lock."""
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


def move_to(place: Stream | None) -> None:
    global _place
    with _lock:
        _place = place


def _fresh_seed() -> int:
    return int.from_bytes(os.urandom(4)) % (2 * LARGEST_INTEGER + 1) - LARGEST_INTEGER


@contextmanager
def drawing() -> Iterator[tuple[Twister, Stream]]:
    """The stream for one call, and the place where it starts.

    Other threads wait, so the call's draws are consecutive and R can repeat them from that place.
    The stream moves on only if the call finishes.
    """
    global _place
    with _lock:
        start = _fresh_seed() if _place is None else _place
        twister = twister_at(start)
        yield twister, start
        if _place is not None:
            _place = place_of(twister)


@contextmanager
def rewound(place: Stream | None) -> Iterator[None]:
    """Draw from an earlier place for a while. The stream then goes on from where it stood."""
    global _place
    with _lock:
        kept, _place = _place, place
        try:
            yield
        finally:
            _place = kept
