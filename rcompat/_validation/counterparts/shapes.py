"""The facets that several libraries have in common."""

from typing import Any

import numpy as np

from rcompat._tables import Table, labels_of, titles_of, values_of
from rcompat._validation.answers.counts import Counts
from rcompat._validation.answers.samples import floats, of_p_values
from rcompat._validation.answers.statistic import Facet, Numbers, numbers_of


def table_of(table: Any) -> Counts:
    """A table as another library takes it, with the labels of a pandas one."""
    if isinstance(table, Table):
        return Counts.of(values_of(table), labels_of(table), titles_of(table))
    axes = getattr(table, "axes", ())
    has_labels = [type(axis).__name__ != "RangeIndex" for axis in axes]
    labels = [list(axis) if kept else None for axis, kept in zip(axes, has_labels, strict=True)]
    titles = [str(axis.name or "") for axis in axes]
    return Counts.of(floats(table), labels, titles)


def independence(counts: Counts, numbers: Numbers, correct: bool, **options: Any) -> Facet:
    """Pearson's test of a two-way table, or of equal proportions in its rows."""
    usual = {"statistic": "Pearson", "simulate_p_value": False, "alternative": "two.sided"}
    is_corrected = bool(correct) and counts.shape == (2, 2)
    return Facet("independence", counts, usual | {"correct": is_corrected} | options, numbers)


def fit(counts: Counts, numbers: Numbers, expected: Any, **options: Any) -> Facet:
    """Pearson's test of fit, or of one proportion. `expected` is None for equal shares."""
    shares = np.ones(counts.shape[0]) if expected is None else floats(expected).ravel()
    p = (shares / shares.sum()).tolist()
    usual = {"statistic": "Pearson", "simulate_p_value": False, "alternative": "two.sided"}
    return Facet("fit", counts, usual | {"correct": False, "p": p} | options, numbers)


def successes(count: Any, total: Any) -> Counts:
    return Counts.of([np.ravel(count)[0], np.ravel(total)[0] - np.ravel(count)[0]])


def adjustment(p_values: Any, adjusted: Any, method: str) -> Facet:
    """The adjusted values go in the order of the raw ones, so that a port's order is no matter."""
    raw, values = floats(p_values).ravel(), floats(adjusted).ravel()
    kept = values[np.argsort(raw)[: np.count_nonzero(~np.isnan(raw))]]
    options = {"method": "BH" if method == "fdr" else method}
    return Facet("adjustment", of_p_values(raw), options, numbers_of(p_value=kept))


def ratio(kind: str, counts: Counts, estimate: Any, limits: Any = None, **options: Any) -> Facet:
    """A measure of a table that has the exposed in its first row and cases in its first column."""
    numbers = numbers_of(estimate=estimate, conf_int=limits)
    return Facet(kind, counts, {"estimator": "wald"} | options, numbers)
