"""The totals of a parity run. Those of separate processes can be added up."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field

from parity.check import Outcome
from rcompat._validation.rules.kinds import PRINTOUT

_KEPT_FAILURES = 20
_LOOSER = " (by a looser tolerance)"


@dataclass
class FieldTally:
    """How often a field was compared, its worst relative error, and the Python that gave it.

    `unchecked` counts the further cases in which it had no reference.
    """

    cases: int = 0
    worst_error: float = 0.0
    worst_case: str = ""
    unchecked: int = 0

    def add(self, other: "FieldTally") -> None:
        self.cases += other.cases
        self.unchecked += other.unchecked
        if other.worst_error > self.worst_error:
            self.worst_error, self.worst_case = other.worst_error, other.worst_case


def _field_name(path: str) -> str:
    """A path without what varies from table to table: a column's label, an element's number."""
    path = re.sub(r"\$tab\$.*", "$tab", path)
    return re.sub(r"@.*", " (labels)", re.sub(r"\$\d+", "$[i]", path)).replace("res$", "", 1)


@dataclass
class Tally:
    """One suite's totals. A case that meets a departure is counted apart, never as agreeing.

    `counts` has each case under one of agreed, departed, partly (checked, as some fields have no
    reference), unchecked and failed. It also counts the cases that needed a looser tolerance, the
    printouts and fields of R's own answers, and those of them that rcompat repeats.
    `magnitudes` counts the checked cases by the power of ten of their worst error, with None for
    no error at all. A field that needed a looser tolerance has an entry of its own in `fields`,
    and no part in `magnitudes` or `worst_error`.
    """

    counts: Counter[str] = field(default_factory=Counter)
    departures: Counter[str] = field(default_factory=Counter)
    magnitudes: Counter[int | None] = field(default_factory=Counter)
    fields: dict[str, FieldTally] = field(default_factory=dict)
    failures: list[str] = field(default_factory=list)

    @staticmethod
    def of(outcome: Outcome) -> "Tally":
        if not outcome.findings:
            return Tally(Counter(unchecked=1), Counter(outcome.departures))
        passed = "partly" if outcome.unchecked else "departed" if outcome.departures else "agreed"
        verdict = "failed" if outcome.failures else passed
        tally = Tally(Counter([verdict]), Counter(outcome.departures))
        errors: dict[str, float] = {}
        for finding in outcome.findings:
            name = _field_name(finding.path) + (_LOOSER if finding.looser else "")
            errors[name] = max(errors.get(name, 0.0), finding.error)
        for finding in outcome.direct:
            is_same = finding.verdict == "agrees" and not finding.looser
            if finding.path == PRINTOUT:
                tally.counts.update({"printouts": 1, "same printouts": int(is_same)})
            elif finding.path.startswith("res") and "@" not in finding.path:
                tally.counts.update({"fields": 1, "same fields": int(is_same)})
        tally.counts.update(looser=int(any(finding.looser for finding in outcome.findings)))
        tally.fields = {name: FieldTally(1, e, outcome.case.python) for name, e in errors.items()}
        for name in map(_field_name, outcome.unchecked):
            tally.fields.setdefault(name, FieldTally()).unchecked = 1
        worst = min(tally.worst_error, 1.0)
        tally.magnitudes[math.ceil(math.log10(worst)) if worst else None] += 1
        tally.failures = [outcome.explain()] if outcome.failures else []
        return tally

    @staticmethod
    def of_crash(explanation: str) -> "Tally":
        return Tally(Counter(failed=1), magnitudes=Counter({0: 1}), failures=[explanation])

    def add(self, other: "Tally") -> None:
        self.counts.update(other.counts)
        self.departures.update(other.departures)
        self.magnitudes.update(other.magnitudes)
        self.failures = (self.failures + other.failures)[:_KEPT_FAILURES]
        for name, entry in other.fields.items():
            self.fields.setdefault(name, FieldTally()).add(entry)

    @property
    def cases(self) -> int:
        return self.magnitudes.total() + self.counts["unchecked"]

    @property
    def worst_error(self) -> float:
        strict = (entry for name, entry in self.fields.items() if not name.endswith(_LOOSER))
        return max((entry.worst_error for entry in strict), default=0.0)
