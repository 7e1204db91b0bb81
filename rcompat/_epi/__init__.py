"""epiR's epi.2by2: measures of association, their intervals, and the study designs."""

from rcompat._epi.epi_2by2 import epi_2by2
from rcompat._epi.result import Epi2by2

__all__ = ["Epi2by2", "epi_2by2"]
