"""The comparison of a port as HTML: a page to sign, or a table for a notebook."""

from collections import Counter
from collections.abc import Iterator

from rcompat._text import html
from rcompat._validation.answers.counts import Counts, figure
from rcompat._validation.answers.statistic import Data
from rcompat._validation.compare.numbers import USUAL_TOLERANCE
from rcompat._validation.compare.outcome import Compared
from rcompat._validation.compare.verdicts import Pair
from rcompat._validation.reports import common, port_text

_METHOD = (
    "The statistical calls of the R script and of the port were paired by function and data. Each "
    "number that both sides give in the same role was compared: those of rcompat within 1e-9 "
    "relative, and others within {:g}. Of a field with several values, the page shows the one that "
    "is farthest from R's. What the scripts did with their results was not compared."
)
_MOST_FIGURES = 6


def _data_text(data: Data | None) -> str:
    if data is None or isinstance(data, Counts):
        return data.text() if data else ""
    return "\n".join(
        f"{x.label[:40]} n {figure(x.n)}, mean {x.mean:.5g}, spread {x.spread:.5g}".strip()
        for x in data.groups
    )


def _place(pair: Pair, outcome: Compared) -> str:
    return ", ".join(filter(None, port_text.places(pair, outcome)))


def _table(pairs: list[Pair], outcome: Compared) -> str:
    rows = []
    for pair in pairs:
        gaps = sorted(pair.gaps, key=lambda gap: gap.agrees)[:_MOST_FIGURES]
        names = pair.r and pair.r.name, pair.python and pair.python.function.rpartition(".")[2]
        where = (
            " ".join(filter(None, x))
            for x in zip(port_text.places(pair, outcome), names, strict=True)
        )
        r, python = map(_data_text, pair.data)
        tested = f"In R:\n{r}\nIn Python:\n{python}" if pair.cause == "data" else r or python
        columns = [
            [gap.field.removeprefix("massoc.") for gap in gaps],
            [f"{gap.r:.7g}" for gap in gaps],
            [f"{gap.python:.7g}" for gap in gaps],
        ]
        loop_pass = [pair.r.loop_pass] if pair.r and pair.r.loop_pass else []
        cells = [filter(None, where), [*loop_pass, tested], *columns]
        rows.append([*map("\n".join, cells), pair.verdict])
    headings = "Calls", "What was tested", "Figure", "R", "Python", "Verdict"
    return html.table(headings, rows, marks=[f"{p.verdict} figures" for p in pairs], prose=True)


def _listed(outcome: Compared, *verdicts: str) -> Iterator[str]:
    texts = Counter(
        f"{_place(pair, outcome)}, {port_text.function_of(pair)} ({pair.verdict}): "
        f"{port_text.remark(pair)}"
        for pair in outcome.pairs
        if pair.verdict in verdicts
    )
    return (f"{text} ({n:,} calls)" if n > 1 else text for text, n in texts.items())


def _findings(outcome: Compared) -> list[str]:
    left_out = [*outcome.unseen, *_listed(outcome, "unsupported", "extra")]
    return [
        html.paragraph(port_text.verdict(outcome), strong=True),
        *map(html.preformatted, [*outcome.failures, *outcome.stale]),
        *common.section("Differences", _listed(outcome, "differs", "missing")),
        *common.section("Not compared", left_out, "Nothing was left out."),
        *common.section("Notes", (note for note in outcome.notes if note not in outcome.unseen)),
        *common.section("Accepted beyond the usual tolerance", port_text.standard_lines(outcome)),
    ]


def _calls(outcome: Compared) -> list[str]:
    """Those that differ come first."""
    pairs = [pair for pair in outcome.pairs if pair.verdict != "unsupported"]
    pairs.sort(key=lambda pair: pair.verdict not in ("differs", "missing"))
    return [html.heading("Calls"), _table(pairs, outcome)] if pairs else []


def as_fragment(outcome: Compared) -> str:
    return html.fragment([*_findings(outcome), *_calls(outcome)])


def as_html(outcome: Compared) -> str:
    files = [(role, common.shown_path(path), digest) for role, path, digest in outcome.files]
    parts = [
        *_findings(outcome),
        *common.provenance(outcome.command, outcome.versions, files),
        html.heading("Method"),
        html.paragraph(_METHOD.format(outcome.standard.rtol or USUAL_TOLERANCE)),
        *common.signatures(),
        *_calls(outcome),
    ]
    return html.page("An R analysis and its port, compared by rcompat", html.fragment(parts))
