"""Pointing out the numbers of R's that are far off, with those that the script printed first.

A call agrees if rcompat repeats R's number, right or wrong. So each call is also made with
quirks=False. A value from that is called right only once R has confirmed it by another route.
"""

import math
import re
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from rcompat._calls import Call
from rcompat._calls.functions import FUNCTIONS
from rcompat._settings import using
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import answer_of
from rcompat._validation.answers.figures import figures_of, headline, name_of
from rcompat._validation.comparer.confirming import judge
from rcompat._validation.comparer.fields import Finding, relative_error
from rcompat._validation.rules.kinds import REFUSES

_FAR = 0.1
_NUMBER = re.compile(r"(?<![\w.])-?(?:Inf|\d+(?:[.,](\d+))?(?:e([-+]\d+))?)")
# A field's path, and the place of one of its values.
_Cell = tuple[str, int]
# The order in which alerts are listed.
PRINTED, STOPPED, DOUBT, NOT_PRINTED = range(4)


class Alert(NamedTuple):
    text: str
    rank: int = DOUBT


class Suspects(NamedTuple):
    """A call with quirks=False, its answer, R's, and the cells in which the two are far apart."""

    call: Call
    right: Answer
    theirs: Answer
    cells: list[_Cell]


class _Number(NamedTuple):
    """A printed number, the size of a step in its last digit, and the line that it is on."""

    value: float
    step: float
    digits: int
    line: str

    def shows(self, value: float) -> bool:
        return value == self.value or abs(value - self.value) <= self.step / 2


def _is_far(ours: object, theirs: object) -> bool:
    are_numbers = all(isinstance(x, float) and not math.isnan(x) for x in (ours, theirs))
    return are_numbers and relative_error(ours, theirs) > _FAR


def of_refusal(findings: list[Finding], ours: Answer, theirs: Answer) -> Iterator[Alert]:
    """The alert for a call at which R stopped, if rcompat answers."""
    for finding in findings:
        if finding.path == REFUSES and finding.verdict == "departs" and theirs.error:
            cause = theirs.error.partition("\n")[0].rstrip(",.")
            status = "confirmed" if finding.confirmed else "not confirmed"
            text = f"R stopped ({cause}), but rcompat answers: {headline(ours)}, {status}."
            yield Alert(text, STOPPED)


def _answer(call: Call, printed: bool) -> Answer:
    return answer_of(lambda: FUNCTIONS[call.function].python(**call.arguments), printed)


def _cells(answer: Answer) -> Iterator[tuple[_Cell, float]]:
    for name, values in figures_of(answer).items():
        path = "res" if name == "res" else f"res${name}"
        yield from (((path, place), value) for place, value in enumerate(values))


def suspects_of(call: Call, ours: Answer, theirs: Answer, departs: bool) -> Suspects | None:
    if ours.error is not None or theirs.error is not None:
        return None
    # A simulation with quirks=False draws other tables, so its numbers are no guide.
    if call.arguments.get("quirks") and call.stream is None:
        call = call._replace(arguments=call.arguments | {"quirks": False})
        ours = _answer(call, bool(theirs.printed))
    elif not departs:
        return None
    given = dict(_cells(theirs))
    cells = [cell for cell, value in _cells(ours) if _is_far(value, given.get(cell))]
    is_suspect = cells or any(_misprints(theirs.printed, ours.printed))
    return Suspects(call, ours, theirs, cells) if is_suspect else None


def _bare(line: str) -> str:
    """A line without its spacing, and without the ## that knitr puts before it."""
    return " ".join(line.lstrip("#>").split())


def _numbers(lines: Iterable[str]) -> Iterator[_Number]:
    for line in lines:
        for match in _NUMBER.finditer(line):
            step = 10.0 ** max(-300, min(300, int(match[2] or 0) - len(match[1] or "")))
            digits = re.sub(r"\D", "", match[0].partition("e")[0]).lstrip("0")
            yield _Number(float(match[0].replace(",", ".")), step, len(digits), line)


def _misprints(printout: str, right: str) -> Iterator[tuple[_Number, _Number]]:
    """The numbers of a printout that are far from those in the same places of the right one."""
    if not printout or printout == right:
        return
    sides = [
        list(_numbers(_bare(line) for line in text.splitlines() if not line.startswith("data:")))
        for text in (printout, right)
    ]
    first, second = ([number.value for number in side] for side in sides)
    matcher = SequenceMatcher(None, first, second, autojunk=False)
    for change, start, stop, other, other_stop in matcher.get_opcodes():
        if change == "replace" and stop - start == other_stop - other:
            pairs = zip(sides[0][start:stop], sides[1][other:other_stop], strict=True)
            for wrong, mended in pairs:
                # R lays out a data frame in its own way, and then no places correspond.
                is_same_line = _NUMBER.sub("", wrong.line) == _NUMBER.sub("", mended.line)
                if is_same_line and _is_far(wrong.value, mended.value):
                    yield wrong, mended


class Output:
    """What a script has printed. `text` is None if it went to the terminal, and is not known."""

    def __init__(self, text: str | None, printouts: Iterable[str], script: str) -> None:
        self._code = re.sub("#.*", "", script)
        self._is_known = text is not None
        self._lines = set(map(_bare, (text or "").splitlines()))
        standard = {_bare(line) for printout in printouts for line in printout.splitlines()}
        self._own = {(n.value, n.digits) for n in _numbers(self._lines - standard)}

    def has_line(self, line: str) -> bool:
        return line in self._lines or not self._is_known

    def has_number(self, value: float, path: str, is_unique: bool) -> bool:
        """Whether the script printed this number in a layout of its own.

        A short number may be in the output by chance, and so may one that a sound field has too.
        The script must then name the field.
        """
        is_named = all(name in self._code for name in path.split("$")[1:3])
        if not (is_named or is_unique):
            return False
        lengths = range(3 if is_named else 5, 16)
        return any((float(f"{value:.{n}g}"), n) in self._own for n in lengths)


def _visible(suspects: Suspects, output: Output) -> dict[_Cell, tuple[float, int]]:
    """R's number and its rank, for each suspect that is in the call's printout or in the output."""
    call, right, theirs, cells = suspects
    printouts = theirs.printed, right.printed
    if not theirs.printed:
        as_r = call.arguments | ({"quirks": True} if "quirks" in call.arguments else {})
        printouts = (
            _answer(call._replace(arguments=as_r), True).printed,
            _answer(call, True).printed,
        )
    given, values = dict(_cells(theirs)), dict(_cells(right))
    found = {}
    for wrong, mended in _misprints(*printouts):
        rank = PRINTED if output.has_line(wrong.line) else NOT_PRINTED
        shown = [cell for cell, value in values.items() if mended.shows(value)]
        if cell := next((c for c in shown if c in cells and wrong.shows(given[c])), None):
            found[cell] = given[cell], rank
        # R may have the right number in a field, and print another in its place.
        elif shown and abs(wrong.value - mended.value) > 1.5 * mended.step:
            found[shown[-1]] = wrong.value, rank
    sound = {f"{value:.6g}" for cell, value in given.items() if cell not in cells}
    for cell in cells:
        if output.has_number(given[cell], cell[0], f"{given[cell]:.6g}" not in sound):
            twins = [c for c in found if f"{values[c]:.6g}" == f"{values[cell]:.6g}"]
            found[twins[0] if twins else cell] = given[cell], PRINTED
    return found


def heard(
    suspects: Suspects, output: Output, confirms_all: bool
) -> tuple[list[Alert], list[Finding]]:
    """The alerts for a call's suspects, and any findings in which R contradicts rcompat."""
    call, right, theirs, _ = suspects
    with using(call.settings):
        if not (found := _visible(suspects, output)):
            return [], []
        paths = {path for path, _ in found}
        seconds = None if confirms_all or any(rank == PRINTED for _, rank in found.values()) else 0
        judged = judge(call, right, Answer(theirs.fields), seconds, paths)
    findings = {finding.path: finding for finding in judged if finding.path in paths}
    alerts = []
    for (path, place), (wrong, rank) in found.items():
        if findings[path].verdict != "differs":
            verb, value = "prints" if rank == PRINTED else "gives", right.fields[path][place]
            start = f"R {verb} {wrong:.7g} for {name_of(right, path, place)}"
            if findings[path].confirmed is False:
                text = f"{start}. rcompat has {value:.7g}, which is not confirmed."
            else:
                text = f"{start}, but the right value is {value:.7g}."
            alerts.append(Alert(text, rank))
    return alerts, [finding for finding in findings.values() if finding.verdict == "differs"]
