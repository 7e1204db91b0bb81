"""The log probability of a table given its margins, and bounds on it."""

import math

import numpy as np

from rcompat._numerics.arrays import Integers
from rcompat._numerics.kernel import kernel
from rcompat._numerics.saddlepoint import LOG_TWO_PI, deviance, stirling_error

# Log probabilities this close are one value that was rounded in two ways.
SAME = 1e-10


@kernel
def sum_of(counts: Integers) -> int:
    total = 0
    for count in counts:
        total += count
    return total


@kernel
def _log_poisson(x: float, mean: float) -> float:
    if x == 0:
        return -mean
    return -stirling_error(x) - deviance(x, mean, x - mean) - 0.5 * (LOG_TWO_PI + math.log(x))


@kernel
def log_probability(table: Integers, rows: Integers, columns: Integers) -> float:
    """As Poisson cells given their margins: log factorials would cancel when counts are large."""
    total = float(sum_of(rows))
    result = _log_poisson(total, total)
    for column in columns:
        result -= _log_poisson(float(column), float(column))
    for i in range(len(rows)):
        row = float(rows[i])
        result -= _log_poisson(row, row)
        for j in range(len(columns)):
            result += _log_poisson(float(table[i, j]), row * columns[j] / total)
    return result


@kernel
def column_modes(rows: Integers, columns: Integers) -> Integers:
    """Each column at its multinomial mode, by D'Hondt's rule. The row sums may be a little off."""
    total = float(sum_of(rows))
    table = np.empty((len(rows), len(columns)), np.int64)
    for j in range(len(columns)):
        spare = columns[j]
        for i in range(len(rows)):
            table[i, j] = int(rows[i] / total * columns[j])
            spare -= table[i, j]
        for _ in range(spare):
            winner = 0
            for i in range(1, len(rows)):
                if rows[i] / (table[i, j] + 1) > rows[winner] / (table[winner, j] + 1):
                    winner = i
            table[winner, j] += 1
    return table


@kernel
def _most_packed(lines: Integers, caps: Integers) -> float:
    """The sum of log factorials if every line could fill the largest of the ascending caps."""
    packed = 0.0
    for line in lines:
        place = len(caps) - 1
        while line > 0:
            packed += math.lgamma(min(line, caps[place]) + 1.0)
            line -= caps[place]
            place -= 1
    return packed


@kernel
def log_bounds(rows: Integers, columns: Integers) -> tuple[float, float]:
    """A ceiling and a floor for the tables with these ascending margins.

    Each is the extreme with one margin set free.
    """
    if len(columns) == 1:
        return 0.0, 0.0
    ceiling = log_probability(column_modes(rows, columns), rows, columns)
    whole = math.lgamma(sum_of(rows) + 1.0)
    margins = 0.0
    for row in rows:
        margins += math.lgamma(row + 1.0)
    for column in columns:
        margins += math.lgamma(column + 1.0)
    packed = min(_most_packed(rows, columns), _most_packed(columns, rows))
    rounding = 1e-15 * whole * (len(rows) + len(columns))
    return min(0.0, ceiling), margins - whole - packed - rounding
