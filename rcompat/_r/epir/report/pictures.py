"""A result for the eye: its HTML in a notebook, and the rows of its forest plot."""

from collections.abc import Sequence

import numpy as np

from rcompat._plots.forest import Estimate, Kind
from rcompat._r.epir.releases.designs import Design
from rcompat._r.epir.report.printout import lines_under_measures
from rcompat._r.epir.study import INTERVAL
from rcompat._results import Record
from rcompat._tables import Table, labels_of
from rcompat._text import html
from rcompat._text.numbers import format_fixed, format_number, is_na

RATIO_NAMES = {
    "RR": "Risk ratio",
    "PR": "Prevalence ratio",
    "IRR": "Rate ratio",
    "OR": "Odds ratio",
}


def as_html(result: Record, design: Design, quirks: bool) -> str:
    tab, summary = result._stored("tab"), result._stored("massoc.summary")
    counts = zip(tab._row_names, *map(tab._stored, tab), strict=True)
    digits = int(result["digits"])
    measures = [
        [label, *("" if is_na(figure) else format_fixed(figure, digits) for figure in figures)]
        for label, *figures in zip(*map(summary._stored, ("var", *INTERVAL)), strict=True)
    ]
    caption = f"Point estimates and {format_number(100 * result['conf.level'])}% CIs"
    notes = filter(None, map(str.strip, lines_under_measures(result, design, quirks)))
    return html.fragment(
        [
            html.table(["", *map(str.strip, tab)], [list(map(str.strip, row)) for row in counts]),
            html.table(["", "Estimate", "Lower", "Upper"], measures, caption),
            *map(html.paragraph, notes),
        ]
    )


def forest_rows(detail: Record, design: Design, table: Table) -> list[Estimate]:
    """The design's main ratio with its Wald limits: by stratum, then crude and adjusted."""

    def rows(scope: str, labels: Sequence[str | None], kind: Kind) -> list[Estimate]:
        figures = np.asarray(detail[f"{design.ratio}.{scope}.wald"]).tolist()
        return [
            Estimate(label, value, lower, upper, kind)
            for label, (value, lower, upper) in zip(labels, figures, strict=True)
        ]

    if table.ndim == 2:
        return rows("strata", ["Crude"], "crude")
    strata = labels_of(table)[2] or [f"Stratum {number + 1}" for number in range(table.shape[2])]
    return [
        *rows("strata", strata, "group"),
        *rows("crude", ["Crude"], "crude"),
        *rows("mh", ["Adjusted (Mantel–Haenszel)"], "adjusted"),
    ]
