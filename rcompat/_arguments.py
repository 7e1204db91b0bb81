"""Checks of the arguments that are not data. Each returns the value in plain form."""

import math
import numbers
import reprlib
from collections.abc import Sequence
from typing import TypeVar, cast, get_args

import numpy as np

from rcompat._types import Alternative
from rcompat._warnings import InputWarning, warn

_Choice = TypeVar("_Choice")
ALTERNATIVES: tuple[Alternative, ...] = get_args(Alternative)
# The two common types come first, because the test for the third is slow.
_REAL = float, int, numbers.Real


def shown(value: object) -> str:
    """A value as an error message quotes it: short, whatever its size."""
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)


def flag(value: object, name: str) -> bool:
    """True or False; 0 and 1 stand for them, as in R."""
    if value is True or value is False:
        return value
    if isinstance(value, np.bool_ | numbers.Integral) and value in (0, 1):
        return bool(value)
    raise TypeError(f"{name} must be True or False, not {shown(value)}")


def number(value: object, name: str, low: float = -math.inf, high: float = math.inf) -> float:
    """One number from `low` to `high`, ends included."""
    if not isinstance(value, _REAL) or isinstance(value, bool):
        raise TypeError(f"{name} must be a single number, not {shown(value)}")
    try:
        result = float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large for a floating-point number") from None
    if not low <= result <= high:
        raise ValueError(f"{name} must be a number from {low:g} to {high:g}, not {shown(value)}")
    return result


def whole_number(value: object, name: str, low: int = 0, high: int = 2**53) -> int:
    """One whole number from `low` to `high`; 1e5 counts as whole."""
    result = number(value, name)
    if not (result.is_integer() and low <= result <= high):
        raise ValueError(
            f"{name} must be a whole number from {low:,} to {high:,}, not {shown(value)}"
        )
    return int(result)


def digits(value: object, name: str = "digits") -> int:
    """A number of significant digits to print. R takes 0 as 1."""
    return max(1, whole_number(value, name, 0, 22))


def level(value: object, name: str = "conf_level") -> float:
    """A confidence level, strictly between 0 and 1."""
    result = number(value, name)
    if not 0 < result < 1:
        fix = f": for {result:g}% write {result / 100:g}" if 1 < result < 100 else ""
        raise ValueError(f"{name} must be between 0 and 1, not {shown(value)}{fix}")
    return result


def choice(value: _Choice, name: str, choices: Sequence[str], *, shorten: bool = True) -> _Choice:
    """One of `choices`, or with `shorten` the start of exactly one, as R's match.arg allows.

    Like match.arg, it then also takes the whole vector of choices as the first of them.
    """
    if type(value) is str and value in choices:
        return value
    if shorten and isinstance(value, list | tuple) and all(isinstance(v, str) for v in value):
        if tuple(value) == tuple(choices):
            return cast(_Choice, choices[0])
        if len(value) == 1:
            return cast(_Choice, choice(value[0], name, choices))
    if isinstance(value, str):
        if value in choices:
            return cast(_Choice, str(value))
        matches = [option for option in choices if shorten and value and option.startswith(value)]
        if len(matches) == 1:
            return cast(_Choice, matches[0])
    message = f"{name} must be one of {', '.join(map(repr, choices))}, not {shown(value)}"
    if not isinstance(value, str):
        raise TypeError(message)
    raise ValueError(message + suggestion(value, choices))


def text_or_none(value: object, name: str) -> str | None:
    if value is None or isinstance(value, str):
        return value
    raise TypeError(f"{name} must be a string, not {shown(value)}")


def suggestion(word: str, known: Sequence[str]) -> str:
    """The end of an error message that names the nearest known word, if one is near."""
    from difflib import get_close_matches

    near = get_close_matches(word, known, n=1)
    return f". Did you mean {near[0]!r}?" if near else ""


LARGEST_INTEGER = 2**31 - 1


def truncated(value: object, name: str, low: int, high: int) -> int:
    """A whole number from `low` to `high`. R drops a fraction in silence; this warns."""
    given = number(value, name)
    if not (math.isfinite(given) and low <= given <= high):
        raise ValueError(
            f"{name} must be a whole number from {low:,} to {high:,}, not {shown(value)}"
        )
    if not given.is_integer():
        warn(InputWarning, f"{name} is {given!r}, which is cut to {int(given)}, as in R")
    return int(given)
