"""Install all that the tests need, R included, and run them. Other arguments go to pytest.

The tests marked slow, which include the long parity runs, are left out unless --full is given.
Where R cannot be installed, or with --no-r, the tests replay R's recorded answers. In CI (the
variable CI is set) a missing R is a failure instead.
"""

import os
import shutil
import subprocess
import sys

from environment import ROOT, pip_install, python_in

R_PACKAGES = ("epiR", "epitools", "vcd", "broom", "MASS")
DEBIAN_PACKAGES = ("r-base-core", *(f"r-cran-{name.lower()}" for name in R_PACKAGES))


def succeeds(*command: str) -> bool:
    if not shutil.which(command[0]):
        return False
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).returncode == 0


def holds_in_r(condition: str) -> bool:
    return succeeds("Rscript", "-e", f"stopifnot({condition})")


def has_r() -> bool:
    return holds_in_r(", ".join(f"nzchar(system.file(package = '{name}'))" for name in R_PACKAGES))


def install_r() -> None:
    """With apt, as root or through a sudo that asks for no password."""
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if not shutil.which("apt-get") or not (is_root or succeeds("sudo", "-n", "true")):
        return
    print("Installing R and its packages with apt ...", flush=True)
    apt = [
        *([] if is_root else ["sudo"]),
        "env",
        "DEBIAN_FRONTEND=noninteractive",
        "apt-get",
        "-qq",
    ]
    for action in (["update"], ["install", "-y", "--no-install-recommends", *DEBIAN_PACKAGES]):
        subprocess.run([*apt, *action], stdout=subprocess.DEVNULL)


def set_up_r(python: str) -> bool:
    if not has_r():
        install_r()
    if not has_r():
        return False
    # rpy2 3.6 needs R 4.5. Its ABI mode needs no compiler and no development libraries.
    rpy2 = "rpy2>=3.6" if holds_in_r("getRversion() >= '4.5'") else "rpy2==3.5.17"
    return pip_install(python, rpy2, RPY2_CFFI_MODE="ABI")


def main(arguments: list[str]) -> int:
    python = python_in(".venv")
    print("Installing the Python packages ...", flush=True)
    if not pip_install(python, "-r", "requirements-dev.txt", "-e", "."):
        return 1
    declined = "--no-r" in arguments
    live = not declined and set_up_r(python)
    if not live and not declined and os.environ.get("CI"):
        print("R could not be set up, and CI needs the live tests.", file=sys.stderr)
        return 1
    options = [argument for argument in arguments if argument not in ("--no-r", "--full")]
    left_out = ["not live"] * (not live) + ["not slow"] * ("--full" not in arguments)
    sharing = ["-n", "auto", "--dist", "worksteal"]
    command = [python, "-m", "pytest", *sharing, "-m", " and ".join(left_out), *options]
    status = subprocess.run(command, cwd=ROOT).returncode
    if not live:
        print(
            "\nThe live tests against R did not run; R's recorded answers were replayed instead.\n"
            f"To run them, install R with the packages {', '.join(R_PACKAGES)}, and try again."
        )
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
