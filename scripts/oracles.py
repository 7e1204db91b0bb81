"""The Rs that the tests run against: the machine's own, and newer ones from conda-forge."""

import os
import shutil
import subprocess
import sys

from environment import ROOT, apt_install, conda_create, pip_install, succeeds

R_PACKAGES = ("epiR", "epitools", "vcd", "broom", "MASS", "knitr")
DEBIAN_PACKAGES = ("r-base-core", *(f"r-cran-{name.lower()}" for name in R_PACKAGES))
_NOT_IN_DEBIAN = ("DescTools", "exact2x2", "vcdExtra", "gmodels", "rstatix")
# For each newer release of R, the packages to install with it.
NEWER = {
    "4.5.3": (
        "r-epir=2.0.91 r-epitools=0.5_10.1 r-vcd=1.4_13 r-desctools=0.99.60 r-exact2x2=1.7.0 "
        "r-vcdextra=0.9.3 r-gmodels=2.19.1 r-rstatix=0.7.3 r-broom r-mass r-knitr"
    ),
    "4.6.1": "",
}
_NEWER_RPY2 = "rpy2-rinterface==3.6.7"
_FOLDER = ROOT / ".r"


def _holds_in_r(condition: str) -> bool:
    return succeeds("Rscript", "-e", f"stopifnot({condition})")


def _has_r() -> bool:
    return _holds_in_r(", ".join(f"nzchar(system.file(package = '{name}'))" for name in R_PACKAGES))


def _with_releases(variables: dict[str, str]) -> dict[str, str]:
    """The variables, and one that tells the tests which R packages this R has."""
    names = ", ".join(map(repr, (*R_PACKAGES, *_NOT_IN_DEBIAN)))
    source = f"""
        p <- Filter(function(name) nzchar(system.file(package = name)), c({names}))
        cat(sprintf('%s=%s', p, sapply(p, packageDescription, fields = 'Version')))"""
    rscript = shutil.which("Rscript", path=variables.get("PATH")) or "Rscript"
    environment = os.environ | variables
    found = subprocess.check_output([rscript, "-"], input=source, text=True, env=environment)
    return variables | {"PARITY_PACKAGES": found}


def own_r(python: str) -> dict[str, str] | None:
    """Set up the machine's R, and give the variables that the tests need; None if that fails."""
    if not _has_r():
        apt_install("R and its packages", *DEBIAN_PACKAGES)
    if not _has_r():
        return None
    # rpy2 3.6 needs R 4.5. Its ABI mode needs no compiler and no development libraries.
    rpy2 = "rpy2>=3.6" if _holds_in_r("getRversion() >= '4.5'") else "rpy2==3.5.17"
    return _with_releases({}) if pip_install(python, rpy2, RPY2_CFFI_MODE="ABI") else None


def newer_r(python: str, release: str) -> dict[str, str] | None:
    """The same for an R from conda-forge, which goes in the folder .r of the checkout."""
    prefix, rpy2 = _FOLDER / release, _FOLDER / "python"
    if not (prefix / "bin" / "Rscript").exists():
        packages = f"r-base={release}", *NEWER[release].split()
        if sys.platform == "win32" or not conda_create(f"R {release}", prefix, *packages):
            return None
    if not rpy2.exists():
        if not pip_install(
            python, "--no-deps", "--target", str(rpy2), _NEWER_RPY2, RPY2_CFFI_MODE="ABI"
        ):
            return None
        # Without this file, Python would prefer the older rpy2 of the virtual environment.
        (rpy2 / "rpy2" / "__init__.py").touch()
    return _with_releases(
        {
            "PATH": f"{prefix / 'bin'}{os.pathsep}{os.environ['PATH']}",
            "R_HOME": str(prefix / "lib" / "R"),
            "LD_LIBRARY_PATH": str(prefix / "lib"),
            "PYTHONPATH": str(rpy2),
            "RPY2_CFFI_MODE": "ABI",
        }
    )
