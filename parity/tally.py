"""The running totals of a parity run."""

from collections import Counter
from dataclasses import dataclass, field

from parity.check import Outcome


@dataclass
class Tally:
    """One suite's totals. A case that meets a departure is counted apart, never as agreeing."""

    agreed: int = 0
    departed: int = 0
    departures: Counter[str] = field(default_factory=Counter)
    failed: list[Outcome] = field(default_factory=list)
    worst_error: float = 0.0

    def add(self, outcome: Outcome) -> None:
        if outcome.failures:
            self.failed.append(outcome)
            return
        self.agreed += not outcome.departures
        self.departed += bool(outcome.departures)
        self.departures.update(outcome.departures)
        self.worst_error = max(self.worst_error, *(finding.error for finding in outcome.findings))

    @property
    def cases(self) -> int:
        return self.agreed + self.departed + len(self.failed)


def summary_lines(tallies: dict[str, Tally]) -> list[str]:
    lines = [f"{'suite':24}{'cases':>8}{'agree':>8}{'depart':>8}{'fail':>6}  worst error"]
    for title, tally in tallies.items():
        counts = f"{tally.cases:8}{tally.agreed:8}{tally.departed:8}{len(tally.failed):6}"
        lines.append(f"{title:24}{counts}  {tally.worst_error:.1e}")
        lines += [f"  {key}: {count}" for key, count in tally.departures.items()]
    return lines
