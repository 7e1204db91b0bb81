"""The only code that talks to R, and the one comparer of its answers with ours."""

from rcompat._bridge.comparison import Comparison
from rcompat._bridge.session import RUnavailable
from rcompat._bridge.verify import verify

__all__ = ["Comparison", "RUnavailable", "verify"]
