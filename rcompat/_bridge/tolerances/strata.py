"""The fields of the tests of homogeneity that cancel to zero."""

from rcompat._bridge.rules import Tolerance

TOLERANCES = [
    Tolerance(
        "breslow_day_test|woolf_test",
        r"\$statistic$",
        "Where the strata have the same odds ratio, the statistic is rounding alone.",
        "2.6e-31 absolute",
        floor=lambda call, answer: 1e-22,
    ),
    Tolerance(
        "woolf_test",
        r"\$expected$",
        "The logarithm of a common odds ratio of 1 is rounding alone.",
        "2.2e-16 absolute",
        floor=lambda call, answer: 1e-15,
    ),
]
