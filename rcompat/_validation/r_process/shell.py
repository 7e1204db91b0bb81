"""Commands that are shown to the user, quoted for the platform's shell: cmd.exe or a POSIX one."""

import re
import shlex
import subprocess
import sys
from collections.abc import Iterable


def _for_cmd(word: str) -> str:
    """The quoting of the C runtime, which is also needed around cmd.exe's own punctuation."""
    quoted = subprocess.list2cmdline([word])
    if quoted.startswith('"') or not re.search(r"[&|<>^(),;]", word):
        return quoted
    # A backslash before the closing quotation mark would escape it.
    return '"' + re.sub(r"(\\+)$", r"\1\1", quoted) + '"'


def joined(words: Iterable[str]) -> str:
    return " ".join(map(_for_cmd, words)) if sys.platform == "win32" else shlex.join(words)
