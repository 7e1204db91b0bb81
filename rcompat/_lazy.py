"""Slow imports. Each happens when a name in it is first looked up."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

# The public names beyond R's base and stats, by module. Most scripts need few of them.
HOMES = {
    "_bridge.comparison": "Comparison",
    "_bridge.process": "RUnavailable",
    "_bridge.session": "installed_versions",
    "_bridge.verify": "verify",
    "_broom.augment": "augment",
    "_broom.glance": "glance",
    "_broom.tidy": "tidy",
    "_desctools.breslow_day_test": "BreslowDayTest breslow_day_test",
    "_desctools.g_test": "GTest GTestResult",
    "_epir.epi_2by2": "epi_2by2",
    "_epir.epi_tests": "EpiTests epi_tests",
    "_epir.report.epi_result": "Epi2by2",
    "_epitools.epitab": "epitab",
    "_epitools.epitab_result": "Epitab",
    "_epitools.epitable": "epitable",
    "_epitools.oddsratio": "oddsratio",
    "_epitools.oddsratio_methods": "oddsratio_fisher oddsratio_midp oddsratio_small oddsratio_wald",
    "_epitools.rateratio": "rateratio rateratio_midp rateratio_wald",
    "_epitools.ratio_result": "RatioResult",
    "_epitools.riskratio": "riskratio",
    "_epitools.riskratio_methods": "riskratio_boot riskratio_small riskratio_wald",
    "_exact2x2.mcnemar_exact": "mcnemar_exact",
    "_gmodels.cross_result": "CrossTableResult",
    "_gmodels.cross_table": "CrossTable",
    "_rstatix.pairwise_fisher_test": "pairwise_fisher_test",
    "_stata.matched_pairs": "MatchedPairs matched_pairs",
    "_utils.read_csv": "read_csv read_csv2 read_delim",
    "_vcd.assocstats": "Assocstats assocstats",
    "_vcd.kappa": "Kappa KappaResult",
    "_vcd.woolf_test": "WoolfTest woolf_test",
    "_vcdextra.cmh_result": "CMHResult",
    "_vcdextra.cmh_test": "CMHtest",
}


def public_object(name: str) -> Any:
    """Import one of those names, or the module `batch`, and put it in the package."""
    if name == "batch":
        return import_module("rcompat.batch")
    package = sys.modules["rcompat"]
    for home, names in HOMES.items():
        if name in names.split():
            setattr(package, name, getattr(import_module(f"rcompat.{home}"), name))
            return getattr(package, name)
    raise AttributeError(f"module 'rcompat' has no attribute {name!r}", name=name, obj=package)


def import_the_rest() -> None:
    """Import them all, so that every function and every class is registered."""
    for home in HOMES:
        import_module(f"rcompat.{home}")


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

__all__ = ["HOMES", "OnDemand", "import_the_rest", "mpl", "pd", "public_object"]
