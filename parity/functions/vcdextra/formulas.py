"""CMHtest's formulas, on frames with one row a subject and with a column of counts."""

from numpy.random import Generator

from parity.case import Case, Suite
from parity.families import pick
from rcompat._calls.literals import r_literal

# Each formula with the dimensions of its table, which the reference for a departure needs as x.
_FORMULAS = {
    **dict.fromkeys(("Freq ~ arm + y", "y ~ arm"), "arm + y"),
    **dict.fromkeys(("Freq ~ arm + y | s", "Freq ~ arm + y + s", "Freq ~ ."), "arm + y + s"),
    **dict.fromkeys(("~ arm + y | s", "y ~ arm | s"), "arm + y + s"),
    **dict.fromkeys(("y ~ arm + s", "y ~ ."), "arm + s + y"),
    "arm ~ y | s": "y + arm + s",
    "y + arm ~ s": "s + y + arm",
    "y + arm ~ 1": "y + arm",
}


def _draw(rng: Generator) -> Case:
    cells = [(arm, y, s) for arm in "AB" for y in (1, 2, 3) for s in "uv"]
    rows = [cell for cell in cells for _ in range(rng.integers(1, 5))]
    columns = dict(zip(("arm", "y", "s"), map(list, zip(*rows, strict=True)), strict=True))
    family = pick(rng, "subjects", "counts")
    if family == "counts":
        columns["Freq"] = rng.integers(1, 30, len(rows)).tolist()
    formula, library = pick(rng, *_FORMULAS), pick(rng, "dict", "pd.DataFrame")
    frame = f"as.data.frame({' '.join(r_literal(columns).split())})"
    counts = "Freq" if family == "counts" else ""
    return Case(
        family,
        f"d = {library}({columns!r})\nres = CMHtest({formula!r}, d, overall=True)",
        f"x <- xtabs({counts} ~ {_FORMULAS[formula]}, {frame})\n"
        f"res <- vcdExtra::CMHtest({formula}, {frame}, overall = TRUE)",
    )


SUITES = [Suite("CMHtest", _draw, weight=0.1, name="CMHtest_formulas")]
