"""Calls of the public functions: their register, their source text, their comparison with R."""

from rcompat._calls.answer import Answer
from rcompat._calls.call import Call
from rcompat._calls.functions import r_function
from rcompat._calls.rules import PRINTOUT, REFUSES, Departure, Tolerance, overflows, stops_with
from rcompat._calls.source_text import argument_texts, data_label

__all__ = [
    "PRINTOUT",
    "REFUSES",
    "Answer",
    "Call",
    "Departure",
    "Tolerance",
    "argument_texts",
    "data_label",
    "overflows",
    "r_function",
    "stops_with",
]
