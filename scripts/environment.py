"""The virtual environments of the two set-up commands. Standard library only."""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def python_in(name: str) -> str:
    """The interpreter of the environment `name` in the checkout, made if it is not there."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("rcompat needs Python 3.11 or later.")
    python = ROOT / name / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        print(f"Making the virtual environment {name} ...", flush=True)
        venv.create(ROOT / name, with_pip=True)
    return str(python)


def pip_install(python: str, *arguments: str, **variables: str) -> bool:
    """Whether the installation worked."""
    command = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *arguments]
    return subprocess.run(command, cwd=ROOT, env=os.environ | variables).returncode == 0
