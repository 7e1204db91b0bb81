"""Repeating one captured call in rcompat, and judging R's answer by it."""

import math
import warnings
from functools import cache
from typing import Any, Literal, NamedTuple

from rcompat import _settings
from rcompat._calls import Call
from rcompat._calls.functions import RFunction
from rcompat._calls.source_text import written_as
from rcompat._results import Record
from rcompat._results.result import is_one_result
from rcompat._settings import Settings
from rcompat._stream import rewound
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import answer_of
from rcompat._validation.answers.r_values import NULL, RValue, as_answer, unserialise
from rcompat._validation.capture.r_arguments import parameters_of, python_arguments
from rcompat._validation.capture.running import Captured
from rcompat._validation.comparer.fields import Finding, compare
from rcompat._validation.reports.comparison import Row
from rcompat._validation.rules.kinds import PRINTOUT, WARNS
from rcompat._validation.verify import rows_of
from rcompat._warnings import InputWarning, QuirkWarning

Verdict = Literal["agrees", "departs", "differs", "unsupported"]
# The last two digits of the first integer of .Random.seed name the generator.
_MERSENNE_TWISTER = 3
_FAR = 0.1
# This end of a QuirkWarning is of no use in an R script.
_ADVICE = " Pass quirks=False"


class Checked(NamedTuple):
    """What came of one call.

    `call` repeats it from counts alone; it is None if rcompat has no answer. `rows` are the fields
    that do not simply agree. `alerts` say where R's number is far off or an input looks misread.
    """

    verdict: Verdict
    summary: str
    call: Call | None = None
    rows: tuple[Row, ...] = ()
    alerts: tuple[str, ...] = ()
    fields: int = 0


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
    """R's text after `data:`, unless the subjects' own values are in it."""
    (text,) = theirs.fields.get("res$data.name", [None])[:1] or [None]
    return None if has_subjects and text and _spells_out(text) else text


def _summary(answer: Answer) -> str:
    if answer.error is not None:
        return f"refused: {answer.error}"
    p_values = answer.fields.get("res$p.value", ())
    return f"p = {p_values[0]:.4g}" if len(p_values) == 1 else ""


def _far_off(finding: Finding) -> bool:
    return (
        finding.verdict == "departs"
        and finding.error > _FAR
        and all(isinstance(x, float) and not math.isnan(x) for x in (finding.ours, finding.theirs))
    )


def _computed(entry: RFunction, arguments: dict[str, Any]) -> tuple[Any, Answer | None, list[str]]:
    """rcompat's value or its refusal, and what it warned of."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            value = entry.python(**arguments)
        except (ValueError, TypeError) as error:
            return None, Answer(error=str(error)), []
    told = [str(w.message) for w in caught if w.category in (InputWarning, QuirkWarning)]
    told += value._printed_quirks() if isinstance(value, Record) else ()
    return value, None, [line.partition(_ADVICE)[0] for line in "\n".join(told).split("\n") if line]


def _judged(entry: RFunction, given: RValue, theirs: Answer, stream: Any, prints: bool) -> Checked:
    arguments, has_subjects = python_arguments(entry.python, given)
    label = _data_name(theirs, has_subjects)
    named = {"data_name": label} if label and "data_name" in parameters_of(entry.python) else {}
    with rewound(stream):
        value, refusal, alerts = _computed(entry, arguments | named)
    # R names things after the text of its arguments. Where rcompat cannot be told that text, the
    # names are not compared.
    unnamed = not named and "res$data.name" in theirs.fields
    prints = prints and not unnamed
    ours = refusal or answer_of(lambda: value, prints)
    name = entry.python.__name__
    call = value._call if is_one_result(value) else Call(name, arguments)
    findings = [
        finding
        for finding in compare(call, ours, theirs)
        if finding.path != WARNS
        and (prints or finding.path != PRINTOUT)
        and not (has_subjects and finding.path.endswith("@dimtitles"))
        and not (unnamed and finding.path == "res$data.name")
        and not (finding.departure and finding.departure.own_words)
    ]
    verdicts = {finding.verdict for finding in findings}
    alerts += [
        f"R gives {f.theirs:.7g} for {f.path.removeprefix('res$')}, but the right value is "
        f"{f.ours:.7g}."
        for f in filter(_far_off, findings)
    ]
    summary = _summary(ours)
    if theirs.error is not None and refusal is None:
        cause = theirs.error.partition("\n")[0].rstrip(",.")
        alerts.append(f"R stopped ({cause}), but rcompat answers. {summary}")
    counts = call.arguments if has_subjects or entry.r_data else arguments
    is_safe = refusal is None and (is_one_result(value) or not has_subjects)
    return Checked(
        "differs" if "differs" in verdicts else "departs" if "departs" in verdicts else "agrees",
        summary,
        Call(name, counts | named, stream, _settings.current()) if is_safe else None,
        tuple(rows_of([f for f in findings if f.verdict != "agrees" or f.looser], ours, theirs)),
        tuple(dict.fromkeys(alerts)),
        len(findings),
    )


def repeated(entry: RFunction, captured: Captured, versions: dict[str, str]) -> Checked:
    """Repeat a call under its releases, its print options and its place in the random stream.

    The release of the call's package is noted in `versions`.
    """
    assert captured.body is not None
    try:
        given, res, error, seed, options, release, written = unserialise(captured.body).cells
    except ValueError as problem:
        return Checked("unsupported", str(problem))
    if entry.package != "stats":
        versions[entry.package] = release.cells[0]
    stream = tuple(seed.cells.tolist()) if len(seed.cells) else None
    if stream and stream[0] % 100 != _MERSENNE_TWISTER:
        return Checked("unsupported", "it drew from a generator other than R's default")
    theirs = as_answer(res, RValue("character", [captured.printed or ""], {}), NULL, error)
    pairs = zip(written.attribute("names"), written.cells, strict=True)
    texts = {name: text for name, text in pairs if not _spells_out(text)}
    # A printed table has the texts of two vectors as its titles, so it needs both, on one line.
    lacks_titles = "y" in given.attribute("names") and sum(len(t) <= 60 for t in texts.values()) < 2
    prints = captured.printed is not None and not (entry.prints_itself and lacks_titles)
    try:
        with (
            _settings.using(_settings_of(options, versions)),
            written_as(texts),
        ):
            return _judged(entry, given, theirs, stream, prints)
    except NotImplementedError as problem:
        return Checked("unsupported", str(problem))
    except Exception as problem:  # a fault of rcompat's must not cost the rest of the report
        return Checked("differs", f"rcompat failed with {type(problem).__name__}: {problem}")
