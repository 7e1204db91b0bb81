"""Writing the records of a port, from whichever process and thread makes a call."""

import json
import os
import re
import sys
import threading
from functools import cache
from typing import Any

from rcompat._validation.capture.layout import LENGTHS, MAIN

# notebook.py compiles each cell under such a name.
CELL = re.compile(r"<cell (\d+)>")


@cache
def _file(process: int) -> int:
    name = MAIN if process == int(os.environ.get("RCOMPAT_MAIN", 0)) else f"{process}.records"
    flags = os.O_WRONLY | os.O_APPEND | os.O_CREAT | getattr(os, "O_BINARY", 0)
    return os.open(os.path.join(_FOLDER, name), flags)


_FOLDER, _PORT = (os.environ.get(name, "") for name in ("RCOMPAT_FOLDER", "RCOMPAT_PORT"))


def record(kind: str, content: Any) -> None:
    """One write is one record, so that threads do not mix theirs."""
    head, body = kind.encode(), json.dumps(content, default=str).encode()
    os.write(_file(os.getpid()), LENGTHS.pack(len(head), len(body)) + head + body)


@cache
def _cell_of(file: str) -> int | None:
    """The number of the cell that has this code, 0 for the port's own file, or None."""
    if match := CELL.fullmatch(file):
        return int(match[1])
    return 0 if os.path.normcase(os.path.abspath(file)) == os.path.normcase(_PORT) else None


def place() -> tuple[int, int | None]:
    """The innermost line of the port that is running, and its cell. The line is 0 if none is.

    A call in a thread with no such line counts as one of the line that waits for that thread.
    """
    frame: Any = sys._getframe(1)
    for _ in range(2):
        while frame is not None:
            if (cell := _cell_of(frame.f_code.co_filename)) is not None:
                return frame.f_lineno, cell or None
            frame = frame.f_back
        frame = sys._current_frames().get(threading.main_thread().ident or 0)
    return 0, None
