"""What every public function's result has in common."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from rcompat._options import flag
from rcompat._rcode.call import Call
from rcompat._results.record import Record

if TYPE_CHECKING:
    import pandas as pd


class Result(Record):
    """A record that prints as R's does and knows the call that made it."""

    _call: Call

    def __init__(
        self, fields: dict[str, Any], call: Call, quirks: dict[str, Any] | None = None
    ) -> None:
        state = self.__dict__
        state["_fields"], state["_quirks"], state["_call"] = fields, quirks or {}, call

    def tidy(self) -> pd.DataFrame:
        """The result as a DataFrame, with the rows and columns of R's broom::tidy."""
        raise NotImplementedError

    def summary(self) -> Record:
        """R's summary(). Only some results have more to say than their printout."""
        return self

    def to_r(self, check: bool = False) -> str:
        """A self-contained R script that repeats the call and prints the result.

        With `check=True` the script stops with an error unless R's numbers equal these.
        """
        from rcompat._bridge.export import r_script

        return r_script(self, flag(check, "check"))
