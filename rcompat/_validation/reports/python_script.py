"""The checked calls as a Python script that needs no R."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from rcompat._calls import Call
from rcompat._calls.functions import FUNCTIONS
from rcompat._calls.script import DATA_ARGUMENTS
from rcompat._numerics.sampling.twister import seed_of
from rcompat._settings import Settings
from rcompat._tables import Table, kind_of, labels_of, titles_of
from rcompat._validation.capture.r.arguments import parameters_of
from rcompat._validation.check.outcome import Entry, Outcome


def _table(table: Table) -> str:
    cells = _literal(table.tolist())
    if not any(labels_of(table)):
        # Nested lists of three dimensions would be read as a list of strata.
        return cells if table.ndim < 3 else f"rc.Table({cells})"
    labels: Any = [entry and list(entry) for entry in labels_of(table)]
    if names := titles_of(table):
        # A dict cannot hold the empty name twice, but None stands for it too.
        keys = [None if name in names[:axis] else name for axis, name in enumerate(names)]
        labels = dict(zip(keys, labels, strict=True)) if len(set(keys)) == len(keys) else labels
    text = f"rc.Table(\n    {cells},\n    {labels!r},\n)"
    return f"rc.as_table({text})" if kind_of(table) == "table" else text


def _literal(value: Any) -> str:
    if isinstance(value, Table):
        return _table(value)
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, float) and not math.isfinite(value):
        return f"float('{value}')"
    return repr(int(value) if isinstance(value, float) and value.is_integer() else value)


def _data(value: Any) -> str:
    """A call that keeps vectors has them in the order of its cells, so their runs are counts."""
    if not isinstance(value, tuple):
        return _literal(value)
    return " + ".join(f"[{code!r}] * {len(list(run))}" for code, run in groupby(value))


def _call_lines(call: Call) -> Iterator[str]:
    known = parameters_of(FUNCTIONS[call.function].python)
    passed: list[str] = []
    if isinstance(call.stream, tuple):
        seed = seed_of(call.stream)
        yield (
            f"rc.set_seed({list(call.stream)})  # R's .Random.seed"
            if seed is None
            else f"rc.set_seed({seed})"
        )
    for name, value in call.arguments.items():
        if name in DATA_ARGUMENTS or isinstance(value, Table):
            yield f"{name} = {_data(value)}"
            passed.append(f"{name}={name}" if passed else name)
        elif name not in known or _literal(value) != _literal(known[name].default):
            # One p-value must print as R's vector does, so it goes in a list.
            alone = not passed and isinstance(value, float)
            passed.append(f"{name}={_literal([value] if alone else value)}")
    yield f"print(rc.{call.function}({', '.join(passed)}))"


def _comment(entry: Entry) -> str:
    name = "".join(filter(str.isprintable, entry.script.path.name))
    return f"# {name}, line {entry.line}: {entry.script.line(entry.line)}"


def as_python(outcome: Outcome) -> str:
    lines = [
        '"""The tests and measures of an R analysis, written by rcompat check."""',
        "",
        "import rcompat as rc",
    ]
    settings = Settings()
    for entry in outcome.calls:
        lines += ["", _comment(entry)]
        if (call := entry.checked.call) is None:
            reason = "".join(filter(str.isprintable, entry.checked.summary))
            lines.append(
                f"# {entry.name} is not repeated here: {reason or 'it takes rows of data'}"
            )
            continue
        pairs = zip(Settings._fields, call.settings, settings, strict=True)
        if changes := [f"{name}={new!r}" for name, new, old in pairs if new != old]:
            lines.append(f"rc.options({', '.join(changes)})")
        settings = call.settings
        lines += _call_lines(call)
    return "\n".join(lines) + "\n"
