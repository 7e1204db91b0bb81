"""HTML for notebooks and reports. All text is escaped here, and nowhere else."""

from collections.abc import Iterable, Sequence

# Text takes the colour of the page, and lines and tints are translucent: so any theme suits.
_STYLE = (
    ".rcompat table{border-collapse:collapse;margin:.4em 0 .9em;width:auto;table-layout:auto;"
    "color:inherit;font-variant-numeric:tabular-nums}"
    ".rcompat caption{text-align:left;font-weight:600;color:inherit;caption-side:top;"
    "padding:.3em 0;white-space:nowrap}"
    ".rcompat th,.rcompat td{padding:.2em .7em;text-align:right;white-space:pre-wrap}"
    ".rcompat .prose th,.rcompat .prose td{text-align:left;vertical-align:top}"
    ".rcompat .prose tbody th{white-space:nowrap}"
    ".rcompat tr.unsupported{background:#8882}"
    ".rcompat th:first-child{text-align:left}"
    ".rcompat tbody th{font-weight:500}"
    ".rcompat thead tr:last-child{border-bottom:1px solid #888}"
    ".rcompat tbody tr{border-bottom:1px solid #8883}"
    ".rcompat tr.departs{background:#e69f0033}"
    ".rcompat tr.differs{background:#d55e0055;font-weight:600}"
    ".rcompat p{margin:.25em 0}"
    ".rcompat pre{overflow-x:auto;padding:.6em;color:inherit;background:#8882}"
)
_PAGE_STYLE = ":root{color-scheme:light dark}body{font:14px/1.4 system-ui,sans-serif;margin:2em}"
# A notebook would read text between two dollar signs as mathematics.
_NO_MATHS = "tex2jax_ignore mathjax_ignore"
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#x27;"})


def _element(tag: str, text: str, attributes: str = "") -> str:
    return f"<{tag}{attributes}>{text.translate(_ENTITIES)}</{tag}>"


def _cell(text: str) -> str:
    """A number must not break at the minus sign of its exponent."""
    return _element("td", text, "" if " " in text else ' style="white-space:nowrap"')


def paragraph(text: str, strong: bool = False) -> str:
    return f"<p>{_element('strong', text)}</p>" if strong else _element("p", text)


def heading(text: str) -> str:
    return _element("h2", text)


def preformatted(text: str) -> str:
    return _element("pre", text)


def table(
    headings: Sequence[str],
    rows: Sequence[Sequence[str]],
    caption: str = "",
    marks: Sequence[str] = (),
    spanner: str = "",
    prose: bool = False,
) -> str:
    """Each row's first cell heads it. `marks` are the rows' classes; `spanner` tops the rest.

    A table of `prose` is aligned to the left, and any other to the right.
    """
    parts = [
        '<table class="prose">' if prose else "<table>",
        _element("caption", caption) if caption else "",
        "<thead>",
    ]
    if spanner:
        span = f' colspan="{len(headings) - 1}" style="text-align:center"'
        parts.append(f"<tr><td></td>{_element('th', spanner, span)}</tr>")
    parts += ["<tr>", *(_element("th", text, ' scope="col"') for text in headings)]
    parts.append("</tr></thead><tbody>")
    for index, (head, *cells) in enumerate(rows):
        parts.append(f'<tr class="{marks[index]}">' if marks else "<tr>")
        parts += [
            _element("th", head, ' scope="row"'),
            *map(_cell, cells),
            "</tr>",
        ]
    return "".join([*parts, "</tbody></table>"])


def fragment(parts: Iterable[str]) -> str:
    """Finished elements with their style, ready for a notebook's cell."""
    return f'<div class="rcompat {_NO_MATHS}"><style>{_STYLE}</style>{"".join(parts)}</div>'


def page(title: str, body: str) -> str:
    """A whole document that loads nothing from elsewhere."""
    return (
        f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">{_element("title", title)}'
        f"<style>{_PAGE_STYLE}</style></head>\n<body>{_element('h1', title)}{body}</body></html>\n"
    )
