"""What every public function's result has in common."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from rcompat._arguments import flag
from rcompat._calls import Call
from rcompat._lazy import pd
from rcompat._results.r_script import r_script
from rcompat._results.record import Record
from rcompat._settings import current


class Result(Record):
    """A record that prints as R's does and knows the call that made it."""

    _call: Call

    def __init__(
        self, fields: dict[str, Any], call: Call, quirks: dict[str, Any] | None = None
    ) -> None:
        state = self.__dict__
        state["_fields"], state["_quirks"] = fields, quirks or {}
        if call.settings is not (settings := current()):
            call = Call(call.function, call.arguments, call.stream, settings)
        state["_call"] = call

    def tidy(self) -> pd.DataFrame:
        """The result as a DataFrame, with the rows and columns of R's broom::tidy."""
        raise NotImplementedError

    def _as_result(self) -> Result:
        return self

    def summary(self) -> Record:
        """R's summary(). Only some results have more to say than their printout."""
        return self

    def to_r(self, check: bool = False) -> str:
        """A self-contained R script that repeats the call and prints the result.

        With `check=True` the script stops with an error unless R's numbers equal these.
        """
        return r_script(self, self._call, flag(check, "check"))


def is_one_result(value: object) -> bool:
    """Whether this is a result, or stands for one, as a DataFrame that knows its call does."""
    return hasattr(type(value), "_as_result")


def checked_result(value: Any, name: str) -> Result:
    if not is_one_result(value):
        raise TypeError(f"{name} must be a result of rcompat, not a {type(value).__name__}")
    result: Result = value._as_result()
    return result


def named_results(results: object, name: str) -> dict[Any, Result]:
    """The results of a dict under their keys, or those of a list under their positions."""
    if (
        is_one_result(results)
        or isinstance(results, str | Record)
        or not isinstance(results, Iterable)
    ):
        return {0: checked_result(results, name)}
    entries = results.items() if isinstance(results, Mapping) else enumerate(results)
    return {key: checked_result(entry, f"{name}[{key!r}]") for key, entry in entries}
