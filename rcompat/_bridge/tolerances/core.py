"""The fields of the chi-squared test and of epi.2by2 that may differ by more than 1e-9."""

from rcompat._bridge.rules import Tolerance

TOLERANCES: list[Tolerance] = []
