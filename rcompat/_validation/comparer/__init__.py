"""Judging rcompat's answer by R's."""
