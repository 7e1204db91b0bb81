"""The three warnings, and the one way to raise them."""

import contextlib
import os
import sys
import warnings
from types import FrameType

_INTERNAL = (os.path.dirname(__file__) + os.sep, "<frozen _collections_abc>", contextlib.__file__)


class RWarning(UserWarning):
    """R's function warns on purpose for this input."""

    __module__ = "rcompat"


class QuirkWarning(UserWarning):
    """R's number, which this result repeats, is more than 10% from the right one."""

    __module__ = "rcompat"


class InputWarning(UserWarning):
    """The input is valid but probably not what was meant."""

    __module__ = "rcompat"


def warn(category: type[UserWarning], message: str) -> None:
    """Warn at the first line outside this package, however deep the call is."""
    frame: FrameType | None = sys._getframe(1)
    level = 2
    while frame is not None and frame.f_code.co_filename.startswith(_INTERNAL):
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)
