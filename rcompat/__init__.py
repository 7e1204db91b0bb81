"""Contingency tables with R's numbers and R's printout, without R."""

from typing import TYPE_CHECKING

from rcompat import _lazy
from rcompat._base.columns.cut import cut
from rcompat._base.columns.factor import factor, ordered
from rcompat._base.columns.ifelse import ifelse
from rcompat._base.columns.level_changes import addNA, droplevels
from rcompat._base.options import local_options, options
from rcompat._base.set_seed import set_seed
from rcompat._base.summary import summary
from rcompat._base.tables.apply import apply
from rcompat._base.tables.array import array
from rcompat._base.tables.as_data_frame import as_data_frame
from rcompat._base.tables.as_matrix import as_matrix
from rcompat._base.tables.as_table import as_table
from rcompat._base.tables.as_vector import as_vector
from rcompat._base.tables.cbind import cbind
from rcompat._base.tables.dim import dim
from rcompat._base.tables.margin_table import margin_table, marginSums
from rcompat._base.tables.matrix import matrix
from rcompat._base.tables.prop_table import prop_table, proportions
from rcompat._base.tables.rbind import rbind
from rcompat._base.tables.row_sums import colMeans, colSums, rowMeans, rowSums
from rcompat._base.tables.table import table
from rcompat._base.tables.transpose import aperm, t
from rcompat._results import ConfInt, Frame, HTest, Number, Record, Result
from rcompat._results.pairwise_htest import PairwiseHTest
from rcompat._stats.addmargins import addmargins
from rcompat._stats.binom_test import binom_test
from rcompat._stats.chisq_test import ChisqTest, chisq_test
from rcompat._stats.confint import confint
from rcompat._stats.distributions.binom import dbinom, pbinom, qbinom
from rcompat._stats.distributions.chisq import dchisq, pchisq, qchisq
from rcompat._stats.distributions.hyper import dhyper, phyper, qhyper
from rcompat._stats.distributions.norm import dnorm, pnorm, qnorm
from rcompat._stats.fisher_test import fisher_test
from rcompat._stats.ftable import ftable
from rcompat._stats.mantelhaen_test import mantelhaen_test
from rcompat._stats.mcnemar_test import mcnemar_test
from rcompat._stats.p_adjust import p_adjust, p_adjust_methods
from rcompat._stats.pairwise_prop_test import pairwise_prop_test
from rcompat._stats.poisson_test import poisson_test
from rcompat._stats.prop_test import prop_test
from rcompat._stats.prop_trend_test import prop_trend_test
from rcompat._stats.r2dtable import r2dtable
from rcompat._stats.relevel import relevel
from rcompat._stats.xtabs import xtabs
from rcompat._storage import _restore as _restore
from rcompat._tables.flat_table import FlatTable
from rcompat._tables.labelled_array import Table
from rcompat._version import __version__
from rcompat._warnings import InputWarning, QuirkWarning, RWarning

# Most scripts need few of these, so `_lazy` reads this block and imports each on its first use.
if TYPE_CHECKING:
    from rcompat import batch
    from rcompat._bridge.comparison import Comparison
    from rcompat._bridge.process import RUnavailable
    from rcompat._bridge.session import installed_versions
    from rcompat._bridge.verify import verify
    from rcompat._broom.augment import augment
    from rcompat._broom.glance import glance
    from rcompat._broom.tidy import tidy
    from rcompat._desctools.breslow_day_test import BreslowDayTest, breslow_day_test
    from rcompat._desctools.g_test import GTest, GTestResult
    from rcompat._epir.epi_2by2 import epi_2by2
    from rcompat._epir.epi_tests import EpiTests, epi_tests
    from rcompat._epir.report.epi_result import Epi2by2
    from rcompat._epitools.epitab import epitab
    from rcompat._epitools.epitab_result import Epitab
    from rcompat._epitools.epitable import epitable
    from rcompat._epitools.oddsratio import oddsratio
    from rcompat._epitools.oddsratio_methods import (
        oddsratio_fisher,
        oddsratio_midp,
        oddsratio_small,
        oddsratio_wald,
    )
    from rcompat._epitools.rateratio import rateratio, rateratio_midp, rateratio_wald
    from rcompat._epitools.ratio_result import RatioResult
    from rcompat._epitools.riskratio import riskratio
    from rcompat._epitools.riskratio_methods import riskratio_boot, riskratio_small, riskratio_wald
    from rcompat._exact2x2.mcnemar_exact import mcnemar_exact
    from rcompat._gmodels.cross_result import CrossTableResult
    from rcompat._gmodels.cross_table import CrossTable
    from rcompat._rstatix.pairwise_fisher_test import pairwise_fisher_test
    from rcompat._stata.matched_pairs import MatchedPairs, matched_pairs
    from rcompat._utils.read_csv import read_csv, read_csv2, read_delim
    from rcompat._vcd.assocstats import Assocstats, assocstats
    from rcompat._vcd.kappa import Kappa, KappaResult
    from rcompat._vcd.woolf_test import WoolfTest, woolf_test
    from rcompat._vcdextra.cmh_result import CMHResult
    from rcompat._vcdextra.cmh_test import CMHtest
else:
    __getattr__ = _lazy.public_object


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


del TYPE_CHECKING

__all__ = [
    "Assocstats",
    "BreslowDayTest",
    "CMHResult",
    "CMHtest",
    "ChisqTest",
    "Comparison",
    "ConfInt",
    "CrossTable",
    "CrossTableResult",
    "Epi2by2",
    "EpiTests",
    "Epitab",
    "FlatTable",
    "Frame",
    "GTest",
    "GTestResult",
    "HTest",
    "InputWarning",
    "Kappa",
    "KappaResult",
    "MatchedPairs",
    "Number",
    "PairwiseHTest",
    "QuirkWarning",
    "RUnavailable",
    "RWarning",
    "RatioResult",
    "Record",
    "Result",
    "Table",
    "WoolfTest",
    "__version__",
    "addNA",
    "addmargins",
    "aperm",
    "apply",
    "array",
    "as_data_frame",
    "as_matrix",
    "as_table",
    "as_vector",
    "assocstats",
    "augment",
    "batch",
    "binom_test",
    "breslow_day_test",
    "cbind",
    "chisq_test",
    "colMeans",
    "colSums",
    "confint",
    "cut",
    "dbinom",
    "dchisq",
    "dhyper",
    "dim",
    "dnorm",
    "droplevels",
    "epi_2by2",
    "epi_tests",
    "epitab",
    "epitable",
    "factor",
    "fisher_test",
    "ftable",
    "glance",
    "ifelse",
    "installed_versions",
    "local_options",
    "mantelhaen_test",
    "marginSums",
    "margin_table",
    "matched_pairs",
    "matrix",
    "mcnemar_exact",
    "mcnemar_test",
    "oddsratio",
    "oddsratio_fisher",
    "oddsratio_midp",
    "oddsratio_small",
    "oddsratio_wald",
    "options",
    "ordered",
    "p_adjust",
    "p_adjust_methods",
    "pairwise_fisher_test",
    "pairwise_prop_test",
    "pbinom",
    "pchisq",
    "phyper",
    "pnorm",
    "poisson_test",
    "prop_table",
    "prop_test",
    "prop_trend_test",
    "proportions",
    "qbinom",
    "qchisq",
    "qhyper",
    "qnorm",
    "r2dtable",
    "rateratio",
    "rateratio_midp",
    "rateratio_wald",
    "rbind",
    "read_csv",
    "read_csv2",
    "read_delim",
    "relevel",
    "riskratio",
    "riskratio_boot",
    "riskratio_small",
    "riskratio_wald",
    "rowMeans",
    "rowSums",
    "set_seed",
    "summary",
    "t",
    "table",
    "tidy",
    "verify",
    "woolf_test",
    "xtabs",
]
