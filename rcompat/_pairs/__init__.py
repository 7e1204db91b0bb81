"""Matched pairs."""

from rcompat._pairs.matched import MatchedPairs, matched_pairs
from rcompat._pairs.mcnemar_exact import mcnemar_exact

__all__ = ["MatchedPairs", "matched_pairs", "mcnemar_exact"]
