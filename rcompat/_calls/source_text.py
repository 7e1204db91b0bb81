"""The text of a caller's arguments, which R prints after `data:`."""

import ast
import functools
import itertools
import linecache
import re
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from types import CodeType, FrameType
from typing import Any, NamedTuple

from rcompat._arguments import text_or_none

_CACHE_SIZE = 4096
# What marimo puts before a name that is private to its cell.
_MARIMO_PREFIX = re.compile(r"^_cell_[A-Za-z0-9]{4}(?=_)")
# Keyed by the code's identity, which is quick; holding the code keeps that identity in use.
_cache: dict[tuple[int, int, object], tuple[CodeType, tuple[str, ...]]] = {}
_given: ContextVar[Mapping[str, str] | None] = ContextVar("argument texts", default=None)


class _CallText(NamedTuple):
    """A call in parts; None where the text is not known."""

    callee: str | None
    positional: list[str | None]
    keywords: dict[str, str | None]


def _from_source(frame: FrameType, indent: int = 0) -> _CallText | None:
    positions = itertools.islice(frame.f_code.co_positions(), frame.f_lasti // 2, None)
    first, last, start, end = next(positions)
    if first is None or last is None or start is None:
        return None
    source_lines = linecache.getlines(frame.f_code.co_filename, frame.f_globals)
    lines = [line.removeprefix(" " * indent).encode() for line in source_lines[first - 1 : last]]
    try:
        lines[-1] = lines[-1][:end]
        source = b"".join(lines)[start:].decode()
        call = ast.parse(source, mode="eval").body
    except (IndexError, SyntaxError, ValueError):
        return None
    if not isinstance(call, ast.Call):
        return None

    def text(node: ast.expr) -> str:
        segment = ast.get_source_segment(source, node)
        return segment if segment and "\n" not in segment else ast.unparse(node)

    plain = itertools.takewhile(lambda node: not isinstance(node, ast.Starred), call.args)
    keywords: dict[str, str | None] = {k.arg: text(k.value) for k in call.keywords if k.arg}
    return _CallText(text(call.func), [text(node) for node in plain], keywords)


def _spelled(instructions: list[Any]) -> str | None:
    """A name with attributes and constant subscripts, from the instructions that load it."""
    stack: list[str] = []
    for instruction in instructions:
        name, value = instruction.opname, instruction.argval
        if re.match("LOAD_(NAME|FAST|GLOBAL|DEREF)", name) and isinstance(value, str):
            stack.append(_MARIMO_PREFIX.sub("", value))
        elif name in ("LOAD_CONST", "LOAD_SMALL_INT"):
            stack.append(f'"{value}"' if isinstance(value, str) else repr(value))
        elif name in ("LOAD_ATTR", "LOAD_METHOD") and stack:
            stack[-1] += f".{value}"
        elif (name == "BINARY_SUBSCR" or instruction.argrepr == "[]") and len(stack) == 2:
            stack = [f"{stack[0]}[{stack[1]}]"]
        else:
            return None
    return stack[0] if len(stack) == 1 else None


def _from_bytecode(frame: FrameType) -> _CallText | None:
    """For the interactive prompt and `python -c`, which keep no source."""
    import dis

    def span(instruction: Any) -> tuple[tuple[int, int], tuple[int, int]]:
        first, last, start, end = (place or 0 for place in instruction.positions)
        return (first, start), (last, end)

    *earlier, call = (i for i in dis.get_instructions(frame.f_code) if i.offset <= frame.f_lasti)
    if call.opname not in ("CALL", "CALL_KW", "PRECALL"):
        return None
    begin, end = span(call)
    names: tuple[str, ...] = ()
    parts: list[list[Any]] = []  # the instructions of the callee and of each argument, last first
    for instruction in reversed(earlier):
        start, stop = span(instruction)
        if instruction.opname in ("PUSH_NULL", "EXTENDED_ARG"):
            continue
        if (start, stop) == (begin, end):
            if instruction.opname in ("KW_NAMES", "LOAD_CONST") and instruction.arg is not None:
                names = frame.f_code.co_consts[instruction.arg]
        elif not begin <= start <= stop <= end:
            break
        elif parts and start >= span(parts[-1][0])[0]:
            parts[-1].append(instruction)
        else:
            parts.append([instruction])
    if len(parts) != (call.arg or 0) + 1:
        return None
    callee, *texts = (_spelled(part[::-1]) for part in reversed(parts))
    split = len(texts) - len(names)
    return _CallText(callee, texts[:split], dict(zip(names, texts[split:], strict=True)))


def _calls_another(frame: FrameType, callee: str | None, function: object) -> bool:
    """Whether the caller's line calls something else, as `list(map(function, tables))` does."""
    if callee is None or not re.fullmatch(r"[\w.]+", callee):
        return False
    first, *attributes = callee.split(".")
    scopes = (frame.f_locals, frame.f_globals, frame.f_builtins)
    target = next((scope[first] for scope in scopes if first in scope), None)
    for attribute in attributes:
        target = getattr(target, attribute, None)
    if isinstance(target, functools.partial) and not target.args:
        target = target.func
    return target is not function


@contextmanager
def written_as(texts: Mapping[str, str]) -> Iterator[None]:
    """For a call that repeats one of R's: take these as the texts of its arguments."""
    token = _given.set(texts)
    try:
        yield
    finally:
        _given.reset(token)


def argument_texts(function: Callable[..., object], *parameters: str) -> tuple[str, ...]:
    """How the caller of `function` wrote its leading parameters; their names if unknown.

    Call this from `function` itself.
    """
    if (known := _given.get()) is not None:
        return tuple(known.get(parameter, parameter) for parameter in parameters)
    try:
        frame = sys._getframe(3 if hasattr(function, "__wrapped__") else 2)
    except ValueError:
        return parameters
    key = id(frame.f_code), frame.f_lasti, function
    if (entry := _cache.get(key)) is not None:
        return entry[1]
    # When a marimo notebook runs as a script, its cells are compiled without their indentation.
    call = _from_source(frame) or _from_source(frame, indent=4) or _from_bytecode(frame)
    texts = parameters
    if call is not None and not _calls_another(frame, call.callee, function):
        given = dict(zip(parameters, call.positional, strict=False)) | call.keywords
        texts = tuple(given.get(parameter) or parameter for parameter in parameters)
    if len(_cache) >= _CACHE_SIZE:
        _cache.clear()
    _cache[key] = frame.f_code, texts
    return texts


def data_label(data_name: object, texts: tuple[str, ...], paired: bool) -> str:
    """The user's own label, or else the text of `x`, or of `x` and `y`."""
    given = text_or_none(data_name, "data_name")
    if given is not None:
        return given
    return " and ".join(texts) if paired else texts[0]
