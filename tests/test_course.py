"""Every figure that the lecture notes print, through the public interface."""

import pytest

from rcompat import chisq_test, epi_2by2, fisher_test, mcnemar_test, pbinom
from tests.course import EXAMPLES, assert_figures


def measure(name, scale=1, **options):
    return lambda x: [scale * v for v in epi_2by2(x, **options).massoc_detail[name].values()]


def statistic_and_p(test, **options):
    return lambda x: [(res := test(x, **options)).statistic, res.p_value]


FIGURES = {
    "Pearson X-squared": lambda x: [chisq_test(x).statistic],
    "df": lambda x: [chisq_test(x).parameter],
    "X-squared, uncorrected": statistic_and_p(chisq_test, correct=False),
    "X-squared and p, uncorrected": statistic_and_p(chisq_test, correct=False),
    "X-squared and p, Yates": statistic_and_p(chisq_test),
    "McNemar, uncorrected": statistic_and_p(mcnemar_test, correct=False),
    "McNemar and p, uncorrected": statistic_and_p(mcnemar_test, correct=False),
    "McNemar and p, corrected": statistic_and_p(mcnemar_test),
    "exact p, 2 * pbinom(5, 21, 0.5)": lambda x: [2 * pbinom(5, 21, 0.5)],
    "risk difference": measure("ARisk.strata.wald", units=1),
    "risk ratio": measure("RR.strata.wald"),
    "odds ratio": measure("OR.strata.wald"),
    "odds ratio, 90% Wald limits": measure("OR.strata.wald", conf_level=0.9),
    "odds ratio, conditional MLE": measure("OR.strata.mle"),
    "attributable risk per 100": measure("ARisk.strata.wald"),
    "population attributable risk per 100": measure("PARisk.strata.wald"),
    "attributable fraction in the exposed, %": measure("AFRisk.strata.wald", 100),
    "attributable fraction in the population, %": measure("PAFRisk.strata.wald", 100),
    "attributable fraction in the population": measure("PAFest.strata.wald", method="case.control"),
    "exact limits": lambda x: fisher_test(x, quirks=False).conf_int,
}
P_VALUES = {
    "Pauling": lambda x: [chisq_test(x, correct=False).p_value],
    "213": lambda x: [mcnemar_test(x, correct=False).p_value],
    "Fisher's": lambda x: [fisher_test(x).p_value],
}
CASES = [
    pytest.param(example, name, id=f"{example['study'][:30]}: {name}")
    for example in EXAMPLES
    for name in example["figures"]
    if name in FIGURES or name == "p"
]


@pytest.mark.parametrize(("example", "name"), CASES)
def test_printed_figure(example, name):
    compute = P_VALUES[example["study"].split()[0]] if name == "p" else FIGURES[name]
    values, figures = compute(example["table"]), example["figures"][name]
    assert_figures(values[0] if isinstance(figures, str) else values, figures)
