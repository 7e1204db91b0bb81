"""Finding R, and advice that runs as typed."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from rcompat import RUnavailable
from rcompat._validation.r_process import installations, session, shell
from rcompat._validation.r_process.process import find_rscript
from tests.platforms import stand_in

ECHO = "import sys, json; print(json.dumps(sys.argv[1:]))"
IS_WINDOWS = sys.platform == "win32"
on_windows = pytest.mark.skipif(not IS_WINDOWS, reason="only Windows has it")


@pytest.fixture
def no_r(tmp_path, monkeypatch):
    monkeypatch.delenv("R_HOME", raising=False)
    for name in ("PATH", "ProgramW6432", "ProgramFiles", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path / name))
    monkeypatch.setattr(installations, "MAC_HOMES", (tmp_path / "framework", tmp_path / "brew"))


@pytest.fixture
def registry(monkeypatch):
    """Writes InstallPath under a key of the test's own, which stands for each hive's."""
    import winreg

    user, root = winreg.HKEY_CURRENT_USER, r"Software\rcompat-test"
    with winreg.CreateKey(user, root) as top:
        for hive in ("HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"):
            monkeypatch.setattr(winreg, hive, winreg.CreateKey(top, hive))

    def write(hive, home):
        with winreg.CreateKey(getattr(winreg, hive), r"Software\R-core\R") as key:
            winreg.SetValueEx(key, "InstallPath", 0, winreg.REG_SZ, str(home))

    def delete(path):
        with winreg.OpenKey(user, path) as key:
            while winreg.QueryInfoKey(key)[0]:
                delete(rf"{path}\{winreg.EnumKey(key, 0)}")
        winreg.DeleteKey(user, path)

    yield write
    delete(root)


@on_windows
def test_each_place_on_windows_goes_before_the_last(no_r, registry, tmp_path, monkeypatch):
    def assert_found(home, below="bin"):
        assert stand_in.install(home / below) == Path(find_rscript())

    with pytest.raises(RUnavailable, match=r"registry.*R Project's installer"):
        find_rscript()
    assert_found(tmp_path / "ProgramFiles" / "R" / "R-4.9.1", "bin/x64")
    assert_found(tmp_path / "LOCALAPPDATA" / "Programs" / "R" / "R-4.10.0")
    registry("HKEY_CURRENT_USER", tmp_path / "uninstalled")
    registry("HKEY_LOCAL_MACHINE", tmp_path / "for all")
    assert_found(tmp_path / "for all")
    registry("HKEY_CURRENT_USER", tmp_path / "för mig")
    assert_found(tmp_path / "för mig")
    monkeypatch.setenv("R_HOME", str(tmp_path / "home"))
    assert_found(tmp_path / "home")
    assert_found(tmp_path / "PATH", "")


@pytest.mark.skipif(IS_WINDOWS, reason="it imitates a Mac on another Unix")
def test_the_framework_goes_before_homebrew(no_r, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    with pytest.raises(RUnavailable, match="R Project's installer"):
        find_rscript()
    stand_in.install(tmp_path / "PATH").rename(tmp_path / "PATH" / "brew")
    with pytest.raises(RUnavailable, match=r"brew install r$"):
        find_rscript()
    for home in ("brew", "framework"):
        assert stand_in.install(tmp_path / home / "bin") == Path(find_rscript())


def test_a_shown_command_gives_its_words_back_in_the_shell():
    words = ["my étude.R", "R&D.R", "a(1)^.R", "it's", "C:\\R&D\\", "C:\\a b\\", "", "*.R"]
    line = shell.joined([sys.executable, "-c", ECHO])
    said = subprocess.check_output(f"{line} {shell.joined(words)}", shell=True)
    assert json.loads(said) == words


def advice(package, rscript):
    return str(session.missing_package(package, rscript)).partition(": ")[2]


def test_the_advice_reaches_the_rscript_in_use_as_one_argument(tmp_path):
    rscript = stand_in.install(tmp_path / "Program Files (x86)", ECHO)
    flag, code = json.loads(subprocess.check_output(advice("epiR", str(rscript)), shell=True))
    assert (flag, code[:8]) == ("-e", "if (any(")
    assert code.replace("'", '"').endswith('install.packages("epiR")')


@pytest.mark.live
@pytest.mark.parametrize("mirror", ["@CRAN@", "file:///own"])
def test_the_advice_has_a_mirror_and_a_library_to_install_with(tmp_path, mirror):
    (profile := tmp_path / "profile").write_text(f"""
        options(repos = c(CRAN = "{mirror}"))
        chooseCRANmirror <- function(ind) utils::chooseCRANmirror(ind = ind, local.only = TRUE)
        install.packages <- function(name) cat(name, basename(.libPaths()[1]), getOption("repos"))
    """)
    variables = {"R_PROFILE_USER": str(profile), "R_LIBS_USER": str(tmp_path / "new" / "mine")}
    line = advice("epiR", find_rscript())
    said = subprocess.check_output(line, shell=True, text=True, env=os.environ | variables)
    assert said.startswith("epiR mine " + ("https:" if mirror == "@CRAN@" else mirror))
