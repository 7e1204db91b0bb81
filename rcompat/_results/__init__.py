"""The records that functions return, their printouts and their tidy forms."""

from rcompat._results.frame import Frame
from rcompat._results.generics import summary, tidy
from rcompat._results.htest import HTest
from rcompat._results.record import Record
from rcompat._results.result import Result
from rcompat._results.values import ConfInt, Number

__all__ = ["ConfInt", "Frame", "HTest", "Number", "Record", "Result", "summary", "tidy"]
