"""What users bring, turned into labelled counts."""

from rcompat._tables.build import as_table, matrix
from rcompat._tables.table import Table

__all__ = ["Table", "as_table", "matrix"]
