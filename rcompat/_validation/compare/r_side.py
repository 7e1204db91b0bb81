"""R's side of a comparison: the statistics of a checked script, and what identifies the run."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from rcompat._calls import Call
from rcompat._calls.functions import FUNCTIONS
from rcompat._validation.answers.counts import DATA
from rcompat._validation.answers.figures import figures_of
from rcompat._validation.answers.statistic import WANTS_P_VALUE, Facet, Numbers, Statistic
from rcompat._validation.capture.r.arguments import parameters_of
from rcompat._validation.capture.scripts import Script
from rcompat._validation.check.outcome import Entry, Outcome
from rcompat._validation.check.repeating import Checked
from rcompat._validation.counterparts import of_r, of_rcompat

R_STOPPED = "R stopped at this call."
_UNKNOWN = "compare does not know this function."


class RSide(NamedTuple):
    """`files` are the script and then what it read, each with its checksum if that is known."""

    statistics: list[Statistic]
    files: dict[Path, str | None]
    versions: dict[str, str]
    failures: list[str]
    unseen: list[str]
    notes: list[str]


def _in_rcompat(call: Call) -> str:
    """The call as one would write it for a table, with the arguments that are not the defaults."""
    known = parameters_of(FUNCTIONS[call.function].python)
    options = of_rcompat.options_in(call)
    if call.function == "p_adjust":
        return f"rcompat.p_adjust(p, method={options.get('method', 'holm')!r})"
    passed = [
        f"{name}={value!r}"
        for name, value in options.items()
        if name in known and name != "version" and value != known[name].default
    ]
    data = [name for name in known if name in call.arguments and name in DATA]
    return (
        f"rcompat.{call.function}({', '.join([*(data if len(data) > 1 else ['table']), *passed])})"
    )


def _numbers(checked: Checked) -> tuple[Numbers, Numbers]:
    """R's numbers, and the same with rcompat's wherever the check has accepted those instead.

    Where R has no value, rcompat's stands in if it is confirmed. Otherwise the field is left out.
    """
    theirs, ours = figures_of(checked.theirs), figures_of(checked.ours)
    if checked.theirs.error is not None:
        return (ours, ours) if checked.confirmed else ({}, {})
    accepted = {}
    for row in checked.rows:
        if row.field in ours and (row.verdict == "agrees" or row.confirmed):
            accepted[row.field] = ours[row.field]
            if len(theirs.get(row.field, ())) != len(ours[row.field]):
                theirs[row.field] = ours[row.field]
        elif row.verdict == "departs" and all(x != x for x in theirs.get(row.field, ())):
            theirs.pop(row.field, None)
    return theirs, theirs | accepted if accepted else theirs


def _facets(call: Call, numbers: Numbers) -> list[list[Facet]]:
    owns = of_rcompat.own_facets(call, numbers)
    return [[own, *of_rcompat.further_facets(call.function, own)] for own in owns]


def _of_checked(checked: Checked) -> list[tuple[Facet, ...]]:
    theirs, accepted = _numbers(checked)
    call = checked.settled
    if call is None or not (theirs or call.function == "CrossTable"):
        return []
    groups = _facets(call, theirs)
    if accepted is theirs:
        return list(map(tuple, groups))
    return [
        tuple(
            facet._replace(
                also={k: v for k, v in twin.numbers.items() if v != facet.numbers.get(k)}
            )
            for facet, twin in zip(group, twins, strict=True)
        )
        for group, twins in zip(groups, _facets(call, accepted), strict=True)
    ]


def _reads_p_values(script: Script) -> bool:
    return any("p.value" in line for line in script.lines)


def _statistics(entry: Entry, known: dict[int, list[tuple[Facet, ...]]]) -> Iterator[Statistic]:
    captured, checked = entry.captured, entry.checked
    bare = Statistic(captured.name, entry.line, (), None, captured.within, captured.loop_pass)
    if captured.kind == "followed":
        facets = of_r.followed(entry.name, captured.body)
        yield bare._replace(facets=facets, remark="" if facets else _UNKNOWN)
        return
    if captured.kind != "call":
        by_hand = "The script works out a statistic by hand."
        yield bare._replace(remark=by_hand if captured.kind == "by hand" else _UNKNOWN)
        return
    if checked.theirs.error is not None and checked.ours.error is not None:
        return  # Nothing was computed, and nothing could be.
    if id(checked) not in known:
        known[id(checked)] = _of_checked(checked)
    remark = ""
    if checked.theirs.error is not None:
        remark = R_STOPPED
    elif not (groups := known[id(checked)]):
        remark = f"rcompat could not read this call: {checked.summary}"
    elif list(groups[0][0].numbers) == [of_rcompat.TOTAL]:
        remark = "This call only prints a table."
    text = _in_rcompat(checked.settled) if checked.settled else ""
    for facets in known[id(checked)] or [()]:
        if facets and facets[0].kind == "fisher" and _reads_p_values(entry.script):
            facets[0].options[WANTS_P_VALUE] = True
        yield bare._replace(
            facets=facets, rcompat_call=text, remark=remark, headline=checked.summary
        )


def r_side(outcome: Outcome) -> RSide:
    known: dict[int, list[tuple[Facet, ...]]] = {}
    statistics = [found for entry in outcome.entries for found in _statistics(entry, known)]
    files: dict[Path, str | None] = {script.path: script.checksum for script in outcome.scripts}
    facts = outcome.versions, list(outcome.failures), outcome.unseen, outcome.notes
    return RSide(statistics, files | outcome.data, *facts)
