"""The verdict on a call: the comparison with R, and a witness for each field that departs."""

import inspect
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from rcompat._calls import Call
from rcompat._calls.functions import FUNCTIONS
from rcompat._settings import using
from rcompat._stream import rewound
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import answer_of
from rcompat._validation.comparer.fields import Finding, Verdict, compare
from rcompat._validation.comparer.printed_numbers import only_shows
from rcompat._validation.comparer.routes import Chain, Oracle, users_r
from rcompat._validation.rules.kinds import PRINTOUT, REFUSES, WARNS
from rcompat._validation.rules.register import QUIRKS_OFF


class Hearing(NamedTuple):
    """All that came of one call.

    Attributes:
        findings: Those against R's own answer, with what the routes said of each departure.
        witnessed: By path, the findings against the routes' answer. A field that no route has
            reached is absent.
    """

    findings: list[Finding]
    witnessed: dict[str, Finding]
    chain: Chain


def _with_quirks(call: Call, ours: Answer) -> Answer | None:
    """What a call with quirks=False gives with quirks=True. None for any other call."""
    if call.arguments.get("quirks") is not False or ours.error is not None:
        return None
    function, options = FUNCTIONS[call.function].python, dict[str, object](quirks=True)
    if "res$data.name" in ours.fields and "data_name" in inspect.signature(function).parameters:
        options["data_name"] = ours.fields["res$data.name"][0]
    with rewound(call.stream), using(R=call.settings.R):
        return answer_of(lambda: function(**call.arguments | options), bool(ours.printed))


def _explain_quirks(findings: list[Finding], with_quirks: list[Finding]) -> list[Finding]:
    """With quirks=False, a field may depart provided that it does not differ with quirks=True."""
    explained = {finding.path for finding in with_quirks if finding.verdict != "differs"}
    return [
        finding._replace(verdict="departs", departure=QUIRKS_OFF)
        if finding.verdict == "differs" and finding.path in explained
        else finding
        for finding in findings
    ]


def _witnessed(findings: list[Finding], chain: Chain) -> dict[str, Finding]:
    """What is left of a departure after its route is a contradiction."""
    reached = {}
    for finding in findings:
        if not finding.departure:
            reached[finding.path] = finding
        elif finding.departure.key in chain.met and finding.departure.key not in chain.failed:
            reached[finding.path] = finding._replace(verdict="differs", departure=None, adds=False)
    return reached


def _confirmed(finding: Finding, witness: Finding | None, ours: Answer, chain: Chain) -> Finding:
    if witness is not None and witness.verdict == "differs":
        return witness._replace(by_route=True)
    # R may have a field that neither rcompat nor the route has.
    is_gone = finding.path not in (PRINTOUT, WARNS, *ours.fields, *chain.answer.fields)
    return finding._replace(confirmed=witness is not None or is_gone)


def _confirmed_refusal(
    refusal: Finding, witnessed: dict[str, Finding], ours: Answer
) -> list[Finding]:
    """Where one side has stopped, the route must bear out all of rcompat's numbers."""
    against = [
        f._replace(by_route=True)
        for f in witnessed.values()
        if f.verdict == "differs" and f.path != WARNS
    ]
    numbers = [
        path
        for path, values in ours.fields.items()
        if "@" not in path and any(isinstance(value, float) for value in values)
    ]
    is_whole = all(path in witnessed for path in numbers or [REFUSES])
    if any(finding.path == REFUSES for finding in against):
        return against
    return [refusal._replace(confirmed=is_whole and not against), *against]


def _follow_without_quirks(
    chain: Chain, ours: Answer, twin: Answer, findings: list[Finding], wanted: Callable[[str], bool]
) -> tuple[list[Finding], list[Finding]]:
    """For a call with quirks=False, the findings against R's own answer, and against the routes'.

    The routes of the twin with quirks=True come first. The last route then mends R's faults.
    """
    call = chain.call
    chain.call = call._replace(arguments=call.arguments | {"quirks": True})
    of_twin = compare(chain.call, twin, chain.answer)
    chain.follow(twin, of_twin, wanted)
    chain.call = call
    findings = _explain_quirks(findings, of_twin)
    changed = {f.path for f in compare(call, ours, twin, departures=False) if f.error}
    is_wanted = any(wanted(f.path) for f in findings if f.departure and not f.is_own_words)
    if not (is_wanted and changed - {WARNS} and chain.answer.error is None):
        return findings, chain.findings(ours)
    chain.take(QUIRKS_OFF.key, ours)
    last = []
    for finding in chain.findings(ours):
        if finding.path not in changed or finding.is_own_words:
            last.append(finding)
        elif QUIRKS_OFF.key not in chain.failed:
            # A departure that was not met on the way cannot excuse a value that this route gave.
            is_unmet = finding.departure and finding.departure.key not in chain.met
            last.append(finding._replace(departure=QUIRKS_OFF) if is_unmet else finding)
    return findings, last


def _printout_by_fields(
    printout: Finding, findings: list[Finding], ours: Answer, theirs: Answer
) -> Finding:
    """Where no route gives a printout, ours stands if it shows only values that R has borne out."""
    paths = (f.path for f in findings if f.confirmed or f.verdict == "agrees")
    values = [x for path in paths for x in ours.fields.get(path, ()) if isinstance(x, float)]
    if only_shows(ours.printed, theirs.printed, values):
        return printout._replace(confirmed=True)
    is_alone = not any(f.departure and f.path != PRINTOUT for f in findings)
    rule = printout.departure
    if is_alone and rule and rule is not QUIRKS_OFF and not rule.route:
        # Nothing else accounts for the other text, or ever could.
        return printout._replace(verdict="differs", departure=None, confirmed=None)
    return printout


def _unless_unwitnessed(finding: Finding) -> Finding:
    if finding.departure and finding.departure.needs_witness and not finding.confirmed:
        return finding._replace(verdict="differs", departure=None, confirmed=None, adds=False)
    return finding


def hear(
    call: Call, ours: Answer, theirs: Answer, oracle: Oracle, paths: Collection[str] | None = None
) -> Hearing:
    """Compare with R, and put each field that departs to its route. The harness calls this too."""

    def wanted(path: str) -> bool:
        return paths is None or path in paths or path == REFUSES

    chain, findings = Chain(call, oracle, theirs), compare(call, ours, theirs)
    if all(finding.verdict == "agrees" for finding in findings):
        return Hearing(findings, {finding.path: finding for finding in findings}, chain)
    if (twin := _with_quirks(call, ours)) is None:
        last = chain.follow(ours, findings, wanted)
    else:
        findings, last = _follow_without_quirks(chain, ours, twin, findings, wanted)
    witnessed = _witnessed(last, chain)
    heard = []
    for finding in findings:
        if finding.verdict != "departs":
            heard.append(finding)
        elif finding.is_own_words or not wanted(finding.path):
            heard.append(finding._replace(confirmed=False))
        elif finding.path == REFUSES:
            heard += _confirmed_refusal(finding, witnessed, ours)
        else:
            heard.append(_confirmed(finding, witnessed.get(finding.path), ours, chain))
    for place, finding in enumerate(heard):
        if finding.path == PRINTOUT and finding.confirmed is False and not finding.is_own_words:
            heard[place] = _printout_by_fields(finding, heard, ours, theirs)
    return Hearing(list(map(_unless_unwitnessed, heard)), witnessed, chain)


def judge(
    call: Call,
    ours: Answer,
    theirs: Answer,
    seconds: float | None = None,
    paths: Collection[str] | None = None,
) -> list[Finding]:
    """Compare with R's answer, and put each field that departs to its route in the user's R.

    If the route agrees, the field is confirmed. If it contradicts rcompat, the field differs, and
    `theirs` is the route's value. Without a route, or the time for it, it is not confirmed. Where
    R has stopped there is one finding, followed by any field that the route contradicts.

    Args:
        seconds: The time for all the routes of this call. With 0, R is not asked.
        paths: The only fields to confirm, if not all.
    """
    return hear(call, ours, theirs, users_r(call, ours, theirs, seconds), paths).findings


def verdict_of(findings: Iterable[Finding]) -> tuple[Verdict, bool | None]:
    """The verdict on a whole call, and whether it is confirmed, if it departs.

    A call also agrees if rcompat only adds confirmed values where R has none.
    """
    left = [f for f in findings if f.verdict != "agrees" and not f.is_own_words]
    if not left:
        return "agrees", None
    if any(finding.verdict == "differs" for finding in left):
        return "differs", None
    confirmed = all(finding.confirmed for finding in left)
    # Added values show in the printout and in the names of lists as well.
    values = [f for f in left if f.path not in (PRINTOUT, WARNS) and "@" not in f.path]
    if confirmed and values and all(finding.adds for finding in values):
        return "agrees", None
    return "departs", confirmed
