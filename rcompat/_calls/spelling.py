"""Naming the right keyword when a caller uses R's short form, or SciPy's or statsmodels' name."""

import functools
import numbers
from collections.abc import Callable, Sequence
from typing import Any, ParamSpec, TypeVar, get_args, get_type_hints

from rcompat._adapters.kinds import is_nested, shape_of
from rcompat._arguments import suggestion
from rcompat._settings import current
from rcompat._types import TableLike

_Parameters = ParamSpec("_Parameters")
_Value = TypeVar("_Value")

_OTHER_NAMES = {
    "correct": "correction continuity yates adjust",
    "conf_level": "confidence_level confidence level alpha",
    "B": "n_resamples b",
    "p": "f_exp prop value",
    "x": "observed f_obs table count k",
    "n": "nobs",
    "dat": "x table",
    "or_": "OR odds_ratio",
    "simulate_p_value": "monte_carlo",
}


def _advice(keyword: str, known: Sequence[str]) -> str:
    spelt = keyword.replace(".", "_")
    meant = [name for name in known if spelt in _OTHER_NAMES.get(name, "").split()]
    meant = meant or [name for name in known if name.startswith(spelt)]
    if meant:
        return f". Here it is {' or '.join(f'{name}=' for name in meant)}"
    return suggestion(spelt, known) or f". Its arguments are {', '.join(known)}"


def _is_vector(value: object) -> bool:
    if isinstance(value, list | tuple):
        return len(value) > 1 and not is_nested(value[0])
    return len(shape_of(value)) == 1


def _is_count(value: Any) -> bool:
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    return is_number and (value == 0 or 1 <= value <= 2**53)


def _takes_a_table(function: Callable[..., object], first: str) -> bool:
    return set(get_args(TableLike)) <= set(get_args(get_type_hints(function).get(first)))


def _table_advice(
    function: Callable[..., object], names: Sequence[str], args: Sequence[Any]
) -> str:
    """How to make the table, if a test that takes one got its four cells or its two variables."""
    name = function.__name__
    if len(args) == 4 and all(map(_is_count, args)) and _takes_a_table(function, names[0]):
        rows = "[[{}, {}], [{}, {}]]".format(*args)
        return f"{name}() takes its counts as one table, row by row: write {name}({rows})"
    are_vectors = len(args) > 1 and all(map(_is_vector, args[:2])) and len(args[0]) == len(args[1])
    if are_vectors and not {"y", "n"} & set(names) and _takes_a_table(function, names[0]):
        return (
            f"{name}() takes a table, not two vectors. If x and y have one value for each subject, "
            f"count them first: {name}(table(x, y))"
        )
    return ""


def checks_keywords(
    function: Callable[_Parameters, _Value],
    former: dict[str, str] | None = None,
    is_test: bool = False,
) -> Callable[_Parameters, _Value]:
    """Make an unknown keyword an error that names the right one.

    If the function has a `quirks` argument, the option of that name becomes its default. A test
    that fails on cells or vectors given in place of a table says how to make the table.
    """
    code = function.__code__
    names = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    known = frozenset(names)
    has_quirks = (function.__kwdefaults__ or {}).get("quirks") is True

    @functools.wraps(function)
    def checked(*args: _Parameters.args, **kwargs: _Parameters.kwargs) -> _Value:
        if kwargs and not known.issuperset(kwargs):
            keyword = next(name for name in kwargs if name not in known)
            advice = (
                f". {former[keyword]}" if former and keyword in former else _advice(keyword, names)
            )
            raise TypeError(f"{function.__name__}() has no argument {keyword!r}{advice}")
        if has_quirks and not current().quirks:
            kwargs.setdefault("quirks", False)
        try:
            return function(*args, **kwargs)
        except (TypeError, ValueError) as error:
            if is_test and (advice := _table_advice(function, names, args)):
                raise type(error)(advice) from None
            raise

    return checked
