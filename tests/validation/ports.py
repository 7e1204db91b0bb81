"""Ports of single lines of tests/data/saved_1.R, compared with its saved run. They need no R."""

import json
from pathlib import Path

from rcompat._validation import command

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


def compared(lines, *flags):
    """For each line of a port, its pairs; and then the pairs that have no line in it."""
    Path("port.py").write_text(START + "\n".join(lines))
    command.main(["compare", str(SAVED), "port.py", "--json", "out.json", *flags])
    report = json.loads(Path("out.json").read_text())
    assert (report["failures"], report["unseen"]) == ([], [])
    places = [*range(START.count("\n") + 1, START.count("\n") + 1 + len(lines)), None]
    return [[pair for pair in report["pairs"] if pair["python_line"] == n] for n in places]
