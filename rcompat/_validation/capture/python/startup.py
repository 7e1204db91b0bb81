"""The first thing that a port's Python runs, and every Python that the port starts.

It is copied to a folder on PYTHONPATH as `sitecustomize`. It imports nothing that is slow, and
rcompat only once the port has imported a library that is watched.
"""

import importlib.util
import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

_HERE = os.path.dirname(__file__)


def _watch(module: ModuleType) -> None:
    # A port may run where rcompat is not installed, but only lies in the current folder.
    if os.environ["RCOMPAT_HOME"] not in sys.path:
        sys.path.append(os.environ["RCOMPAT_HOME"])
    importlib.import_module("rcompat._validation.capture.python.watching").watch(module)


class _Loader:
    """Loads a module as its own loader would, and then has it watched."""

    def __init__(self, spec: ModuleSpec) -> None:
        self._spec = spec
        self._loader: Any = spec.loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        module.__loader__ = self._spec.loader = self._loader
        self._loader.exec_module(module)
        _watch(module)


class _Finder:
    def __init__(self, names: Sequence[str]) -> None:
        self._watched = frozenset(names)

    def find_spec(self, name: str, *arguments: Any) -> ModuleSpec | None:
        if name not in self._watched:
            return None
        others = (finder for finder in sys.meta_path if finder is not self)
        spec = next(filter(None, (finder.find_spec(name, *arguments) for finder in others)), None)
        if spec is not None:
            spec.loader = _Loader(spec)  # type: ignore[assignment]
        return spec


def _note_process(event: str, arguments: tuple[Any, ...]) -> None:
    """Leave word of a child process that cannot be watched, for running.py to find."""
    if event not in ("subprocess.Popen", "os.system"):
        return
    command, variables = (
        (arguments[1], arguments[3]) if len(arguments) > 1 else (arguments[0], None)
    )
    words = [
        os.fsdecode(word) for word in ([command] if isinstance(command, str | bytes) else command)
    ]
    words = " ".join(words).replace('"', " ").split()
    names = {os.path.basename(word).lower().removesuffix(".exe") for word in words[:4]}
    is_python = any(name.startswith("python") for name in names)
    is_cut_off = {"-I", "-E", "-S"} & set(words[:4]) or (
        variables and _HERE not in variables.get("PYTHONPATH", "")
    )
    if names & {"r", "rscript", "julia"} or (is_python and is_cut_off):
        open(os.path.join(_HERE, "unwatched"), "w").close()


if __name__ == "sitecustomize":
    sys.meta_path.insert(0, _Finder(os.environ["RCOMPAT_MODULES"].split()))
    os.environ.setdefault("RCOMPAT_MAIN", str(os.getpid()))
    sys.addaudithook(_note_process)
    # The installation may have a file of this name too.
    _own = PathFinder.find_spec(__name__, [entry for entry in sys.path if entry != _HERE])
    if _own and _own.loader:
        _own.loader.exec_module(importlib.util.module_from_spec(_own))
