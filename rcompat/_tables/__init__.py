"""What users bring, turned into labelled counts."""

from rcompat._tables.base.bind import cbind, rbind
from rcompat._tables.base.build import array, as_table, matrix
from rcompat._tables.base.factor import factor, relevel
from rcompat._tables.base.ftable import ftable
from rcompat._tables.base.margins import addmargins, margin_table, prop_table
from rcompat._tables.base.table import table
from rcompat._tables.base.xtabs import xtabs
from rcompat._tables.flat import FlatTable
from rcompat._tables.table import Table

__all__ = [
    "FlatTable",
    "Table",
    "addmargins",
    "array",
    "as_table",
    "cbind",
    "factor",
    "ftable",
    "margin_table",
    "matrix",
    "prop_table",
    "rbind",
    "relevel",
    "table",
    "xtabs",
]
