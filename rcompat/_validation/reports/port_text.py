"""The comparison of a port as text for the terminal, and as JSON."""

import json
from collections import Counter
from typing import Any, get_args

from rcompat._results.record import as_json
from rcompat._validation.answers.statistic import role_of
from rcompat._validation.compare.numbers import USUAL_TOLERANCE
from rcompat._validation.compare.outcome import Compared
from rcompat._validation.compare.verdicts import Pair, Verdict
from rcompat._validation.reports.common import columns, printable, shown_path, versions_text

COLUMNS = [
    *("r_line", "python_line", "python_cell", "function", "python_function"),
    *("verdict", "cause", "explanation"),
]
# Past this many pairs, the terminal gives one line to those of a loop that end alike.
_MOST_LINES = 20
# Of a loop's pairs that do not agree, this many have a line each.
_MOST_OF_A_LOOP = 5


def places(pair: Pair, outcome: Compared) -> tuple[str, str]:
    python, name = pair.python, outcome.port.path.name
    if python is None:
        second = ""
    elif python.cell:
        second = f"{name} cell {python.cell}:{python.line}"
    else:
        second = f"{name}:{python.line}" if python.line else name
    return f"R line {pair.r.line}" if pair.r else "", second


def function_of(pair: Pair) -> str:
    if pair.r:
        return pair.r.name
    assert pair.python is not None
    return pair.python.function.rpartition(".")[2]


def remark(pair: Pair) -> str:
    """The explanation, after its cause and the pass of the loop that it is about."""
    loop_pass = next((side.loop_pass for side in (pair.r, pair.python) if side), "")
    text = f"{pair.cause}: {pair.explanation}" if pair.cause else pair.explanation
    return f"{text} ({loop_pass})" if loop_pass else text


def verdict(outcome: Compared) -> str:
    count = outcome.counts
    if outcome.failures:
        word = "INCOMPLETE"
    elif count["differs"] or count["missing"]:
        word = "DIFFERENT"
    elif not count["agrees"]:
        word = "NOTHING WAS COMPARED"
    elif outcome.stale:
        word = "OUT OF DATE"
    elif outcome.unseen:
        word = "NOT ALL SEEN"
    else:
        word = "NOT ALL COMPARED" if outcome.status else "OK"
    return f"{word}: {', '.join(f'{name} {count[name]:,}' for name in get_args(Verdict))}."


def standard_lines(outcome: Compared) -> list[str]:
    """Whatever was accepted beyond the usual tolerance."""
    rtol, ignored, _ = outcome.standard
    lines = [f"Numbers that are not rcompat's agree within {rtol:g} (--rtol)."] if rtol else []
    if ignored:
        lines.append(f"Differences in {' and '.join(sorted(ignored))} are accepted (--ignore).")
    worst: dict[str, float] = {}
    for gap in (gap for pair in outcome.pairs for gap in pair.gaps):
        if gap.allowance:
            worst[gap.allowance.reason] = max(worst.get(gap.allowance.reason, 0.0), gap.error)
    return lines + [f"{reason} In this run it is {error:.1e}." for reason, error in worst.items()]


def _pair_lines(outcome: Compared) -> list[str]:
    keys = [
        (*places(pair, outcome), function_of(pair), pair.verdict, pair.python and pair.python.name)
        for pair in outcome.pairs
    ]
    totals, seen = Counter(keys), Counter[Any]()
    rows: list[tuple[str, ...]] = []
    for key, pair in zip(keys, outcome.pairs, strict=True):
        seen[key] += 1
        most = _MOST_OF_A_LOOP if pair.verdict in ("differs", "missing") else 0
        if len(keys) <= _MOST_LINES or totals[key] <= most + 1 or seen[key] <= most:
            rows.append((*key[:4], remark(pair)))
        elif seen[key] == most + 1:
            more = f"and {totals[key] - most:,} more; --html and --json list them"
            rows.append((*key[:4], more if most else f"{totals[key]:,} calls"))
    return columns(rows, longest=None)


def as_text(outcome: Compared) -> str:
    remarks = [*outcome.notes, *outcome.unseen, *outcome.stale, *outcome.failures]
    lines = [*_pair_lines(outcome), "", *standard_lines(outcome), *dict.fromkeys(remarks)]
    lines += [verdict(outcome), versions_text(outcome.versions)]
    return printable("\n".join(lines).lstrip("\n"))


def as_row(pair: Pair) -> dict[str, Any]:
    r, python = pair.r, pair.python
    cells = (
        r.line if r else None,
        python.line if python else None,
        python.cell if python else None,
        r.name if r else None,
        python.function if python else None,
    )
    return dict(zip(COLUMNS, (*cells, pair.verdict, pair.cause, pair.explanation), strict=True))


def as_json_pair(pair: Pair) -> dict[str, Any]:
    numbers = [
        {"field": gap.field, "role": role_of(gap.field), "agrees": gap.agrees}
        | {"R": as_json(gap.r), "python": as_json(gap.python)}
        for gap in pair.gaps
        if not gap.agrees or "$" not in gap.field
    ]
    return as_row(pair) | {"pass": (pair.r and pair.r.loop_pass) or None, "numbers": numbers}


def as_json_text(outcome: Compared) -> str:
    content = {
        "unseen": outcome.unseen,
        "R": outcome.versions.get("R"),
        "epiR": outcome.versions.get("epiR"),
        "versions": outcome.versions,
        "command": outcome.command,
        "files": [
            {"role": role, "file": shown_path(path), "sha256": digest}
            for role, path, digest in outcome.files
        ],
        "rtol": outcome.standard.rtol or USUAL_TOLERANCE,
        "ignore": sorted(outcome.standard.ignored),
        "status": outcome.status,
        "failures": outcome.failures,
        "changed": outcome.stale,
        "notes": [*outcome.notes, *standard_lines(outcome)],
        "pairs": list(map(as_json_pair, outcome.pairs)),
    }
    return json.dumps(content, indent=1, allow_nan=False) + "\n"
