"""Calls of the public functions: their register, their source text, and their form in R."""

from rcompat._calls.call import Call
from rcompat._calls.functions import r_function
from rcompat._calls.source_text import argument_texts, data_label

__all__ = ["Call", "argument_texts", "data_label", "r_function"]
