"""The options in force: which releases of R and epiR to match, how closely, and how R prints."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from rcompat._storage import stored_tuple
from rcompat._warnings import InputWarning, warn

# The first and the latest release that rcompat knows.
R_RELEASES = "4.2", "4.6.1"
EPIR_RELEASES = "2.0.57", "2.0.94"
PRINT_OPTIONS = "digits", "width", "scipen", "OutDec"


@stored_tuple
class Settings(NamedTuple):
    """The options under their public names. These defaults never change."""

    R: str = "4.2.2"
    epiR: str = "2.0.57"
    digits: int = 7
    width: int = 80
    scipen: int = 0
    OutDec: str = "."
    quirks: bool = True

    def r_is_at_least(self, release: str) -> bool:
        return as_numbers(self.R) >= as_numbers(release)


DEFAULTS = Settings()
_process = DEFAULTS
_local: ContextVar[Mapping[str, Any] | None] = ContextVar("rcompat's options", default=None)


def current() -> Settings:
    local = _local.get()
    return _process._replace(**local) if local else _process


def set_for_process(changes: Mapping[str, Any]) -> None:
    global _process
    _process = _process._replace(**changes)


@contextmanager
def using(settings: Settings | None = None, **changes: Any) -> Iterator[None]:
    """Put all the settings, or some, in force for a block, in this thread or task alone."""
    token = _local.set(
        {**(_local.get() or {}), **(settings._asdict() if settings else {}), **changes}
    )
    try:
        yield
    finally:
        _local.reset(token)


def as_numbers(release: str) -> tuple[int, ...]:
    return tuple(map(int, re.split("[.-]", release)))


def _release(value: object, name: str, program: str, known: tuple[str, str]) -> str:
    first, latest = known
    wanted = f"{name} must be a release of {program} from {first} to {latest}, or 'latest'"
    if not isinstance(value, str):
        raise TypeError(f"{wanted}, written as a string, not {value!r}")
    if value == "latest":
        return latest
    if not re.fullmatch(r"[0-9]{1,4}([.-][0-9]{1,4}){1,3}", value):
        raise ValueError(f"{wanted}, not {value[:40]!r}")
    if as_numbers(value) < as_numbers(first):
        raise ValueError(f"{wanted}; {value} is earlier than any that rcompat knows")
    if as_numbers(value) > as_numbers(latest):
        warn(InputWarning, f"{program} {value} is later than rcompat knows, so {latest} is matched")
        return latest
    return value


def r_release(value: object, name: str = "R") -> str:
    return _release(value, name, "R", R_RELEASES)


def epir_release(value: object, name: str = "epiR") -> str:
    return _release(value, name, "epiR", EPIR_RELEASES)
