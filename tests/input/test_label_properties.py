"""No way of handing over a labelled table misleads in silence, and honest tables seldom warn."""

from collections import Counter

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.random import default_rng

import rcompat as rc
from tests.input.outcomes import doubts

# Each has the positive level first.
EXPOSURES = ["smoker/non-smoker", "Oui/Non", "1. Yes/0. No", "drug/placebo", "สูบ/ไม่สูบ", "да/нет"]
OUTCOMES = ["ill/well", "dead/alive", "cases/controls", "Ja/Nein", "阳性/阴性", "cured/not cured"]
TOTALS = ["Total (n)", "Gesamt", "合計", "kaikkiaan", "jumla", "N", "both"]


def pick(rng, options):
    return options[rng.integers(len(options))]


def with_total(frame, rng):
    return frame.assign(**{pick(rng, TOTALS): frame.sum(axis=1)})


def with_share(frame, rng):
    shares = (100 * frame.iloc[:, 0] / frame.sum(axis=1)).round(rng.integers(3))
    return frame.assign(**{pick(rng, ["%", "Anteil", "osuus"]): shares})


def with_denominator(frame, rng):
    return frame.iloc[:, :1].assign(**{pick(rng, TOTALS[:3]): frame.sum(axis=1)})


def with_codes(frame, rng):
    name, codes = pick(rng, [("exposed", [1, 0]), ("annos", [20, 0]), ("year", [2021, 2019])])
    return frame.set_axis(pd.Index(codes, name=name)).reset_index()


def subjects(frame):
    cells = frame.rename_axis(index="g", columns="o").stack()
    return cells.index.repeat(cells).to_frame(index=False)


DECORATIONS = [
    lambda frame, rng: frame,
    lambda frame, rng: frame.iloc[::-1],
    lambda frame, rng: frame.iloc[:, ::-1],
    lambda frame, rng: frame.iloc[::-1, ::-1],
    with_total,
    lambda frame, rng: with_total(frame.T, rng).T,
    with_share,
    with_denominator,
    with_codes,
    lambda frame, rng: frame.div(frame.sum(axis=1), axis=0) * pick(rng, [1, 100]),
    lambda frame, rng: subjects(frame).assign(id=1, age=2).groupby(["g", "o"]).count(),
]


def flat(frame):
    return frame if isinstance(frame.index, pd.RangeIndex) else frame.reset_index()


def shuffled_rows(frame, rng):
    rows = [row for _, row in frame.iterrows()]
    return rows[:1] + [row.iloc[rng.permutation(len(row))] for row in rows[1:]]


SHAPES = [
    lambda frame, rng: frame,
    lambda frame, rng: flat(frame),
    lambda frame, rng: flat(frame).convert_dtypes() if frame.dtypes.iloc[0] == "int64" else frame,
    lambda frame, rng: pl.DataFrame(flat(frame).to_dict("list")),
    lambda frame, rng: flat(frame).to_dict("list"),
    lambda frame, rng: flat(frame).to_dict("records"),
    lambda frame, rng: flat(frame).iloc[:, np.roll(range(flat(frame).shape[1]), -1)],
    shuffled_rows,
]
MEASURES = {
    "chisq_test": lambda x: rc.chisq_test(x).p_value,
    "prop_test": lambda x: rc.prop_test(x).p_value,
    "epi_2by2": lambda x: rc.epi_2by2(x).massoc_detail.RR_strata_wald.est,
    "riskratio": lambda x: rc.riskratio(x, rev="both").measure[1, 0],
}


def silent_misreadings(seed, count):
    rng = default_rng(seed)
    for _ in range(count):
        labels = (pick(rng, options).split("/") for options in (EXPOSURES, OUTCOMES))
        clean = pd.DataFrame(rng.integers(11, 200, (2, 2)), *labels)
        data = pick(rng, SHAPES)(pick(rng, DECORATIONS)(clean, rng), rng)
        for name, measure in MEASURES.items():
            meant = measure(clean)
            try:
                found, warned = doubts(measure, data)
            except (ValueError, TypeError):
                continue
            if not warned and found != pytest.approx(meant, rel=1e-9, abs=0):
                yield name, data


@pytest.mark.parametrize("count", [150, pytest.param(1500, marks=pytest.mark.slow)])
def test_every_way_gives_the_clean_result_a_warning_or_an_error(count):
    assert list(silent_misreadings(count, count)) == []


LEVELS = [
    entry.split("/")
    for entry in """yes/no,no/yes,ill/well,male/female,cases/controls,A/B,A/B/C/D,low/mid/high,
never/former/current,maybe/yes/no,yes/no/unknown,none/mild/moderate/severe,
placebo/low dose/high dose,low dose/high dose/placebo,Group 1/Group 2/Group 3,I/II/III/IV,
18-34/35-54/55+,2019/2020/2021,
north/south/east/west,agree/neutral/disagree,improved/same/worse,treatment/control,none/some/all,
partial/total,black/brown/red/blond,AA/Aa/aa,rot/grün/blau,léger/modéré/sévère,低/中/高,0/1/2,
under 5%/5-10%/over 10%,week 1/week 2/week 3/week 4,ex-smoker/smoker/non-smoker,
Mon/Tue/Wed/Thu/Fri,urban/suburban/rural,dead/ill/well,day/evening/night""".replace("\n", "").split(
        ","
    )
]


def honest_counts(rng, shape):
    """Small, large, alike, lopsided or round, as in textbooks."""
    size = shape[0] * shape[1]
    return pick(
        rng,
        [
            lambda: rng.integers(0, 13, shape),
            lambda: rng.integers(1, pick(rng, [50, 100, 3000]), shape),
            lambda: rng.poisson(pick(rng, [5, 20, 100]), shape),
            lambda: rng.multinomial(rng.integers(40, 2000), rng.dirichlet([1] * size)),
            lambda: rng.multinomial(100, rng.dirichlet([2] * shape[1]), shape[0]),
            lambda: 5 * rng.integers(1, 13, shape),
        ],
    )().reshape(shape)


def false_alarms(seed, count):
    """The warnings on frames with labels in the index, in a column or nowhere."""
    rng, alarms = default_rng(seed), Counter()
    for _ in range(count):
        rows, columns = pick(rng, LEVELS), pick(rng, LEVELS)
        counts = honest_counts(rng, (len(rows), len(columns)))
        while not (counts.any(axis=0).all() and counts.any(axis=1).all()):
            counts = honest_counts(rng, counts.shape)
        frame = pd.DataFrame(counts, pd.Index(rows, name="group"), columns)
        is_text = not rows[0].isdecimal()
        forms = [frame, frame.reset_index(drop=True), frame.reset_index() if is_text else frame]
        try:
            warned = doubts(rc.chisq_test, pick(rng, forms))[1]
        except ValueError as error:
            warned = [str(error)]
        alarms.update(warned[:1])
    return alarms


@pytest.mark.parametrize("count", [1000, pytest.param(10_000, marks=pytest.mark.slow)])
def test_at_most_one_honest_frame_in_a_hundred_warns(count):
    assert false_alarms(count, count).total() <= count / 100
