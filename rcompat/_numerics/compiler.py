"""Numba, behind guards: whatever goes wrong with it or its cache, a kernel still runs.

`kernel` decides when to come here, so a short script never imports this module.
"""

import contextlib

# A fork takes the lock of `logging`, which Numba uses, and the handler registered last goes first.
import logging  # noqa: F401
import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from functools import cache, partial
from hashlib import sha256
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar

_Answer = TypeVar("_Answer")

_POLL_SECONDS = 0.1

# Held while Numba is imported or compiles. A child forked then would inherit locks that no thread
# is left to release, so a fork waits for its turn.
_busy = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_busy.acquire, after_in_parent=_busy.release, after_in_child=_busy.release
    )
_known_to_numba: set[Callable[..., Any]] = set()


def _sheltered(task: Callable[[], _Answer]) -> _Answer:
    """Run a task where Ctrl-C cannot break into it, which would leave Numba in disorder.

    Python raises KeyboardInterrupt in the main thread alone, so that one only waits.
    """
    future: Future[_Answer] = Future()

    def work() -> None:
        with _busy:
            try:
                future.set_result(task())
            except BaseException as error:
                future.set_exception(error)

    if threading.current_thread() is not threading.main_thread():
        work()
        return future.result()
    try:
        threading.Thread(target=work, name="rcompat-compiler").start()
    except RuntimeError:  # Python is shutting down, or has no threads
        work()
    # On Windows, Ctrl-C does not end a wait that has no limit.
    while not wait([future], _POLL_SECONDS).done:
        pass
    return future.result()


def _described(error: BaseException) -> str:
    first_line = str(error).strip().partition("\n")[0]
    return f"{type(error).__name__}: {first_line}"


def _load() -> str | None:
    try:
        import numba.extending

        if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
            return "NUMBA_DISABLE_JIT has switched Numba off (unset it)"
        _build_stamp()
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and str(error.name).partition(".")[0] == "numba":
            return "Numba is not installed (try: pip install --only-binary :all: numba)"
        return f"Numba does not load ({_described(error)})"
    return None


@cache
def obstacle() -> str | None:
    """Load Numba. If it cannot be used, say why."""
    return _sheltered(_load)


@cache
def _build_stamp() -> str:
    """A digest of the processor and of all the numerics. Numba itself watches a single file."""
    from llvmlite.binding import get_host_cpu_name

    digest = sha256(get_host_cpu_name().encode())
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def _stamped(function: Callable[..., Any]) -> FunctionType:
    """A copy whose name, and so whose files in Numba's cache, belong to this build alone.

    Builds that share a name share an index, in which two processes that save at once can pair
    one's entry with the other's code. Apart, they can only overwrite a file with its equal.
    """
    copy = FunctionType(function.__code__, function.__globals__, closure=function.__closure__)
    copy.__defaults__ = function.__defaults__
    copy.__qualname__ = f"{function.__qualname__}_{_build_stamp()}"
    return copy


class _Saved:
    """A kernel's files in Numba's cache, and a digest of them, which Numba does not keep.

    Numba would run damaged machine code, and that can end the process.
    """

    def __init__(self, dispatcher: Any) -> None:
        self._folder = Path(dispatcher.stats.cache_path)
        self._name = dispatcher.py_func.__qualname__
        self._seal = self._folder / f"{self._name}.sha256"

    def files(self) -> list[Path]:
        return sorted(self._folder.glob(f"*.{self._name}-*.nb[ic]"))

    def _digest(self) -> bytes:
        return sha256(b"".join(path.read_bytes() for path in self.files())).digest()

    def _is_sound(self) -> bool:
        try:
            return self._seal.read_bytes() == self._digest()
        except OSError:
            return False

    def discard_if_damaged(self) -> None:
        if not self._is_sound():
            for path in self.files():
                path.unlink(missing_ok=True)

    def seal(self) -> None:
        if not self._is_sound():
            with contextlib.suppress(OSError):
                self._seal.write_bytes(self._digest())


class _NotCompiled(Exception):
    """Numba failed before the kernel began, so its arguments are untouched."""


class Compiled:
    """A kernel as machine code, which is loaded or compiled when it is first called.

    If the cache fails, it is compiled without one. If that fails, `give_up(why)` is the kernel.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        is_lean: bool,
        callees: Iterable[Callable[..., Any]],
        give_up: Callable[[str], Callable[..., Any]],
    ) -> None:
        self._function, self._callees, self._give_up = function, callees, give_up
        self._options: dict[str, Any] = {
            "nogil": True,
            "error_model": "numpy",
            "no_cfunc_wrapper": True,
        }
        if is_lean:
            self._options["_nrt"] = False  # no counting of references to arrays
        self.dispatcher = _sheltered(partial(self._dispatcher, keep=True))

    def _dispatcher(self, keep: bool) -> Any:
        import numba

        dispatcher = numba.njit(_stamped(self._function), **self._options)
        saved = None
        if keep:
            # Numba saves beside the source or, if the install is read-only, in the user's cache.
            with contextlib.suppress(RuntimeError, OSError):  # neither can be written
                dispatcher.enable_caching()
                saved = _Saved(dispatcher)
        self.is_kept, self.is_saved = saved is not None, bool(saved and saved.files())
        # Numba calls this method for each new signature.
        build = partial(self._build, dispatcher.compile, saved)
        dispatcher.compile = lambda signature: _sheltered(partial(build, signature))
        return dispatcher

    def _build(self, compile: Callable[[Any], Any], saved: _Saved | None, signature: Any) -> Any:
        from numba.extending import register_jitable

        try:
            for callee in set(self._callees) - _known_to_numba:
                register_jitable(error_model="numpy")(callee)
                _known_to_numba.add(callee)
            if saved is None:
                return compile(signature)
            saved.discard_if_damaged()
            try:
                code = compile(signature)
            except OSError:  # the disk is full, but Numba holds the code that it could not save
                return compile(signature)
            saved.seal()
        except Exception as error:
            raise _NotCompiled(_described(error), saved is not None) from error
        return code

    def __call__(self, *arguments: Any) -> Any:
        try:
            return self.dispatcher(*arguments)
        except _NotCompiled as failure:
            why, was_kept = failure.args
        if was_kept:
            self.dispatcher = _sheltered(partial(self._dispatcher, keep=False))
        else:
            self.dispatcher = self._give_up(f"Numba cannot compile ({why})")
        return self(*arguments)
