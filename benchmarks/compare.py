"""`rcompat compare`, beside the most that it should take: twice the scripts' own time plus 2 s."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import Race

_R = "for (i in 1:{n}) chisq.test(matrix(c(20 + i %% 97, 30 + i %/% 97, 41, 52), 2))"
_LOOP = "for i in range(1, {n} + 1): test([[20 + i % 97, {c}], [30 + i // 97, 52]])"
_PORTS = {
    "a loop of rcompat's": "from rcompat import chisq_test as test\n" + _LOOP,
    "a loop of SciPy's": "from scipy.stats import chi2_contingency as test\n" + _LOOP,
}


def _seconds(folder: str, *command: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, capture_output=True)
    return time.perf_counter() - start


def _times(port: str, calls: int, cell: int = 41) -> tuple[float, float]:
    """The time of the comparison and that of the two scripts. Another `cell` makes all differ."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.R").write_text(_R.format(n=calls))
        Path(folder, "a.py").write_text(port.format(n=calls, c=cell))
        own = _seconds(folder, "Rscript", "a.R") + _seconds(folder, sys.executable, "a.py")
        command = sys.executable, "-m", "rcompat", "compare", "a.R", "a.py", "--json", "a.json"
        ours = _seconds(folder, *command)
        if Path(folder, "a.json").read_text().count('"verdict"') != calls:
            raise RuntimeError("the comparison did not pair every call")
    return ours, own


def races() -> Iterator[Race]:
    for work, port in _PORTS.items():
        ours, own = min(_times(port, 10_000) for _ in range(2))
        title = f"`rcompat compare`, 10,000 calls and {work}"
        yield Race(title, ours, "2 × the scripts + 2 s", 2 * own + 2)
    port = _PORTS["a loop of rcompat's"]
    for work, cell in (("agree", 41), ("all differ", 42)):
        few, many = (_times(port, calls, cell)[0] for calls in (10_000, 100_000))
        yield Race(
            f"`rcompat compare`, 100,000 calls that {work}", many, "10 × 10,000 calls", 10 * few
        )
