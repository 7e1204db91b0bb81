"""The result of `association_table`, as a table for a report."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._association.counting import PairCounts
from rcompat._lazy import mpl, pd
from rcompat._numerics.arrays import Floats
from rcompat._plots.forest import Estimate, forest
from rcompat._results import Result
from rcompat._settings import current
from rcompat._text import html, layout

_RATIOS = {
    "cohort.count": "Risk ratio",
    "case.control": "Odds ratio",
    "cross.sectional": "Prevalence ratio",
}
METHODS = tuple(_RATIOS)
_DIFFERENCES = {
    "ac": "Agresti-Caffo",
    "wald": "Wald",
    "waldcc": "corrected Wald",
    "score": "Newcombe",
    "scorecc": "corrected Newcombe",
    "mn": "Miettinen-Nurminen",
    "mee": "Mee",
    "blj": "Brown-Li",
    "ha": "Hauck-Anderson",
    "hal": "Haldane",
    "jp": "Jeffreys-Perks",
}
# An exposure with one of these levels goes by its name alone in a figure.
_POSITIVE = ("true", "1", "yes")


def _number(value: float, decimals: int) -> str:
    if not math.isfinite(value):
        return "-" if math.isnan(value) else "Inf"
    return f"{value:z.{decimals}f}".replace(".", current().OutDec)


def _p_value(value: float) -> str:
    return f"<{_number(0.001, 3)}" if value < 0.001 else _number(value, 3)


def _share(count: int, total: int) -> str:
    return f"{count}/{total} ({_number(100 * count / total, 1)}%)" if total else "0/0"


def _interval(estimate: float, lower: float, upper: float, decimals: int) -> str:
    if math.isnan(lower):
        return _number(estimate, decimals)
    texts = (_number(value, decimals) for value in (estimate, lower, upper))
    return "{} ({} to {})".format(*texts)


def _varies(*columns: Sequence[str]) -> bool:
    return len(set(zip(*columns, strict=True))) > 1


def row_labels(counts: PairCounts) -> list[str]:
    """A short name for each row, which says only what sets it apart from the others."""
    exposures = [
        name if level.casefold() in (*_POSITIVE, "") else f"{name} = {level}"
        for name, level in zip(counts.exposure, counts.level, strict=True)
    ]
    if not _varies(counts.outcome):
        return exposures
    if not _varies(exposures):
        return list(counts.outcome)
    return [f"{first}: {second}" for first, second in zip(exposures, counts.outcome, strict=True)]


class AssociationTable(Result):
    """The result of `association_table`. Each field is a column, with an entry for each row.

    Attributes:
        exposure: The name of the exposure.
        level: Its level that counts as exposed.
        outcome: The name of the outcome.
        exposed_cases: The cases among the exposed; likewise `unexposed_cases`.
        exposed_total: All the exposed; likewise `unexposed_total`.
        missing: The subjects who are left out of the row because of a gap.
        risk_exposed: Their risk, from 0 to 1; likewise `risk_unexposed`. Not for "case.control".
        ratio: The ratio of risks or of odds, with `ratio_low` and `ratio_high`.
        difference: The difference of risks, with `difference_low` and `difference_high`.
        p_value: That of Fisher's exact test.
        p_adjusted: The same after `p_adjust`, if that was given.
        ratio_adjusted: With `by`, Mantel and Haenszel's ratio, with `ratio_adjusted_low` and
            `ratio_adjusted_high`.
        p_homogeneity: With `by`, the p-value of Woolf's test.
    """

    exposure: tuple[str, ...]
    level: tuple[str, ...]
    outcome: tuple[str, ...]
    exposed_cases: NDArray[np.int64]
    exposed_total: NDArray[np.int64]
    unexposed_cases: NDArray[np.int64]
    unexposed_total: NDArray[np.int64]
    missing: NDArray[np.int64]
    risk_exposed: Floats | None
    risk_unexposed: Floats | None
    ratio: Floats
    ratio_low: Floats
    ratio_high: Floats
    difference: Floats | None
    difference_low: Floats | None
    difference_high: Floats | None
    p_value: Floats
    p_adjusted: Floats | None
    ratio_adjusted: Floats | None
    ratio_adjusted_low: Floats | None
    ratio_adjusted_high: Floats | None
    p_homogeneity: Floats | None

    def _argument(self, name: str) -> Any:
        return self._call.arguments[name]

    def to_pandas(self) -> pd.DataFrame:
        """The table as numbers, with nan where one does not exist."""
        return pd.DataFrame(dict(self))

    def tidy(self) -> pd.DataFrame:
        """The same as `to_pandas()`."""
        return self.to_pandas()

    def _estimates(self, name: str, scale: float = 1.0) -> list[tuple[float, float, float]]:
        columns = ((self[name + end] * scale).tolist() for end in ("", "_low", "_high"))
        return list(zip(*columns, strict=True))

    def _title(self) -> str:
        counts, title = self._argument("data"), f"{_RATIOS[self._argument('method')]}s"
        if not _varies(counts.outcome):
            title += f" of {counts.outcome[0]} = {counts.case[0]}"
        elif not _varies(counts.case):
            title += f" of each outcome = {counts.case[0]}"
        if _varies(counts.outcome) and not _varies(counts.exposure, counts.level):
            title += f", for {self._exposures()[0]}"
        return title

    def _exposures(self) -> list[str]:
        counts = self._argument("data")
        return [
            f"{name} = {level} vs {other}"
            if other and other.casefold() not in ("false", "0", "no")
            else f"{name} = {level}"
            for name, level, other in zip(self.exposure, self.level, counts.reference, strict=True)
        ]

    def _name_columns(self) -> dict[str, list[str]]:
        """The exposures and the outcomes, unless the title says that they are all the same."""
        counts, columns = self._argument("data"), {}
        if _varies(self.exposure, self.level) or not _varies(self.outcome):
            columns["Exposure"] = self._exposures()
        if _varies(counts.case):
            columns["Outcome"] = list(map("{} = {}".format, self.outcome, counts.case))
        elif _varies(self.outcome):
            columns["Outcome"] = list(self.outcome)
        return columns

    def _figure_columns(self) -> dict[str, list[str]]:
        method, level = self._argument("method"), f"({100 * self._argument('conf_level'):g}% CI)"
        a, exposed, c = self.exposed_cases, self.exposed_total, self.unexposed_cases
        b, d = exposed - a, self.unexposed_total - c
        if method == "case.control":
            shares = {"Cases exposed": (a, a + c), "Controls exposed": (b, b + d)}
        else:
            shares = {"Exposed": (a, a + b), "Unexposed": (c, c + d)}
        columns = {heading: list(map(_share, *pair)) for heading, pair in shares.items()}
        for name, heading, scale, decimals in (
            ("ratio", _RATIOS[method], 1, 2),
            ("ratio_adjusted", "Adjusted", 1, 2),
            ("difference", "Difference, %", 100, 1),
        ):
            if name in self:
                rows = self._estimates(name, scale)
                columns[f"{heading} {level}"] = [_interval(*row, decimals) for row in rows]
        tests = {"p_value": "p", "p_adjusted": "Adjusted p", "p_homogeneity": "Homogeneity p"}
        for name, heading in tests.items():
            if name in self:
                columns[heading] = list(map(_p_value, self[name].tolist()))
        if self.missing.any():
            columns["Missing"] = list(map(str, self.missing.tolist()))
        return columns

    def _notes(self) -> list[str]:
        limits = "Limits: Wald for ratios"
        if "difference" in self:
            limits += f", {_DIFFERENCES[self._argument('difference')]} for differences"
        test = "p: Fisher's exact test"
        if "p_adjusted" in self:
            test += f", adjusted by {self._argument('p_adjust')}"
        notes = [f"{limits}. {test}."]
        if by := self._argument("by"):
            notes.append(
                f"Adjusted for {', '.join(by)}: Mantel-Haenszel. Homogeneity: Woolf's test."
            )
        return notes

    def _lines(self, path: str = "") -> list[str]:
        columns = [
            layout.justified([heading, *map(layout.escaped, texts)], pad)
            for part, pad in (
                (self._name_columns(), layout.pad_right),
                (self._figure_columns(), layout.pad_left),
            )
            for heading, texts in part.items()
        ]
        rows = map("  ".join, zip(*columns, strict=True))
        return [layout.escaped(self._title()), "", *rows, "", *map(layout.escaped, self._notes())]

    def _repr_html_(self) -> str:
        columns = self._name_columns() | self._figure_columns()
        rows = list(zip(*columns.values(), strict=True))
        table = html.table(list(columns), rows, self._title())
        return html.fragment([table, *map(html.paragraph, self._notes())])

    def plot(self, ax: mpl.Axes | None = None) -> mpl.Axes:
        """A forest plot with the ratio of each row: with `by`, the adjusted one."""
        name, measure = "ratio", _RATIOS[self._argument("method")]
        if by := self._argument("by"):
            name, measure = "ratio_adjusted", f"{measure}, adjusted for {', '.join(by)},"
        labels = row_labels(self._argument("data"))
        rows = [
            Estimate(label, *row) for label, row in zip(labels, self._estimates(name), strict=True)
        ]
        return forest(rows, measure, self._argument("conf_level"), 2, ax, most_labels=400)
