"""The result of `epi_2by2`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from rcompat import _options
from rcompat._epi.printout import printed_lines
from rcompat._results.frame import Frame
from rcompat._results.quirks import warn_of_quirks
from rcompat._results.record import Record
from rcompat._results.result import Result

if TYPE_CHECKING:
    import pandas as pd

# broom's column for each of epiR's.
_MEASURE_COLUMNS = {"est": "estimate", "lower": "conf.low", "upper": "conf.high"}
_TEST_COLUMNS = {
    "test.statistic": "statistic",
    "df": "df",
    "p.value.2s": "p.value",
    "p.value": "p.value",
}


class Epi2by2(Result):
    """Measures of association. Each is computed when it is first read."""

    method: str
    n_strata: float
    digits: float
    conf_level: float
    interp: bool
    units: tuple[str, str]
    tab: pd.DataFrame
    massoc_summary: pd.DataFrame
    massoc_interp: pd.DataFrame
    massoc_detail: Record

    def _lines(self, path: str = "") -> list[str]:
        return printed_lines(self)

    def _printed_quirks(self) -> list[str]:
        return [*self._stored("tab")._all_quirks(), *self._stored("massoc.summary")._all_quirks()]

    def summary(self) -> Record:
        """R's summary(): `massoc.detail` and `massoc.summary`, which print in full."""
        return Record({key: self._stored(key) for key in ("massoc.detail", "massoc.summary")})

    def tidy(self, parameters: str = "moa") -> pd.DataFrame:
        """As broom: a row for each measure ("moa"), or for each test ("stat").

        broom counts a measure without an estimate among the tests, and so does this.
        """
        import pandas as pd

        measures = (
            _options.choice(parameters, "parameters", ("moa", "stat"), shorten=False) == "moa"
        )
        names = _MEASURE_COLUMNS if measures else _TEST_COLUMNS
        rows, messages = [], []
        detail = self.massoc_detail
        for term in detail:
            if not isinstance(frame := detail[term], Frame):
                continue
            columns = {key: frame._stored(key) for key in frame}
            estimates = columns.get("est", np.nan * next(iter(columns.values())))
            shown = [key for key in names if key in columns]
            messages += [frame._quirk(key) for key in shown]
            for row in np.flatnonzero(np.isnan(estimates) != measures):
                rows.append({"term": term} | {names[key]: columns[key][row] for key in shown})
        warn_of_quirks(*messages)
        return pd.DataFrame(rows, columns=["term", *dict.fromkeys(names.values())])
