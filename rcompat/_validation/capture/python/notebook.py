"""Running a Jupyter notebook's code cell by cell, without Jupyter.

This file is run as a script. Magic commands and shell escapes are Jupyter's own, so they are left
out. Those that only time or silence their code have that code run.
"""

import ast
import asyncio
import builtins
import inspect
import json
import linecache
import os
import re
import sys
import traceback
from types import ModuleType
from typing import Any

_RUNS_ITS_CODE = re.compile(r"%%?(time|timeit|capture|prun)\b( +-\w+( +\d+)?)* *")
_MAGIC = re.compile(r"(\s*(?:\w+ *= *)?)([%!]{1,2}[A-Za-z./].*|[\w.]+\?\??|\?\??[\w.]+)")
# These run code that can compute statistics.
_HIDES_CODE = re.compile(r"%%\w|%(run|R)\b|!\s*(python|Rscript)")


def _note(kind: str, cell: int) -> None:
    with open(os.path.join(os.environ["RCOMPAT_FOLDER"], "cells"), "a") as file:
        print(kind, cell, file=file)


def _as_python(source: str, cell: int) -> str:
    try:
        compile(source, "", "exec", ast.PyCF_ONLY_AST | ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
        return source
    except SyntaxError:
        lines = source.split("\n")
    for number, line in enumerate(lines):
        if magic := _MAGIC.fullmatch(line):
            start, command = magic.groups()
            if timed := _RUNS_ITS_CODE.match(command):
                lines[number] = "" if "%%" in command else start + command[timed.end() :]
                continue
            if _HIDES_CODE.match(command):
                _note("skipped", cell)
            if command.startswith("%%"):
                return ""
            lines[number] = f"{start}None"
    return "\n".join(lines)


def _run(source: str, name: str, scope: dict[str, Any]) -> None:
    """As in Jupyter, the value of a last expression is shown."""
    linecache.cache[name] = len(source), None, source.splitlines(keepends=True), name
    flags = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    statements = compile(source, name, "exec", flags | ast.PyCF_ONLY_AST).body
    last = [statements.pop()] if statements and isinstance(statements[-1], ast.Expr) else []
    for tree, mode in ((ast.Module(statements, []), "exec"), (ast.Interactive(last), "single")):
        code = compile(tree, name, mode, flags)
        value = eval(code, scope)
        if code.co_flags & inspect.CO_COROUTINE:
            asyncio.run(value)


def main(path: str) -> None:
    with open(path, encoding="utf-8-sig") as file:
        cells = json.load(file)["cells"]
    sys.argv, sys.path[0] = [path], os.getcwd()
    scope = sys.modules["__main__"] = ModuleType("__main__")
    vars(builtins).setdefault("display", print)
    for number, cell in enumerate(cells, 1):
        if cell["cell_type"] == "code":
            _note("began", number)
            try:
                _run(_as_python("".join(cell["source"]), number), f"<cell {number}>", vars(scope))
            except Exception:
                traceback.print_exc()
                sys.exit(1)
    _note("ended", 0)


if __name__ == "__main__":
    _this = sys.modules[__name__]  # It must outlive its place among the modules.
    main(sys.argv[1])
