"""`rcompat check` and `to_r` on the packages that Debian lacks."""

import json
import subprocess
import sys

import pytest

import rcompat as rc
from rcompat._validation.command import main
from rcompat._validation.r_process import session
from tests.ordinary_calls import CALLS

pytestmark = [pytest.mark.live, pytest.mark.every_r]

# Each line makes one call, and ends in its verdict.
SCRIPT = """\
vcdExtra::CMHtest(Freq ~ Hair + Eye | Sex, as.data.frame(HairEyeColor), overall = TRUE) # agrees
vcdExtra::CMHtest(unname(UCBAdmissions), rscores = NULL) # agrees
try(vcdExtra::CMHtest(~ Admit + Gender | Dept, UCBAdmissions)) # departs
vcd::Kappa(occupationalStatus) # departs
with(infert, gmodels::CrossTable(education, induced, expected = TRUE)) # agrees
gmodels::CrossTable(infert$age > 30) # agrees
gmodels::CrossTable(infert$education, format = "SPSS") # agrees
rstatix::pairwise_fisher_test(as.data.frame.matrix(t(UCBAdmissions[, 1, ]))) # agrees
rstatix::pairwise_fisher_test(as.table(rbind(c(50, 100, 139, 80), c(56, 13, 17, 22)))) # agrees
DescTools::BinomCI(81, 263, method = "agresti-coull", std_est = c(FALSE, TRUE)) # agrees
"""


def has_packages():
    return all(map(session.installed, ("vcdExtra", "gmodels", "rstatix", "DescTools")))


@pytest.mark.slow
def test_a_script_is_checked_and_repeated_from_counts(tmp_path):
    script, report, port = (tmp_path / name for name in ("a.R", "a.json", "a.py"))
    script.write_text(SCRIPT)
    status = main(["check", str(script), "--json", str(report), "--python", str(port)])
    assert status == (0 if has_packages() else 2)
    if status == 0:
        verdicts = [call["verdict"] for call in json.loads(report.read_text())["calls"]]
        assert "right value" not in report.read_text()
        assert verdicts == [line.rpartition("# ")[2] for line in SCRIPT.splitlines()]
        done = subprocess.run([sys.executable, port], capture_output=True, text=True, check=True)
        assert "   education |         0 |" in done.stdout
        assert "True, " not in port.read_text().replace("=True, ", "")


@pytest.mark.parametrize(
    "call",
    [
        *(CALLS[name] for name in ("CMHtest", "CrossTable", "GTest")),
        lambda: rc.CrossTable(["b", "a", None, "b"], format="SPSS"),
        lambda: rc.CrossTable(list("aaa"), list("xyx")),
    ],
)
def test_the_call_is_repeated_where_its_package_is_installed(call):
    res = call()
    error = session.ask(res.to_r(check=True)).error
    if has_packages():
        assert error is None
        assert rc.verify(res).ok
    else:
        assert "no package called" in error
