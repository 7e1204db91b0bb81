"""Tests and limits that rest on the normal approximation."""
