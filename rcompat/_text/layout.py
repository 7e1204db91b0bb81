"""R's console layouts, under the option width. Cells arrive as finished text."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence

from rcompat._settings import current

_ESCAPES = str.maketrans(
    {chr(code): f"\\{code:03o}" for code in (*range(32), 127)}
    | {chr(code): f"\\u{code:04x}" for code in (*range(128, 160), 0x2028, 0x2029)}
    | {"\\": "\\\\", "\a": "\\a", "\b": "\\b", "\f": "\\f"}
    | {"\n": "\\n", "\r": "\\r", "\t": "\\t", "\v": "\\v"}
)


def escaped(label: str | None) -> str:
    """A label as print() shows it; None is a missing label."""
    return "<NA>" if label is None else label.translate(_ESCAPES)


def width(text: str) -> int:
    """Columns on a terminal: two for a wide character, none for a combining one."""
    if text.isascii():
        return len(text)
    return sum(
        1 + (unicodedata.east_asian_width(char) in "WF")
        for char in text
        if unicodedata.category(char) not in ("Mn", "Me", "Cf") or char == "\N{SOFT HYPHEN}"
    )


def pad_left(text: str, columns: int) -> str:
    return " " * (columns - width(text)) + text


def pad_right(text: str, columns: int) -> str:
    return text + " " * (columns - width(text))


def justified(column: Sequence[str], pad: Callable[[str, int], str]) -> list[str]:
    """R's format() of text, which leaves room for escapes although it does not write them."""
    sizes = [width(escaped(text)) for text in column]
    widest = max(sizes)
    return [
        pad(text, widest - size + width(text)) for text, size in zip(column, sizes, strict=True)
    ]


def wrap(text: str, prefix: str = "") -> list[str]:
    """R's strwrap(): lines shorter than nine tenths of the console."""
    lines: list[str] = []
    for word in re.findall(r"[^ \t\n]+", text):
        if lines and width(lines[-1]) + 1 + width(word) < int(0.9 * current().width):
            lines[-1] += " " + word
        else:
            lines.append(word)
    return [prefix + line for line in lines or [""]]


def named_vector(names: Sequence[str], cells: Sequence[str]) -> list[str]:
    """Names above values, all in columns of one width."""
    columns = max(map(width, [*names, *cells]))
    per_line = max(1, current().width // (columns + 1))
    return [
        "".join(pad_left(text, columns) + " " for text in row[start : start + per_line])
        for start in range(0, len(cells), per_line)
        for row in (names, cells)
    ]


def plain_vector(cells: Sequence[str]) -> list[str]:
    """Values behind the position of each line's first one."""
    margin = len(str(len(cells))) + 2
    columns = max(map(width, cells))
    per_line = max(1, (current().width - margin) // (columns + 1))
    return [
        f"[{start + 1}]".rjust(margin)
        + "".join(" " + pad_right(cell, columns) for cell in cells[start : start + per_line])
        for start in range(0, len(cells), per_line)
    ]


def _blocks(widths: Sequence[int], room: int) -> Iterator[range]:
    """Runs of columns that fit on a line; a column that fits nowhere stands alone."""
    start = 0
    while start < len(widths):
        stop, used = start + 1, widths[start]
        while stop < len(widths) and used + widths[stop] < room:
            used += widths[stop]
            stop += 1
        yield range(start, stop)
        start = stop


def grid(
    columns: Sequence[Sequence[str]],
    row_labels: Sequence[str] | None,
    column_labels: Sequence[str] | None,
    titles: tuple[str, str] | None = None,
    *,
    right: bool = True,
    height: int = 0,
    shown: int | None = None,
) -> list[str]:
    """A matrix or data frame, given column by column. `titles` name the two dimensions.

    `height` is the number of rows if there is no column to tell it. Only the first `shown`
    rows are written, but all have a say in the widths.
    """
    height = len(columns[0]) if columns else height
    margin = len(str(height + 1)) + 3
    if row_labels is not None:
        margin = max(map(width, row_labels), default=0)
    indent = 0 if titles is None else max(2, width(titles[0]) - margin)
    margin += indent
    if row_labels is None:
        row_labels = [f"[{row + 1},]".rjust(margin) for row in range(height)]
    else:
        row_labels = [" " * indent + label for label in row_labels]
    if column_labels is None:
        column_labels = [f"[,{column + 1}]" for column in range(len(columns))]
    pad = pad_left if right else pad_right
    labelled = [[label, *cells] for label, cells in zip(column_labels, columns, strict=True)]
    widths = [max(map(width, column)) for column in labelled]
    corner = titles[0] if titles else ""
    # R pads the rows' title by its bytes, so one that is not ASCII pulls the header to the left.
    stubs = [corner + " " * (margin - len(corner.encode(errors="replace")))]
    stubs += [pad_right(label, margin) for label in row_labels]
    lines = []
    for block in list(_blocks([size + 1 for size in widths], current().width - margin)) or [
        range(0)
    ]:
        if titles is not None:
            lines.append(" " * margin + titles[1])
        for row, stub in enumerate(stubs if shown is None else stubs[: shown + 1]):
            cells = "".join(" " + pad(labelled[column][row], widths[column]) for column in block)
            lines.append(stub + cells)
    return lines
