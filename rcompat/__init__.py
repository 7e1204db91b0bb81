"""Contingency tables with R's numbers and R's printout, without R."""

from typing import TYPE_CHECKING

from rcompat import _lazy
from rcompat._storage import _restore as _restore
from rcompat._version import __version__
from rcompat._warnings import InputWarning, QuirkWarning, RWarning

# A script needs few of these, so `_lazy` reads this block and imports each on its first use.
if TYPE_CHECKING:
    from rcompat import batch
    from rcompat._association.association_table import association_table
    from rcompat._association.result import AssociationTable
    from rcompat._r.base.columns.as_numeric import as_numeric
    from rcompat._r.base.columns.cut import cut
    from rcompat._r.base.columns.factor import factor, ordered
    from rcompat._r.base.columns.ifelse import ifelse
    from rcompat._r.base.columns.level_changes import addNA, droplevels
    from rcompat._r.base.options import local_options, options
    from rcompat._r.base.set_seed import set_seed
    from rcompat._r.base.summary import summary
    from rcompat._r.base.tables.apply import apply
    from rcompat._r.base.tables.array import array
    from rcompat._r.base.tables.as_data_frame import as_data_frame
    from rcompat._r.base.tables.as_matrix import as_matrix
    from rcompat._r.base.tables.as_table import as_table
    from rcompat._r.base.tables.as_vector import as_vector
    from rcompat._r.base.tables.cbind import cbind
    from rcompat._r.base.tables.dim import dim
    from rcompat._r.base.tables.margin_table import margin_table, marginSums
    from rcompat._r.base.tables.matrix import matrix
    from rcompat._r.base.tables.prop_table import prop_table, proportions
    from rcompat._r.base.tables.rbind import rbind
    from rcompat._r.base.tables.row_sums import colMeans, colSums, rowMeans, rowSums
    from rcompat._r.base.tables.table import table
    from rcompat._r.base.tables.transpose import aperm, t
    from rcompat._r.broom.augment import augment
    from rcompat._r.broom.glance import glance
    from rcompat._r.broom.tidy import tidy
    from rcompat._r.desctools.binom_ci import BinomCI
    from rcompat._r.desctools.binom_diff_ci import BinomDiffCI
    from rcompat._r.desctools.breslow_day_test import BreslowDayTest, breslow_day_test
    from rcompat._r.desctools.g_test import GTest, GTestResult
    from rcompat._r.desctools.intervals import Intervals
    from rcompat._r.epir.epi_2by2 import epi_2by2
    from rcompat._r.epir.epi_tests import EpiTests, epi_tests
    from rcompat._r.epir.report.result import Epi2by2
    from rcompat._r.epitools.epitab import epitab
    from rcompat._r.epitools.epitab_result import Epitab
    from rcompat._r.epitools.epitable import epitable
    from rcompat._r.epitools.oddsratio import oddsratio
    from rcompat._r.epitools.oddsratio_methods import (
        oddsratio_fisher,
        oddsratio_midp,
        oddsratio_small,
        oddsratio_wald,
    )
    from rcompat._r.epitools.rateratio import rateratio, rateratio_midp, rateratio_wald
    from rcompat._r.epitools.ratio_result import RatioResult
    from rcompat._r.epitools.riskratio import riskratio
    from rcompat._r.epitools.riskratio_methods import (
        riskratio_boot,
        riskratio_small,
        riskratio_wald,
    )
    from rcompat._r.exact2x2.mcnemar_exact import mcnemar_exact
    from rcompat._r.gmodels.cross_table import CrossTable
    from rcompat._r.gmodels.result import CrossTableResult
    from rcompat._r.rstatix.pairwise_fisher_test import pairwise_fisher_test
    from rcompat._r.stata.matched_pairs import MatchedPairs, matched_pairs
    from rcompat._r.stats.addmargins import addmargins
    from rcompat._r.stats.binom_test import binom_test
    from rcompat._r.stats.chisq_test import ChisqTest, chisq_test
    from rcompat._r.stats.confint import confint
    from rcompat._r.stats.distributions.binom import dbinom, pbinom, qbinom
    from rcompat._r.stats.distributions.chisq import dchisq, pchisq, qchisq
    from rcompat._r.stats.distributions.hyper import dhyper, phyper, qhyper
    from rcompat._r.stats.distributions.norm import dnorm, pnorm, qnorm
    from rcompat._r.stats.fisher_test import fisher_test
    from rcompat._r.stats.ftable import ftable
    from rcompat._r.stats.mantelhaen_test import mantelhaen_test
    from rcompat._r.stats.mcnemar_test import mcnemar_test
    from rcompat._r.stats.p_adjust import p_adjust, p_adjust_methods
    from rcompat._r.stats.pairwise_prop_test import pairwise_prop_test
    from rcompat._r.stats.poisson_test import poisson_test
    from rcompat._r.stats.prop_test import prop_test
    from rcompat._r.stats.prop_trend_test import prop_trend_test
    from rcompat._r.stats.r2dtable import r2dtable
    from rcompat._r.stats.relevel import relevel
    from rcompat._r.stats.xtabs import xtabs
    from rcompat._r.utils.read_csv import read_csv, read_csv2, read_delim
    from rcompat._r.vcd.assocstats import Assocstats, assocstats
    from rcompat._r.vcd.kappa import Kappa, KappaResult
    from rcompat._r.vcd.woolf_test import WoolfTest, woolf_test
    from rcompat._r.vcdextra.cmh_test import CMHtest
    from rcompat._r.vcdextra.result import CMHResult
    from rcompat._results import ConfInt, Frame, HTest, Number, Record, Result
    from rcompat._results.pairwise import PairwiseHTest
    from rcompat._tables import Table
    from rcompat._tables.flat_table import FlatTable
    from rcompat._validation.compare.function import PortComparison, compare
    from rcompat._validation.r_process.process import RUnavailable
    from rcompat._validation.r_process.session import installed_versions
    from rcompat._validation.reports.comparison import Comparison
    from rcompat._validation.verify import verify
else:
    __getattr__ = _lazy.public_object


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


del TYPE_CHECKING

__all__ = [
    "AssociationTable",
    "Assocstats",
    "BinomCI",
    "BinomDiffCI",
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
    "Intervals",
    "Kappa",
    "KappaResult",
    "MatchedPairs",
    "Number",
    "PairwiseHTest",
    "PortComparison",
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
    "as_numeric",
    "as_table",
    "as_vector",
    "association_table",
    "assocstats",
    "augment",
    "batch",
    "binom_test",
    "breslow_day_test",
    "cbind",
    "chisq_test",
    "colMeans",
    "colSums",
    "compare",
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
