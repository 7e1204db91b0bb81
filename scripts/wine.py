"""A Python for Windows that runs under Wine. It goes in the folder .wine of the checkout."""

import os
import shutil
import subprocess
from pathlib import Path
from subprocess import PIPE, STDOUT
from typing import Any

from environment import ROOT, apt_install, conda_create, pip_install

_FOLDER = ROOT / ".wine"
_HOME = _FOLDER / "python"
# Debian 12's Wine lacks a call that Python 3.12 needs, and one that a newer Polars needs.
_PYTHON = "3.11"
_PACKAGES = """
    numpy==1.26.4 scipy==1.13.1 pandas==2.2.2 numba==0.60.0 narwhals==2.6.0 pyarrow==16.1.0
    polars==0.20.4 tqdm pyicu-wheels pyuca pytest pytest-xdist hypothesis mpmath distlib colorama
"""
_VARIABLES = {
    "WINEPREFIX": str(_FOLDER / "prefix"),
    "WINEARCH": "win64",
    "WINEDEBUG": "-all",
    # No dialogue may open, and Microsoft's C runtime, with its mathematics, replaces Wine's.
    "WINEDLLOVERRIDES": "mscoree,mshtml=;winedbg.exe=;ucrtbase=n,b",
    "LANG": "C.UTF-8",
    "LC_ALL": "C.UTF-8",
    "PYTHONPATH": f"Z:{ROOT}",
    "PYTHONDONTWRITEBYTECODE": "",
}
SAMPLE = ("tests/harness/test_parity.py", "tests/platforms", "tests/project/test_analyses.py")


def _wine(*command: str | Path) -> int:
    """Python under Wine needs pipes for its standard streams."""
    pipes: dict[str, Any] = {"stdin": PIPE, "stdout": PIPE, "stderr": STDOUT}
    environment = os.environ | _VARIABLES
    with subprocess.Popen(["wine", *command], cwd=ROOT, env=environment, **pipes) as process:
        assert process.stdin
        assert process.stdout
        process.stdin.close()
        for line in process.stdout:
            print(line.decode(errors="replace").rstrip(), flush=True)
    return int(process.returncode)


def set_up(python: str) -> bool:
    """Whether Wine, the Python and its packages are there, or could be installed."""
    if not shutil.which("wine"):
        apt_install("Wine", "wine", "wine64")
    if not shutil.which("wine"):
        return False
    done = _FOLDER / "installed"
    if done.exists() and done.read_text() == _PACKAGES:
        return True
    shutil.rmtree(_FOLDER, ignore_errors=True)
    if not conda_create("Python for Windows", _HOME, f"python={_PYTHON}", platform="win-64"):
        return False
    wheels = "--platform", "win_amd64", "--python-version", _PYTHON, "--only-binary", ":all:"
    target = "--no-compile", "--target", str(_HOME / "Lib" / "site-packages")
    if not pip_install(python, *wheels, *target, *_PACKAGES.split()):
        return False
    if _wine("wineboot", "-i") or _wine("winecfg", "-v", "win10"):
        return False
    done.write_text(_PACKAGES)
    return True


def pytest(*arguments: str) -> int:
    """Run the sample, or else what the arguments choose, less the tests that need R."""
    workers = "-n", "2", "--dist", "worksteal"
    # The slow tests of the sample are those that start and stop other processes.
    options = *workers, "-m", "not live", *(arguments or SAMPLE)
    return _wine(_HOME / "python.exe", "-m", "pytest", *options)
