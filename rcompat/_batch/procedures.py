"""What each test does with one block of tables: its columns of numbers, and its warnings."""

import warnings
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from rcompat._batch.rows import BadRow, Concern, concerns
from rcompat._input.rounding import rounding_shows
from rcompat._numerics import many
from rcompat._numerics.arrays import Floats
from rcompat._numerics.conditional import fisher
from rcompat._numerics.kernel import choose
from rcompat._numerics.large_sample import chi_squared
from rcompat._r.stats.parts.fisher_2x2 import ROOT_NAMES
from rcompat._r.stats.parts.simulated_chisq import simulated_independence
from rcompat._results import quirk_message
from rcompat._results.quirks import is_far, relative_gap
from rcompat._warnings import InputWarning, QuirkWarning, RWarning

_CHI_SQUARED_COLUMNS = ("statistic", "p.value", "parameter")

# Each kernel that a test runs, and about how many seconds it takes a table as plain Python.
Costs = dict[Callable[..., None], float]


class Block(NamedTuple):
    """The result for some rows. The concerns count rows from the start of the block."""

    columns: Sequence[Floats | float]
    concerns: Sequence[Concern] = ()


class Procedure(Protocol):
    """A test with its options set. It pickles, so that Dask can send it to a worker."""

    @property
    def columns(self) -> tuple[str, ...]:
        """The numeric columns of the single call's `tidy()`."""

    @property
    def block_size(self) -> int:
        """So many tables take some milliseconds: Python's share is small, and Ctrl-C prompt."""

    def costs(self, sample: Floats) -> Costs:
        """Those of tables like these. The whole job is weighed, so a block itself counts as 0."""

    def __call__(self, cells: Floats) -> Block: ...


def _rounded(cells: Floats) -> tuple[Floats, list[Concern]]:
    """Whole counts, with a warning for each table that the single call would warn of."""
    whole = np.rint(cells)
    if (whole == cells).all():
        return whole, []
    text = "an exact test needs whole counts, so they have been rounded to integer"
    return whole, concerns(RWarning, text, rounding_shows(cells, whole))


def _far_off(roots: Sequence[int], given: Floats, right: Floats) -> list[Concern]:
    if np.array_equal(given, right):
        return []
    far = is_far(given, right)
    gaps = np.where(far, relative_gap(given, right), -1.0)
    row, root = divmod(int(gaps.T.argmax()), len(roots))
    detail = quirk_message(ROOT_NAMES[roots[root]], given[root, row], right[root, row])
    text = "R's odds ratio or a limit is over 10% off"
    return [
        concern._replace(detail=detail, worst_row=row, gap=gaps[root, row])
        for concern in concerns(QuirkWarning, text, np.asarray(far.any(axis=0)))
    ]


@dataclass(frozen=True)
class Fisher:
    or_: float
    alternative: int
    estimate: bool
    conf_int: bool
    conf_level: float
    quirks: bool

    @property
    def columns(self) -> tuple[str, ...]:
        names = ("estimate", "p.value") if self.estimate else ("p.value",)
        return (*names, "conf.low", "conf.high") if self.conf_int else names

    @property
    def block_size(self) -> int:
        return 1024 if self.conf_int else 4096

    def costs(self, sample: Floats) -> Costs:
        sd = min(40.0, float(np.mean((1 / (sample + 0.5)).sum(axis=0) ** -0.5)))
        costs: Costs = {many.fisher_p_values: 1e-6 * (6 + sd)}
        roots = 30.0 if self.estimate else 0.0
        if self.conf_int:
            roots += 50 + 30 * sd
        if roots:
            costs[many.fisher_odds_ratios] = 1e-6 * roots
        return costs

    def _odds_ratios(self, cells: Floats) -> tuple[Floats, list[Concern]]:
        roots = [fisher.ESTIMATE] if self.estimate else []
        if self.conf_int:
            roots += [fisher.LOWER, fisher.UPPER]
        given, right = np.empty((2, len(roots), cells.shape[1]))
        for root, out, true in zip(roots, given, right, strict=True):
            solve = choose(many.fisher_odds_ratios, 0)
            solve(cells, root, self.conf_level, self.alternative, self.quirks, out, true)
        return given, _far_off(roots, given, right)

    def __call__(self, cells: Floats) -> Block:
        cells, rounding = _rounded(cells)
        p_value = np.empty(cells.shape[1])
        choose(many.fisher_p_values, 0)(cells, self.or_, self.alternative, p_value)
        ratios, far_off = self._odds_ratios(cells)
        before = int(self.estimate)
        return Block([*ratios[:before], p_value, *ratios[before:]], rounding + far_off)


def _pearson(cells: Floats, correct: bool) -> tuple[Floats, Floats, Floats]:
    """The statistic, its p-value and the smallest expected count."""
    occupied = cells.any(axis=0)
    if not occupied.all():
        cause = "the table must have at least one positive count, but all are 0"
        raise BadRow(int(occupied.argmin()), cause)
    statistic, p_value, least_expected = np.empty((3, cells.shape[1]))
    choose(many.pearson_tests, 0)(cells, correct, statistic, p_value, least_expected)
    return statistic, p_value, least_expected


def _undefined(empty: NDArray[np.bool_]) -> list[Concern]:
    text = "a table with an empty row or column makes the statistic NaN, as in R,"
    return concerns(InputWarning, text, empty)


def _rough(where: NDArray[np.bool_]) -> list[Concern]:
    return concerns(RWarning, "Chi-squared approximation may be incorrect", where)


@dataclass(frozen=True)
class Pearson:
    correct: bool
    columns: ClassVar = _CHI_SQUARED_COLUMNS
    block_size: ClassVar = 16_384

    def costs(self, sample: Floats) -> Costs:
        return {many.pearson_tests: 3e-6}

    def __call__(self, cells: Floats) -> Block:
        statistic, p_value, least_expected = _pearson(cells, self.correct)
        found = _rough(least_expected < 5) + _undefined(least_expected == 0)
        return Block([statistic, p_value, 1.0], found)


@dataclass(frozen=True)
class SimulatedPearson:
    """Draws from R's one random stream, so its blocks must run in order."""

    B: int
    columns: ClassVar = _CHI_SQUARED_COLUMNS
    block_size: ClassVar = 16

    def costs(self, sample: Floats) -> Costs:
        return {many.pearson_tests: 3e-6}

    def __call__(self, cells: Floats) -> Block:
        statistic, p_value, least_expected = _pearson(cells, False)
        empty, fractional = least_expected == 0, np.asarray((cells % 1).any(axis=0))
        # The single call's warning gives way to the one below, which names the rows.
        silenced = partial(warnings.catch_warnings, action="ignore", category=InputWarning)
        for row in np.flatnonzero(~empty).tolist():
            counts = cells[:, row].reshape(2, 2).copy()
            try:
                with silenced() if fractional[row] else nullcontext():
                    p_value[row], _ = simulated_independence(
                        counts, chi_squared.expected_counts(counts), statistic[row], self.B
                    )
            except ValueError as error:
                raise BadRow(row, str(error)) from None
        text = "random tables are whole, so as in R the margins lose their fractions"
        found = concerns(InputWarning, text, fractional & ~empty)
        found += concerns(RWarning, "cannot compute simulated p-value with zero marginals", empty)
        found += _rough(empty) + _undefined(empty)
        return Block([statistic, p_value, np.where(empty, 1.0, np.nan)], found)


@dataclass(frozen=True)
class McNemar:
    correct: bool
    columns: ClassVar = _CHI_SQUARED_COLUMNS
    block_size: ClassVar = 16_384

    def costs(self, sample: Floats) -> Costs:
        return {many.mcnemar_tests: 1e-6}

    def __call__(self, cells: Floats) -> Block:
        statistic, p_value = np.empty((2, cells.shape[1]))
        choose(many.mcnemar_tests, 0)(cells, self.correct, statistic, p_value)
        return Block([statistic, p_value, 1.0])
