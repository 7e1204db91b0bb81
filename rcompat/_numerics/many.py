"""The single call's kernels, run over many 2×2 tables. `cells` has the rows a, b, c and d."""

from rcompat._numerics.arrays import Floats
from rcompat._numerics.conditional import fisher
from rcompat._numerics.kernel import kernel, lean_kernel
from rcompat._numerics.large_sample import chi_squared


@kernel
def fisher_p_values(cells: Floats, psi: float, alternative: int, out: Floats) -> None:
    for i in range(len(out)):
        a, b, c, d = int(cells[0, i]), int(cells[1, i]), int(cells[2, i]), int(cells[3, i])
        out[i] = fisher.p_value(a, b, c, d, psi, alternative)


@kernel
def fisher_odds_ratios(
    cells: Floats,
    root: int,
    conf_level: float,
    alternative: int,
    quirks: bool,
    out: Floats,
    right: Floats,
) -> None:
    """`right` gets the true root where R's may be far from it, and elsewhere the same as `out`."""
    for i in range(len(out)):
        a, b, c, d = int(cells[0, i]), int(cells[1, i]), int(cells[2, i]), int(cells[3, i])
        out[i] = right[i] = fisher.odds_ratio(a, b, c, d, root, conf_level, alternative, quirks)
        if quirks and fisher.may_be_far_off(out[i]):
            right[i] = fisher.odds_ratio(a, b, c, d, root, conf_level, alternative, False)


@lean_kernel
def pearson_tests(
    cells: Floats, correct: bool, statistic: Floats, p_value: Floats, least_expected: Floats
) -> None:
    for i in range(len(statistic)):
        a, b, c, d = cells[0, i], cells[1, i], cells[2, i], cells[3, i]
        statistic[i], _, least_expected[i] = chi_squared.pearson_2x2(a, b, c, d, correct)
        p_value[i] = chi_squared.upper_tail_1df(statistic[i])


@lean_kernel
def mcnemar_tests(cells: Floats, correct: bool, statistic: Floats, p_value: Floats) -> None:
    for i in range(len(statistic)):
        statistic[i] = chi_squared.mcnemar_term(cells[1, i], cells[2, i], correct)
        p_value[i] = chi_squared.upper_tail_1df(statistic[i])
