"""Installing what the set-up commands need. Standard library only."""

import os
import shutil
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


def succeeds(*command: str) -> bool:
    if not shutil.which(command[0]):
        return False
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).returncode == 0


def apt_install(what: str, *packages: str) -> None:
    """Try to install with apt, as root or through a sudo that asks for no password."""
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if not shutil.which("apt-get") or not (is_root or succeeds("sudo", "-n", "true")):
        return
    print(f"Installing {what} with apt ...", flush=True)
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    if not is_root:
        apt.insert(0, "sudo")
    for action in (["update"], ["install", "-y", "--no-install-recommends", *packages]):
        subprocess.run([*apt, *action], stdout=subprocess.DEVNULL)


def conda_create(what: str, prefix: Path, *packages: str, platform: str = "") -> bool:
    """Whether an environment could be made from conda-forge, with an installer on the PATH."""
    installer = next(filter(shutil.which, ("micromamba", "mamba", "conda")), None)
    if installer is None:
        return False
    print(f"Installing {what} from conda-forge ...", flush=True)
    options = ["-y", "-q", "-p", str(prefix), "--override-channels", "-c", "conda-forge"]
    if platform:
        options += ["--platform", platform]
    if subprocess.run([installer, "create", *options, *packages]).returncode:
        shutil.rmtree(prefix, ignore_errors=True)
        return False
    return True
