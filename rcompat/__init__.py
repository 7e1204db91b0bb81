"""Contingency tables with R's numbers and R's printout, without R."""

from rcompat import (
    _bridge,
    _distributions,
    _epi,
    _epitools,
    _pairs,
    _random,
    _results,
    _stats,
    _strata,
    _tables,
    batch,
)
from rcompat._bridge import *  # noqa: F403
from rcompat._distributions import *  # noqa: F403
from rcompat._epi import *  # noqa: F403
from rcompat._epitools import *  # noqa: F403
from rcompat._pairs import *  # noqa: F403
from rcompat._random import *  # noqa: F403
from rcompat._results import *  # noqa: F403
from rcompat._stats import *  # noqa: F403
from rcompat._strata import *  # noqa: F403
from rcompat._tables import *  # noqa: F403
from rcompat._version import __version__
from rcompat._warnings import InputWarning, QuirkWarning, RWarning

__all__ = ["InputWarning", "QuirkWarning", "RWarning", "__version__", "batch"]
__all__ += _distributions.__all__
__all__ += _epi.__all__
__all__ += _results.__all__
__all__ += _stats.__all__
__all__ += _tables.__all__
__all__ += _random.__all__
__all__ += _strata.__all__
__all__ += _epitools.__all__
__all__ += _pairs.__all__
__all__ += _bridge.__all__
