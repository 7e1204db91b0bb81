"""The comparer excuses what builds of R disagree on, and nothing else."""

import copy
import math
import sys

import numpy as np
import pytest

from rcompat import (
    CMHtest,
    CrossTable,
    batch,
    epi_2by2,
    epitab,
    fisher_test,
    local_options,
    mantelhaen_test,
    mcnemar_exact,
    oddsratio,
    pairwise_fisher_test,
    prop_trend_test,
)
from rcompat._calls import Call
from rcompat._text.numbers import NA
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import answer_of
from rcompat._validation.comparer.confirming import judge, verdict_of
from rcompat._validation.comparer.fields import (
    EITHER_MISSING,
    Finding,
    allowed_gaps,
    compare,
    known_departure,
)
from rcompat._validation.comparer.printed_numbers import Pair, rounding_that_explains
from rcompat._validation.comparer.routes import Chain
from rcompat._validation.rules.kinds import NO_REFERENCE, Tolerance
from rcompat._validation.rules.register import all_rules
from rcompat._validation.rules.shared import PRINTED_STEP
from rcompat._validation.rules.stats.fisher import GIVES_UP, SEARCH_TIE

pytestmark = pytest.mark.filterwarnings("ignore::rcompat.RWarning", "ignore::rcompat.QuirkWarning")


def allowed(call, path, value):
    return max(gaps[0] for gaps in allowed_gaps(call, path, [value]).values())


def verdicts(res, path, value, old, new):
    ours = answer_of(lambda: res)
    theirs = copy.deepcopy(ours)
    theirs.fields[path][0] = value
    assert old in ours.printed
    theirs = type(theirs)(theirs.fields, ours.printed.replace(old, new))
    found = {finding.path: finding for finding in compare(res._call, ours, theirs)}
    return found[path], found["printout"]


def test_a_tie_in_the_root_search_is_named_and_does_not_fail():
    res = fisher_test([[2, 3], [18, 2]])
    field, printout = verdicts(res, "res$estimate", 0.0876117388539951, "0.08761202", "0.08761174")
    assert (field.verdict, printout.verdict) == ("agrees", "agrees")
    assert "Builds of R differ" in field.looser
    assert verdicts(res, "res$estimate", 0.0878, "0.08761202", "0.0878")[0].verdict == "differs"


def test_without_a_tie_the_same_gap_differs():
    res = fisher_test([[5, 2], [30, 23]])
    assert verdicts(res, "res$estimate", 1.89713, "1.897126", "1.89713")[0].verdict == "differs"


@pytest.mark.parametrize(
    ("release", "printed", "verdict"),
    [
        ("4.5", "0.2187", "agrees"),
        ("4.2.2", "0.2187", "departs"),
        ("4.5", "0.2186", "differs"),
        ("4.5", "0.21875", "differs"),
        ("4.5", " 0.2188", "differs"),
    ],
)
def test_only_a_printed_tie_is_excused_and_only_on_another_build(release, printed, verdict):
    res = mcnemar_exact([[0, 1], [5, 0]])
    with local_options(R=release):
        assert (
            verdicts(res, "res$p.value", 0.21875 - 3e-17, "0.2188", printed)[1].verdict == verdict
        )


@pytest.mark.parametrize(
    ("statistic", "printed", "verdict"),
    [
        (7.8871e-31, "7.8871e-31", "agrees"),
        (1e-27, f"\n{1e-27:.27f}", "agrees"),
        (1e-21, "1e-21", "differs"),
    ],
)
def test_a_statistic_that_is_rounding_alone_may_be_other_noise(statistic, printed, verdict):
    res = prop_trend_test([4, 20, 16], [9, 45, 36], [0, 1e5, 2e5])
    found = verdicts(res, "res$statistic", statistic, "3.285e-30", printed)
    assert [finding.verdict for finding in found] == [verdict, verdict]


@pytest.mark.parametrize("texts", [("0.2188", "0.2187"), ("0.2187", "0.2188")])
def test_a_printed_tie_may_fall_either_way(texts):
    assert rounding_that_explains(*texts, [Pair(0.21875, 0.21875)]) == (PRINTED_STEP,)


def test_a_printed_number_is_two_steps_off_only_by_its_fields_own_tolerance():
    assert rounding_that_explains("0.2188", "0.2187", [Pair(0.2188, 0.2187)]) == (PRINTED_STEP,)
    assert rounding_that_explains("0.2188", "0.2186", [Pair(0.2188, 0.2186)]) == ()
    loose = Pair(0.2188, 0.2186, (SEARCH_TIE,))
    assert rounding_that_explains("0.2188", "0.2186", [loose]) == (SEARCH_TIE,)


def test_two_refusals_agree_and_so_do_two_empty_fields():
    call, empty = Call("chisq_test", {}), Answer({"res$a": []})
    assert compare(call, Answer(error="ours"), Answer(error="R's"))[0].verdict == "agrees"
    assert compare(call, Answer(error="ours"), empty)[0].verdict == "differs"
    assert compare(call, empty, empty)[0][3:5] == (0, "agrees")


@pytest.mark.parametrize(("given", "ratio"), [({}, 7), ({"score": [9, 10, 11]}, 151)])
def test_the_trend_test_may_be_off_by_its_stated_rounding(given, ratio):
    """`ratio` is the mean square of the scores over their variance. Pearson's statistic is 8e12."""
    call = Call("prop_trend_test", {"x": [4e13, 5e13, 6e13], "n": [1e14] * 3} | given)
    noise = 1e-11 + 10 * sys.float_info.epsilon * math.sqrt(ratio * 8e12)
    with local_options(R="4.5"):
        assert allowed(call, "res$statistic", 9.0) / noise == pytest.approx(6)
        assert allowed(call, "res$p.value", math.exp(-2)) / noise == pytest.approx(0.4060058)
    assert allowed(call, "res$statistic", 9.0) / 1e-11 == pytest.approx(6)


def changed(res, path, cell, value, call=None):
    """The finding on a field, where R's answer is rcompat's with one cell replaced."""
    ours = answer_of(lambda: res, printed=False)
    theirs = copy.deepcopy(ours)
    theirs.fields[path][cell] = value(ours.fields[path][cell]) if callable(value) else value
    return next(f for f in compare(call or res._call, ours, theirs) if f.path == path)


def test_a_tie_does_not_excuse_a_limit_of_699_for_728():
    res = fisher_test([[5, 1], [1, 2]])
    assert changed(res, "res$conf.int", 1, lambda x: x * (1 + 3.5e-5)).tolerances == (SEARCH_TIE,)
    finding = changed(res, "res$conf.int", 1, 728.3)
    assert (finding.verdict, finding.error) == ("differs", pytest.approx(0.04, rel=0.01))


TIED, UNTIED = [[2, 3], [18, 2]], [[5, 2], [30, 23]]


@pytest.mark.parametrize(
    ("make", "path", "tied", "untied"),
    [
        (lambda: pairwise_fisher_test([*TIED, [5, 3]], detailed=True), "res$conf.high", 0, 2),
        (lambda: oddsratio([*TIED, [30, 23]], method="fisher"), "res$measure", 1, 2),
        (lambda: epitab([*TIED, [30, 23]], oddsratio="fisher"), "res$tab", 13, 14),
        (lambda: epi_2by2([UNTIED, TIED]), "res$massoc.detail$OR.strata.mle$est", 1, 0),
    ],
)
def test_a_tie_loosens_its_own_table_alone_and_never_past_the_cap(make, path, tied, untied):
    with local_options(R="4.5"):
        assert changed(make(), path, tied, lambda x: x * 1.00003).verdict == "agrees"
        assert changed(make(), path, tied, lambda x: x * 1.027).verdict == "differs"
        assert changed(make(), path, untied, lambda x: x * 1.00003).verdict == "differs"


def test_a_tie_is_told_for_each_table_of_a_batch_and_for_cross_table():
    columns = dict(zip("abcd", ([2, 5], [3, 2], [18, 30], [2, 23]), strict=True))
    res, call = batch.fisher_test(*columns.values()), Call("batch.fisher_test", columns)
    found = [changed(res, "res$estimate", row, lambda x: x * 1.00003, call) for row in (0, 1)]
    for table in (TIED, UNTIED):
        res = CrossTable(table, fisher=True)
        found.append(changed(res, "res$fisher.ts$estimate", 0, lambda x: x * 1.00003))
    assert [finding.verdict for finding in found] == ["agrees", "differs"] * 2


def test_na_is_not_nan_unless_the_answer_cannot_tell_them_apart():
    res = oddsratio(UNTIED, method="wald")
    found = [changed(res, "res$measure", 2, value) for value in (NA, math.nan, EITHER_MISSING)]
    assert [finding.verdict for finding in found] == ["agrees", "differs", "agrees"]


def test_a_statistic_of_identical_strata_may_be_0_or_noise():
    res, path = epi_2by2([UNTIED, UNTIED]), "res$massoc.detail$wRR.homog$test.statistic"
    found = [changed(res, path, 0, value).verdict for value in (0.0, 5.6e-33, 1e-20)]
    assert found == ["agrees", "agrees", "differs"]


def test_cmh_strata_excuses_nothing_without_its_route():
    res = CMHtest(np.arange(1, 13).reshape(2, 3, 2), strata=[1])
    stopped = Answer(error="non-conformable arrays")
    assert compare(res._call, answer_of(lambda: res), stopped)[0].departure.key == "cmh-strata"
    assert verdict_of(judge(res._call, answer_of(lambda: res), stopped, 0)) == ("differs", None)


@pytest.mark.parametrize(
    ("path", "adds", "confirmed", "expected"),
    [
        ("res$a", True, True, ("agrees", None)),
        ("res$a", True, False, ("departs", False)),
        ("res$a", False, True, ("departs", True)),
        ("refuses", False, True, ("departs", True)),
        ("printout", False, True, ("departs", True)),
    ],
)
def test_a_call_agrees_only_if_what_departs_is_added_and_confirmed(path, adds, confirmed, expected):
    finding = Finding(path, 1.0, None, math.inf, "departs", GIVES_UP, confirmed, adds=adds)
    assert verdict_of([finding]) == expected


def test_no_tolerance_has_a_cap_that_would_hide_a_real_error():
    assert all(rule.cap <= 5e-4 for rule in all_rules(Tolerance))


@pytest.mark.parametrize(("rows", "factor"), [([[3, 4], [5, 6]], 0), ([[3, 4, 1], [5, 6, 2]], 1)])
def test_only_strata_larger_than_2x2_have_a_looser_p_value(rows, factor):
    floor = allowed(mantelhaen_test([rows] * 2)._call, "res$p.value", 1 / math.e)
    assert floor * math.e / 1e-10 == pytest.approx(factor)


@pytest.mark.parametrize(("last", "departs"), [(2, True), (3, False)])
def test_a_hybrid_test_departs_up_to_two_subjects_a_cell(last, departs):
    table = [[3, 1, 2], [1, 3, 2], [2, 2, last]]
    call = fisher_test(table, hybrid=True, hybridPars=(0.5, 100, 0))._call
    assert bool(known_departure(call, Answer({"res$p.value": [0.01]}), "res$p.value")) == departs


@pytest.mark.parametrize(
    ("make", "field", "cell", "searches"),
    [
        (lambda: mantelhaen_test([UNTIED] * 2, exact=True), "estimate", 0, True),
        (lambda: mantelhaen_test([UNTIED] * 2), "estimate", 0, False),
        (lambda: oddsratio(UNTIED), "measure", 1, True),
        (lambda: oddsratio(UNTIED, quirks=False), "measure", 1, False),
        (lambda: oddsratio(UNTIED, method="wald"), "measure", 1, False),
    ],
)
def test_a_tie_that_cannot_be_told_is_allowed_only_on_another_build(make, field, cell, searches):
    def agrees():
        return changed(make(), f"res${field}", cell, lambda x: x * 1.00003).verdict == "agrees"

    assert not agrees()
    with local_options(R="4.5"):
        assert agrees() == searches


@pytest.mark.parametrize(
    ("p_value", "verdict"), [(0.1015, "agrees"), (0.105, None), (0.095, None), (0.3, "differs")]
)
def test_a_route_that_only_estimates_confirms_no_more_than_its_margin(p_value, verdict):
    route = Answer(
        {"res$p.value": [0.1], "res$p.value.within": [0.05, 0.2, 0.02]}, warned=(NO_REFERENCE,)
    )
    chain = Chain(Call("fisher_test", {}), lambda key: route, Answer(error="FEXACT"))
    ours = Answer({"res$p.value": [p_value]})
    chain.take("fisher-rxc-fails", ours)
    assert [finding.verdict for finding in chain.findings(ours)] == ([verdict] if verdict else [])
