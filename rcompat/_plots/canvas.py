"""What the plots share: the axes, the colours, and labels that stay plain text."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

# From Okabe and Ito's palette, whose colours colour-blind readers can tell apart.
BLUE, VERMILION = "#0072B2", "#D55E00"


def axes_to_use(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """The caller's axes, or those of a new figure of `size` inches."""
    try:
        from matplotlib.axes import Axes
    except ImportError as error:
        raise ImportError(
            "plots need matplotlib, from the plot extra: pip install 'rcompat[plot]'"
        ) from error
    if ax is None:
        from matplotlib import pyplot

        return pyplot.subplots(figsize=size, layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be a matplotlib Axes, not a {type(ax).__name__}")
    return ax


def wrapped(text: str | None, width: int = 30) -> str:
    """A label on at most three lines."""
    lines = textwrap.wrap("NA" if text is None else text, width, max_lines=3, placeholder="…")
    return "\n".join(lines)


def label_ticks(axis: Axis, positions: Sequence[float], labels: Sequence[str]) -> None:
    """Labels whose dollar signs are not the start of mathematics."""
    axis.set_ticks(positions, labels, parse_math=False)
    axis.set_tick_params(length=0)
