"""The exact tests, p_adjust and the distributions on long vectors, beside R."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import rcompat
from benchmarks.timing import Race, python_seconds, r_seconds


def _on_uniforms(function: str, size: int, *arguments: float | str, scale: int = 1) -> Race:
    """A function of `size` evenly spread numbers below `scale`, in a scrambled order."""
    x = (np.arange(1, size + 1) * 0.6180339887 % 1) * scale
    setup = f"x <- ((seq_len({size}) * 0.6180339887) %% 1) * {scale}"
    rest = "".join(f", {argument!r}" for argument in arguments)
    ours = python_seconds(partial(getattr(rcompat, function), x, *arguments), repeats=3)
    theirs = r_seconds(setup, f"{function.replace('_', '.')}(x{rest})", repeats=3)
    return Race(f"`{function}(x{rest})`, {size:,} values", ours, "R", theirs)


def _on_varied_trials(function: str, first: str) -> Race:
    """Each of 100,000 values has a size and a probability of its own."""
    u = np.arange(1, 100_001) * 0.6180339887 % 1
    n, p = np.floor(u * 31 % 1 * 1000) + 1, u * 77 % 1
    k = np.floor(n * p + (u - 0.5) * 6 * np.sqrt(n * p * (1 - p)))
    setup = """u <- (seq_len(1e5) * 0.6180339887) %% 1
    n <- floor((u * 31) %% 1 * 1000) + 1; p <- (u * 77) %% 1
    k <- floor(n * p + (u - 0.5) * 6 * sqrt(n * p * (1 - p)))"""
    ours = python_seconds(partial(getattr(rcompat, function), {"k": k, "u": u}[first], n, p))
    theirs = r_seconds(setup, f"{function}({first}, n, p)")
    return Race(f"`{function}`, 100,000 values, each with its own parameters", ours, "R", theirs)


def races() -> Iterator[Race]:
    ours = python_seconds(lambda: rcompat.binom_test(10079999, 21000000, p=0.48))
    theirs = r_seconds("", "binom.test(10079999, 21000000, p = 0.48)", repeats=1)
    yield Race("`binom_test`, n = 21 million", ours, "R", theirs, 100)
    yield _on_uniforms("p_adjust", 10**6, "BH")
    yield _on_uniforms("p_adjust", 5000, "hommel")
    yield _on_uniforms("qnorm", 10**6)
    yield _on_uniforms("pchisq", 10**6, 5, scale=20)
    yield _on_uniforms("qchisq", 10**5, 5)
    yield _on_uniforms("pbinom", 10**5, 100, 0.4, scale=100)
    yield _on_uniforms("qbinom", 10**5, 100, 0.4)
    yield _on_varied_trials("pbinom", "k")
    yield _on_varied_trials("qbinom", "u")
    yield _on_uniforms("phyper", 10**5, 300, 200, 100, scale=100)
