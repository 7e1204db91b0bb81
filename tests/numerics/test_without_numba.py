"""Whatever is wrong with Numba or its cache, a fresh process gives the same numbers."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import rcompat

# Doll and Hill's table is large enough to ask for Numba, and so are the rest once it has failed.
CALLS = """
import numpy, rcompat
print(rcompat.fisher_test([[61, 129, 570, 431, 154, 12], [7, 55, 489, 475, 293, 38]]).p_value)
rcompat.set_seed(1)
print(rcompat.chisq_test([[12, 5, 9], [7, 9, 4]], simulate_p_value=True, B=50_000).p_value)
cells = numpy.random.default_rng(1).integers(20, 80, (4, 3000))
print(rcompat.batch.fisher_test(*cells).to_numpy().sum())
"""
# One small kernel, so that a compile is short.
SUM = """
import numpy
from rcompat._numerics import kernel, many
def call():
    statistic, p_value = numpy.empty((2, 1))
    cells = numpy.array([[1.0], [16], [5], [9]])
    kernel.choose(many.mcnemar_tests, 100)(cells, True, statistic, p_value)
    return statistic[0]
def hits():
    return sum(kernel.compiled(many.mcnemar_tests).dispatcher.stats.cache_hits.values())
"""
ANSWER = str(100 / 21)
ABSENT = "import sys; sys.modules['numba'] = None\n"
REFUSING = """
import sys
class Finder:
    def find_spec(name, *rest):
        if name == "numba":
            raise {}("Numba needs NumPy 2.3 or less")
sys.meta_path.insert(0, Finder)
"""
DISABLED = "import os; os.environ['NUMBA_DISABLE_JIT'] = '1'\n"
FAILING = """
import numba.core.compiler
def fail(*arguments, **options):
    raise AttributeError("module 'numpy' has no attribute 'trapz'")
numba.core.compiler.compile_extra = fail
"""
# `during(action)` acts once, from within the compiler and with its locks held.
DURING = """
import os, signal, threading, time
from numba.core import event
def during(action):
    class Listener(event.Listener):
        actions = [action]
        def on_start(self, _):
            if self.actions:
                self.actions.pop()()
        def on_end(self, _):
            pass
    event.register("numba:compile", Listener())
"""


def run(source, cache, timeout=300):
    """What a child prints, and its warnings, of which every one is shown."""
    environment = {name: value for name, value in os.environ.items() if "NUMBA" not in name}
    if cache is not None:
        environment["NUMBA_CACHE_DIR"] = str(cache)
    done = subprocess.run(
        [sys.executable, "-W", "always::UserWarning", "-c", source],
        cwd=Path(rcompat.__file__).parents[1],
        env=environment,
        capture_output=True,
        text=True,
        timeout=timeout,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split(), done.stderr


@pytest.fixture(scope="module")
def with_numba():
    printed, errors = run(CALLS + "import sys; assert 'numba' in sys.modules", None)
    assert errors == ""
    return printed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        (ABSENT, "Numba is not installed"),
        (REFUSING.format("ImportError"), "does not load (ImportError: Numba needs NumPy"),
        (REFUSING.format("OSError"), "does not load (OSError: "),
        (DISABLED, "NUMBA_DISABLE_JIT"),
        (FAILING, "cannot compile (AttributeError: "),
    ],
    ids=["absent", "refusing", "broken", "disabled", "failing"],
)
def test_the_numbers_are_the_same_and_slow_work_says_so_once(with_numba, tmp_path, fault, reason):
    printed, errors = run(fault + CALLS + SUM + "print(call(), call())", tmp_path)
    assert printed == [*with_numba, ANSWER, ANSWER]
    assert errors.count("Warning: ") == errors.count("will be slow") == 1
    assert reason in errors


def test_short_work_without_numba_says_nothing():
    source = SUM.replace("100", "1") + "print(call(), kernel.obstacle() is None)"
    assert run(ABSENT + source, None) == ([ANSWER, "False"], "")


@pytest.mark.slow
def test_without_numba_the_budget_is_smaller_and_the_refusal_says_how_to_lift_it():
    """Numba solves this table with 1.5e9 units of work, which take minutes without it."""
    source = """
import rcompat
from tests.r.stats.test_fisher_precision import OUTBREAK
try:
    rcompat.fisher_test(OUTBREAK)
except ValueError as refusal:
    print(refusal)
"""
    refusal = " ".join(run(ABSENT + source, None)[0])
    assert "is too large for the exact p-value" in refusal
    assert "so less work is allowed; workspace=2e7 lifts that limit" in refusal


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        ("*.nbi", lambda data: data[: len(data) // 2]),
        ("*.nbc", lambda data: data[: len(data) // 2]),
        ("*.nbc", lambda data: data[:400] + bytes(2000) + data[2400:]),
    ],
    ids=["short index", "short code", "zeros in the code"],
)
def test_a_damaged_cache_is_made_anew(tmp_path, pattern, damage):
    source = SUM + "print(call(), hits())"
    assert run(source, tmp_path) == ([ANSWER, "0"], "")
    (path,) = tmp_path.rglob(pattern)
    path.write_bytes(damage(path.read_bytes()))
    assert run(source, tmp_path) == ([ANSWER, "0"], "")
    assert run(source, tmp_path) == ([ANSWER, "1"], "")


@pytest.mark.slow
def test_a_cache_that_cannot_be_mended_is_left_aside(tmp_path):
    run(SUM + "call()", tmp_path)
    (path,) = tmp_path.rglob("*.nbi")
    path.unlink()
    path.mkdir()
    assert run(SUM + "print(call(), hits())", tmp_path) == ([ANSWER, "0"], "")


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="needs a limit on the size of files")
def test_a_full_disk_costs_only_the_cache(tmp_path):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))\n"
    source = "import sys; sys.dont_write_bytecode = True\n" + full + SUM
    assert run(source + "print(call(), call(), hits())", tmp_path) == ([ANSWER, ANSWER, "0"], "")
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_forked_during_a_compile_does_not_hang(tmp_path):
    source = """
compiling = threading.Event()
during(lambda: (compiling.set(), time.sleep(1)))
threading.Thread(target=call).start()
compiling.wait()
if os.fork() == 0:
    signal.alarm(60)
    print(call(), flush=True)
    os._exit(0)
print(os.wait()[1])
"""
    assert run(SUM + DURING + source, tmp_path)[0] == [ANSWER, "0"]


@pytest.mark.slow
def test_ctrl_c_during_a_compile_stops_the_call_and_spoils_nothing(tmp_path):
    """The signal comes in a callback from C, as LLVM's are, where Python drops an exception."""
    source = """
import ctypes
signal.signal(signal.SIGINT, signal.default_int_handler)
stopped = threading.Event()
during(ctypes.CFUNCTYPE(None)(lambda: (signal.raise_signal(signal.SIGINT), stopped.wait(20))))
try:
    call()
except KeyboardInterrupt:
    stopped.set()
    print("stopped")
print(call(), kernel.obstacle())
"""
    assert run(SUM + DURING + source, tmp_path) == (["stopped", ANSWER, "None"], "")
