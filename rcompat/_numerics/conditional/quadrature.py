"""Two Gauss rules. They are written out because numpy.polynomial is slow to import."""

import numpy as np

from rcompat._numerics.arrays import Floats

# The positive nodes, each with its weight.
_LEGENDRE = (
    (0.06405689286260563, 0.12793819534675202),
    (0.1911188674736163, 0.12583745634682825),
    (0.3150426796961634, 0.1216704729278033),
    (0.4337935076260451, 0.11550566805372552),
    (0.5454214713888396, 0.10744427011596556),
    (0.6480936519369755, 0.09761865210411393),
    (0.7401241915785544, 0.0861901615319532),
    (0.820001985973903, 0.07334648141108016),
    (0.8864155270044011, 0.05929858491543636),
    (0.9382745520027328, 0.04427743881741941),
    (0.9747285559713095, 0.02853138862893356),
    (0.9951872199970213, 0.01234122979998869),
)
_HERMITE = (
    (0.41259045795460186, 0.7585925124519157),
    (1.242688955485464, 0.38622965629882205),
    (2.088344745701944, 0.09688145559643863),
    (2.9630365798386675, 0.011101653859527829),
    (3.886924575059769, 0.0005021767899836387),
    (4.896936397345565, 6.670116141588269e-06),
    (6.087409546901291, 1.2202670654135321e-08),
)


def _mirrored(half: tuple[tuple[float, float], ...]) -> tuple[Floats, Floats]:
    nodes, weights = np.array(half).T
    return np.concatenate([-nodes[::-1], nodes]), np.concatenate([weights[::-1], weights])


def legendre() -> tuple[Floats, Floats]:
    """The 24 nodes on (-1, 1), and their weights."""
    return _mirrored(_LEGENDRE)


def hermite() -> tuple[Floats, Floats]:
    """The 14 nodes for the weight function exp(-x² / 2), and their weights."""
    return _mirrored(_HERMITE)
