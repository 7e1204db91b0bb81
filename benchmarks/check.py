"""`rcompat check`, beside the most that it should take: 3 times the script's own time plus 2 s."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import Race

SCRIPTS = {
    "10,000 equal calls": "x <- matrix(c(33, 27, 1667, 2273), 2); for (i in 1:1e4) chisq.test(x)",
    "10,000 different calls": "set.seed(1); for (i in 1:1e4) chisq.test(matrix(rpois(4, 50), 2))",
    "one call on a million rows": (
        "set.seed(1); a <- sample(letters[1:3], 1e6, TRUE); b <- rbinom(1e6, 1, 0.3)\n"
        "chisq.test(a, b)"
    ),
}


def _seconds(folder: str, *command: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def races() -> Iterator[Race]:
    for work, source in SCRIPTS.items():
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "a.R").write_text(source)
            own = min(_seconds(folder, "Rscript", "a.R") for _ in range(2))
            ours = min(
                _seconds(folder, sys.executable, "-m", "rcompat", "check", "a.R") for _ in range(2)
            )
        yield Race(f"`rcompat check`, {work}", ours, "3 × the script + 2 s", 3 * own + 2)
