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
    ".rcompat tr.unsupported,.rcompat tr.extra{background:#8882}"
    ".rcompat th:first-child{text-align:left}"
    ".rcompat tbody th{font-weight:500}"
    ".rcompat thead tr:last-child{border-bottom:1px solid #888}"
    ".rcompat tbody tr{border-bottom:1px solid #8883}"
    ".rcompat tr.departs{background:#e69f0033}"
    ".rcompat tr.differs,.rcompat tr.missing{background:#d55e0055;font-weight:600}"
    ".rcompat p{margin:.25em 0}"
    ".rcompat pre{overflow-x:auto;padding:.6em;color:inherit;background:#8882}"
)
_PAGE_STYLE = (
    ":root{color-scheme:light dark}"
    "body{font:14px/1.4 system-ui,sans-serif;margin:2em auto;padding:0 1.5em;max-width:80em}"
    "h2{font-size:1.2em;margin:1.4em 0 .4em;border-bottom:1px solid #8886;break-after:avoid}"
    "body .rcompat>p:first-of-type strong{font-size:1.25em}"
    "body .rcompat caption{white-space:normal;break-after:avoid}"
    "body .rcompat .prose{width:100%}"
    "body .rcompat td{overflow-wrap:anywhere}"
    "body .rcompat tr{break-inside:avoid}"
    "body .rcompat tr.sign td{height:2.6em;width:28%;border-left:1px solid #8883}"
    "body .rcompat tr.figures td{font:.88em/1.35 ui-monospace,monospace}"
    "body .rcompat .prose tr.figures th{white-space:pre}"
    "@media print{body{font-size:8.5pt;margin:0;padding:0;print-color-adjust:exact}}"
)
# A notebook would read text between two dollar signs as mathematics.
_NO_MATHS = "tex2jax_ignore mathjax_ignore"
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#x27;"})


def _element(tag: str, text: str, attributes: str = "") -> str:
    return f"<{tag}{attributes}>{text.translate(_ENTITIES)}</{tag}>"


def _cell(text: str) -> str:
    """A number must not break at the minus sign of its exponent."""
    is_one_word = " " not in text and "\n" not in text and len(text) < 30
    return _element("td", text, ' style="white-space:nowrap"' if is_one_word else "")


def paragraph(text: str, strong: bool = False) -> str:
    return f"<p>{_element('strong', text)}</p>" if strong else _element("p", text)


def heading(text: str) -> str:
    return _element("h2", text)


def items(texts: Iterable[str]) -> str:
    return f"<ul>{''.join(_element('li', text) for text in texts)}</ul>"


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
