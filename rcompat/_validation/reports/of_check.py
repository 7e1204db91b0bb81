"""The outcome of a check as text for the terminal, as JSON, and as one HTML page."""

import datetime
import json
from collections import Counter
from collections.abc import Iterator
from typing import Any, get_args

from rcompat._results.record import as_json
from rcompat._text import html, layout
from rcompat._validation.check.outcome import Entry, Outcome
from rcompat._validation.check.repeating import Verdict
from rcompat._validation.reports.comparison import HEADINGS
from rcompat._validation.rules.kinds import Tolerance
from rcompat._validation.rules.register import rules_of

# Past this many calls, the terminal gives one line to those of a statement that end alike.
_MOST_LINES = 60
_MOST_IN_SUMMARY = 5
_METHOD = (
    "The script ran in R. Each test and measure that it computed was repeated in rcompat, with the "
    "same arguments, releases, print options and random numbers. Every field was compared, and for "
    "the first 50 calls of a statement the printout too. Numbers agree within 1e-9 relative, "
    "unless a looser tolerance is listed here. A call departs if R has a listed fault there."
)


def _place(entry: Entry, outcome: Outcome) -> str:
    file = f"{entry.script.path}, " if len(outcome.scripts) > 1 else ""
    return f"{file}line {entry.line}"


def _remark(entry: Entry) -> str:
    """The field that differs, the reason of a departure, or else the p-value."""
    checked = entry.checked
    for row in checked.rows:
        if row.verdict == checked.verdict == "differs":
            field, ours, theirs, *_ = row.cells(60)
            return f"{field}: rcompat {ours}, R {theirs}"
        if row.verdict == checked.verdict == "departs":
            return row.reason
    return checked.summary


def _alerts(outcome: Outcome) -> list[str]:
    return list(
        dict.fromkeys(
            f"{_place(entry, outcome)}, {entry.name}: {alert}"
            for entry in outcome.entries
            for alert in entry.checked.alerts
        )
    )


def _verdict(outcome: Outcome) -> str:
    count, total = outcome.counts, len(outcome.entries)
    if total == count["unsupported"]:
        lacked = f" Unsupported calls: {total:,}." if total else ""
        return f"NOTHING WAS CHECKED: no test or measure that rcompat has was called.{lacked}"
    word = "DIFFERENT" if count["differs"] else "INCOMPLETE" if outcome.failures else "OK"
    parts = ", ".join(f"{verdict} {count[verdict]:,}" for verdict in get_args(Verdict))
    return f"{word}: {parts}."


def _versions(outcome: Outcome) -> str:
    return ", ".join(f"{name} {release}" for name, release in outcome.versions.items())


def _call_lines(outcome: Outcome) -> Iterator[str]:
    rows = [(_place(e, outcome), e.name, e.checked.verdict, _remark(e)) for e in outcome.entries]
    if len(rows) > _MOST_LINES:
        times, first = Counter(row[:3] for row in rows), {row[:3]: row[3] for row in rows[::-1]}
        rows = [
            (*key, f"{n:,} calls; the first: " * (n > 1) + first[key]) for key, n in times.items()
        ]
    widths = [max((layout.width(row[column]) for row in rows), default=0) for column in range(3)]
    for *cells, remark in rows:
        line = "  ".join([*map(layout.pad_right, cells, widths), remark]).rstrip()
        yield line if len(line) <= 160 else line[:157] + "..."


def as_text(outcome: Outcome) -> str:
    lines = [*_call_lines(outcome), ""]
    if alerts := _alerts(outcome):
        lines += ["Look at these:", *(f"  {alert}" for alert in alerts[:_MOST_IN_SUMMARY])]
        if (more := len(alerts) - _MOST_IN_SUMMARY) > 0:
            lines.append(f"  There are {more:,} more; --html and --json list them all.")
        lines.append("")
    lines += [*outcome.notes, *outcome.failures, _verdict(outcome), _versions(outcome)]
    # A label or a file's name must not reach the terminal as a control sequence.
    text = "\n".join(lines).lstrip("\n")
    return "".join(char if char.isprintable() or char == "\n" else "?" for char in text)


def _json_entry(entry: Entry) -> dict[str, Any]:
    checked = entry.checked
    return {
        "file": str(entry.script.path),
        "line": entry.line,
        "function": entry.name,
        "package": entry.function.partition("::")[0],
        "verdict": checked.verdict,
        "summary": checked.summary,
        "compared": checked.fields,
        "fields": [dict(zip(row._fields, as_json(row), strict=True)) for row in checked.rows],
        "alerts": checked.alerts,
    }


def as_json_text(outcome: Outcome) -> str:
    content = {
        "R": outcome.versions.get("R"),
        "epiR": outcome.versions.get("epiR"),
        "versions": outcome.versions,
        "scripts": [{"file": str(s.path), "sha256": s.checksum} for s in outcome.scripts],
        "status": outcome.status,
        "failures": outcome.failures,
        "notes": outcome.notes,
        "calls": list(map(_json_entry, outcome.entries)),
    }
    return json.dumps(content, indent=1, allow_nan=False) + "\n"


def _details(outcome: Outcome) -> Iterator[str]:
    """The fields that do not simply agree, for the first such call of each statement."""
    firsts = {
        (e.script.path, e.line, e.name, e.checked.verdict): e
        for e in outcome.entries[::-1]
        if e.checked.rows
    }
    for entry in reversed(firsts.values()):
        rows, caption = entry.checked.rows, f"{_place(entry, outcome)}: {entry.name}"
        cells, marks = [row.cells(200) for row in rows], [row.verdict for row in rows]
        yield html.table(HEADINGS, cells, caption, marks)
        yield from map(html.paragraph, dict.fromkeys(row.reason for row in rows if row.reason))


def as_html(outcome: Outcome) -> str:
    entries = outcome.entries
    calls = [
        [_place(e, outcome), e.script.line(e.line), e.name, e.checked.verdict, _remark(e)]
        for e in entries
    ]
    names = dict.fromkeys(e.checked.call.function for e in entries if e.checked.call)
    looser = [[name, t.reason, t.measured] for name in names for t in rules_of(name, Tolerance)]
    files = [[str(script.path), script.checksum] for script in outcome.scripts]
    parts = [
        html.paragraph(_verdict(outcome), strong=True),
        *map(html.preformatted, outcome.failures),
        html.paragraph(f"{_versions(outcome)}. Checked on {datetime.date.today()}."),
        *map(html.paragraph, outcome.notes),
        html.table(("Script", "SHA-256"), files, prose=True),
    ]
    if alerts := _alerts(outcome):
        parts += [html.heading("Look at these"), *map(html.paragraph, alerts)]
    headings, marks = (
        ("Place", "Statement", "Function", "Verdict", "Remark"),
        [row[3] for row in calls],
    )
    parts += [html.heading("Calls"), html.table(headings, calls, marks=marks, prose=True)]
    if details := list(_details(outcome)):
        parts += [html.heading("Fields that do not simply agree"), *details]
    parts += [html.heading("Method and tolerances"), html.paragraph(_METHOD)]
    if looser:
        parts.append(
            html.table(("Function", "Looser tolerance", "Worst error seen"), looser, prose=True)
        )
    return html.page("An R analysis, checked by rcompat", html.fragment(parts))
