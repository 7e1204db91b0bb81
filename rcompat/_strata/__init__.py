"""Tests across strata."""

from rcompat._strata.breslow_day import breslow_day_test
from rcompat._strata.mantelhaen import mantelhaen_test
from rcompat._strata.woolf import WoolfTest, woolf_test

__all__ = ["WoolfTest", "breslow_day_test", "mantelhaen_test", "woolf_test"]
