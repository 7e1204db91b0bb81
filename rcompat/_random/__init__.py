"""R's random stream, and all that draws from it."""

from rcompat._random.r2dtable import r2dtable
from rcompat._random.stream import set_seed

__all__ = ["r2dtable", "set_seed"]
