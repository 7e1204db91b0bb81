"""The result of `epi_2by2`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

import numpy as np

from rcompat import _arguments
from rcompat._adapters.labels import Labels
from rcompat._lazy import mpl, pd
from rcompat._plots.forest import forest
from rcompat._r.epir.measures import derived
from rcompat._r.epir.reading import cells_of
from rcompat._r.epir.releases import former_names
from rcompat._r.epir.releases.designs import Design
from rcompat._r.epir.releases.history import design_of
from rcompat._r.epir.report import pictures, printout
from rcompat._r.epir.report.fields import Estimate, KnowsFormerNames, MassocDetail
from rcompat._r.epir.study import INTERVAL, Method, Study
from rcompat._results import Frame, Record, Result, one_quirk_warning, warn_of_quirks
from rcompat._tables import labels_of
from rcompat._text.numbers import NA

# broom's column for each of epiR's.
_MEASURE_COLUMNS = {"est": "estimate", "lower": "conf.low", "upper": "conf.high"}
_TEST_COLUMNS = {
    "test.statistic": "statistic",
    "df": "df",
    "p.value.2s": "p.value",
    "p.value": "p.value",
}


class Epi2by2(KnowsFormerNames, Result):
    """Measures of association. Each is computed when it is first read."""

    _former = former_names.FIELDS

    method: str
    n_strata: float
    digits: float
    conf_level: float
    interp: bool
    units: tuple[str, str]
    tab: pd.DataFrame
    massoc_summary: pd.DataFrame
    massoc_interp: pd.DataFrame
    massoc_detail: MassocDetail

    @property
    def _arguments(self) -> dict[str, Any]:
        return self._call.arguments

    @property
    def _design(self) -> Design:
        return design_of(self._arguments["version"], self.method, self.n_strata > 1)

    def _right_study(self, units: float) -> Study:
        cells = cells_of(self._arguments["dat"], self._arguments["outcome"] == "as.rows")
        return Study(cells, self.conf_level, units, self._design.measures, {})

    def _from_ratio(self, measure: Callable[[str], Method], family: str) -> Estimate[float]:
        """A measure that epiR lacks, from a Wald ratio: with strata, Mantel and Haenszel's."""
        study = self._right_study(1.0)
        method = measure(f"{family}.{'mh' if study.stratified else 'strata'}.wald")
        with np.errstate(all="ignore"):
            return Estimate(dict(zip(INTERVAL, method(study), strict=True)))

    @property
    def prevented_fraction(self) -> Estimate[float]:
        """The share of cases that exposure prevents among the exposed: 1 less the design's ratio.

        With strata, the ratio is Mantel and Haenszel's. It is not one of R's fields.
        """
        return self._from_ratio(derived.prevented_fraction, self._design.ratio)

    @property
    def attributable_fraction_from_odds(self) -> Estimate[float] | None:
        """(OR - 1) / OR from the sample odds ratio, where epiR takes the conditional estimate.

        With strata, the ratio is Mantel and Haenszel's. It is not one of R's fields, and is None
        for "cohort.time", which has no odds.
        """
        if self._design.frequency == "rate":
            return None
        return self._from_ratio(derived.attributable_fraction, "OR")

    def _lines(self, path: str = "") -> list[str]:
        return printout.printed_lines(self, self._design, self._arguments["quirks"])

    def _lines_to(self, digits: int) -> list[str]:
        """epiR's print method ignores the argument `digits`."""
        return self._lines()

    def _printed_quirks(self) -> list[str]:
        messages = self._stored("tab")._all_quirks() + self._stored("massoc.summary")._all_quirks()
        if not self._arguments["quirks"] or self.n_strata == 1:
            return list(messages)
        right = self._right_study(self._arguments["units"])
        return printout.stratified_quirks(self.massoc_detail, self._design, right, messages)

    def _repr_html_(self) -> str:
        warn_of_quirks(*self._printed_quirks())
        return pictures.as_html(self, self._design, self._arguments["quirks"])

    def plot(self, ax: mpl.Axes | None = None) -> mpl.Axes:
        """A forest plot of the design's main ratio: each stratum, crude and adjusted."""
        with one_quirk_warning():
            rows = pictures.forest_rows(self.massoc_detail, self._design, self._arguments["dat"])
        measure = pictures.RATIO_NAMES[self._design.ratio]
        return forest(rows, measure, self.conf_level, int(self.digits), ax)

    def summary(self) -> Record:
        """R's summary(): `massoc.detail` and `massoc.summary`, which print in full."""
        return Record({key: self._stored(key) for key in ("massoc.detail", "massoc.summary")})

    def _strata(self) -> Labels:
        labels = labels_of(self._arguments["dat"])[2] if self.n_strata > 1 else None
        return labels or tuple(str(number + 1) for number in range(int(self.n_strata)))

    def tidy(
        self, parameters: Literal["moa", "stat"] = "moa", *, stratum: bool = False
    ) -> pd.DataFrame:
        """As broom: a row for each measure ("moa"), or for each test ("stat").

        broom counts a measure without an estimate among the tests, and so does this.
        `stratum=True` adds a column that names the stratum of each row, or numbers it from 1. It is
        missing in the rows that are about all strata.
        """
        measures = (
            _arguments.choice(parameters, "parameters", ("moa", "stat"), shorten=False) == "moa"
        )
        names = _MEASURE_COLUMNS if measures else _TEST_COLUMNS
        rows, messages, strata = [], [], self._strata()
        absent = dict.fromkeys(names.values(), NA)
        detail = self.massoc_detail
        # Where epiR has two names for p-values, broom gives NA for a two-sided one that is NaN.
        has_both = any(isinstance(x := detail[term], Frame) and "p.value" in x for term in detail)
        for term in detail:
            if not isinstance(frame := detail[term], Frame):
                continue
            stored = {key: frame._stored(key) for key in frame}
            columns = {key: cells for key, cells in stored.items() if isinstance(cells, np.ndarray)}
            estimates = columns.get("est", np.full_like(next(iter(columns.values())), np.nan))
            shown = [key for key in names if key in columns]
            messages += [frame._quirk(key) for key in shown]
            for row in np.flatnonzero(np.isnan(estimates) != measures):
                place = strata[row] if len(estimates) == len(strata) > 1 else None
                figures = {names[key]: columns[key][row] for key in shown}
                if has_both and "p.value.2s" in shown and np.isnan(figures["p.value"]):
                    figures["p.value"] = NA
                rows.append({"term": term, "stratum": place} | absent | figures)
        warn_of_quirks(*messages)
        keys = ["term", "stratum"] if _arguments.flag(stratum, "stratum") else ["term"]
        return pd.DataFrame(rows, columns=[*keys, *dict.fromkeys(names.values())])
