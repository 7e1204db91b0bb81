"""Install all that the tests need, R included, and run them. Other arguments go to pytest.

--full adds the tests marked slow, and the parity suites on two newer Rs from conda-forge, if
micromamba, mamba or conda is on the PATH. Where an R cannot be installed, or with --no-r, the
tests replay R's recorded answers. In CI (the variable CI is set) a missing R is a failure instead.

--wine runs a sample of the tests, or those that are named, on Windows Python under Wine instead.
"""

import os
import subprocess
import sys

import oracles
import wine
from environment import ROOT, pip_install, python_in

# On the newer Rs, each suite runs this share of its random cases.
_SHARE_ON_NEWER_R = "0.2"


def _pytest(python: str, variables: dict[str, str], *arguments: str) -> int:
    command = [python, "-m", "pytest", "-n", "auto", "--dist", "worksteal", *arguments]
    return subprocess.run(command, cwd=ROOT, env=os.environ | variables).returncode


def _under_wine(options: list[str]) -> int:
    if not wine.set_up(python_in(".venv")):
        needs = "Wine (or apt to install it), and micromamba, mamba or conda on the PATH"
        print(f"Windows Python could not be set up. It needs {needs}.", file=sys.stderr)
        return 1
    return wine.pytest(*options)


def main(arguments: list[str]) -> int:
    if "--wine" in arguments:
        return _under_wine([argument for argument in arguments if argument != "--wine"])
    full, declined = "--full" in arguments, "--no-r" in arguments
    options = [argument for argument in arguments if argument not in ("--no-r", "--full")]
    python = python_in(".venv")
    print("Installing the Python packages ...", flush=True)
    if not pip_install(python, "-r", "requirements-dev.txt", "-e", "."):
        return 1
    own = None if declined else oracles.own_r(python)
    releases = oracles.NEWER if full and not declined else ()
    newer = {release: oracles.newer_r(python, release) for release in releases}
    missing = [f"R {release}" for release, variables in newer.items() if variables is None]
    marks = [] if full else ["not slow"]
    if own is None:
        missing.append(f"R with the packages {', '.join(oracles.R_PACKAGES)}")
        marks.append("not live")
    if missing and not declined and os.environ.get("CI"):
        print(f"CI needs {' and '.join(missing)}, which could not be set up.", file=sys.stderr)
        return 1
    status = _pytest(python, own or {}, "-m", " and ".join(marks), *options)
    for release, variables in newer.items():
        if variables is not None:
            print(f"\nAgainst R {release}:", flush=True)
            share = {"PARITY_SHARE": _SHARE_ON_NEWER_R}
            status |= _pytest(python, variables | share, "-m", "every_r", *options)
    if missing:
        print(
            f"\nNot run live, but replayed from recorded answers: {'; '.join(missing)}."
            "\nThe newer Rs need micromamba, mamba or conda on the PATH."
        )
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
