"""A time limit that also covers rcompat's own work on a script."""

import _thread
import threading
from collections.abc import Callable
from types import TracebackType


class Deadline:
    """When the time is up, this calls `stop`, and `interrupts` the main thread as Ctrl-C does.

    Another thread cannot be interrupted, so work there must look at `has_passed`.
    """

    def __init__(
        self, seconds: float | None, stop: Callable[[str], object] = str, interrupts: bool = True
    ) -> None:
        self.has_passed = False
        self.reason = f"was stopped after {seconds or 0:g} seconds (--timeout)"
        self._stop, self._lock = stop, threading.Lock()
        self._timer = None if seconds is None else threading.Timer(seconds, self._pass)
        self._interrupts = interrupts and threading.current_thread() is threading.main_thread()

    def _pass(self) -> None:
        with self._lock:
            if self._timer:
                self.has_passed = True
                if self._interrupts:
                    _thread.interrupt_main()
        self._stop(self.reason)

    def __enter__(self) -> "Deadline":
        if self._timer:
            self._timer.daemon = True
            self._timer.start()
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        with self._lock:
            timer, self._timer = self._timer, None
        if timer:
            timer.cancel()
