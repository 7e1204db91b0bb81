"""Matched pairs."""

__all__: list[str] = []
