"""What only a fresh process shows: Numba's import and cache, the progress bar, and Ctrl-C."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import rcompat
from tests.r.stats.test_random import JOB

# Enough tables to be worth compiling for.
CALL = """
import numpy, rcompat
print(rcompat.batch.mcnemar_test(*numpy.tile([[1], [16], [5], [9]], 3_000_000)).statistic[0])
"""
ANSWER = str(100 / 21)
HITS = """
from rcompat._numerics import kernel, many
print(sum(kernel.compiled(many.mcnemar_tests).dispatcher.stats.cache_hits.values()))
"""
# Minutes of work on one thread, after a first call that is long enough to load the machine code.
LONG_RUN = """
import signal, numpy, rcompat
signal.signal(signal.SIGINT, signal.default_int_handler)
column = numpy.broadcast_to(900, 20_000_000)
rcompat.batch.fisher_test(*[column[:150_000]] * 4)
rcompat.batch.fisher_test(column, column, column, column)
"""


@pytest.fixture
def site(tmp_path):
    """A folder with a copy of the package that has never run."""
    unwanted = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(rcompat.__file__).parent, tmp_path / "rcompat", ignore=unwanted)
    return tmp_path


def start(source, site):
    """A process that imports the copy, and whose user cache is under `site / "home"`."""
    environment = {name: value for name, value in os.environ.items() if "NUMBA" not in name}
    environment |= {"HOME": str(site / "home"), "XDG_CACHE_HOME": str(site / "home" / "cache")}
    command = [sys.executable, "-W", "error::UserWarning", "-c", source]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, cwd=site, env=environment, **pipes)


def output(process):
    printed, errors = process.communicate(timeout=300)
    assert (process.returncode, errors) == (0, "")
    return printed.split()


def test_an_ordinary_script_does_not_import_numba(site):
    source = f"""
import sys, numpy, rcompat
rcompat.fisher_test([[5, 2], [30, 23]])
rcompat.fisher_test({JOB}, simulate_p_value=True)
rcompat.chisq_test([22, 21, 22, 27, 22, 36], simulate_p_value=True)
rcompat.batch.fisher_test(*numpy.random.default_rng(1).integers(20, 80, (4, 1000)))
print(*sys.modules)
"""
    assert not {"numba", "llvmlite", "dask", "tqdm"} & set(output(start(source, site)))


@pytest.mark.slow
def test_processes_that_compile_at_once_leave_a_cache_that_a_changed_kernel_ends(site):
    processes = [start(CALL, site) for _ in range(3)]
    assert [output(process) for process in processes] == [[ANSWER]] * 3
    assert output(start(CALL + HITS, site)) == [ANSWER, "1"]
    callee = site / "rcompat" / "_numerics" / "large_sample" / "chi_squared.py"
    callee.write_bytes(callee.read_bytes().replace(b"abs(b - c) - 1", b"abs(b - c) - 11"))
    assert output(start(CALL + HITS, site)) == ["0.0", "0"]


@pytest.mark.skipif(os.name == "nt", reason="the user's cache is not under HOME")
@pytest.mark.parametrize("home_is_writable", [True, False])
@pytest.mark.slow
def test_a_read_only_install_works(site, home_is_writable):
    # A file in the folder's place stops even root from writing there.
    (site / "rcompat" / "_numerics" / "__pycache__").touch()
    if not home_is_writable:
        (site / "home").touch()
    assert output(start(CALL, site)) == [ANSWER]
    assert bool(list(site.rglob("*.nbc"))) == home_is_writable


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
@pytest.mark.slow
def test_a_long_run_shows_progress_on_a_terminal_and_stops_at_ctrl_c():
    import termios

    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    process = subprocess.Popen(
        [sys.executable, "-c", LONG_RUN],
        cwd=Path(rcompat.__file__).parent.parent,
        env=os.environ | {"NUMBA_NUM_THREADS": "1"},
        stderr=terminal,
    )
    os.close(terminal)
    try:
        shown = b""
        while b"/20.0M" not in shown:
            shown += os.read(screen, 4096) or pytest.fail(f"no progress bar in {shown}")
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=20) == -signal.SIGINT
    finally:
        process.kill()
        os.close(screen)
