"""epitools' odds ratios and risk ratios against a reference row."""

from rcompat._epitools.oddsratio import oddsratio
from rcompat._epitools.result import RatioResult
from rcompat._epitools.riskratio import riskratio

__all__ = ["RatioResult", "oddsratio", "riskratio"]
