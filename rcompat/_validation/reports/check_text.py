"""The outcome of a check as text for the terminal, and as JSON."""

import json
from collections import Counter
from typing import Any, get_args

from rcompat._results.record import as_json
from rcompat._validation.check.faults import PRINTED, Alert
from rcompat._validation.check.outcome import Entry, Outcome
from rcompat._validation.check.repeating import Verdict
from rcompat._validation.reports.common import columns, printable, shown_path, versions_text

# Past this many calls, the terminal gives one line to those of a statement that end alike.
_MOST_LINES = 60
# The terminal lists every wrong number that was printed, and this many other alerts.
_MOST_OTHER_ALERTS = 5


def place(entry: Entry, outcome: Outcome) -> str:
    file = f"{entry.script.path}, " if len(outcome.scripts) > 1 else ""
    return f"{file}line {entry.line}"


def remark(entry: Entry) -> str:
    """The field that differs, the reason of a departure, or else the main figure."""
    checked = entry.checked
    for row in checked.rows:
        if row.verdict == checked.verdict == "differs":
            field, ours, theirs, *_ = row.cells(60)
            return f"{field}: rcompat {ours}, R {theirs}"
        if row.verdict == checked.verdict == "departs":
            return f"{'confirmed' if checked.confirmed else 'not confirmed'}: {row.reason}"
    return checked.summary


def alerts(outcome: Outcome) -> list[Alert]:
    placed = (
        Alert(f"{place(entry, outcome)}, {entry.name}: {text}", rank)
        for entry in outcome.calls
        for text, rank in entry.checked.alerts
    )
    return sorted(dict.fromkeys(placed), key=lambda alert: alert.rank)


def verdict(outcome: Outcome) -> str:
    count = outcome.counts
    if count.total() == count["unsupported"]:
        start = "INCOMPLETE, and " if outcome.failures else ""
        lacked = f" Unsupported calls: {count.total():,}." if count.total() else ""
        return f"{start}NOTHING WAS CHECKED: no test or measure that rcompat has was seen.{lacked}"
    if count["differs"]:
        word = "DIFFERENT"
    elif outcome.failures:
        word = "INCOMPLETE"
    elif outcome.unseen:
        word = "NOT ALL SEEN"
    else:
        word = "NOT ALL CHECKED" if outcome.status else "OK"
    parts = ", ".join(f"{name} {count[name]:,}" for name in get_args(Verdict))
    doubt = f" Departures not confirmed: {outcome.unconfirmed:,}." if outcome.unconfirmed else ""
    return f"{word}: {parts}.{doubt}"


def indented_name(entry: Entry) -> str:
    """A call that another has made stands under that one."""
    return f"  {entry.name}" if entry.captured.within else entry.name


def _call_lines(outcome: Outcome) -> list[str]:
    rows: list[tuple[str, ...]] = [
        (place(entry, outcome), indented_name(entry), entry.checked.verdict, remark(entry))
        for entry in outcome.calls
    ]
    if len(rows) > _MOST_LINES:
        times, first = Counter(row[:3] for row in rows), {row[:3]: row[3] for row in rows[::-1]}
        rows = [
            (*key, f"{n:,} calls; the first: {first[key]}" if n > 1 else first[key])
            for key, n in times.items()
        ]
    return columns(rows)


def _alert_lines(outcome: Outcome) -> list[str]:
    if not (found := alerts(outcome)):
        return []
    shown = sum(alert.rank == PRINTED for alert in found) + _MOST_OTHER_ALERTS
    lines = ["Look at these:", *(f"  {alert.text}" for alert in found[:shown])]
    if len(found) > shown:
        lines.append(f"  --html and --json list these and {len(found) - shown:,} more.")
    return [*lines, ""]


def as_text(outcome: Outcome) -> str:
    remarks = dict.fromkeys([*outcome.notes, *outcome.unseen, *outcome.failures])
    lines = [*_call_lines(outcome), "", *_alert_lines(outcome), *remarks]
    lines += [verdict(outcome), versions_text(outcome.versions)]
    return printable("\n".join(lines).lstrip("\n"))


def _json_entry(entry: Entry) -> dict[str, Any]:
    checked = entry.checked
    return {
        "file": str(entry.script.path),
        "line": entry.line,
        "function": entry.name,
        "package": entry.captured.name.partition("::")[0],
        "within": entry.captured.within.rpartition("::")[2] or None,
        "verdict": checked.verdict,
        "confirmed": checked.confirmed,
        "summary": checked.summary,
        "compared": checked.fields,
        "fields": [dict(zip(row._fields, as_json(row), strict=True)) for row in checked.rows],
        "alerts": [alert.text for alert in sorted(checked.alerts, key=lambda alert: alert.rank)],
    }


def as_json_text(outcome: Outcome) -> str:
    content = {
        "unseen": outcome.unseen,
        "R": outcome.versions.get("R"),
        "epiR": outcome.versions.get("epiR"),
        "versions": outcome.versions,
        "command": outcome.command,
        "scripts": [{"file": str(s.path), "sha256": s.checksum} for s in outcome.scripts],
        "data": [{"file": shown_path(path), "sha256": text} for path, text in outcome.data.items()],
        "status": outcome.status,
        "failures": outcome.failures,
        "notes": outcome.notes,
        "calls": list(map(_json_entry, outcome.calls)),
    }
    return json.dumps(content, indent=1, allow_nan=False) + "\n"
