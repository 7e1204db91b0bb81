"""What `compare` says of a pair, and that following its advice gives R's numbers."""

import math
import re

import pytest

from rcompat._validation.answers.statistic import WANTS_P_VALUE, Statistic
from rcompat._validation.capture.python.usage import takers_of_p_values
from rcompat._validation.compare import saved
from rcompat._validation.compare.numbers import Standard
from rcompat._validation.compare.pairing import once_each
from rcompat._validation.compare.verdicts import pairs_of
from tests.validation.ports import SAVED, compared, r_line

# A line of R, and a port of it that lacks what the advice must supply in place of the braces.
OPTIONS = {
    "chisq.test(m,": "stats.chi2_contingency(m.T, {})",
    "chisq.test(c(30": "stats.chisquare([30, 50, 40], {})",
    "fisher.test(m,": "rcompat.fisher_test(m, {})",
    "fisher.test(m + 1": "odds_ratio(m + 1).confidence_interval({})",
    "mcnemar.test": "mcnemar(m, {})",
    "binom.test": "stats.binomtest(7, 20, {})",
    "prop.test(15": "proportions_ztest(15, 50, 0.4, {})",
    "mantelhaen": "StratifiedTable(strata).test_null_odds({})",
    "epi.2by2": "Table2x2(m * 2).riskratio_confint({})",
    "oddsratio.wald": "odds_ratio([[15, 10], [5, 20]], {})",
    "t.test(w ~": "stats.ttest_ind(a, b, {}).confidence_interval()",
    "t.test(d$g": "stats.ttest_1samp(d.g, 70, {})",
    "wilcox.test(d$w[": "stats.mannwhitneyu(d.w[:12], d.w[12:27], {})",
    "wilcox.test(d$w,": "stats.wilcoxon(d.w - d.v, {})",
    "cor.test": "stats.pearsonr(d.v, d.w, {})",
    "p.adjust": "multipletests([0.2, 0.01, 0.04, 0.03], {})",
    "fit <- lm": "GLM.from_formula('w ~ site + v + arm', d).fit({})",
    "confint(fit, level": "OLS.from_formula('w ~ site + v + arm', d).fit().conf_int({})",
    "quasipoisson": "GLM.from_formula('y ~ site', d, exposure=d.t, family=poisson).fit({})",
}


def verdicts(pairs):
    return [(pair["r_line"], pair["verdict"], pair["cause"]) for pair in pairs]


def test_the_argument_that_it_names_gives_the_numbers_of_r():
    # The fit by OLS would agree with R's, and the one by GLM would then be an extra one.
    for keys in ([k for k in OPTIONS if k != "confint(fit, level"], ["confint(fit, level"]):
        found = compared([OPTIONS[key].format("") for key in keys])
        mended = []
        for key, pairs in zip(keys, found, strict=False):
            assert [x for x in verdicts(pairs) if x[2]] == [(r_line(key), "differs", "options")], (
                key
            )
            advice = re.search(r"Pass (.+) to \w+\.", pairs[-1]["explanation"])[1]
            mended.append(OPTIONS[key].format(advice.replace(" and ", ", ")))
        for key, pairs in zip(keys, compared(mended), strict=False):
            assert verdicts(pairs)[-1] == (r_line(key), "agrees", None), key


def test_the_line_that_it_names_for_a_release_or_a_seed_gives_the_numbers_of_r():
    calls = [
        "rcompat.epi_2by2(m * 2, conf_level=0.9)",
        "rcompat.chisq_test(pain + 1, simulate_p_value=True, B=500)",
    ]
    start = "rcompat.options(epiR='2.0.91'); rcompat.set_seed(1)"
    _, *found, _ = compared([start, *calls])
    assert [pair["cause"] for (pair,) in found] == ["options"] * 2
    lines = [re.search(r"rcompat\.\w+\(.*\)", pair["explanation"])[0] for (pair,) in found]
    _, *found, _ = compared([start, *map("; ".join, zip(lines, calls, strict=True))])
    assert [pair["verdict"] for (pair,) in found] == ["agrees"] * 2


# A line of R, a port that cannot give its numbers, words of the explanation, and the call's data.
METHODS = [
    ("fisher.test(m + 1", "stats.fisher_exact(m + 1)", "sample odds ratio", "table = m + 1"),
    (
        "prop.test(c(15",
        "proportions_ztest([15, 25], [50, 55])",
        "continuity correction",
        "x, n = [15, 25], [50, 55]",
    ),
    ("t.test(d$w,", "stats.ttest_ind(d.w, d.v)", "pairs the values", "(d.w, d.v)"),
    ("spearman", "stats.spearmanr(d.w, d.v)", "exact = FALSE", None),
    ("confint(fit)", "Logit.from_formula('y ~ arm + w', d).fit().conf_int()", "profile", None),
]


def test_a_method_that_cannot_give_the_numbers_of_r_is_told_from_one_that_can():
    mended = []
    for (key, _, words, data), pairs in zip(
        METHODS, compared([x[1] for x in METHODS]), strict=False
    ):
        assert verdicts(pairs)[-1] == (r_line(key), "differs", "method"), key
        assert words in pairs[-1]["explanation"]
        if data:
            call = re.search(
                r"((?:rcompat|scipy)\.\S+?(\(.*\))?) gives R's", pairs[-1]["explanation"]
            )[1]
            mended.append(call + data if data.startswith("(") else f"{data}; {call}")
    assert [pair["verdict"] for (pair,) in compared(mended)[:-1]] == ["agrees"] * 3


DATA = [
    [
        (
            "chisq.test(pain)",
            "stats.chi2_contingency(pain.iloc[:, 1:])",
            '"None" of pain is only in R',
        ),
        ("fisher.test(m,", "rcompat.fisher_test(m[::-1], alternative='greater')", "another order"),
        ("epi.2by2", "rcompat.epi_2by2(m.T * 2, conf_level=0.9)", "filled by row"),
        ("binom.test", "stats.binomtest(7, 27, 0.3)", "R has 20 subjects and Python 27"),
        ("mcnemar", "mcnemar(m + [[1, 0], [0, 0]], exact=False)", "[A, yes] is 21 in R and 22"),
        ("t.test(w ~", "stats.ttest_ind(b, a, equal_var=False)", "groups are in another order"),
        ("t.test(d$g", "stats.ttest_1samp(d.g.fillna(0), 70)", "left out as many gaps"),
        ("cor.test", "stats.pearsonr(d.w, sorted(d.v), alternative='less')", "other rows"),
        ("kruskal", "stats.kruskal(d.w[d.site == 'x'], d.w[d.site == 'y'])", "R has 3 groups"),
        ("fit <- lm", "OLS.from_formula('w ~ arm + v', d).fit()", '"sitey"'),
        ("binomial, d", "Logit.from_formula('I(1 - y) ~ arm + w', d).fit()", "other level of the"),
    ],
    [
        ("chisq.test(pain)", "stats.chi2_contingency(pain + [0, 0, 9])", 'all in the column "Bad"'),
        ("chisq.test(m,", "rcompat.chisq_test(np.c_[m, m.sum(axis=1)])", "total of the others"),
        (
            "fit <- lm",
            "OLS(d.w, pd.get_dummies(d[['arm', 'site', 'v']], drop_first=True) * 1).fit()",
            "add_constant",
        ),
        (
            "binomial, d",
            "Logit.from_formula('y ~ arm + w', d[3:]).fit()",
            "60 observations and Python 57",
        ),
    ],
    [
        (
            "chisq.test(pain)",
            "stats.chi2_contingency(np.reshape([40, 42, 30, 25, 48, 55], (2, 3)))",
            "filled by row",
        ),
    ],
]


@pytest.mark.parametrize("cases", DATA)
def test_other_data_are_described_with_their_likely_cause(cases):
    for (key, _, words), pairs in zip(cases, compared([case[1] for case in cases]), strict=False):
        assert verdicts(pairs) == [(r_line(key), "differs", "data")], key
        assert words in pairs[0]["explanation"]


FAITHFUL = {
    "chisq.test(m,": "stats.chi2_contingency(m.T[::-1], correction=False)",
    "chisq.test(c(30": "rcompat.chisq_test([30, 50, 40], p=[0.2, 0.4, 0.4])",
    "fisher.test(m + 1": "stats.fisher_exact(m + 1); odds_ratio(m + 1).confidence_interval(0.9)",
    "prop.test(c(15": "stats.chi2_contingency([[15, 35], [25, 30]])",
    "prop.test(15": "rcompat.BinomCI(15, 50)",
    "binom.test": "proportion_confint(7, 20, method='beta')",
    "epi.2by2": "relative_risk(42, 70, 18, 70).confidence_interval(0.9)",
    "t.test(d$w,": "stats.ttest_1samp(d.w - d.v, 0).confidence_interval()",
    "kruskal": "stats.kruskal(*[group.w for _, group in d.groupby('site')][::-1])",
    "t.test(d$g": "stats.ttest_1samp(d.g.dropna() - 70, 0)",
    "t.test(w ~": "stats.ttest_ind_from_stats(a.mean(), a.std(), 30, b.mean(), b.std(), 30, False)",
    "shapiro": "stats.shapiro(d.v.tolist())",
    "binomial, d": "GLM.from_formula('y ~ w + arm', d, family=families.Binomial()).fit()",
}


def test_other_ways_to_the_same_numbers_agree():
    for key, pairs in zip(FAITHFUL, compared(list(FAITHFUL.values())), strict=False):
        assert verdicts(pairs) == [(r_line(key), "agrees", None)], key


@pytest.mark.parametrize(
    "port",
    [
        "rcompat.batch.fisher_test(*loop.reshape(40, 4).T, conf_int=False)",
        "for t in loop[::-1]: stats.fisher_exact(t)",
    ],
)
def test_one_wrong_pass_of_a_loop_is_one_line(port):
    _, pairs, _ = compared(["loop[16, 1, 1] += 3", port], ignore="estimate")
    wrong = [pair for pair in pairs if pair["verdict"] != "agrees"]
    assert (len(pairs), [(pair["pass"], pair["cause"]) for pair in wrong]) == (
        40,
        [("k = 17", "data")],
    )


def test_the_rows_of_an_association_table_pair_with_a_loop():
    rows = "rows = pd.DataFrame({'e': [1, 1, 0, 0] * 40, 'y': [1, 0] * 80, 'n': loop.ravel()})"
    wide = "for k in range(40): rows[f'e{k}'] = rows.e.where(rows.index // 4 == k)"
    call = "rcompat.association_table(rows, [f'e{k}' for k in range(40)], 'y', weights='n')"
    pairs = compared([rows, wide, call])[2]
    assert verdicts(pairs) == [(r_line("for (k"), "agrees", None)] * 40


def test_a_role_that_one_call_lacks_is_compared_in_another():
    calls = [
        "Table2x2(m * 2).riskratio_confint(0.1)",
        "Table2x2(m * 2 + [[0, 0], [0, 1]]).oddsratio_confint(0.1)",
        "stats.chi2_contingency([[900, 10], [5, 700]])",
    ]
    right, wrong, other, _ = compared(calls, keeps=[r_line("epi.2by2")])
    assert verdicts(right + wrong) == [(r_line("epi.2by2"), "differs", "data")]
    assert verdicts(other) == [(None, "extra", None)]


def test_a_lesser_part_of_a_result_does_not_port_it():
    line = r_line("epi.2by2")
    found, left = compared(["stats.chi2_contingency(m * 2, False)"], keeps=[line])
    assert verdicts(found + left) == [(None, "extra", None), (line, "missing", None)]
    calls = ["Table2x2(m * 2)", "stats.chi2_contingency(m * 2)"]
    assert verdicts(compared(calls, keeps=[line])[1]) == [(line, "differs", "options")]


def test_equal_p_values_do_not_make_other_tables_agree():
    (pair,), _ = compared(["mcnemar(m + np.eye(2) * 5, False)"], keeps=[r_line("mcnemar")])
    assert [number["agrees"] for number in pair["numbers"]] == [True, True]
    assert (pair["verdict"], pair["cause"]) == ("differs", "data")


def test_a_call_along_an_axis_is_a_call_for_each_column():
    calls = ["stats.ttest_1samp(d[['g', 'v']], 70, nan_policy='omit')"]
    (pairs, _) = compared(calls, keeps=[r_line("t.test(d$g")])
    assert [pair["verdict"] for pair in pairs] == ["agrees", "extra"]


@pytest.mark.parametrize(
    ("key", "call"),
    [
        ("fisher.test(m + 1", "odds_ratio(m + 1)"),
        ("binomial, d", "Logit.from_formula('y ~ arm + w', d).fit()"),
    ],
)
def test_a_looser_number_of_r_is_allowed_for_unless_the_user_sets_a_tolerance(key, call):
    assert compared([call])[0][0]["verdict"] == "agrees"
    assert verdicts(compared([call], rtol=1e-10)[0]) == [(r_line(key), "differs", "method")]


def test_a_fit_that_has_not_converged_differs():
    call = "Logit.from_formula('y ~ arm + w', d).fit(maxiter=2)"
    assert compared([call])[0][0]["verdict"] == "differs"


def test_every_number_that_both_sides_give_is_held_to_a_hundredth():
    """Each number of each call of R's, in turn, is 1% off in an otherwise equal call."""
    count = 0
    for r in saved.load(SAVED).statistics:
        for facet in r.facets[:1]:
            for field, values in facet.numbers.items():
                for place, value in enumerate(values):
                    if not 1e-6 < abs(value) < math.inf:  # A smaller one here stands for 0.
                        continue
                    wrong = [*values[:place], value * 1.01, *values[place + 1 :]]
                    options = facet.options | {WANTS_P_VALUE: False}
                    off = facet._replace(numbers=facet.numbers | {field: wrong}, options=options)
                    python = Statistic("scipy.stats.shapiro", 1, (off,))
                    (pair,) = pairs_of(once_each([r]), once_each([python]), Standard())
                    assert pair.verdict == "differs", (r.function, field, place)
                    count += 1
    assert count > 200


@pytest.mark.parametrize(
    ("source", "is_taken"),
    [
        ("print(stats.fisher_exact(t).pvalue)", True),
        ("p = fisher_exact(t)[1]", True),
        ("_, p = fisher_exact(t)", True),
        ("res = fisher_exact(t)\nprint(res.pvalue)", True),
        ("odds, p = fisher_exact(t)\nprint(odds)", False),
        ("res = fisher_exact(t)\nprint(res.pvalue, res)", False),
        ("res = fisher_exact(t)", False),
        ("print(fisher_exact(t).pvalue, fisher_exact(t)[0])", False),
    ],
)
def test_a_port_that_takes_only_the_p_value_is_told_by_its_source(source, is_taken):
    assert takers_of_p_values({None: source}) == ({(None, 1)} if is_taken else set())


# A line of R, a call, the arguments with which it agrees, and others that each spoil it.
CALLS = [
    ("var.equal", "ttest_ind(d.v[:30], d.v[30:], {})", "usevar='pooled'", "usevar='unequal'"),
    ("t.test(w ~", "ttest_ind(a, b, {})", "usevar='unequal'", "usevar='pooled'"),
    ("var.equal", "stats.ttest_ind(d.v[:30], d.v[30:], {})", "equal_var=True", "equal_var=False"),
    ("var.equal", "stats.ttest_ind(d.v[:30], d.v[30:], {})", "trim=0", "trim=0.1"),
    ("t.test(d$g", "stats.ttest_1samp(d.g.dropna(), {})", "popmean=70.0", "popmean=71"),
    (
        "wilcox.test(d$w,",
        "stats.wilcoxon(d.w, d.v, 'wilcox', True, method='approx', {})",
        "",
        "alternative='less'",
    ),
    ("kendall", "stats.kendalltau(d.t, d.v, {})", "", "alternative='less'"),
    ('"BY"', "stats.false_discovery_control([0.3, 0.001, 0.02], {})", "method='by'", ""),
    ('"BY"', "rcompat.p_adjust([0.3, 0.001, 0.02], {})", "method='BY'", ""),
    ("binom.test(3", "binom_test(3, 12, {})", "alternative='smaller'", "alternative='larger'"),
    (
        "binom.test(3",
        "stats.binomtest(3, 12, 0.5, 'less').proportion_ci({})",
        "confidence_level=0.9",
        "",
    ),
    ("binom.test(7", "stats.binomtest(7, 20, 0.3, {}).proportion_ci()", "", "alternative='less'"),
    ("binom.test(7", "proportion_confint(7, 20, {})", "method='beta'", "method='wilson'"),
    ("prop.test(15", "rcompat.prop_test(15, 50, correct=False, {})", "p=0.4", ""),
    ("prop.test(c(12", "confint_proportions_2indep(12, 40, 30, 60, 'wald', {})", "alpha=0.2", ""),
    ("prop.test(c(12", "rcompat.BinomDiffCI(12, 40, 30, 60, 0.8, {})", "method='wald'", ""),
    (
        "prop.test(c(12",
        "test_proportions_2indep(12, 40, 30, 60, {})",
        "method='score', correction=False",
        "",
    ),
    ("assocstats", "stats.chi2_contingency(pain * 2, {})", "lambda_='pearson'", "lambda_=-1"),
    (
        "as.table(strata",
        "StratifiedTable(np.array(strata).T.swapaxes(0, 1) * 2).oddsratio_pooled_confint({})",
        "alpha=0.05",
        "alpha=0.1",
    ),
    (
        "fit <- lm",
        "OLS.from_formula('w ~ arm + v + site', d).fit({})",
        "cov_type='nonrobust'",
        "cov_type='HC3', use_t=True",
    ),
    ("fisher.test(m + 1", "rcompat.fisher_test(m.T + 1, {})", "conf_level=0.9", ""),
    (
        "oddsratio.fisher",
        "odds_ratio([[4, 7], [11, 3]], {})",
        "kind='conditional'",
        "kind='sample'",
    ),
]


@pytest.mark.parametrize(("key", "call", "right", "wrong"), CALLS)
def test_each_option_is_read_and_its_advice_is_the_right_value(key, call, right, wrong):
    keeps = [r_line(key)]
    assert verdicts(compared([call.format(right)], keeps=keeps)[0]) == [(*keeps, "agrees", None)]
    (pair,) = compared([call.format(wrong)], keeps=keeps)[0]
    assert pair["cause"] == "options"
    advice = re.search(r"Pass (.+) to \w+\.", pair["explanation"])[1]
    if key != "assocstats":  # Either of its two tests would do.
        assert advice == (right or "alternative='two-sided'")


@pytest.mark.parametrize(
    ("tables", "found"),
    [
        ("[[10, 25], [5, 30]], [[18, 20], [5, 30]]", ["agrees"]),
        ("[[10, 25], [5, 30]],", ["agrees", "missing"]),
        ("[[18, 20], [5, 30]],", ["agrees", "missing"]),
        ("[[10, 25], [5, 30]], [[18, 21], [5, 30]]", ["differs"]),
    ],
)
def test_each_row_of_a_table_of_ratios_must_be_ported(tables, found):
    pairs, left = compared([f"for t in ({tables}): Table2x2(t)"], keeps=[r_line("riskratio")])
    assert [pair["verdict"] for pair in pairs + left] == found


def test_the_parts_of_a_stratified_result_are_each_compared():
    start = "s = StratifiedTable([2 * np.array(x) for x in strata])"
    calls = ["s.test_null_odds()", "s.test_equal_odds()", "Table2x2(2 * np.sum(strata, 0))"]
    keeps = [r_line("as.table(strata")]
    pairs = [pair for line in compared([start, *calls], keeps=keeps) for pair in line]
    assert verdicts(pairs) == [(*keeps, "agrees", None)]
    for wrong in ("s.test_null_odds(True)", "s.test_equal_odds(True)"):
        assert verdicts(compared([start, wrong], keeps=keeps)[1]) == [
            (*keeps, "differs", "options")
        ]


@pytest.mark.parametrize(
    ("table", "cause"), [("m.T", "options"), ("m[::-1, ::-1]", "options"), ("m[::-1]", "data")]
)
def test_an_order_is_the_cause_only_where_the_test_cares(table, cause):
    (pair,), _ = compared([f"rcompat.fisher_test({table})"], keeps=[r_line("fisher.test(m,")])
    assert pair["cause"] == cause


def test_a_simulated_p_value_is_not_that_of_the_plain_test():
    keeps = [r_line("simulate.p.value")]
    (pair,), _ = compared(["stats.chi2_contingency(pain + 1)"], keeps=keeps)
    assert "R simulates the p-value, and chi2_contingency has no such option" in pair["explanation"]


def test_a_second_equal_call_is_the_partner_of_what_is_left():
    r = [x for x in saved.load(SAVED).statistics if x.line == r_line("mcnemar")]
    (facet,) = r[0].facets
    other = facet._replace(options={"correct": False}, numbers={"p.value": [0.3]})
    r.append(r[0]._replace(line=99, facets=(other,)))
    python = [Statistic("rcompat.mcnemar_test", line, (facet,)) for line in (5, 6)]
    pairs = pairs_of(once_each(r), once_each(python), Standard())
    assert [(pair.python.line, pair.cause) for pair in pairs] == [(5, None), (6, "options")]


def test_an_estimate_does_not_cover_for_the_p_value_of_another_test():
    calls, keeps = ["odds_ratio(m + 1)", "stats.chi2_contingency(m + 1)"], [r_line("(m + 1")]
    found = [pair["verdict"] for pairs in compared(calls, keeps=keeps) for pair in pairs]
    assert found == ["agrees", "extra", "missing"]
    assert compared(calls[:1], keeps=keeps)[-1] == []
