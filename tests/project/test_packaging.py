"""The built distributions, the first example outside the checkout, and the dependencies."""

import os
import subprocess
import sys
import tarfile
import tomllib
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[2]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT)
    return folder


@pytest.mark.slow
def test_the_wheel_and_the_sdist_hold_the_package_and_no_more(dist):
    package = {
        path.relative_to(ROOT).as_posix()
        for path in (ROOT / "rcompat").rglob("*")
        if path.suffix in (".py", ".R", ".typed")
    }
    with zipfile.ZipFile(next(dist.glob("*-py3-none-any.whl"))) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name} == package
    with tarfile.open(next(dist.glob("*.tar.gz"))) as sdist:
        extra = {name.partition("/")[2] for name in sdist.getnames()} ^ package
    assert extra == {"PKG-INFO", "README.md", "pyproject.toml", ".gitignore"}


@pytest.mark.slow
def test_the_first_example_runs_from_the_wheel(dist, tmp_path):
    wheel = next(dist.glob("*.whl"))
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", tmp_path, wheel)
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path)}}
    where = run(sys.executable, "-c", "import rcompat; print(rcompat.__file__)", **options)
    assert Path(where.strip()).is_relative_to(tmp_path)
    printed = run(sys.executable, ROOT / "examples" / "first_analysis.py", **options)
    for line in ("data:  cohort", "1.65 (1.00, 2.74)", "p-value = 0.6882", "p-value = 0.0291"):
        assert line in printed


PYTHONS = ["3.11", "3.12", "3.13", "3.14", "3.15"]
# The Pythons that get Numba on each platform.
WITH_NUMBA = {
    "x86_64-pc-windows-msvc": PYTHONS,
    "aarch64-pc-windows-msvc": ["3.13", "3.14"],
    "x86_64-apple-darwin": ["3.11", "3.12", "3.13"],
    "aarch64-apple-darwin": PYTHONS,
    "x86_64-manylinux_2_28": PYTHONS,
    "aarch64-manylinux_2_28": PYTHONS,
}
DEPENDENCIES = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]


def wheels(requirements, platform, python):
    """The packages that a resolver installs there, if it may use wheels alone."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "-", "--only-binary", ":all:"]
    command += ["--python-platform", platform, "--python-version", python, "--system-certs"]
    command += ["--python", sys.executable, "--no-header", "--no-annotate", "--quiet"]
    pins = run(*command, input="\n".join(requirements), timeout=300).split()
    return {pin.partition("==")[0] for pin in pins}


@pytest.mark.slow
@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize("platform", WITH_NUMBA)
def test_the_dependencies_resolve_to_wheels(platform, python):
    found = wheels(DEPENDENCIES, platform, python)
    assert {"scipy", "pandas", "tqdm", "pyuca"} <= found
    assert ("numba" in found) == (python in WITH_NUMBA[platform])


@pytest.mark.slow
@pytest.mark.parametrize("python", PYTHONS)
def test_the_dependencies_resolve_to_wheels_on_alpine(python):
    """The resolver cannot be told the kernel, so the markers are applied here."""
    alpine = {
        "sys_platform": "linux",
        "platform_machine": "x86_64",
        "platform_version": "#1-Alpine SMP PREEMPT_DYNAMIC",
        "python_version": python,
    }
    asked = [
        line.partition(";")[0]
        for line in DEPENDENCIES
        if (marker := Requirement(line).marker) is None or marker.evaluate(alpine)
    ]
    assert {"scipy", "pandas", "tqdm"} <= wheels(asked, "x86_64-unknown-linux-musl", python)
