"""Cohen's kappa with its standard error.

Cohen (1960), Educational and Psychological Measurement 20, 37–46. Fleiss, Cohen and Everitt
(1969), Psychological Bulletin 72, 323–327.
"""

import numpy as np

from rcompat._numerics.arrays import Floats

# A difference under this share of its terms is rounding alone.
_NOISE = 1e-14


def spaced_weights(levels: int, power: int) -> Floats:
    """Weights that fall from 1 to 0 with a power of the distance from the diagonal."""
    places = np.arange(levels, dtype=np.float64)
    weights: Floats = 1 - (np.abs(places[:, None] - places) / (levels - 1)) ** power
    return weights


def kappa(counts: Floats, weights: Floats) -> tuple[float, float]:
    """The estimate and its large-sample standard error; NaN if chance alone agrees in full.

    Both are written with the weights of disagreement, in which no digits cancel.
    """
    n, rows, columns = counts.sum(), counts.sum(axis=1), counts.sum(axis=0)
    penalty = 1 - weights
    with np.errstate(all="ignore"):
        by_row, by_column = penalty @ columns, rows @ penalty
        seen, by_chance = n * (penalty * counts).sum(), rows @ by_row
        gain = 0.0 if abs(by_chance - seen) < _NOISE * abs(by_chance) else by_chance - seen
        ratio = seen / by_chance
        influence = (by_row[:, None] + by_column) * ratio - n * penalty
        # Measured from an occupied cell, so that a constant has a variance of exactly 0.
        influence -= influence.flat[counts.argmax()]
        influence[np.abs(influence) < _NOISE * n] = 0
        influence -= (counts * influence).sum() / n
        error = np.sqrt((counts * influence**2).sum()) / abs(by_chance)
        return float(gain / by_chance + 0.0), float(error)
