"""The one rule for when to compile."""

import io
import sys
from collections import defaultdict

import numpy as np
import pytest

from rcompat._numerics import kernel


def first(values):
    return values[0]


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def saved(monkeypatch):
    """A process that has compiled nothing, and the set of the kernels on its disk."""
    on_disk = set()
    monkeypatch.setattr(kernel, "_compiled", {})
    monkeypatch.setattr(kernel, "_spent", defaultdict(float))
    monkeypatch.setattr(kernel, "_is_saved", on_disk.__contains__)
    kernel._announce.cache_clear()
    return on_disk


def seconds_before_compiling(function):
    return next(calls for calls in range(1000) if kernel.pays_to_compile(function, 0.01)) / 100


def test_a_kernel_runs_plainly_until_that_has_cost_its_price(saved):
    saved.update((min, max))
    assert seconds_before_compiling(first) == pytest.approx(kernel._COMPILE, abs=0.011)
    assert seconds_before_compiling(min) == pytest.approx(kernel._START, abs=0.011)
    kernel.compiled(first)
    assert seconds_before_compiling(first) == 0
    assert seconds_before_compiling(max) == pytest.approx(kernel._LOAD, abs=0.011)


def test_work_ahead_decides_but_is_not_charged(saved):
    assert not any(kernel.pays_to_compile(first, 0, kernel._COMPILE / 2) for _ in range(5))
    assert kernel.pays_to_compile(first, 0, kernel._COMPILE)


def test_choose_gives_the_twin_for_short_work(saved):
    assert kernel.choose(first, 0.001) is first
    assert kernel.choose(first, 0.001, plain=min) is min
    assert kernel.choose(first, 100, plain=min) is kernel.compiled(first)


def test_a_lean_kernel_reads_pythons_own_numbers(monkeypatch):
    monkeypatch.setattr(kernel, "_lean", {first})
    assert type(kernel.interpreted(first)(np.ones(2))) is float


@pytest.mark.parametrize(
    ("screen", "is_saved", "lines"),
    [(Terminal, False, 1), (Terminal, True, 0), (io.StringIO, False, 0)],
)
def test_compiling_is_announced_once_and_only_on_a_terminal(
    saved, monkeypatch, screen, is_saved, lines
):
    monkeypatch.setattr(sys, "stderr", screen())
    saved.update([first] * is_saved)
    for _ in range(2):
        kernel._compiled.clear()
        kernel.compiled(first)
    assert sys.stderr.getvalue().count("rcompat is compiling") == lines
