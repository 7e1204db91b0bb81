"""The log probability of a table given its margins, and bounds on it."""

import math

import numpy as np

from rcompat._numerics.arrays import Integers
from rcompat._numerics.kernel import kernel, lean_kernel
from rcompat._numerics.saddlepoint import LOG_TWO_PI, deviance, stirling_error

# Log probabilities this close are one value that was rounded in two ways.
SAME = 1e-10
# Below this count, log factorials are looked up, and lose under 1e-13 when they cancel.
_FEW = 128
_LOG_FACTORIALS = np.array([math.log(math.factorial(n)) for n in range(_FEW)])


@kernel
def sum_of(counts: Integers) -> int:
    total = 0
    for count in counts:
        total += count
    return total


@kernel
def _log_factorial(n: int) -> float:
    if n < _FEW:
        return float(_LOG_FACTORIALS[n])
    return (n + 0.5) * math.log(n) - n + 0.5 * LOG_TWO_PI + stirling_error(float(n))


@kernel
def _log_poisson(x: int, mean: float) -> float:
    if x < _FEW:
        return (x * math.log(mean) if x else 0.0) - mean - _log_factorial(x)
    gap = deviance(float(x), mean, x - mean)
    return -stirling_error(float(x)) - gap - 0.5 * (LOG_TWO_PI + math.log(x))


@kernel
def _log_at_means(counts: Integers) -> float:
    result = 0.0
    for count in counts:
        result += _log_poisson(count, float(count))
    return result


@lean_kernel
def log_probability(table: Integers, rows: Integers, columns: Integers) -> float:
    """As Poisson cells given their margins: log factorials would cancel when counts are large."""
    total = sum_of(rows)
    result = _log_poisson(total, float(total)) - _log_at_means(rows) - _log_at_means(columns)
    for i in range(len(rows)):
        for j in range(len(columns)):
            result += _log_poisson(table[i, j], float(rows[i]) * columns[j] / total)
    return result


@kernel
def fill_with_mode(cells: Integers, rows: Integers, column: int) -> None:
    """A column's multinomial mode, by D'Hondt's rule."""
    total, spare = sum_of(rows), column
    for i in range(len(rows)):
        cells[i] = int(rows[i] / total * column)
        spare -= cells[i]
    for _ in range(spare):
        winner, most = 0, 0.0
        for i in range(len(rows)):
            claim = rows[i] / (cells[i] + 1)
            if claim > most:
                winner, most = i, claim
        cells[winner] += 1


@kernel
def _most_packed(lines: Integers, caps: Integers) -> tuple[float, float]:
    """The sum of log factorials of the lines, and of their cells if each fills the largest caps."""
    whole = packed = 0.0
    for line in lines:
        whole += _log_factorial(line)
        place = len(caps) - 1
        while line > 0:
            packed += _log_factorial(line if line < caps[place] else caps[place])
            line -= caps[place]
            place -= 1
    return whole, packed


@lean_kernel
def log_bounds(rows: Integers, columns: Integers, cells: Integers) -> tuple[float, float]:
    """A ceiling and a floor for the tables with these ascending margins.

    Each is the extreme with one margin set free. `cells` is space for one column.
    """
    if len(columns) == 1:
        return 0.0, 0.0
    total, at_mode = sum_of(rows), 0.0
    ceiling = _log_poisson(total, float(total)) - _log_at_means(rows)
    for j in range(len(columns)):
        if j == 0 or columns[j] != columns[j - 1]:
            fill_with_mode(cells, rows, columns[j])
            at_mode = -_log_poisson(columns[j], float(columns[j]))
            for i in range(len(rows)):
                at_mode += _log_poisson(cells[i], float(rows[i]) * columns[j] / total)
        ceiling += at_mode
    of_rows, rows_packed = _most_packed(rows, columns)
    of_columns, columns_packed = _most_packed(columns, rows)
    whole = _log_factorial(total)
    packed = rows_packed if rows_packed < columns_packed else columns_packed
    rounding = 1e-15 * whole * (len(rows) + len(columns))
    return ceiling if ceiling < 0 else 0.0, of_rows + of_columns - whole - packed - rounding
