"""The records that functions return, with their printouts and tidy forms."""

from rcompat._results.frame import Frame, PandasFrame
from rcompat._results.htest import HTest
from rcompat._results.quirks import one_quirk_warning, quirk_message, warn_of_quirks
from rcompat._results.record import Deferred, Record
from rcompat._results.result import Result
from rcompat._results.values import ConfInt, Number

__all__ = [
    "ConfInt",
    "Deferred",
    "Frame",
    "HTest",
    "Number",
    "PandasFrame",
    "Record",
    "Result",
    "one_quirk_warning",
    "quirk_message",
    "warn_of_quirks",
]
