"""The worked examples of data/course.json, and comparison with a printed figure."""

import json
from pathlib import Path

EXAMPLES = json.loads((Path(__file__).parent / "data" / "course.json").read_text())["examples"]


def assert_figures(values, figures):
    """Each value is within half a unit of the last digit that its figure shows."""
    if isinstance(figures, str):
        values, figures = [values], [figures]
    for value, figure in zip(values, figures, strict=True):
        half_unit = 0.5 * 10.0 ** -len(figure.partition(".")[2])
        assert abs(value - float(figure)) <= half_unit * (1 + 1e-9), f"{value} is not {figure}"
