"""read.csv, read.csv2 and read.delim, on made-up files."""

from functools import partial

from numpy.random import Generator

from parity.case import Case, Suite, View
from parity.families import pick, some
from rcompat._calls.literals import r_literal

_POOLS = (
    ["yes", "no", "None", "N/A", "null", "nan", "Yes"],
    ["1", "0", "-3", "+7", "007", "100000", " 5"],
    ["1.5", "2", "1e3", "-.5", "3.", "Inf", "-inf", "1E-2", "2 ", "0x1A", "3000000000"],
    ["T", "F", "TRUE", "FALSE"],
    ["true", "false", "True", "T", " F"],
    ["é", "漢字", "a b", " a", "b ", "it's", "#1", "a\\b", "<18", "1L", "2020-01-02"],
    ['"a,b;c"', '"say ""no"""', '"two\nlines"', '" padded "', '"1"', '"NA"', 'a"b,c;"d', ' "x"'],
    ["1", "2", ".", "-99"],
)
_NAMES = ("a", "a", "age group", "1st", "_x", "é%", "if", "", " b ", '"c d"', "a.1", ".5", "NA")
_FORMATS = {"read_csv": (",", "."), "read_csv2": (";", ","), "read_delim": ("\t", ".")}


def _column(rng: Generator, height: int, dec: str) -> list[str]:
    pool, gaps = pick(rng, *_POOLS), pick(rng, 0, 0, 0.3, 1)
    cells = (pick(rng, *(["", "NA", " "] if rng.random() < gaps else pool)) for _ in range(height))
    return [cell.replace(".", dec) for cell in cells]


def _draw(rng: Generator, function: str) -> Case:
    sep, dec = _FORMATS[function]
    width, height = int(rng.integers(2, 6)), int(rng.integers(1, 9))
    columns = [_column(rng, height, dec) for _ in range(width)]
    names = ["id", *(pick(rng, *_NAMES) for _ in range(width - 1))]
    options = some(rng, na_strings=("", ["NA", "-99", dec], "None"), nrows=(3, 50))
    family = pick(rng, "plain", "plain", "stripped", "row names", "no header", "title", "classes")
    if family == "row names":
        columns.insert(0, [f"r{row}" for row in range(height)])
        columns[-1][0] = "x"
        if rng.random() < 0.5:
            names.insert(0, "")
            options["row_names"] = 1
    lines = [sep.join(names), *map(sep.join, zip(*columns, strict=True))]
    lines.insert(int(rng.integers(1, len(lines) + 1)), "")
    if family == "no header":
        lines, options["header"] = lines[1:], False
    if family == "title":
        lines, options["skip"] = ["A title", "", *lines], 2
    if family == "stripped":
        options["strip_white"] = True
    if family == "classes":
        options["colClasses"] = "character"
    text = pick(rng, "\n", "\n", "\r\n").join([*lines, ""])
    python = "".join(f", {name}={value!r}" for name, value in options.items())
    r = "".join(f", {k.replace('_', '.')} = {r_literal(value)}" for k, value in options.items())
    return Case(
        family,
        f"d = {function}(text={text!r}{python})\nres = {_AS_ARRAYS}",
        f"f <- tempfile(); writeBin(charToRaw({r_literal(text)}), f)\n"
        f"d <- {function.replace('_', '.')}(f{r}); unlink(f)\nres <- as.list(d)",
    )


_AS_ARRAYS = (
    "Record({name: column.to_numpy(object, na_value=None) if column.dtype == 'string' "
    "else column.to_numpy(float, na_value=nan) for name, column in d.items()})"
)
_VIEWS = {
    "types": View(
        "[dict(b='logical', i='integer', f='numeric').get(x.kind, 'character') for x in d.dtypes]",
        "unname(sapply(d, class))",
    ),
    "row names": View("[x if isinstance(x, str) else str(x + 1) for x in d.index]", "rownames(d)"),
}

SUITES = [
    Suite(name, partial(_draw, function=name), tuple, weight, _VIEWS, printed=False)
    for name, weight in (("read_csv", 0.2), ("read_csv2", 0.1), ("read_delim", 0.1))
]
