"""R's options, for the process or for a block."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from typing import Any

from rcompat import _arguments, _settings
from rcompat._calls import r_function


def _decimal_mark(value: object, name: str) -> str:
    if not (isinstance(value, str) and len(value) == 1):
        raise ValueError(
            f"{name} must be one character, such as ',', not {_arguments.shown(value)}"
        )
    return value


# The ranges are R's.
_CHECKS: dict[str, Callable[[Any, str], Any]] = {
    "R": _settings.r_release,
    "epiR": _settings.epir_release,
    "digits": _arguments.digits,
    "width": lambda value, name: _arguments.whole_number(value, name, 10, 10_000),
    "scipen": lambda value, name: _arguments.whole_number(value, name, -(2**31) + 1, 2**31 - 1),
    "OutDec": _decimal_mark,
    "quirks": _arguments.flag,
}


def _checked(*values: object) -> dict[str, Any]:
    given = zip(_CHECKS.items(), values, strict=True)
    return {name: check(value, name) for (name, check), value in given if value is not None}


@r_function("base::options", is_test=False)
def options(
    R: str | Mapping[str, Any] | None = None,
    epiR: str | None = None,
    digits: int | None = None,
    width: int | None = None,
    scipen: int | None = None,
    OutDec: str | None = None,
    *,
    quirks: bool | None = None,
) -> dict[str, Any]:
    """R's `options`: set, for the whole process, the options that are given.

    Args:
        R: The release of R to match, from "4.2" on, or "latest". At first it is "4.2.2". As in R,
            the first argument may instead be the dict that an earlier call returned.
        epiR: The release of epiR to match, from "2.0.57" on, or "latest". At first it is "2.0.57".
        digits: The significant digits to print; at first 7.
        width: The length of a printed line; at first 80.
        scipen: How many characters longer than its scientific form a number may be; at first 0.
        OutDec: The decimal mark; at first ".".
        quirks: The default of every `quirks` argument; at first True. False gives the right
            numbers wherever R has a known fault.

    Returns:
        All the options as they were before the call.

    Examples:
        >>> before = options(digits=3)
        >>> options()["digits"], before["digits"]
        (3, 7)
        >>> _ = options(before)
    """
    others = epiR, digits, width, scipen, OutDec, quirks
    if isinstance(R, Mapping) and all(value is None for value in others):
        return options(**R)
    before = _settings.current()._asdict()
    _settings.set_for_process(_checked(R, *others))
    return before


@r_function("", is_test=False)
def local_options(
    R: str | None = None,
    epiR: str | None = None,
    digits: int | None = None,
    width: int | None = None,
    scipen: int | None = None,
    OutDec: str | None = None,
    *,
    quirks: bool | None = None,
) -> AbstractContextManager[None]:
    """Set options for a `with` block, in that thread or task alone.

    Args:
        R: The release of R to match. This and the others are as in `options`.
        epiR: The release of epiR to match.
        digits: The significant digits to print.
        width: The length of a printed line.
        scipen: The penalty on scientific notation.
        OutDec: The decimal mark.
        quirks: The default of every `quirks` argument.

    Returns:
        A context manager.

    Examples:
        >>> from rcompat import prop_table
        >>> with local_options(digits=2, OutDec=","):
        ...     print(prop_table([1, 2]))
        [1] 0,33 0,67
    """
    return _settings.using(**_checked(R, epiR, digits, width, scipen, OutDec, quirks))
