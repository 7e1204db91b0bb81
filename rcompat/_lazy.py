"""Slow imports. Each happens when a name in it is first looked up."""

import ast
import gc
import os
import sys
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any


@cache
def homes() -> dict[str, str]:
    """The module of each name that the package imports under `if TYPE_CHECKING`."""
    # Importing pathlib would take longer than most scripts' statistics.
    with open(os.path.join(os.path.dirname(__file__), "__init__.py"), "rb") as file:
        tree = ast.parse(file.read())
    (block,) = (node for node in tree.body if isinstance(node, ast.If))
    imports = (node for node in block.body if isinstance(node, ast.ImportFrom))
    return {alias.name: str(node.module) for node in imports for alias in node.names}


def _imported(name: str) -> ModuleType:
    """An import makes many objects that last, so searching them for garbage only takes time."""
    if not gc.isenabled():
        return import_module(name)
    gc.disable()
    try:
        return import_module(name)
    finally:
        gc.enable()


def public_object(name: str) -> Any:
    """Import one of those names, and put it in the package."""
    package = sys.modules["rcompat"]
    if name not in package.__all__:
        raise AttributeError(f"module 'rcompat' has no attribute {name!r}", name=name, obj=package)
    if homes()[name] == "rcompat":
        return import_module(f"rcompat.{name}")
    setattr(package, name, getattr(_imported(homes()[name]), name))
    return getattr(package, name)


def import_the_rest() -> None:
    """Import them all, so that every function and every class is registered."""
    for home in homes().values():
        import_module(home)


class OnDemand:
    """Stands for a module, so that `typing.get_type_hints` can resolve `pd.DataFrame`."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):
            raise AttributeError(attribute)
        return getattr(import_module(self._name), attribute)


if TYPE_CHECKING:
    import matplotlib.axes as mpl
    import pandas as pd
else:
    mpl, pd = OnDemand("matplotlib.axes"), OnDemand("pandas")

__all__ = ["OnDemand", "homes", "import_the_rest", "mpl", "pd", "public_object"]
