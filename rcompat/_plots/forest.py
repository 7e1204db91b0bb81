"""The forest plot: ratios with their intervals on a log axis. Lewis and Clarke (2001), BMJ 322."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from rcompat._plots.canvas import BLUE, VERMILION, axes_to_use, label_ticks, wrapped

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Kind = Literal["group", "reference", "crude", "adjusted"]

# Shape as well as colour tells the kinds apart, for print in grey.
_STYLES: dict[str, dict[str, Any]] = {
    "group": {"marker": "s", "color": BLUE, "markersize": 6},
    "reference": {"marker": "s", "color": BLUE, "markersize": 6, "markerfacecolor": "white"},
    "crude": {"marker": "o", "color": "#555555", "markersize": 7},
    "adjusted": {"marker": "D", "color": VERMILION, "markersize": 8},
}


class Estimate(NamedTuple):
    label: str | None
    value: float
    lower: float
    upper: float
    kind: Kind = "group"


def _figure_text(value: float, digits: int) -> str:
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞"
    plain_enough = value == 0 or 10.0**-digits <= value < 1e5
    return f"{value:.{digits}f}" if plain_enough else f"{value:.1e}"


def _figures(row: Estimate, digits: int) -> str:
    if math.isnan(row.value):
        return "undefined"
    value, lower, upper = (_figure_text(x, digits) for x in (row.value, row.lower, row.upper))
    return f"{value} (reference)" if row.kind == "reference" else f"{value} ({lower}, {upper})"


def _range(rows: Sequence[Estimate]) -> tuple[float, float]:
    """Every finite figure and 1, with room at both ends."""
    logs = [0.0, *(math.log(x) for row in rows for x in row[1:4] if 0 < x < math.inf)]
    room = max(0.1 * (max(logs) - min(logs)), 0.15)
    return math.exp(min(logs) - room), math.exp(max(logs) + room)


def _ticks(low: float, high: float) -> list[float]:
    """Round numbers, as many as fit."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for leading in ((1, 1.2, 1.5, 2, 3, 4, 5, 6, 8), (1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1,)):
        ticks = [x for power in powers for m in leading if low <= (x := m * 10.0**power) <= high]
        if len(ticks) <= 7:
            return ticks
    stride = math.ceil(len(ticks) / 6)
    return [tick for tick in ticks if round(math.log10(tick)) % stride == 0]


def _draw(ax: Axes, rows: Sequence[Estimate], low: float, high: float) -> None:
    """One artist of each sort for each kind, so that thousands of strata draw quickly."""
    for kind, style in _STYLES.items():
        placed = [(y, row) for y, row in enumerate(rows) if row.kind == kind]
        spans = [(y, row) for y, row in placed if row.lower <= row.upper]
        starts, ends = (
            [min(max(limit, low), high) for limit in limits]
            for limits in ([row.lower for _, row in spans], [row.upper for _, row in spans])
        )
        if spans:
            ax.hlines([y for y, _ in spans], starts, ends, color=style["color"], linewidth=1.4)
        marks: list[tuple[list[tuple[float, int]], dict[str, Any]]] = [
            ([(row.value, y) for y, row in placed if 0 < row.value < math.inf], {}),
            ([(low, y) for y, row in placed if 0 in row[1:4]], {"marker": "<", "markersize": 6}),
            (
                [(high, y) for y, r in placed if math.inf in r[1:4]],
                {"marker": ">", "markersize": 6},
            ),
        ]
        for points, shape in marks:
            if points:
                ax.plot(*zip(*points, strict=True), linestyle="", clip_on=False, **style | shape)


def forest(
    rows: Sequence[Estimate],
    measure: str,
    conf_level: float,
    digits: int,
    ax: Axes | None,
    most_labels: int = 40,
) -> Axes:
    """An arrowhead marks a limit of 0 or infinity. Of very many strata, only some get a label."""
    stride = math.ceil(len(rows) / most_labels)
    pooled = [y for y, row in enumerate(rows) if row.kind in ("crude", "adjusted")]
    labelled = list(range(len(rows)))
    if stride > 1:
        labelled = [*range(0, len(rows) - stride, stride), len(rows) - 1]
    labels = [wrapped(rows[y].label) for y in labelled]
    line_height = 0.2 + 0.13 * max(label.count("\n") + 1 for label in labels)
    ax = axes_to_use(ax, (7.5, 1.1 + line_height * len(labelled)))
    low, high = _range(rows)
    ax.set(xscale="log", xlim=(low, high), ylim=(len(rows) - 0.4, -0.6))
    ax.set_xticks(ticks := _ticks(low, high), [f"{tick:g}" for tick in ticks])
    ax.minorticks_off()
    ax.set_xlabel(f"{measure} with {100 * conf_level:g}% CI (log scale)")
    ax.axvline(1, color="#888888", linewidth=0.8, linestyle="--")
    if pooled and pooled[0]:
        ax.axhline(pooled[0] - 0.5, color="#cccccc", linewidth=0.6)
    _draw(ax, rows, low, high)
    label_ticks(ax.yaxis, labelled, labels)
    ax.tick_params(axis="y", pad=8)
    ax.spines[["left", "top", "right"]].set_visible(False)
    for y in labelled:
        text, place = _figures(rows[y], digits), ("axes fraction", "data")
        ax.annotate(text, (1, y), (10, 0), place, "offset points", va="center")
    return ax
