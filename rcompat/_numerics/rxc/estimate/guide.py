"""Fitting the power and the outlooks to trial draws.

Each round draws one island and then goes back from the last cell, fitting the outlook before each
cell to the sum over that cell's values of the outlook after it. This is controlled sequential
Monte Carlo (Heng, Bishop, Deligiannidis and Doucet 2020, Annals of Statistics 48, 2904–2929).
"""

import math
from collections.abc import Iterator
from itertools import chain, cycle

import numpy as np
from numpy.random import Generator

from rcompat._numerics.arrays import Floats, Integers
from rcompat._numerics.rxc.estimate import one_cell
from rcompat._numerics.rxc.estimate.one_cell import Room, Step, Window
from rcompat._numerics.rxc.estimate.outlook import (
    LOG_SUM,
    MEAN,
    TERMS,
    Block,
    Outlook,
    score,
    terms,
)
from rcompat._numerics.rxc.estimate.walk import Guide, Walk

_ROUNDS = 12
# A lower power than this, over the mean count, would draw from the most extreme cluster alone.
_LEAST_POWER = -4.0
# A round moves the mean score by at most this many deviations, once the power is near or below 0.
_STEP = 1.5
# The work of a round, for each free cell.
_CELL_WORK = 70_000
_RIDGE = 3e-3
_NOTHING = Block(1.0, np.zeros((TERMS, 2)))


def _regressed(
    blocks: list[Block], totals: list[Integers], wanted: Floats
) -> tuple[list[Block], Floats]:
    """The blocks, corrected by ridge regression so that with a constant they add up to `wanted`."""
    design = np.hstack([terms(n, block.expected) for block, n in zip(blocks, totals, strict=True)])
    weights = np.vstack([block.weights for block in blocks])
    centred = design - design.mean(axis=0)
    normal = centred.T @ centred
    normal += np.diag(_RIDGE * len(design) + 1e-9 * normal.diagonal())
    residuals = wanted - design @ weights
    weights += np.linalg.solve(normal, centred.T @ (residuals - residuals.mean(axis=0)))
    parts = zip(blocks, weights.reshape(len(blocks), TERMS, 2), strict=True)
    return [Block(b.expected, part) for b, part in parts], (wanted - design @ weights).mean(axis=0)


def _fitted(step: Step, room: Room, is_wary: bool, rng: Generator) -> Step:
    """The step with its window and the outlook before it fitted to these rooms."""
    values, shares = one_cell.candidates(room, step.window, rng)
    masses, top = one_cell.masses_of(one_cell.foretold(step, room, values, LOG_SUM), shares)
    total, scores = masses.sum(axis=0), one_cell.foretold(step, room, values, MEAN)
    chances = masses / total
    mean = (chances * scores).sum(axis=0)
    variance = step.after.variance + (chances * (scores - mean) ** 2).sum(axis=0).mean()
    below, guess = room.all - room.row, step.before
    wanted = np.column_stack([np.log(total) + top, mean]) + step.after.both.at(below)
    blocks = [guess.rows[step.row], guess.column, guess.beyond, guess.both]
    totals = [room.row, room.column, room.all - room.column, room.all]
    if is_last := step.row == len(guess.rows) - 2:
        blocks, totals = [*blocks, guess.rows[-1]], [*totals, below]
    (own, column, beyond, both, *last), constant = _regressed(blocks, totals, wanted)
    rows = (*guess.rows[: step.row], own, *(last if is_last else guess.rows[step.row + 1 :]))
    before = Outlook(rows, column, beyond, both, constant + step.after.constant, variance)
    return step._replace(window=Window.around(room, values, chances, is_wary), before=before)


def _steps(
    guide: Guide, windows: list[Window], rooms: list[Room] | None, rng: Generator
) -> list[Step]:
    """The steps for the guide's power. Without `rooms` to fit to, each block acts as one cell."""
    is_wary = guide.is_wary
    expected: Floats = np.multiply.outer(guide.rows / guide.rows.sum(), guide.columns)
    (height, width), steps = expected.shape, []

    def block(means: Floats, sign: int = 1) -> Block:
        # Below a power of 0 a cell favours its extremes, but a sum of cells does not.
        power = guide.power if means.size == 1 else max(guide.power, 0)
        return Block.as_cell(float(means.sum()), power, sign)

    ahead = Outlook(
        tuple(map(block, expected[:, -1])), _NOTHING, _NOTHING, _NOTHING, np.zeros(2), 0.0
    )
    for j in reversed(range(width - 1)):
        # From the last row down, the column is one cell and what lies beyond it is one row.
        after = ahead._replace(
            rows=(*ahead.rows[:-1], _NOTHING), column=block(expected[-1, j]), beyond=ahead.rows[-1]
        )
        rows = [*ahead.rows[:-1], block(expected[-1, j:])]
        for i in reversed(range(height - 1)):
            rest, place = expected[i:, j:], j * (height - 1) + i
            rows[i] = block(rest[0])
            # At the top of a column, these three totals are the same in every table.
            column, beyond, both = (
                (block(rest[:, 0]), block(rest[:, 1:]), block(rest, -1)) if i else [_NOTHING] * 3
            )
            guess = Outlook(tuple(rows), column, beyond, both, after.constant, after.variance)
            step = Step(i, j, block(expected[i, j]), windows[place], guess, after)
            steps.append(step if rooms is None else _fitted(step, rooms[place], is_wary, rng))
            after = steps[-1].before
            rows = list(after.rows)
        ahead = after
    return steps[::-1]


def _rounds(rows: Integers, columns: Integers, target: float, rng: Generator) -> Iterator[Guide]:
    """Better and better guides, until the mean score is near the target or the power is 1."""
    freedom = (len(rows) - 1) * (len(columns) - 1)
    # The first guess is right for large counts, where twice the excess score is chi-squared.
    expected: Floats = np.multiply.outer(rows / rows.sum(), columns)
    excess = target - float(score(np.rint(expected).astype(np.int64), expected).sum())
    guide = Guide(rows, columns, target, freedom / max(2 * excess, freedom), [])
    guide = guide._replace(steps=_steps(guide, [Window(0, guide.power**-0.5)] * freedom, None, rng))
    power, step, previous = guide.power, _STEP, 0.0
    for done in range(_ROUNDS):
        rooms = list(Walk(guide, 1, rng).rooms(resample=done > 0))
        guide = guide._replace(power=power)
        guide = guide._replace(steps=_steps(guide, [s.window for s in guide.steps], rooms, rng))
        yield guide
        start = guide.steps[0].before
        shortfall = target - start.at(rows[:, None], columns[:1], rows.sum(keepdims=True))[0, MEAN]
        deviation = math.sqrt(start.variance + 1)
        # Newton's step, shortened so that it is exact for a chi-squared score.
        slope = deviation * (deviation + max(shortfall, 0) / math.sqrt(freedom / 2))
        if shortfall * previous < 0:
            step /= 2
        previous, most = shortfall, step / deviation
        change = min(max(shortfall / slope, -most), max(power, 0) + most)
        power = min(1.0, max(_LEAST_POWER / guide.mean_count, power - change))
        if done and abs(power - guide.power) * deviation < 0.25:
            return


def guides(
    rows: Integers, columns: Integers, target: float, work: float, rng: Generator
) -> Iterator[tuple[Guide, int]]:
    """Guides to try for these ascending margins, each with the work that its fit took.

    As a rule it is best to fill the smallest cells first. If the counts gather in a few cells, it
    is best to settle the largest first.
    """
    down = rows[::-1], columns[::-1]
    orders = chain([(rows, columns)], cycle([down, down[::-1], (down[0], columns)]))
    spent = 0
    for place, margins in enumerate(orders):
        for guide in _rounds(*margins, target, rng):
            spent += _CELL_WORK * len(guide.steps)
            if spent > work or (place == 0 and guide.is_wary):
                break
        if spent > work or place > 0 or not guide.is_wary:
            yield guide, spent
            spent = 0
