"""Slow imports that annotations need. Each happens when a name in it is first looked up."""

from importlib import import_module
from typing import TYPE_CHECKING, Any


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

__all__ = ["OnDemand", "mpl", "pd"]
