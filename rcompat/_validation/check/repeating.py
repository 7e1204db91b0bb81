"""Repeating one captured call in rcompat, and judging R's answer by it."""

import re
import warnings
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal

from rcompat import _settings
from rcompat._calls import Call
from rcompat._calls.functions import RFunction
from rcompat._calls.source_text import written_as
from rcompat._results.htest import HTest
from rcompat._results.result import is_one_result
from rcompat._settings import Settings
from rcompat._stream import rewound
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import answer_of
from rcompat._validation.answers.figures import answer_of_test, headline
from rcompat._validation.answers.r_values import NULL, RValue, as_answer, unserialise
from rcompat._validation.capture.r.arguments import parameters_of, python_arguments
from rcompat._validation.capture.r.running import Captured
from rcompat._validation.check.faults import Alert, Suspects, of_refusal, suspects_of
from rcompat._validation.comparer.confirming import judge, verdict_of
from rcompat._validation.comparer.fields import Finding
from rcompat._validation.reports.comparison import Row
from rcompat._validation.rules.kinds import WARNS, Tolerance
from rcompat._validation.verifying import rows_of
from rcompat._warnings import InputWarning

Verdict = Literal["agrees", "departs", "differs", "unsupported"]
# The last two digits of the first integer of .Random.seed name the generator.
_MERSENNE_TWISTER = 3
# R takes these from the names and the text of a call's arguments, wherever it finds some.
_ACCIDENTS = re.compile(r"(@names|@dim(titles|names\d+)?|\$data\.name)$")
_PYTHON_CODE = re.compile(r"\w[(\[=]")


@dataclass
class Checked:
    """What came of one call.

    Attributes:
        call: Repeats it from counts alone, as it was written. It is None if rcompat has no answer.
        settled: The same call as rcompat has read it, with its data as tables.
        rows: The fields that do not simply agree.
        fields: The number of fields that were compared.
        tolerances: The looser tolerances that were needed, each with the worst error under it.
        suspects: R's numbers that look far off. They become alerts once the script has ended.
    """

    verdict: Verdict
    summary: str
    confirmed: bool | None = None
    call: Call | None = None
    settled: Call | None = None
    ours: Answer = field(default_factory=Answer)
    theirs: Answer = field(default_factory=Answer)
    rows: tuple[Row, ...] = ()
    fields: int = 0
    tolerances: dict[Tolerance, float] = field(default_factory=dict)
    alerts: list[Alert] = field(default_factory=list)
    suspects: Suspects | None = None


@cache
def known_release(release: str, known: tuple[str, str]) -> str:
    """The nearest release that rcompat knows."""
    return min(max(release, known[0], key=_settings.as_numbers), known[1], key=_settings.as_numbers)


def _settings_of(options: RValue, versions: dict[str, str]) -> Settings:
    digits, width, scipen, mark = (entry.values()[0] for entry in options.cells)
    r = known_release(versions["R"], _settings.R_RELEASES)
    epir = known_release(versions.get("epiR", Settings().epiR), _settings.EPIR_RELEASES)
    return Settings(r, epir, max(1, int(digits)), int(width), int(scipen), mark)


def _spells_out(text: str) -> bool:
    """Whether the text of an argument may hold its values, as do.call() writes them."""
    return len(text) > 200 or text.startswith(("c(", "structure("))


def _data_name(theirs: Answer, has_subjects: bool) -> str | None:
    """R's text after `data:`, unless the subjects' own values are in it. A long one is in parts."""
    text = "".join(filter(None, theirs.fields.get("res$data.name", ())))
    return None if not text or (has_subjects and _spells_out(text)) else text


def _without_python(message: str) -> str:
    """A warning less its advice in Python, which is of no use in an R script."""
    cause, *rest = re.split(r"(?<=[.;:]) (?=[A-Z])", message)
    return " ".join([cause, *(text for text in rest if not _PYTHON_CODE.search(text))])


def _computed(entry: RFunction, arguments: dict[str, Any]) -> tuple[Any, Answer | None, list[str]]:
    """rcompat's value or its refusal, and its doubts about the input."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            value = entry.python(**arguments)
        except (ValueError, TypeError) as error:
            return None, Answer(error=str(error)), []
    doubts = (str(warning.message) for warning in caught if warning.category is InputWarning)
    return value, None, [_without_python(line) for text in doubts for line in text.splitlines()]


def _without_accidents(ours: Answer, theirs: Answer) -> tuple[Answer, Answer]:
    """Both answers, less the names and labels that R has picked up by accident.

    A printout shows such names, so it is then not compared either. Its numbers are all fields.
    """

    def is_accident(path: str) -> bool:
        first, second = ours.fields.get(path), theirs.fields.get(path)
        if first == second or not _ACCIDENTS.search(path):
            return False
        if first is None or second is None or "@dim" not in path or path.endswith("titles"):
            return True
        # The same labels in another order would be a fault, and so would another shape.
        return not path.endswith("@dim") and set(first) != set(second)

    if ours.error is not None or theirs.error is not None or not theirs.fields.get("res", True):
        return ours, theirs
    paths = set(filter(is_accident, ours.fields | theirs.fields))
    if not paths:
        return ours, theirs
    is_in_parts = paths == {"res$data.name"} and ours.fields.get("res$data.name") == [
        _data_name(theirs, False)
    ]
    first, second = (
        replace(side, fields={k: v for k, v in side.fields.items() if k not in paths})
        for side in (ours, theirs)
    )
    return first, second if is_in_parts else replace(second, printed="")


def _worst_errors(findings: list[Finding]) -> dict[Tolerance, float]:
    worst: dict[Tolerance, float] = {}
    for finding in findings:
        for rule in finding.tolerances:
            worst[rule] = max(worst.get(rule, 0.0), finding.error)
    return worst


def _judged(
    entry: RFunction, given: RValue, theirs: Answer, stream: Any, is_brief: bool
) -> Checked:
    arguments, has_subjects = python_arguments(entry.python, given)
    label = _data_name(theirs, has_subjects)
    named = {"data_name": label} if label and "data_name" in parameters_of(entry.python) else {}
    with rewound(stream):
        value, refusal, doubts = _computed(entry, arguments | named)
    name, settings = entry.python.__name__, _settings.current()
    call = value._call if is_one_result(value) else Call(name, arguments, stream, settings)
    if is_brief and isinstance(value, HTest) and theirs.error is None:
        ours = answer_of_test(value)
        theirs = replace(theirs, fields={k: v for k, v in theirs.fields.items() if "@" not in k})
    else:
        ours = refusal or answer_of(lambda: value, bool(theirs.printed))
        ours, theirs = _without_accidents(ours, theirs)
    findings = [f for f in judge(call, ours, theirs) if f.path != WARNS and not f.is_own_words]
    verdict, confirmed = verdict_of(findings)
    counts = call.arguments if has_subjects or entry.r_data else arguments
    is_safe = refusal is None and (is_one_result(value) or not has_subjects)
    return Checked(
        verdict,
        headline(ours),
        confirmed,
        Call(name, counts | named, stream, settings) if is_safe else None,
        call if is_safe else None,
        ours,
        theirs,
        tuple(rows_of([f for f in findings if f.verdict != "agrees" or f.looser], ours, theirs)),
        len(findings),
        _worst_errors(findings),
        [*of_refusal(findings, ours, theirs), *map(Alert, doubts)],
        suspects_of(call, ours, theirs, verdict == "departs")
        if verdict != "differs" and not is_brief
        else None,
    )


def repeated(
    entry: RFunction, captured: Captured, versions: dict[str, str], is_brief: bool
) -> Checked:
    """Repeat a call under its releases, its print options and its place in the random stream.

    The release of the call's package is noted in `versions`. If `is_brief`, only the figures of a
    test are compared, and R's faults are not looked for.
    """
    try:
        given, res, error, seed, options, release, written = unserialise(captured.body).cells
    except ValueError as problem:
        return Checked("unsupported", str(problem))
    if entry.package != "stats":
        versions[entry.package] = release.cells[0]
    stream = tuple(seed.cells.tolist()) if len(seed.cells) else None
    if stream and stream[0] % 100 != _MERSENNE_TWISTER:
        return Checked("unsupported", "it drew from a generator other than R's default")
    pairs = zip(written.attribute("names"), written.cells, strict=True)
    texts = {name: text for name, text in pairs if not _spells_out(text)}
    # A printed table has the texts of two vectors as its titles, so it needs both, on one line.
    lacks_titles = "y" in given.attribute("names") and sum(len(t) <= 60 for t in texts.values()) < 2
    printed = "" if entry.prints_itself and lacks_titles else captured.printed or ""
    theirs = as_answer(res, RValue("character", [printed], {}), NULL, error)
    try:
        with _settings.using(_settings_of(options, versions)), written_as(texts):
            return _judged(entry, given, theirs, stream, is_brief)
    except NotImplementedError as problem:
        return Checked("unsupported", str(problem))
    except Exception as problem:  # a fault of rcompat's must not cost the rest of the report
        return Checked("differs", f"rcompat failed with {type(problem).__name__}: {problem}")
