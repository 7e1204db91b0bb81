"""No function takes a labelled argument by position in silence, and honest labels seldom warn."""

from collections import Counter
from collections.abc import Collection
from itertools import permutations
from typing import Any, get_args, get_type_hints

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.random import default_rng

import rcompat as rc
from rcompat._calls.functions import FUNCTIONS
from tests.input.outcomes import doubts

LEVELS = ["oak", "ash", "elm"]
SQUARE = np.array([[19, 2, 5], [3, 28, 2], [1, 7, 17]])
TABLE = rc.Table(SQUARE, [LEVELS, LEVELS])
CASES, TRIALS, SHARES, SCORES = [12, 30, 21], [60, 70, 90], [0.2, 0.5, 0.3], [1, 5, 2]
WEIGHTS = np.array([[1, 0.2, 0.7], [0.2, 1, 0.4], [0.7, 0.4, 1]])


def named(values):
    return dict(zip(LEVELS, values, strict=False))


X, N = named(CASES), named(TRIALS)
# For each argument that is paired with an axis: its values, and the other arguments of a call.
PAIRED = {
    "chisq_test.p": (SHARES, {"x": X}),
    "GTest.p": (SHARES, {"x": X}),
    "prop_test.n": (TRIALS, {"x": X}),
    "prop_test.p": (SHARES, {"x": X, "n": N}),
    "prop_trend_test.n": (TRIALS, {"x": X}),
    "prop_trend_test.score": (SCORES, {"x": CASES, "n": N}),
    "pairwise_prop_test.n": (TRIALS, {"x": X}),
    "poisson_test.T": (TRIALS[:2], {"x": named(CASES[:2])}),
    "rateratio.y": (TRIALS, {"x": X}),
    "rateratio_midp.y": (TRIALS, {"x": X}),
    "rateratio_wald.y": (TRIALS, {"x": X}),
    "epitab.y": (TRIALS, {"x": X, "method": "rateratio"}),
    "BinomCI.n": (TRIALS, {"x": X}),
    "BinomDiffCI.n1": (TRIALS, {"x1": X, "x2": X, "n2": N}),
    "BinomDiffCI.x2": (CASES, {"x1": X, "n1": N, "n2": N}),
    "BinomDiffCI.n2": (TRIALS, {"x1": X, "n1": N, "x2": X}),
    "CMHtest.rscores": (SCORES, {"x": TABLE}),
    "CMHtest.cscores": (SCORES, {"x": TABLE}),
    "Kappa.weights": (WEIGHTS, {"x": TABLE}),
}
# These hold one value for each subject, whose Series are compared by their indexes.
OF_SUBJECTS = {"y", "z", "data", "subset"}
# These may be collections too, but have no entry for each level.
UNPAIRED = {
    *("CMHtest.strata", "CMHtest.types", "CrossTable.dnn", "binom_test.n"),
    "oddsratio_midp.interval",
}


def test_every_argument_that_can_carry_labels_is_accounted_for():
    """A new one belongs in PAIRED, and its function must then call `pair_with_axis`."""
    found = set()
    for name, entry in FUNCTIONS.items():
        _, *hints = get_type_hints(entry.python).items()
        for argument, hint in hints if entry.is_test else ():
            if Collection[Any] in get_args(hint) and argument not in OF_SUBJECTS:
                found.add(f"{name}.{argument}")
    assert len(found) > 10
    assert found - set(PAIRED) - UNPAIRED == set()


def shuffled_forms(values, order):
    labels = [LEVELS[place] for place in order]
    if np.ndim(values) == 2:
        frame = pd.DataFrame(values, LEVELS, LEVELS)
        return [frame.loc[labels], frame[labels], rc.Table(frame.loc[labels, labels])]
    series = pd.Series(named(values))[labels]
    return [series, series.to_dict(), rc.Table(series), series.rename(str.upper)]


@pytest.mark.parametrize("key", PAIRED)
def test_shuffling_a_labelled_argument_warns(key):
    (name, argument), (values, others) = key.split("."), PAIRED[key]
    function = FUNCTIONS[name].python
    in_order, *orders = permutations(range(len(values)))
    for form in shuffled_forms(values, in_order):
        assert doubts(function, **others, **{argument: form})[1] == []
    for order in orders:
        for form in shuffled_forms(values, order):
            (message,) = doubts(function, **others, **{argument: form})[1]
            assert "paired by position" in message


@pytest.mark.parametrize("name", ["mcnemar_test", "mcnemar_exact", "matched_pairs", "Kappa"])
@pytest.mark.parametrize("columns", [["ash", "oak"], ["oak", "elm"], ["ASH", "OAK"]])
def test_the_two_axes_of_a_table_of_pairs_are_paired(name, columns):
    (message,) = doubts(getattr(rc, name), rc.Table(SQUARE[:2, :2], [LEVELS[:2], columns]))[1]
    assert "paired by position" in message


# Honest studies, whose levels are in the order that their authors meant.
GRADED = """0/1/2/3, 1/2/3/4/5, 0 mg/50 mg/100 mg/200 mg, Q1/Q2/Q3/Q4, 20-29/30-39/40-49/50+,
<1/1-4/5-9/10 or more, 1 day/1 week/1 month, grade I/grade II/grade III, 2022/2021/2020,
severe/moderate/mild, CR/PR/SD/PD, T1/T2/T3/T4, Nov/Dec/Jan/Feb, 12 months/6 months/3 months,
no school/primary/secondary, <$10k/$10-50k/>$50k, 30 min/1 h/2 h, lowest/2/3/highest,
never/less than monthly/monthly/weekly, 0.1%/0.5%/1%, 1st/2nd/3rd/crew, A/B/C/F, 1:10/1:100/1:1000,
good/fair/poor, 500 mg/1 g/2 g, negative/trace/1+/2+, cold/warm/hot, 1990s/2000s/2010s"""
NOMINAL = """red/white/pink, A/B/AB/O, site 3/site 1/site 7, bus/car/bike/foot, AA/AG/GG,
Lyon/Paris/Nice, normal/underweight/obese, single/married/divorced, HPV 16/HPV 18/HPV 6"""
EXPOSURES = "smoking arm vaccine diabetes sex asbestos group hiv obese water contact cancer"
OUTCOMES = "death ill chd response outcome relapse admitted cough low_weight treated mi"
TESTS = "test elisa rdt ct mammogram y_pred ultrasound score pcr symptom self_report"
TRUTHS = "disease culture pcr biopsy y_true histology lab_test status surgery covid"


def honest_calls(rng):
    def pick(options):
        return options[rng.integers(len(options))]

    def levels(text):
        return pick(text.replace("\n", " ").split(", ")).split("/")

    def counts(*shape):
        return rng.integers(1, pick([6, 15, 60, 900]), shape)

    def subjects(labels, size):
        return rng.choice(labels, size, p=rng.dirichlet([2] * len(labels))).tolist()

    graded, nominal, size = levels(GRADED), levels(NOMINAL), pick([12, 30, 80, 400])
    either, k = pick([graded, nominal]), len(graded)
    cases, shares = pd.Series(counts(k), graded), rng.dirichlet([3] * len(either))
    observed = pd.Series(counts(len(either)), either)
    frame = {"a": subjects(nominal, size), "b": subjects(graded, size)}
    numbers = [subjects(pick([[0, 1], range(1, 6), range(11), [0, 10, 20]]), size) for _ in "xy"]
    text = pd.DataFrame(frame).assign(id=range(size), age=numbers[0]).to_csv(index=False)
    yes_no, square = ["yes", "no"], rc.Table(counts(k, k), [graded, graded])
    return {
        "scores": lambda: rc.CMHtest(rc.Table(counts(2, k), [["a", "b"], graded])),
        "trend": lambda: rc.prop_trend_test(cases, cases + counts(k)),
        "own scores": lambda: rc.prop_trend_test(cases, cases + counts(k), np.arange(k) ** 2),
        "kappa": lambda: rc.Kappa(square),
        "symmetry": lambda: rc.mcnemar_test(square),
        "fit": lambda: rc.chisq_test(pick([observed, observed.to_dict()]), p=shares),
        "typed": lambda: rc.chisq_test(counts(pick([3, 4]), pick([3, 4])).tolist()),
        "cohort": lambda: rc.epi_2by2(
            rc.Table(
                counts(2, 2), {pick(EXPOSURES.split()): yes_no, pick(OUTCOMES.split()): yes_no}
            )
        ),
        "diagnosis": lambda: rc.epi_tests(
            rc.Table(
                counts(2, 2), {pick(TESTS.split()) + " ": yes_no, pick(TRUTHS.split()): yes_no}
            )
        ),
        "subjects": lambda: rc.xtabs("~ a + b", pick([dict, pd.DataFrame, pl.DataFrame])(frame)),
        "two vectors": lambda: rc.chisq_test(*numbers),
        "file": lambda: rc.read_csv(text=text),
    }


def false_alarms(seed, count):
    """The warnings in `count` rounds of one honest call of each kind, and the number of calls."""
    rng, alarms, calls = default_rng(seed), Counter(), 0
    for _ in range(count):
        for kind, call in honest_calls(rng).items():
            try:
                alarms.update((kind, message) for message in doubts(call)[1][:1])
            except ValueError:  # such as a variable that drew one level only
                continue
            calls += 1
    return alarms, calls


@pytest.mark.parametrize("count", [100, pytest.param(1000, marks=pytest.mark.slow)])
def test_at_most_one_honest_call_in_a_hundred_warns(count):
    alarms, calls = false_alarms(count, count)
    assert calls > 11 * count
    assert alarms.total() <= calls / 100
