"""The figures that `CrossTable` shows in each cell and margin."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import chi_squared

# For each option, in the order of the lines of a cell: its entry in SAS's legend and in SPSS's.
LEGENDS = {
    "count": ("N", "Count"),
    "expected": ("Expected N", "Expected Values"),
    "prop_chisq": ("Chi-square contribution", "Chi-square contribution"),
    "prop_r": ("N / Row Total", "Row Percent"),
    "prop_c": ("N / Col Total", "Column Percent"),
    "prop_t": ("N / Table Total", "Total Percent"),
    "resid": ("", "Residual"),
    "sresid": ("", "Std Residual"),
    "asresid": ("", "Adj Std Resid"),
}


class Figure(NamedTuple):
    """One line of every cell, with its values in the margins if it has any there."""

    cells: Floats
    of_rows: Floats | None = None
    of_columns: Floats | None = None
    is_share: bool = False


def figures_of(counts: Floats) -> dict[str, Figure]:
    """Every figure of a two-way table, under the name of its option."""
    rows, columns, n = counts.sum(axis=1), counts.sum(axis=0), counts.sum()
    with np.errstate(all="ignore"):
        expected = chi_squared.expected_counts(counts)
        excess, variances = counts - expected, chi_squared.residual_variances(counts)
        return {
            "count": Figure(counts, rows, columns),
            "expected": Figure(expected),
            "prop_chisq": Figure(excess**2 / expected),
            "prop_r": Figure(counts / rows[:, None], of_rows=rows / n, is_share=True),
            "prop_c": Figure(counts / columns, of_columns=columns / n, is_share=True),
            "prop_t": Figure(counts / n, is_share=True),
            "resid": Figure(excess),
            "sresid": Figure(chi_squared.standardised(counts, expected, expected)),
            "asresid": Figure(chi_squared.standardised(counts, expected, variances)),
        }


def legend_of(options: Mapping[str, Any]) -> dict[str, str]:
    """The figures that these options ask for and that their format has, with their labels."""
    labels = {name: pair[options["format"] == "SPSS"] for name, pair in LEGENDS.items()}
    return {name: label for name, label in labels.items() if label and options.get(name, True)}
