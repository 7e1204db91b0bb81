"""The built distributions, and the first example outside the checkout."""

import os
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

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
