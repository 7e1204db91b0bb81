"""The lists and dicts of labels that a table hands out, which let `x.rownames[0] = "a"` rename.

As in R, labels that were first put in a variable are a copy: changing them leaves the table alone.
"""

import sys
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from types import CodeType, FrameType
from typing import Any

from rcompat._arguments import shown

_Store = Callable[[Any], None]


def _is_in_a_variable(labels: "LabelList | LabelDict", frame: FrameType) -> bool:
    variables = [*frame.f_locals.values(), *frame.f_globals.values()]
    holder = labels.holder
    return any(value is labels or (holder is not None and value is holder) for value in variables)


@lru_cache(maxsize=256)
def _stores_an_item(code: CodeType, offset: int) -> bool:
    import dis

    # The number of values on the stack above the one that has just been loaded.
    depth = 0
    for instruction in dis.get_instructions(code):
        if instruction.offset <= offset or instruction.opname in ("EXTENDED_ARG", "NOP"):
            continue
        if instruction.opname == "STORE_SUBSCR":
            return depth == 1
        depth += dis.stack_effect(instruction.opcode, instruction.arg)
        if depth <= 0:
            break
    return False


def is_assigned_into(frame: FrameType) -> bool:
    """Whether the attribute that `frame` is reading is the target of `x.attribute[key] = value`.

    The dimnames of a table without labels are None, which would refuse that assignment.
    """
    return _stores_an_item(frame.f_code, frame.f_lasti)


class LabelList(list[Any]):
    """A list that passes itself to `store` when an item is assigned.

    `holder` is the list or dict of all dimensions' labels that it stands in, if any.
    """

    def __init__(self, labels: Iterable[Any], store: _Store) -> None:
        super().__init__(labels)
        self.store = store
        self.holder: object = None

    def __setitem__(self, key: Any, value: Any) -> None:
        super().__setitem__(key, value)
        if not _is_in_a_variable(self, sys._getframe(1)):
            self.store(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


class LabelDict(dict[str, Any]):
    """Likewise for the labels of all dimensions, under their names."""

    holder = None

    def __init__(self, labels: Mapping[str, Any], store: _Store) -> None:
        super().__init__(labels)
        self.store = store

    def __setitem__(self, key: Any, value: Any) -> None:
        if _is_in_a_variable(self, sys._getframe(1)):
            super().__setitem__(key, value)
            return
        name = list(self)[key] if isinstance(key, int) else key
        if name not in self:
            raise KeyError(f"no dimension {shown(key)}; they are named {list(self)}")
        self.store({**self, name: value})

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)
