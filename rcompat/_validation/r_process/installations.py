"""Where R's installers put it, and how to install it, on each platform."""

import os
import re
import shutil
import sys
from contextlib import suppress
from pathlib import Path

# R's own installer, then Homebrew on Apple silicon and on Intel, and then MacPorts.
MAC_HOMES = (
    "/Library/Frameworks/R.framework/Resources",
    "/opt/homebrew",
    "/usr/local",
    "/opt/local",
)
_SYSTEM = "/usr/bin:/bin:/usr/sbin:/sbin"
_ON_LINUX = {
    "apt-get": "sudo apt-get install r-base-core",
    "dnf": "sudo dnf install R-core",
    "zypper": "sudo zypper install R-base",
    "pacman": "sudo pacman -S r",
    "apk": "apk add R",
}


def _in_registry() -> list[Path]:
    """The installer names the current release there. The user's R precedes the machine's."""
    homes: list[Path] = []
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            for name in (r"Software\R-core\R", r"Software\R-core\R64"):
                with suppress(OSError), winreg.OpenKey(hive, name) as key:
                    homes.append(Path(str(winreg.QueryValueEx(key, "InstallPath")[0])))
    return homes


def _release(home: Path) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", home.name)]


def _in_program_folders() -> list[Path]:
    """Folders such as R/R-4.5.3, the newest first. Writing to the registry is optional."""
    parents = {"ProgramW6432": "", "ProgramFiles": "", "LOCALAPPDATA": "Programs"}
    homes: list[Path] = []
    for variable, below in parents.items():
        if parent := os.environ.get(variable):
            homes += Path(parent, below).glob("R*/R-[0-9]*")
    return sorted(homes, key=_release, reverse=True)


def homes() -> list[Path]:
    """The folders that may hold an R which is not on the PATH, the likeliest first."""
    named = [Path(home)] if (home := os.environ.get("R_HOME")) else []
    if sys.platform == "win32":
        return [*named, *_in_registry(), *_in_program_folders()]
    if sys.platform == "darwin":
        return [*named, *map(Path, MAC_HOMES)]
    return named


def not_found() -> str:
    """Where R was looked for, and how to install it here."""
    if sys.platform == "win32":
        places = "on the PATH, under R_HOME, in the registry or in Program Files"
        command = "winget install RProject.R" if shutil.which("winget") else ""
    elif sys.platform == "darwin":
        places = "on the PATH, under R_HOME, in /Library/Frameworks or in Homebrew"
        command = "brew install r" if shutil.which("brew") else ""
    else:
        places = "on the PATH or under R_HOME"
        commands = (line for tool, line in _ON_LINUX.items() if shutil.which(tool, path=_SYSTEM))
        command = next(commands, "")
    install = f"install R: {command}" if command else "install R with the R Project's installer."
    return (
        f"R was not found: there is no Rscript {places}. If R is elsewhere, set R_HOME to its "
        f"folder. Otherwise {install}"
    )
