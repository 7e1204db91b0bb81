"""A search for disagreement with R, which Hypothesis shrinks to a smallest table."""

import math
from random import Random

import numpy as np
from hypothesis import HealthCheck, Phase, find, settings, target
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample

from parity import oracle
from parity.case import Case, Suite
from parity.check import Outcome, check
from parity.families import Counts, Shape, Steered


@st.composite
def _cases(draw: st.DrawFn, suite: Suite) -> Case:
    """The suite's own cases, with Hypothesis choosing the counts of their tables."""

    def table(shape: Shape) -> Counts:
        size = math.prod(shape)
        cells = st.integers(0, 12) | st.integers(0, 5000 if size <= 4 else 100)
        return np.array(draw(st.lists(cells, min_size=size, max_size=size))).reshape(shape)

    return suite.draw(Steered(draw(st.integers(0, 2**32)), table))


def hunt(suite: Suite, seed: int, tries: int) -> Outcome | None:
    """The smallest disagreement found. The search is drawn towards large errors."""

    def outcome(case: Case) -> Outcome:
        with oracle.matching():
            return check(suite, case, oracle.live(suite, case))

    def disagrees(case: Case) -> bool:
        found = outcome(case)
        worst = max((finding.error for finding in found.findings), default=0.0)
        target(math.log10(min(max(worst, 1e-17), 1.0)))
        return bool(found.failures)

    options = settings(
        max_examples=tries,
        deadline=None,
        database=None,
        derandomize=False,
        phases=(Phase.generate, Phase.target, Phase.shrink),
        suppress_health_check=list(HealthCheck),
    )
    try:
        return outcome(find(_cases(suite), disagrees, settings=options, random=Random(seed)))
    except NoSuchExample:
        return None
