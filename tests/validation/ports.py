"""Ports of single lines of tests/data/saved_1.R, compared with its saved run. They need no R."""

import json
import os
import warnings
from importlib import import_module
from pathlib import Path

import pytest

import rcompat
from rcompat._validation.answers.statistic import from_plain
from rcompat._validation.capture.python import recording, running, watching
from rcompat._validation.compare import saved
from rcompat._validation.compare.function import standard_of
from rcompat._validation.compare.pairing import once_each
from rcompat._validation.compare.verdicts import pairs_of
from rcompat._validation.reports import port_text

DATA = Path(__file__).parent.parent / "data"
SAVED = DATA / "saved-1.json"
SCRIPT = (DATA / "saved_1.R").read_text().splitlines()
START = """\
import numpy as np, pandas as pd, rcompat, scipy.stats
from scipy import stats
from scipy.stats.contingency import odds_ratio, relative_risk
from statsmodels.genmod.generalized_linear_model import GLM, families
from statsmodels.regression.linear_model import OLS
from statsmodels.discrete.discrete_model import Logit
from statsmodels.stats.contingency_tables import StratifiedTable, Table2x2, mcnemar
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.proportion import *
from statsmodels.stats.weightstats import ttest_ind
i = np.arange(1, 61)
d = pd.DataFrame({"arm": np.array([*"AB"])[i % 2], "site": np.array([*"xyz"])[i % 3]})
d["t"] = 1 + i % 4
d["w"] = 70 + 9 * np.sin(i * i) * (1 + i % 2) + i % 2 * 4
d["v"] = d.w / 2 + 35 + 6 * np.cos(i * 7)
d["y"] = (np.sin(i * 5) + i % 2 / 2 > 0.3).astype(int)
d["g"] = d.w.where(i > 3)
a, b = d.w[d.arm == "A"], d.w[d.arm == "B"]
m = np.array([[21, 14], [9, 26]])
pain = pd.DataFrame([[40, 30, 48], [42, 25, 55]], [*"AB"], ["None", "Mild", "Bad"])
strata = [[[8, 3], [2, 9]], [[5, 2], [4, 7]]]
poisson = families.Poisson()
loop = np.array([[[k, 2 * (k % 7)], [60 - k, 70]] for k in range(1, 41)])
"""


def r_line(start):
    """The first line of the R script that has this text."""
    return next(number for number, line in enumerate(SCRIPT, 1) if start in line)


def _recorded(source):
    """Run a port in this process, watched as in its own, which takes seconds to start."""
    found, path = [], os.path.abspath("port.py")
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(action="ignore"):
        modules = list(map(import_module, running.watched_modules()))
        for name in rcompat.__all__:
            getattr(rcompat, name)
        patch.setattr(watching, "setattr", patch.setattr, raising=False)
        patch.setattr(
            watching, "record", lambda *entry: found.append(json.loads(json.dumps(entry)))
        )
        patch.setattr(recording, "_PORT", path)
        recording._cell_of.cache_clear()
        for module in modules:
            watching.watch(module)
        exec(compile(source, path, "exec"), {})
    assert [entry for kind, entry in found if kind == "unread"] == []
    return [from_plain(entry) for kind, entry in found if kind == "call"]


def compared(lines, rtol=None, ignore=(), keeps=None):
    """For each line of a port, its pairs; and then the pairs that have no line in it.

    `keeps` has the lines of R's script to compare with, if not all.
    """
    r = [x for x in saved.load(SAVED).statistics if keeps is None or x.line in keeps]
    python = _recorded(START + "\n".join(lines))
    pairs = pairs_of(once_each(r), once_each(python), standard_of(rtol, ignore))
    rows = list(map(port_text.as_json_pair, pairs))
    places = [*range(START.count("\n") + 1, START.count("\n") + 1 + len(lines)), None]
    return [[row for row in rows if row["python_line"] == n] for n in places]
