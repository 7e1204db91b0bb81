import io
import math
import subprocess
import sys

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.figure import Figure

from rcompat import InputWarning, Table, chisq_test, epi_2by2, oddsratio, riskratio

mpl.use("agg")

STRATA = {r"$5 to $\oops": [[120, 111], [80, 155]], "word " * 60: [[161, 117], [130, 124]]}


@pytest.fixture
def ax():
    return Figure(layout="constrained").subplots()


def texts(ax):
    """All text of a plot, once it has been drawn: bad mathematics fails only then."""
    ax.figure.savefig(io.BytesIO(), format="png")
    return [text.get_text() for text in ax.figure.findobj(mpl.text.Text)]


def test_forest_of_strata(ax):
    res = epi_2by2(STRATA, "case.control")
    assert res.plot(ax) is ax
    assert ax.get_xscale() == "log"
    assert {r"$5 to $\oops", "Crude", "1.63 (1.26, 2.09)"} <= set(texts(ax))
    assert max(map(len, texts(ax))) < 100
    drawn = [x for line in ax.lines if line.get_marker() in "soD" for x in line.get_xdata()]
    assert drawn == pytest.approx([2.094595, 1.312558, 1.637406, 1.625329], abs=1e-6)


def test_strata_without_labels_are_numbered_from_1(ax):
    epi_2by2(list(STRATA.values())).plot(ax)
    assert sorted({text for text in texts(ax) if "Stratum" in text}) == ["Stratum 1", "Stratum 2"]


def test_an_infinite_limit_is_an_arrow(ax):
    with pytest.warns(InputWarning, match="zero cell"):
        epi_2by2([[10, 0], [30, 20]], "case.control", quirks=False).plot(ax)
    assert any(line.get_marker() == ">" for line in ax.lines)
    assert all(map(math.isfinite, ax.get_xlim()))
    assert "∞ (0.00, ∞)" in texts(ax)


@pytest.mark.parametrize("function", [oddsratio, riskratio])
def test_forest_against_a_reference(function):
    res = function([[38, 12], [67, 18], [95, 27]])
    shown = texts(res.plot())
    assert "1.00 (reference)" in shown
    assert "{:.2f} ({:.2f}, {:.2f})".format(*res.measure[2]) in shown


def test_mosaic_areas_are_the_counts_and_shades_the_residuals(ax):
    counts = Table([[90, 10, 50], [10, 90, 50]], {"$a$": ["$^$", "y"], "b": ["u", "v", "w"]})
    chisq_test(counts).plot(ax)
    areas = np.array([tile.get_width() * tile.get_height() for tile in ax.patches])
    assert areas / areas.sum() == pytest.approx(np.ravel(counts) / 300)
    high, low, none, *second_row = (tile.get_facecolor() for tile in ax.patches)
    assert len({high, low, none}) == 3
    assert second_row == [low, high, none]
    assert {"$a$", "$^$"} <= set(texts(ax))


@pytest.mark.parametrize("shape", [(3,), (2, 3), (2, 2, 3), (2, 2, 2, 2)])
def test_any_table_has_a_mosaic(shape, ax):
    table = Table(np.arange(math.prod(shape)).reshape(shape))
    assert len(table.plot(ax).patches) == table.size
    assert "1" in texts(ax)


def test_a_missing_matplotlib_names_the_extra():
    program = "import sys, rcompat; sys.modules['matplotlib'] = None; rcompat.Table([1, 2]).plot()"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "rcompat[plot]" in done.stderr.splitlines()[-1]
