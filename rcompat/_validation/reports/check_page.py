"""The outcome of a check as one HTML page, for a reviewer to read and sign.

The verdict comes first, then what needs a look, then what was not checked, and the calls last.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

from rcompat._calls import Call
from rcompat._calls.functions import FUNCTIONS
from rcompat._calls.literals import r_literal
from rcompat._calls.script import r_argument
from rcompat._text import html
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.counts import DATA, counts_in
from rcompat._validation.answers.figures import main_figures
from rcompat._validation.capture.r.arguments import parameters_of
from rcompat._validation.check.outcome import Entry, Outcome
from rcompat._validation.reports import check_text, common
from rcompat._validation.reports.check_text import place
from rcompat._validation.reports.comparison import HEADINGS
from rcompat._validation.rules.kinds import Tolerance

_METHOD = (
    "The script ran in R. Each test and measure that rcompat has was repeated in it, with the same "
    "arguments, releases, print options and random numbers. Every field was compared, and for the "
    "first 50 calls of a statement the printout too. Numbers agree within 1e-9 relative. A call "
    "departs if R has a listed fault there, and is confirmed if R arrived at rcompat's value by "
    "another route. How the script built its tables, and what it did with the results, was not "
    "checked."
)
_DIGITS = 7
_NOT_SHOWN = (*DATA, "quirks", "version", "data_name", "dnn")
# The page shows the fields of this many calls of a statement that do not simply agree.
_MOST_DETAILS = 10


def _options(call: Call) -> str:
    """The arguments that are not at their defaults, as R writes them."""
    known = parameters_of(FUNCTIONS[call.function].python)
    texts = (
        f"{r_argument(name)} = {r_literal(value)[:60]}"
        for name, value in call.arguments.items()
        if name not in _NOT_SHOWN and name in known
        if isinstance(value, str | bool | int | float) and value != known[name].default
    )
    return ", ".join(texts)


def _tested(entry: Entry) -> str:
    if (call := entry.checked.settled) is None:
        return ""
    counts = counts_in(call)
    parts = counts.text() if counts else "", _options(call)
    return "\n".join(filter(None, parts))


def _figures(entry: Entry) -> list[str]:
    """Three cells: the names of the main figures, R's values, and rcompat's."""

    def side(answer: Answer) -> dict[str, str]:
        return dict(main_figures(answer, _DIGITS))

    checked = entry.checked
    ours, theirs = side(checked.ours), side(checked.theirs)
    names = list(theirs or ours)
    cells = ["\n".join(names)]
    for answer, figures in ((checked.theirs, theirs), (checked.ours, ours)):
        texts = "\n".join(figures.get(name, "-") for name in names)
        cells.append(texts if answer.error is None else "(stopped)")
    return cells


def _verdict(entry: Entry) -> str:
    checked = entry.checked
    if checked.confirmed is None:
        return checked.verdict
    return f"{checked.verdict},\n{'confirmed' if checked.confirmed else 'not confirmed'}"


def _statements(outcome: Outcome) -> dict[tuple[str, str], list[Entry]]:
    statements = defaultdict(list)
    for entry in outcome.calls:
        statements[place(entry, outcome), entry.script.line(entry.line)].append(entry)
    return statements


def _overview(outcome: Outcome) -> str:
    rows, marks = [], []
    for (where, code), entries in _statements(outcome).items():
        count = Counter((check_text.indented_name(e), e.checked.verdict) for e in entries)
        for (name, verdict), calls in count.items():
            rows.append([where, code, name, f"{calls:,}", verdict])
            marks.append(verdict)
            where = code = ""
    headings = "Place", "Statement", "Function", "Calls", "Verdict"
    return html.table(headings, rows, marks=marks, prose=True)


def _call_tables(outcome: Outcome) -> Iterator[str]:
    """A table for each statement, in which equal calls have one row."""
    for (where, code), entries in _statements(outcome).items():
        checked = [entry for entry in entries if entry.checked.verdict != "unsupported"]
        times = Counter((id(entry.checked), entry.name) for entry in checked)
        firsts = {(id(entry.checked), entry.name): entry for entry in reversed(checked)}
        rows, marks = [], []
        for key, count in times.items():
            entry = firsts[key]
            equal = f"{count:,} equal calls" if count > 1 else ""
            name = "\n".join(filter(None, [entry.name, entry.captured.loop_pass, equal]))
            rows.append([name, _tested(entry), *_figures(entry), _verdict(entry)])
            marks.append(f"{entry.checked.verdict} figures")
        if rows:
            headings = "Function", "What was tested", "Figure", "R", "rcompat", "Verdict"
            yield html.table(headings, rows, f"{where}: {code}", marks, prose=True)


def _details(outcome: Outcome, verdicts: tuple[str, ...]) -> Iterator[str]:
    """The fields that do not simply agree, for the first such calls of each statement."""
    for (where, _), entries in _statements(outcome).items():
        wanted = {id(e.checked): e for e in entries if e.checked.verdict in verdicts}.values()
        with_rows = [entry for entry in wanted if entry.checked.rows]
        for entry in with_rows[:_MOST_DETAILS]:
            rows = entry.checked.rows
            caption = ", ".join(filter(None, [where, entry.name, entry.captured.loop_pass]))
            cells, marks = [row.cells(200) for row in rows], [row.verdict for row in rows]
            yield html.table(HEADINGS, cells, caption, marks)
            yield from map(html.paragraph, dict.fromkeys(row.reason for row in rows if row.reason))
        if (more := len(with_rows) - _MOST_DETAILS) > 0:
            yield html.paragraph(f"{where} has {more:,} more such calls. --json lists them all.")


def _reason(entry: Entry) -> str:
    return check_text.remark(entry).removeprefix("not checked: ").rstrip(".")


def _not_checked(outcome: Outcome) -> Iterator[str]:
    yield from outcome.unseen
    left = Counter(
        f"{place(entry, outcome)}, {entry.name}: {_reason(entry)}"
        for entry in outcome.calls
        if entry.checked.verdict == "unsupported" or entry.checked.confirmed is False
    )
    yield from (f"{text} ({n:,} calls)." if n > 1 else f"{text}." for text, n in left.items())


def _tolerances(outcome: Outcome) -> str:
    errors: dict[tuple[str, Tolerance], list[float]] = defaultdict(list)
    for entry in outcome.calls:
        for rule, error in entry.checked.tolerances.items():
            errors[entry.name, rule].append(error)
    if not errors:
        return html.paragraph("No number in this run needed a looser tolerance.")
    rows = []
    for (name, rule), found in errors.items():
        worst = f"{max(found):.1e}" if max(found) < math.inf else "in the printout"
        rows.append([name, rule.reason, f"{len(found):,}", worst, f"{rule.cap:g}"])
    headings = "Function", "Looser tolerance", "Calls", "Worst error in this run", "Cap"
    return html.table(headings, rows, prose=True)


def _headed(title: str, parts: list[str]) -> list[str]:
    return [html.heading(title), *parts] if parts else []


def as_html(outcome: Outcome) -> str:
    files: list[tuple[str, str, str | None]]
    files = [("Script", str(script.path), script.checksum) for script in outcome.scripts]
    files += [("Read", common.shown_path(path), digest) for path, digest in outcome.data.items()]
    parts = [
        html.paragraph(check_text.verdict(outcome), strong=True),
        *map(html.preformatted, outcome.failures),
        *_headed("Differences", list(_details(outcome, ("differs",)))),
        *common.section("Look at these", (alert.text for alert in check_text.alerts(outcome))),
        *common.section("Not checked", _not_checked(outcome), "Nothing was left out."),
        *common.section("Notes", (note for note in outcome.notes if note not in outcome.unseen)),
        *common.provenance(outcome.command, outcome.versions, files),
        *_headed("Method and tolerances", [html.paragraph(_METHOD), _tolerances(outcome)]),
        *common.signatures(),
        *_headed("Statements", [_overview(outcome)] if outcome.calls else []),
        *_headed("Calls", list(_call_tables(outcome))),
        *_headed("Fields that do not simply agree", list(_details(outcome, ("departs", "agrees")))),
    ]
    return html.page("An R analysis, checked by rcompat", html.fragment(parts))
