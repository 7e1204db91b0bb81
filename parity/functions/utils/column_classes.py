"""The arguments of read.csv that decide the type of each column."""

from typing import Any

from numpy.random import Generator

from parity.case import Case, Suite, View
from parity.families import pick
from rcompat._calls.literals import r_literal

_COLUMNS = {
    "word": ["yes", "no", "NA", "Maybe"],
    "count": ["1", "20", "", "-3"],
    "flag": ["T", "FALSE", "NA"],
    "size": ["1.5", "2", "NA"],
}
_DATES = ["2020-01-02", "1999-12-31", "2021-3-4", "NA", "2020-02-30", "2020-05-06 10:00", "soon"]
_TIMES = ["2020-01-02 10:00:05", "1999-12-31 23:59:59", "2020-05-06 10:30", "NA"]
_OPTIONS: dict[str, list[dict[str, Any]]] = {
    "recycled": [{"colClasses": ["character", "numeric"]}, {"colClasses": ["factor", "double"]}],
    "as.is": [{"as_is": given} for given in ("word", ["flag"], 2, [1, 3], [False, True], False)],
    "dates": [{"colClasses": "Date"}],
    "times": [{"colClasses": "POSIXct"}],
}


def _draw(rng: Generator) -> Case:
    family = pick(rng, *_OPTIONS)
    options, pools = pick(rng, *_OPTIONS[family]), _COLUMNS
    if family in ("dates", "times"):
        mark = pick(rng, "-", "/")
        pool = [text.replace("-", mark) for text in (_DATES if family == "dates" else _TIMES)]
        pools = {"from": pool, "to": pool}
    rows = [[pick(rng, *pool) for pool in pools.values()] for _ in range(rng.integers(1, 6))]
    lines = [list(pools), [pool[0] for pool in pools.values()], *rows]
    text = "".join(",".join(line) + "\n" for line in lines)
    python = "".join(f", {name}={value!r}" for name, value in options.items())
    r = "".join(f", {k.replace('_', '.')} = {r_literal(value)}" for k, value in options.items())
    layout = "%Y-%m-%d %H:%M:%S"
    ours = f"x.dt.strftime({layout!r})" if family in ("dates", "times") else "x.astype('string')"
    theirs = f'format(x, "{layout}")' if family in ("dates", "times") else "as.character(x)"
    return Case(
        family,
        f"d = read_csv(text={text!r}{python})\n"
        f"res = Record({{name: x.to_numpy(float, na_value=nan) if x.dtype.kind in 'bif' "
        f"else {ours}.to_numpy(object, na_value=None) for name, x in d.items()}})",
        f"d <- read.csv(text = {r_literal(text)}{r})\n"
        f"res <- lapply(d, function(x) if (is.numeric(x) || is.logical(x)) x else {theirs})",
    )


_TYPES = View(
    "['factor' if x == 'category' else dict(b='logical', i='integer', f='numeric', M='date')"
    ".get(x.kind, 'character') for x in d.dtypes]",
    'sub("Date|POSIXct", "date", unname(sapply(d, function(x) class(x)[1])))',
)

SUITES = [
    Suite("read_csv", _draw, tuple, 0.1, {"types": _TYPES}, printed=False, name="read_csv_classes")
]
