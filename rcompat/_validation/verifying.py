"""Repeating results in the user's own R."""

from collections.abc import Iterator, Mapping
from typing import Any

from rcompat._calls import Call
from rcompat._calls.functions import FUNCTIONS
from rcompat._calls.script import is_beyond_r, r_package, repeating_lines
from rcompat._results import Result
from rcompat._settings import as_numbers, using
from rcompat._validation.answers.answer import Answer, Values
from rcompat._validation.answers.description import answer_of
from rcompat._validation.comparer.confirming import judge
from rcompat._validation.comparer.fields import Finding
from rcompat._validation.r_process import session
from rcompat._validation.reports.comparison import Comparison, Row, Section
from rcompat._validation.rules.kinds import PRINTOUT, WARNS
from rcompat._version import __version__

_CONTRADICTED = (
    "R's own function cannot serve here. The value shown for R was found in R by another route, "
    "and it contradicts rcompat's."
)
_LABELS_OF_EPIR, _FIRST_WITH_LABELS = ("elab", "olab"), (2, 0, 84)


def _whole(values: Values | None, worst: Any) -> Any:
    return tuple(values) if values is not None and len(values) != 1 else worst


def rows_of(findings: list[Finding], ours: Answer, theirs: Answer) -> Iterator[Row]:
    """Labels and other attributes get a row only if they disagree."""
    for finding in findings:
        path, x, y, error, verdict = finding[:5]
        if "@" in path and verdict == "agrees":
            continue
        if path == PRINTOUT and not error:
            x = y = "(the same text)"
        reason = finding.departure.reason if finding.departure else finding.looser
        if finding.by_route:
            reason = _CONTRADICTED
        else:
            x, y = _whole(ours.fields.get(path), x), _whole(theirs.fields.get(path), y)
        yield Row(path.removeprefix("res$"), x, y, error, verdict, reason, finding.confirmed)


def _runnable(call: Call, versions: dict[str, str]) -> tuple[Call, str]:
    """The call that the installed R can run, and a note if a recipe stands in for a package."""
    if is_beyond_r(call):
        return call, "No R package has this call; R evaluated its defining equations instead."
    if package := r_package(call.function):
        if release := versions.get(package) or session.installed(package):
            versions[package] = release
        elif FUNCTIONS[call.function].recipe:
            return call, (
                f"{package} is not installed, so R ran rcompat's own definition of this function. "
                f"That proves less than agreement with {package}."
            )
        else:
            raise session.missing_package(package)
    if package == "epiR" and as_numbers(versions[package]) < _FIRST_WITH_LABELS:
        kept = {key: value for key, value in call.arguments.items() if key not in _LABELS_OF_EPIR}
        return call._replace(arguments=kept), ""
    return call, ""


def _notice(calls: list[Call], versions: dict[str, str]) -> str:
    """What the user must know first, if the installed releases are not those of the results."""
    wanted = [("R", call.settings.R) for call in calls] + [
        ("epiR", str(call.arguments.get("version", call.settings.epiR)))
        for call in calls
        if r_package(call.function) == "epiR"
    ]
    # A result for R 4.5 is one for 4.5.3 too.
    other = {name: ours for name, ours in wanted if not f"{versions[name]}.".startswith(f"{ours}.")}
    if not other:
        return ""
    matched = " and ".join(f"{name} {release}" for name, release in other.items())
    found = " and ".join(f"{name} {versions[name]}" for name in other)
    line = ", ".join(f'{name}="{versions[name]}"' for name in other)
    return (
        f"rcompat matched {matched}, but this machine has {found}. To match it, run "
        f"options({line}) and make the results again."
    )


def _section(title: str, result: Result, versions: dict[str, str]) -> Section:
    call, note = _runnable(result._call, versions)
    source = "\n".join(repeating_lines(call, result.get("data.name")))
    ours, theirs = answer_of(lambda: result), session.ask(source)
    # The rules of comparison depend on the R that answered.
    with using(R=versions["R"]):
        findings = judge(call, ours, theirs)
    if is_beyond_r(call):
        findings = [f for f in findings if f.path != PRINTOUT and "@" not in f.path]
    # Warnings belong to the moment of the call; a result does not keep them.
    findings = [f for f in findings if f.path != WARNS]
    return Section(title, tuple(rows_of(findings, ours, theirs)), note, source)


def compared(named: Mapping[Any, Result], is_alone: bool) -> Comparison:
    """A result that `is_alone` has no title but the name of its function."""
    versions = {"rcompat": __version__, "R": str(session.installed("base"))}
    sections = []
    for key, result in named.items():
        function = result._call.function
        title = function if is_alone else f"{key}: {function}"
        sections.append(_section(title, result, versions))
    notice = _notice([result._call for result in named.values()], versions)
    return Comparison(tuple(sections), versions, notice)
