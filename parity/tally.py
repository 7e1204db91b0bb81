"""The totals of a parity run. Those of separate processes can be added up."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field

from parity.check import Outcome
from rcompat._bridge.rules import PRINTOUT

_KEPT_FAILURES = 20


@dataclass
class FieldTally:
    """How often a field was compared, its worst relative error, and the Python that gave it."""

    cases: int = 0
    worst_error: float = 0.0
    worst_case: str = ""

    def add(self, other: "FieldTally") -> None:
        self.cases += other.cases
        if other.worst_error > self.worst_error:
            self.worst_error, self.worst_case = other.worst_error, other.worst_case


def _field_name(path: str) -> str:
    """A path without what varies from table to table: a column's label, an element's number."""
    path = re.sub(r"\$tab\$.*", "$tab", path)
    return re.sub(r"@.*", " (labels)", re.sub(r"\$\d+", "$[i]", path)).replace("res$", "", 1)


@dataclass
class Tally:
    """One suite's totals. A case that meets a departure is counted apart, never as agreeing.

    `counts` has the keys agreed, departed, unchecked, failed, printouts and identical.
    `magnitudes` counts the checked cases by the power of ten of their worst error, with None for
    no error at all.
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
        verdict = "failed" if outcome.failures else "departed" if outcome.departures else "agreed"
        tally = Tally(Counter([verdict]), Counter(outcome.departures))
        errors: dict[str, float] = {}
        for finding in outcome.findings:
            name = _field_name(finding.path)
            errors[name] = max(errors.get(name, 0.0), finding.error)
        if PRINTOUT in errors:
            tally.counts.update(printouts=1, identical=int(errors[PRINTOUT] == 0))
        tally.fields = {name: FieldTally(1, e, outcome.case.python) for name, e in errors.items()}
        worst = min(max(errors.values(), default=0.0), 1.0)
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
        return max((entry.worst_error for entry in self.fields.values()), default=0.0)
