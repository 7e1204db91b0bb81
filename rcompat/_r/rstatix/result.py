"""The DataFrame that `pairwise_fisher_test` returns. Importing this module imports pandas."""

from typing import Any, ClassVar

import numpy as np
import pandas as pd

from rcompat._calls import Call
from rcompat._results import Result
from rcompat._storage import reduced


class FrameResult(Result):
    """The columns of a frame as the fields of a result, which R can repeat."""

    def _lines(self, path: str = "") -> list[str]:
        return repr(self.tidy()).split("\n")

    def tidy(self) -> pd.DataFrame:
        return pd.DataFrame(self._fields)


class ResultFrame(pd.DataFrame):
    """A DataFrame that knows the call that made it. What pandas derives from it is a plain one."""

    _metadata: ClassVar[list[str]] = ["_call"]
    _call: Call

    def __init__(self, columns: Any, call: Call) -> None:
        super().__init__(columns)  # type: ignore[call-arg, unused-ignore]
        self._call = call

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return reduced("ResultFrame", self.to_dict("list"), self._call)

    def _as_result(self) -> Result:
        """The frame as it is now, for `verify` and `tidy`."""
        result = FrameResult({str(name): np.array(self[name]) for name in self}, self._call)
        vars(result)["_call"] = self._call
        return result

    def tidy(self) -> pd.DataFrame:
        """A plain copy, since the frame is tidy already."""
        return pd.DataFrame(self, copy=True)

    def to_r(self, check: bool = False) -> str:
        """An R script that repeats the call, and with `check` compares the numbers."""
        return self._as_result().to_r(check)
