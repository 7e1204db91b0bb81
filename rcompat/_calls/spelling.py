"""Naming the right keyword when a caller uses R's short form, or SciPy's or statsmodels' name."""

import functools
from collections.abc import Callable, Sequence
from typing import ParamSpec, TypeVar

from rcompat._arguments import suggestion
from rcompat._settings import current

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


def checks_keywords(
    function: Callable[_Parameters, _Value], former: dict[str, str] | None = None
) -> Callable[_Parameters, _Value]:
    """Make an unknown keyword an error that names the right one.

    If the function has a `quirks` argument, the option of that name becomes its default.
    """
    code = function.__code__
    names = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    known = frozenset(names)
    has_quirks = (function.__kwdefaults__ or {}).get("quirks") is True

    @functools.wraps(function)
    def checked(*args: _Parameters.args, **kwargs: _Parameters.kwargs) -> _Value:
        if not known.issuperset(kwargs):
            keyword = next(name for name in kwargs if name not in known)
            advice = (
                f". {former[keyword]}" if former and keyword in former else _advice(keyword, names)
            )
            raise TypeError(f"{function.__name__}() has no argument {keyword!r}{advice}")
        if has_quirks and not current().quirks:
            kwargs.setdefault("quirks", False)
        return function(*args, **kwargs)

    return checked
