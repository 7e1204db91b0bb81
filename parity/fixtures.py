"""R's recorded answers: one compressed JSON file for each suite."""

import gzip
import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from parity import oracle
from parity.case import Case, Suite
from parity.check import Outcome, check
from rcompat._validation.answers.answer import Answer
from rcompat._validation.comparer.fields import EITHER_MISSING

FOLDER = Path(__file__).parent.parent / "fixtures"
# JSON writes R's NA as NaN too, so only a live run can tell them apart.
_CONSTANTS = {"NaN": EITHER_MISSING, "Infinity": math.inf, "-Infinity": -math.inf}


def _path(suite: Suite, folder: Path) -> Path:
    return folder / f"{suite.title}.json.gz"


def _asked(suite: Suite, case: Case) -> tuple[Outcome, dict[str, Any]]:
    ask, answers = oracle.live(suite, case), {}

    def recording(key: str) -> Answer:
        answer = ask(key)
        answers[key] = asdict(answer)
        return answer

    with oracle.matching():
        return check(suite, case, recording), {"case": asdict(case), "answers": answers}


def record(
    suite: Suite, cases: Iterable[Case], seed: int, folder: Path = FOLDER
) -> Iterator[Outcome]:
    """Check cases against live R, and then write down all that R said."""
    entries = []
    for case in cases:
        outcome, entry = _asked(suite, case)
        entries.append(entry)
        yield outcome
    versions = oracle.versions(suite)
    content = {"versions": versions, "seed": seed, "count": len(entries), "cases": entries}
    _path(suite, folder).write_bytes(gzip.compress(json.dumps(content).encode(), mtime=0))


def load(suite: Suite, folder: Path = FOLDER) -> dict[str, Any]:
    text = gzip.decompress(_path(suite, folder).read_bytes())
    content: dict[str, Any] = json.loads(text, parse_constant=_CONSTANTS.__getitem__)
    return content


def recorded_oracle(entry: dict[str, Any]) -> oracle.Oracle:
    def ask(key: str) -> Answer:
        if key not in entry["answers"]:
            return Answer(error=f"no answer was recorded for {key!r}")
        return Answer(**entry["answers"][key])

    return ask


def replay(suite: Suite, folder: Path = FOLDER) -> Iterator[Outcome]:
    """Check the recorded cases, with no R."""
    recorded = load(suite, folder)
    for entry in recorded["cases"]:
        with oracle.matching(recorded["versions"]["R"]):
            outcome = check(suite, Case(**entry["case"]), recorded_oracle(entry))
        yield outcome
