"""Every figure of the 20 worked examples, through the public interface."""

import pytest

import rcompat as rc
from tests.course import EXAMPLES, assert_figures


def measure(name, scale=1, **options):
    return lambda x: [scale * v for v in rc.epi_2by2(x, **options).massoc_detail[name].values()]


def statistic_and_p(test, **options):
    return lambda x: [(res := test(x, **options)).statistic, res.p_value]


def estimate_and_limits(test):
    return lambda x: [(res := test(x)).estimate, *res.conf_int]


def paired(name):
    return lambda x: list(rc.matched_pairs(x).measures.loc[name])


def paired_wald(discordant):
    res = rc.matched_pairs([[0, discordant[0]], [discordant[1], 0]])
    return [res.measures.est["odds ratio"], *res.odds_ratio_wald]


def trend(rows):
    return [rc.prop_trend_test([row[0] for row in rows], [sum(row) for row in rows]).statistic]


FIGURES = {
    "Pearson X-squared": statistic_and_p(rc.chisq_test),
    "df": lambda x: [rc.chisq_test(x).parameter],
    "X-squared, uncorrected": statistic_and_p(rc.chisq_test, correct=False),
    "X-squared and p, uncorrected": statistic_and_p(rc.chisq_test, correct=False),
    "X-squared and p, Yates": statistic_and_p(rc.chisq_test),
    "X-squared for trend, scores 1 to 4 (from R)": trend,
    "risk difference": measure("ARisk.strata.wald", units=1),
    "risk ratio": measure("RR.strata.wald"),
    "risk ratio of level 2": lambda x: rc.riskratio(x, rev="columns").measure[1].tolist(),
    "odds ratio": measure("OR.strata.wald"),
    "odds ratio, 90% Wald limits": measure("OR.strata.wald", conf_level=0.9),
    "odds ratio, conditional MLE": estimate_and_limits(rc.fisher_test),
    "exact limits": lambda x: rc.fisher_test(x, quirks=False).conf_int,
    "attributable risk per 100": measure("ARisk.strata.wald"),
    "population attributable risk per 100": measure("PARisk.strata.wald"),
    "attributable fraction in the exposed, %": measure("AFRisk.strata.wald", 100),
    "attributable fraction in the population, %": measure("PAFRisk.strata.wald", 100),
    "attributable fraction in the population": measure("PAFest.strata.wald", method="case.control"),
    "attributable fraction in the exposed, from the sample odds ratio": lambda x: [
        rc.epi_2by2(x, "case.control").attributable_fraction_from_odds.est
    ],
    "prevented fraction in the exposed": lambda x: rc.epi_2by2(x).prevented_fraction.values(),
    "McNemar, uncorrected": statistic_and_p(rc.mcnemar_test, correct=False),
    "McNemar and p, uncorrected": statistic_and_p(rc.mcnemar_test, correct=False),
    "McNemar and p, corrected": statistic_and_p(rc.mcnemar_test),
    "exact p": lambda x: [rc.mcnemar_exact(x).p_value],
    "exact p, 2 * pbinom(5, 21, 0.5)": lambda x: [rc.mcnemar_exact(x).p_value],
    "difference": paired("difference"),
    "ratio": paired("ratio"),
    "relative difference": paired("relative difference"),
    "odds ratio, exact limits": paired("odds ratio"),
    "odds ratio, 95% Wald limits": paired_wald,
    "stratum odds ratios": lambda x: rc.epi_2by2(x).massoc_detail.OR_strata_wald.est,
    "crude odds ratio": measure("OR.crude.wald"),
    "Mantel-Haenszel odds ratio": estimate_and_limits(rc.mantelhaen_test),
    "Mantel-Haenszel X-squared, uncorrected": statistic_and_p(rc.mantelhaen_test, correct=False),
    "Breslow-Day and its p": statistic_and_p(rc.breslow_day_test),
    "homogeneity about the Mantel-Haenszel estimate, and its p": statistic_and_p(
        rc.woolf_test, center="mh"
    ),
}
# A figure named "p" belongs to another test in each study.
P_VALUES = {
    "Pauling": lambda x: [rc.chisq_test(x, correct=False).p_value],
    "213": lambda x: [rc.mcnemar_test(x, correct=False).p_value],
    "Fisher's": lambda x: [rc.fisher_test(x).p_value],
}
CASES = [
    pytest.param(example, name, id=f"{example['study'][:30]}: {name}")
    for example in EXAMPLES
    for name in example["figures"]
]


@pytest.mark.parametrize(("example", "name"), CASES)
def test_printed_figure(example, name):
    compute = P_VALUES[example["study"].split()[0]] if name == "p" else FIGURES[name]
    counts = example.get("table") or example.get("strata") or example["discordant"]
    values, figures = list(compute(counts)), example["figures"][name]
    assert_figures(values[0] if isinstance(figures, str) else values, figures)


def test_there_are_twenty_examples():
    assert len(EXAMPLES) == 20
