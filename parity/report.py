"""The report of a run: a summary in Markdown, and the whole of it as one HTML file."""

import base64
import datetime
import io
from collections import Counter
from pathlib import Path

from parity.tally import Tally
from rcompat._text import html
from rcompat._validation.rules.kinds import Departure, Tolerance
from rcompat._validation.rules.register import all_rules

_COUNTS = {
    "Agree": "agreed",
    "Depart": "departed",
    "In part": "partly",
    "Unchecked": "unchecked",
    "Fail": "failed",
    "Looser": "looser",
}
_HEADINGS = "Suite", "Cases", *_COUNTS, "Worst error", "Same printout", "Same fields"
_LONGEST_CASE = 600
_METHOD = (
    "Each case is one call, run in rcompat and in R. Every field, the printout, and whether the "
    "call warned or was refused are compared. Numbers agree within 1e-9 relative, with NA, NaN "
    "and Inf in the same places, unless a looser tolerance is listed below. Where rcompat departs "
    "from R on purpose, the case is compared with what R gives by another route, and counted "
    "apart. It is checked in part if no route reaches some fields, and unchecked if there is none "
    "for any. Looser counts the cases in which a field needed "
    "a looser tolerance; the errors of such fields are in their suite's table, and not in the "
    "summary or the plot. The last two columns compare with R's own answer, wherever R gives one, "
    "and excuse nothing: they are the shares of printouts that are the same byte for byte, and of "
    "fields that are within 1e-9."
)


def _error(error: float) -> str:
    return f"{error:.1e}" if error else "0"


def _share(counts: Counter[str], key: str) -> str:
    """It is rounded down, so that 100% means every one."""
    return f"{counts[f'same {key}'] * 10_000 // counts[key] / 100:g}%" if counts[key] else "-"


def _summary_rows(tallies: dict[str, Tally]) -> list[list[str]]:
    everything = Tally()
    for tally in tallies.values():
        everything.add(tally)
    rows = []
    for title, tally in (tallies | {"All": everything}).items():
        count = tally.counts
        numbers = tally.cases, *(count[key] for key in _COUNTS.values())
        same = _share(count, "printouts"), _share(count, "fields")
        rows.append([title, *(f"{n:,}" for n in numbers), _error(tally.worst_error), *same])
    return rows


def summary(tallies: dict[str, Tally]) -> str:
    """A Markdown table, aligned so that it reads in a terminal too."""
    rows = [list(_HEADINGS), *_summary_rows(tallies)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    return "\n".join(
        "| " + " | ".join([head.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]) + " |"
        for head, *cells in rows
    )


def error_plot(tallies: dict[str, Tally]) -> bytes:
    """A PNG of how many cases of each suite have their worst error at each power of ten."""
    import numpy as np
    from matplotlib.colors import LogNorm
    from matplotlib.figure import Figure

    powers = range(-16, 1)
    counts = np.zeros((len(tallies), len(powers) + 1))
    for row, tally in zip(counts, tallies.values(), strict=True):
        for power, cases in tally.magnitudes.items():
            row[0 if power is None else 1 + max(0, power - powers[0])] += cases
    figure = Figure(figsize=(9, 1.6 + 0.22 * len(tallies)), layout="constrained")
    ax = figure.subplots()
    norm = LogNorm(1, max(10, counts.max()))
    image = ax.imshow(np.ma.masked_equal(counts, 0), aspect="auto", norm=norm, cmap="viridis_r")
    ax.set_xticks(range(len(powers) + 1), ["0", *(f"$10^{{{p}}}$" for p in powers)], fontsize=8)
    ax.set_yticks(range(len(tallies)), list(tallies), fontsize=8)
    ax.axvline(powers.index(-9) + 1.5, color="black", linestyle="--", linewidth=1)
    ax.set_xlabel("Worst relative error of a case, rounded up (dashed: the tolerance)")
    figure.colorbar(image, label="Cases", aspect=40)
    figure.savefig(png := io.BytesIO(), format="png", dpi=110)
    return png.getvalue()


def _rule_tables(tallies: dict[str, Tally]) -> list[str]:
    met = [
        [key, f"{sum(t.departures[key] for t in tallies.values()):,}", reason]
        for key, reason in {rule.key: rule.reason for rule in all_rules(Departure)}.items()
    ]
    looser = [
        [", ".join(functions), t.paths, f"{t.cap:g}", t.measured, t.reason]
        for t, functions in all_rules(Tolerance).items()
    ]
    return [
        html.table(("Departure", "Cases", "Reason"), met, "Departures from R"),
        html.table(("Functions", "Fields", "Cap", "Measured", "Reason"), looser, "Tolerances"),
    ]


def _suite_parts(title: str, tally: Tally) -> list[str]:
    rows = [
        [
            name,
            f"{e.cases:,}",
            f"{e.unchecked:,}",
            _error(e.worst_error),
            e.worst_case[:_LONGEST_CASE],
        ]
        for name, e in tally.fields.items()
    ]
    headings = "Field", "Cases", "No reference", "Worst error", "Where it occurs"
    table = html.table(headings, rows, title)
    return [table, *map(html.preformatted, tally.failures)]


def write(tallies: dict[str, Tally], provenance: str, folder: Path) -> Path:
    """Write report.html, summary.md and errors.png. `provenance` gives versions and seed."""
    plot = error_plot(tallies)
    picture = f"data:image/png;base64,{base64.b64encode(plot).decode()}"
    parts = [
        html.paragraph(f"{provenance}. Run on {datetime.date.today()}.", strong=True),
        html.paragraph(_METHOD),
        html.table(_HEADINGS, _summary_rows(tallies), "Summary"),
        f'<img alt="The distribution of the errors in each suite" src="{picture}">',
        *_rule_tables(tallies),
        *(part for title, tally in tallies.items() for part in _suite_parts(title, tally)),
    ]
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "errors.png").write_bytes(plot)
    (folder / "summary.md").write_text(f"{provenance}\n\n{summary(tallies)}\n", encoding="utf-8")
    page = html.page("rcompat's parity with R", html.fragment(parts))
    (folder / "report.html").write_text(page, encoding="utf-8")
    return folder / "report.html"
