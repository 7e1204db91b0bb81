"""The same races on the package of an earlier checkout, in a process of its own."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest.mock import Mock

# What the races use to write R's side. It is private, so an earlier checkout may lack it.
_R_WRITERS = "rcompat._calls.literals", "rcompat._calls.script"


def earlier_figures(checkout: Path, name: str) -> dict[str, float]:
    """The figure for each work of one module, as far as that checkout can do them."""
    environment = os.environ | {"PYTHONPATH": str(checkout), "RCOMPAT_BENCHMARKS_EARLIER": "1"}
    with tempfile.TemporaryDirectory() as folder:
        # From a copy, so that neither this package nor that checkout's races are found.
        shutil.copytree(Path(__file__).parent, Path(folder, "benchmarks"))
        command = [sys.executable, "-m", "benchmarks.earlier", name]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        cause = done.stderr.strip().rpartition("\n")[2]
        print(f"The earlier checkout could not finish {name}: {cause}", file=sys.stderr)
    return dict(map(json.loads, done.stdout.splitlines()))


if __name__ == "__main__":
    from benchmarks.timing import warm_races

    sys.modules.update(dict.fromkeys(_R_WRITERS, Mock()))
    for race in warm_races(sys.argv[1]):
        print(json.dumps([race.work, race.seconds]), flush=True)
