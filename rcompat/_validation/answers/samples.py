"""Summaries of vectors and models that tell data apart, without holding a subject's value.

capture/r/summaries.R works out the same figures in R.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from rcompat._numerics.arrays import Floats

# The mean and spread of fewer values than this would give those values away.
_FEWEST = 3


class Sample(NamedTuple):
    """One group or column.

    Attributes:
        n: The number of values, or the sum of their weights.
        spread: The standard deviation, with n as its divisor.
        link: The correlation with the other column of a pair, or with a model's response.
    """

    label: str
    n: float
    gaps: float
    mean: float
    spread: float
    link: float = 0.0

    def guarded(self) -> "Sample":
        """The summary as it may be kept. A correlation that does not exist is 0."""
        if self.n < _FEWEST:
            return self._replace(mean=0.0, spread=0.0, link=0.0)
        is_constant = not self.spread > 1e-12 * abs(self.mean)
        if is_constant or math.isnan(self.link):
            return self._replace(spread=0.0 if is_constant else self.spread, link=0.0)
        return self


class Samples(NamedTuple):
    """The groups of a test, or a model's response and then its columns.

    `differences` are those within the pairs of a paired test, which sees nothing else.
    """

    groups: tuple[Sample, ...]
    differences: Sample | None = None

    @property
    def tested(self) -> tuple[Sample, ...]:
        return (self.differences,) if self.differences else self.groups


def floats(values: Any) -> Floats:
    """Any vector as doubles, with NaN for each kind of gap."""
    if hasattr(values, "isna") and hasattr(values, "to_numpy"):
        values = values.to_numpy(dtype=float, na_value=np.nan)
    if np.ma.isMaskedArray(values):
        values = np.ma.filled(values.astype(float), np.nan)
    return np.asarray(values, dtype=float)


@np.errstate(all="ignore")
def sample_of(values: Any, label: str = "", other: Any = None, weights: Any = None) -> Sample:
    x = floats(values).ravel()
    is_kept = ~np.isnan(x)
    x = x[is_kept]
    w = np.ones(len(x)) if weights is None else np.broadcast_to(weights, is_kept.shape)[is_kept]
    n = w.sum()

    def centred(column: Floats) -> tuple[float, Floats, float]:
        mean = (w * column).sum() / n
        return mean, column - mean, np.sqrt((w * (column - mean) ** 2).sum() / n)

    mean, deviations, spread = centred(x)
    link = 0.0
    if other is not None:
        _, others, other_spread = centred(floats(other).ravel()[is_kept])
        link = (w * deviations * others).sum() / n / spread / other_spread
    figures = n, (~is_kept).sum(), mean, spread, link
    return Sample(label, *map(float, figures)).guarded()


def groups_of(*groups: Any) -> Samples:
    return Samples(tuple(map(sample_of, groups)))


def pairs_of(x: Any, y: Any, is_of_differences: bool) -> Samples:
    """Two columns with a row for each subject. A row with a gap in either is left out."""
    x, y = floats(x).ravel(), floats(y).ravel()
    is_whole = ~np.isnan(x + y)
    x, y = np.where(is_whole, x, np.nan), np.where(is_whole, y, np.nan)
    columns = sample_of(x, "", y), sample_of(y, "", x)
    return Samples(columns, sample_of(x - y) if is_of_differences else None)


def of_p_values(p_values: Any) -> Samples:
    """P-values are summarised by their logarithms, so that a tiny one counts too."""
    p = floats(p_values).ravel()
    logs = np.log(np.maximum(p[~np.isnan(p)], 1e-300)) if len(p) else p
    mean, spread = (float(logs.mean()), float(logs.std())) if len(logs) else (0.0, 0.0)
    return Samples((Sample("the logarithms of the p-values", len(logs), 0.0, mean, spread),))


def fingerprint(sample: Sample) -> tuple[float, ...]:
    """The figures, rounded so that those of equal data are almost always equal."""
    scale = sample.spread or 1.0
    return round(sample.link, 6), round(sample.mean / scale, 5), float(f"{sample.spread:.6g}")


def column_order(columns: Sequence[Sample], coefficients: Sequence[float]) -> list[int]:
    """An order of a model's coefficients that depends on neither language's names."""
    places = range(len(coefficients))
    return sorted(places, key=lambda i: (fingerprint(columns[i]), coefficients[i]))
