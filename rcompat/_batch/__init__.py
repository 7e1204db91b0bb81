"""The machinery of `rcompat.batch`: columns in, blocks of rows through kernels, a frame out."""

from rcompat._batch.dispatch import run
from rcompat._batch.procedures import Fisher, McNemar, Pearson, SimulatedPearson

__all__ = ["Fisher", "McNemar", "Pearson", "SimulatedPearson", "run"]
