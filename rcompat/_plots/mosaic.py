"""The mosaic plot, shaded by Pearson residuals. Friendly (1994), JASA 89, 190–200."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample.chi_squared import standardised
from rcompat._plots.canvas import BLUE, VERMILION, axes_to_use, label_ticks, wrapped

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# More tiles than this cannot be told apart, and take many seconds to draw.
_MOST_TILES = 1_000
_MOST_LABELS = 60
# The label, the least residual, the fill, and the outline: dashed below -2, for print in grey.
_SHADES = (
    ("over 4", 4, BLUE, "solid"),
    ("2 to 4", 2, "#9CCBE8", "solid"),
    ("−2 to 2", -2, "#EEEEEE", "solid"),
    ("−4 to −2", -4, "#F5BE94", "dashed"),
    ("under −4", -math.inf, VERMILION, "dashed"),
)

# Where a tile starts and how far it reaches: downwards, then across.
_Box = tuple[tuple[float, float], tuple[float, float]]


def _tiles(
    counts: Floats, box: _Box, index: tuple[int, ...]
) -> Iterator[tuple[tuple[int, ...], _Box]]:
    """Every box at every depth. The dimensions cut downwards and across in turn."""
    yield index, box
    if counts.ndim == 0:
        return
    direction = len(index) % 2
    start, length = box[direction]
    gap = length * min(0.025 / (1 + len(index) // 2), 0.2 / len(counts))
    totals = counts.reshape(len(counts), -1).sum(axis=1)
    shares = totals / totals.sum() if totals.any() else np.full(len(counts), 1 / len(counts))
    for level, share in enumerate(shares):
        span = start, share * (length - gap * (len(counts) - 1))
        inner = (box[0], span) if direction else (span, box[1])
        yield from _tiles(np.asarray(counts[level]), inner, (*index, level))
        start += span[1] + gap


def _independence_residuals(counts: Floats) -> Floats:
    """Pearson residuals if all dimensions are independent; for one, if its levels are alike."""
    n, axes = counts.sum(), range(counts.ndim)
    shares = [counts.sum(axis=tuple(other for other in axes if other != axis)) / n for axis in axes]
    expected = (
        n * reduce(np.multiply.outer, shares) if counts.ndim > 1 else counts * 0 + counts.mean()
    )
    return standardised(counts, expected, expected)


def _spread(centres: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """The positions of labels of these sizes, moved apart where they would collide."""
    scale = min(1, 1 / sum(sizes))
    gaps = [scale * (first + second) / 2 for first, second in pairwise(sizes)]
    places = list(centres)
    for i, gap in enumerate(gaps):
        places[i + 1] = max(places[i + 1], places[i] + gap)
    places[-1] = min(places[-1], 1)
    for i, gap in reversed(list(enumerate(gaps))):
        places[i] = min(places[i], places[i + 1] - gap)
    return places


def _label_size(text: str, across: bool) -> float:
    """About how much of the plot's width, or height, a label takes."""
    lines = text.split("\n")
    return 0.016 * (1 + max(map(len, lines))) if across else 0.045 * len(lines)


def _label_sides(
    ax: Axes,
    boxes: dict[tuple[int, ...], _Box],
    labels: Sequence[Sequence[str | None]],
    titles: Sequence[str],
) -> None:
    """The dimensions label the left, top, right and bottom, beside the tiles on that side."""
    ax.xaxis.tick_top()
    ax.xaxis.set_label_position("top")
    ax.set_xticks([])
    sides = [ax.yaxis, ax.xaxis]
    if len(labels) > 2:
        right, bottom = ax.secondary_yaxis("right"), ax.secondary_xaxis("bottom")
        bottom.set_xticks([])
        for extra in (right, bottom):
            extra.spines[:].set_visible(False)
        sides += [right.yaxis, bottom.xaxis]
    for depth, (side, levels, title) in enumerate(zip(sides, labels, titles, strict=False)):
        crossing = range(1 - depth % 2, depth, 2)
        edge = {axis: 0 if depth < 2 else len(labels[axis]) - 1 for axis in crossing}
        beside = {
            index: box[depth % 2]
            for index, box in boxes.items()
            if len(index) == depth + 1 and all(index[axis] == at for axis, at in edge.items())
        }
        # Labels are slow to draw, and more than this many would only overlap.
        beside = dict(list(beside.items())[:: math.ceil(len(beside) / _MOST_LABELS)])
        texts = [wrapped(levels[index[-1]], 12 if depth % 2 else 24) for index in beside]
        centres = [start + length / 2 for start, length in beside.values()]
        sizes = [_label_size(text, across=depth % 2 == 1) for text in texts]
        label_ticks(side, _spread(centres, sizes), texts)
        side.set_label_text(wrapped(title, 50), fontweight="bold", parse_math=False)


def mosaic(
    counts: Floats,
    labels: Sequence[Sequence[str | None] | None],
    titles: Sequence[str] | None,
    ax: Axes | None,
    residuals: Floats | None = None,
) -> Axes:
    """Tiles lie as the cells do in print, and their areas are the counts."""
    if counts.ndim > 4 or counts.size > _MOST_TILES or not counts.any():
        raise ValueError(
            f"a mosaic needs a positive count, at most 4 dimensions and at most {_MOST_TILES:,} "
            f"cells; this table has the shape {counts.shape} and the total {counts.sum():g}"
            + ". Merge some levels, or plot a part of it"
            * (counts.size > _MOST_TILES)
        )
    if not (np.isfinite(counts) & (counts >= 0)).all():
        raise ValueError("a mosaic shows counts, but this table has a negative or missing value")
    ax = axes_to_use(ax, (7.5, 4.8))
    from matplotlib.patches import Patch, Rectangle

    residuals = _independence_residuals(counts) if residuals is None else residuals
    styles: dict[float, dict[str, Any]] = {
        least: {"facecolor": fill, "linestyle": line, "edgecolor": "#333333", "linewidth": 0.7}
        for _, least, fill, line in _SHADES
    }
    boxes = dict(_tiles(counts, ((0, 1), (0, 1)), ()))
    for index in np.ndindex(counts.shape):
        (top, height), (left, width) = boxes[index]
        style = next(styles[least] for least in styles if np.nan_to_num(residuals[index]) > least)
        ax.add_patch(Rectangle((left, top), width, height, clip_on=False, **style))
    ax.set(xlim=(0, 1), ylim=(1, 0), frame_on=False)
    named = [
        levels or [str(level + 1) for level in range(extent)]
        for levels, extent in zip(labels, counts.shape, strict=True)
    ]
    _label_sides(ax, boxes, named, titles or [""] * counts.ndim)
    handles = [Patch(label=label, **styles[least]) for label, least, _, _ in _SHADES]
    anchor = (1.02 if counts.ndim < 3 else 1.25, 0.5)
    title = "Pearson\nresidual"
    ax.legend(handles=handles, title=title, loc="center left", bbox_to_anchor=anchor, frameon=False)
    return ax
