"""Tests across strata."""

__all__: list[str] = []
