"""vcd's Kappa."""

from __future__ import annotations

import math
from typing import Any, Literal

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, r_function
from rcompat._input.checks import shape_text
from rcompat._input.doubts.pairing import pair_axes, pair_with_axis, pair_with_steps, table_axis
from rcompat._input.pipeline import read_counts, read_numbers
from rcompat._input.shapes.two_way import SAME_LEVELS
from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions.quantiles import normal_critical
from rcompat._numerics.large_sample import agreement
from rcompat._results import Record, Result, quirk_message, warn_of_quirks
from rcompat._results.tabular import Tabular, column_texts, figures_html
from rcompat._settings import current
from rcompat._tables import Table, labels_of, new_table, values_of
from rcompat._text import layout
from rcompat._types import TableLike
from rcompat._warnings import InputWarning, warn

_POWERS = {"Equal-Spacing": 1, "Fleiss-Cohen": 2}
_KINDS = ("Unweighted", "Weighted")
_COLUMNS = ("value", "ASE", "z", "Pr(>|z|)", "lower", "upper")
_TIDY = ("estimate", "std.error", "statistic", "p.value", "conf.low", "conf.high")


def _usual_digits() -> int:
    return max(current().digits - 3, 3)


class KappaResult(Tabular, Result):
    """The result of `Kappa`.

    Attributes:
        Unweighted: Cohen's kappa as "value", and its standard error as "ASE".
        Weighted: The same for the weighted kappa.
        Weights: The weights.
    """

    Unweighted: Table
    Weighted: Table
    Weights: Table

    def _figures(self, level: float | None) -> Table:
        """The estimates with their tests and, if there is a level, their limits."""
        value, error = np.array([values_of(self._stored(kind)) for kind in _KINDS]).T
        with np.errstate(all="ignore"):
            z = value / error
        columns = [value, error, z, [math.erfc(abs(entry) / math.sqrt(2)) for entry in z]]
        if level is not None:
            reach = normal_critical(_arguments.level(level, "level")) * error
            columns += [value - reach, value + reach]
        return new_table(np.array(columns).T, (_KINDS, _COLUMNS[: len(columns)]))

    def confint(self, level: float = 0.95) -> Table:
        """Wald's limits of both kappas, kept between -1 and 1, in the columns "lwr" and "upr"."""
        limits = values_of(self._figures(_arguments.level(level, "level")))[:, -2:]
        return new_table(limits.clip(-1, 1), (_KINDS, ("lwr", "upr")), ("Kappa", ""))

    def _lines_to(self, digits: int, level: float | None = None) -> list[str]:
        columns = column_texts(self._figures(level), digits)
        return layout.grid(columns, _KINDS, _COLUMNS[: len(columns)])

    def _lines(self, path: str = "") -> list[str]:
        return self._lines_to(_usual_digits())

    def format(self, digits: int | None = None, CI: bool = False, level: float = 0.95) -> str:
        """The text of R's `print(x, digits, CI, level)`. `CI` adds the confidence limits."""
        digits = _usual_digits() if digits is None else _arguments.digits(digits)
        return "\n".join(self._lines_to(digits, level if _arguments.flag(CI, "CI") else None))

    def summary(self) -> Record:
        """R's summary(), which also prints the weights."""
        return KappaSummary(self._fields)

    def _rows(self) -> list[dict[str, Any]]:
        figures = np.column_stack([values_of(self._figures(None)), values_of(self.confint())])
        rows = zip(_KINDS, figures.tolist(), strict=True)
        return [{"term": kind} | dict(zip(_TIDY, row, strict=True)) for kind, row in rows]

    def _html(self, caption: str = "") -> list[str]:
        return [figures_html(self._figures(None), _usual_digits(), "Kappa")]


class KappaSummary(Record):
    """The fields of a `KappaResult`, printed with the weights."""

    def _lines(self, path: str = "") -> list[str]:
        result = KappaResult(self._fields, Call("Kappa", {}))
        return [*result._lines(), "", "Weights:", *repr(result.Weights).split("\n")]


def _read_weights(weights: object, shape: tuple[int, ...]) -> Table:
    table = read_numbers(weights, "weights")
    if table.shape != shape:
        raise ValueError(f"weights must have the shape of x, {shape}, not {table.shape}")
    if not (np.abs(values_of(table)) < 1e100).all():
        raise ValueError("weights must be finite numbers, but one is missing or too large")
    if not values_of(table).diagonal().any():
        warn(
            InputWarning,
            "weights is 0 on its diagonal, but as in R it is read as the credit for agreement. "
            "If it holds penalties, pass 1 - weights / weights.max()",
        )
    return table


def _pair_arguments(table: Table, weights: Table) -> None:
    """Weights without labels are taken to be written for the levels in their natural order."""
    if pair_axes(table, "x"):
        return
    rows, columns = (table_axis(table, axis, "x") for axis in (0, 1))
    levels = rows if rows.labels else columns
    if not any(labels_of(weights)):
        if len(np.unique(values_of(weights))) > 2:
            pair_with_steps(levels, "the weights")
    elif not pair_with_axis(levels, table_axis(weights, 0, "weights")):
        pair_with_axis(columns if columns.labels else rows, table_axis(weights, 1, "weights"))


def _difference(first: np.float64, second: np.float64) -> np.float64:
    """It is 0 if it is rounding alone."""
    return np.float64(0) if abs(first - second) < 1e-14 * abs(first) else first - second


def _with_turned_weights(counts: Floats, weights: Floats) -> tuple[float, float]:
    """Fleiss, Cohen and Everitt's formulas with vcd's fault, which symmetric weights hide.

    The agreement by chance and the columns' mean weights come from the transposed weights.
    """
    with np.errstate(all="ignore"):
        shares = counts / counts.sum()
        rows, columns = shares.sum(axis=1), shares.sum(axis=0)
        chance = columns @ weights @ rows
        value = _difference((weights * shares).sum(), chance) / (1 - chance)
        scores = weights - ((weights @ columns)[:, None] + weights @ rows) * (1 - value)
        variance = _difference((shares * scores**2).sum(), (value - chance * (1 - value)) ** 2)
        return float(value), float(np.sqrt(variance / counts.sum()) / abs(1 - chance))


_PRINT_AS_VCD = 'registerS3method("print", "Kappa", vcd:::print.Kappa) # vcdExtra has another'


@r_function("vcd::Kappa", r_setup=_PRINT_AS_VCD)
def Kappa(
    x: TableLike,
    weights: Literal["Equal-Spacing", "Fleiss-Cohen"] | TableLike = "Equal-Spacing",
    *,
    quirks: bool = True,
) -> KappaResult:
    """vcd's `Kappa`: agreement between two raters beyond chance, plain and weighted.

    Args:
        x: A square table of counts, with one rater in the rows and the other in the columns.
        weights: "Equal-Spacing" (linear), "Fleiss-Cohen" (quadratic), or a matrix of the credit
            that each cell gets, which is 1 for full agreement.
        quirks: True gives R's numbers, which are wrong if the weights are not symmetric. False
            gives the right ones.

    Returns:
        A result with `Unweighted` and `Weighted`, each a "value" and its standard error "ASE",
        and the `Weights`. `confint` gives the confidence limits.

    Examples:
        >>> Kappa([[7, 7, 2, 3], [2, 8, 3, 7], [1, 5, 4, 9], [2, 8, 9, 14]])
                    value     ASE     z Pr(>|z|)
        Unweighted 0.1293 0.06860 1.885 0.059387
        Weighted   0.2374 0.07832 3.031 0.002437

    References:
        Cohen (1960), Educational and Psychological Measurement 20, 37–46. Fleiss, Cohen and
        Everitt (1969), Psychological Bulletin 72, 323–327.
    """
    quirks = _arguments.flag(quirks, "quirks")
    table = read_counts(x, "x", symmetric=True)
    if table.ndim != 2 or table.shape[0] != table.shape[1] or len(table) < 2:
        raise ValueError(
            f"x must be a square table of at least 2 rows, such as table(a, b) of two raters, "
            f"not {shape_text(table)}{SAME_LEVELS}"
        )
    names = weights if isinstance(weights, list | tuple) else [weights]
    if names and all(isinstance(name, str) for name in names):
        weights = _arguments.choice(weights, "weights", tuple(_POWERS))
        used = new_table(agreement.spaced_weights(len(table), _POWERS[str(weights)]))
    else:
        weights = used = _read_weights(weights, table.shape)
    _pair_arguments(table, used)
    counts = values_of(table).astype(np.float64)
    plain, weighted = (agreement.kappa(counts, w) for w in (np.eye(len(table)), values_of(used)))
    if quirks and (values_of(used) != values_of(used).T).any():
        weighted, right = _with_turned_weights(counts, values_of(used)), weighted
        warn_of_quirks(quirk_message("Weighted", weighted, right, noise=1e-7))
    if math.isnan(plain[0]):
        cause = "both raters use one level only" if counts.any() else "x has no subjects"
        warn(InputWarning, f"{cause}, so kappa is NaN, as in R")
    labels = (_COLUMNS[:2],)
    fields = {
        "Unweighted": new_table(np.array(plain), labels),
        "Weighted": new_table(np.array(weighted), labels),
        "Weights": used,
    }
    return KappaResult(fields, Call("Kappa", {"x": table, "weights": weights, "quirks": quirks}))
