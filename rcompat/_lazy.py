"""Slow imports. Each happens when a name in it is first looked up."""

import ast
import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any


@cache
def homes() -> dict[str, str]:
    """The module of each name that the package imports under `if TYPE_CHECKING`."""
    tree = ast.parse(Path(__file__).with_name("__init__.py").read_bytes())
    (block,) = (node for node in tree.body if isinstance(node, ast.If))
    imports = (node for node in block.body if isinstance(node, ast.ImportFrom))
    return {alias.name: str(node.module) for node in imports for alias in node.names}


def public_object(name: str) -> Any:
    """Import one of those names, and put it in the package."""
    package = sys.modules["rcompat"]
    if name not in package.__all__:
        raise AttributeError(f"module 'rcompat' has no attribute {name!r}", name=name, obj=package)
    if homes()[name] == "rcompat":
        return import_module(f"rcompat.{name}")
    setattr(package, name, getattr(import_module(homes()[name]), name))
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
