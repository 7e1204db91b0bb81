"""Arithmetic on two tables pairs their cells by position. This tells when the labels disagree."""

from rcompat._adapters.labels import AxisLabels
from rcompat._arguments import shown
from rcompat._warnings import InputWarning, warn


def warn_of_misalignment(first: AxisLabels, second: AxisLabels) -> None:
    """Warn of the same labels in another order, and of row totals that meet the columns."""
    smaller, larger = sorted((first, second), key=len)
    for ours, theirs in zip(smaller[::-1], larger[::-1], strict=False):
        if not ours or not theirs or ours == theirs:
            continue
        if len(smaller) == 1 and ours == larger[0]:
            fix = (
                "NumPy pairs a vector with the last dimension: write v[:, None], or use prop_table"
            )
        elif set(ours) == set(theirs):
            fix = "select them in one order first"
        else:
            continue
        warn(InputWarning, f"{shown(ours)} is paired with {shown(theirs)} by position; {fix}")
