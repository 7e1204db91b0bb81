"""What `verify` returns, and its forms: text, DataFrame and HTML."""

from __future__ import annotations

import math
import os
from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from rcompat._lazy import pd
from rcompat._storage import reduced, stored, stored_tuple
from rcompat._text import html, layout
from rcompat._text.numbers import is_na
from rcompat._validation.rules.kinds import REFUSES

HEADINGS = ("field", "rcompat", "R", "rel. error", "verdict")


@stored_tuple
class Row(NamedTuple):
    """`verdict` is "agrees", "differs" or "departs".

    `reason` is that of the departure, or of the looser tolerance by which the field agrees.
    `confirmed` says of a field that departs whether R arrived at its value by another route.
    """

    field: str
    rcompat: Any
    R: Any
    relative_error: float
    verdict: str
    reason: str
    confirmed: bool | None = None

    def cells(self, width: int) -> list[str]:
        error = f"{self.relative_error:.1e}" if math.isfinite(self.relative_error) else "-"
        values = (_shortened(_text(value), width) for value in (self.rcompat, self.R))
        return [self.field, *values, error if self.relative_error else "0", self._verdict_text()]

    def _verdict_text(self) -> str:
        if self.confirmed is None:
            return self.verdict
        return f"{self.verdict}, {'confirmed' if self.confirmed else 'not confirmed'}"

    def remark(self) -> str:
        kind = "Looser tolerance" if self.verdict == "agrees" else self._verdict_text().capitalize()
        return f"{kind}: {self.reason}"


def _text(value: Any) -> str:
    if isinstance(value, tuple | list):
        texts = [_text(entry) for entry in value[:50]]
        if len(value) > 50:
            texts.append("...")
        return ", ".join(texts) or "(empty)"
    if isinstance(value, float) and math.isnan(value):
        return "NA" if is_na(value) else "NaN"
    if isinstance(value, float):
        return f"{value:.12g}"
    return "(none)" if value is None else layout.escaped(str(value).strip())


def _shortened(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."


@stored_tuple
class Section(NamedTuple):
    """One result's rows, a note if the user needs one, and the R source that was run."""

    title: str
    rows: tuple[Row, ...]
    note: str
    source: str

    @property
    def ok(self) -> bool:
        has_answer = any(
            row.verdict == "agrees" or (row.confirmed and row.field != REFUSES) for row in self.rows
        )
        return has_answer and all(row.verdict != "differs" for row in self.rows)

    def remarks(self) -> list[str]:
        reasons = dict.fromkeys(row.remark() for row in self.rows if row.reason)
        return [*reasons, *filter(None, [self.note])]


@stored
@dataclass(frozen=True, repr=False)
class Comparison:
    """Results beside R's, field by field.

    Attributes:
        versions: Those of rcompat, R and the R packages that ran.
    """

    _sections: tuple[Section, ...]
    versions: dict[str, str]
    _notice: str = ""

    @property
    def ok(self) -> bool:
        """Whether R answered every call, and nothing differs except as a known departure."""
        return all(section.ok for section in self._sections)

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced("Comparison", self._sections, self.versions, self._notice)

    def __bool__(self) -> bool:
        return self.ok

    def _verdict(self) -> str:
        rows = [row for section in self._sections for row in section.rows]
        count, confirmed = Counter(r.verdict for r in rows), Counter(r.confirmed for r in rows)
        text = (
            f"{'OK' if self.ok else 'NOT OK'}: {count['agrees']} agree, {count['differs']} differ, "
            f"{count['departs']} depart from R for a known reason."
        )
        if confirmed[True] or confirmed[False]:
            text += f" Of those, {confirmed[True]} confirmed in R by another route"
            text += f", {confirmed[False]} not confirmed." if confirmed[False] else "."
        if not self.ok and not count["differs"]:
            text += " R's own function gave no answer to compare with."
        return text

    def _versions(self) -> str:
        return ", ".join(f"{name} {number}" for name, number in self.versions.items())

    def to_frame(self) -> pd.DataFrame:
        """A row for each field: its values, relative error, verdict, reason and `confirmed`."""
        rows = [(section.title, *row) for section in self._sections for row in section.rows]
        frame = pd.DataFrame(rows, columns=["result", *Row._fields])
        frame.attrs["versions"] = dict(self.versions)
        return frame

    def __repr__(self) -> str:
        lines = [self._notice, ""] if self._notice else []
        for section in self._sections:
            table = [HEADINGS, *(row.cells(32) for row in section.rows)]
            widths = [max(map(layout.width, column)) for column in zip(*table, strict=True)]
            lines.append(section.title)
            lines += ["  ".join(map(layout.pad_right, row, widths)).rstrip() for row in table]
            lines += [*section.remarks(), ""]
        return "\n".join([*lines, self._verdict(), self._versions()])

    def _html(self, with_source: bool) -> str:
        parts = [
            html.paragraph(text, strong=True) for text in (self._notice, self._verdict()) if text
        ]
        parts.append(html.paragraph(self._versions()))
        for section in self._sections:
            rows = [row.cells(400) for row in section.rows]
            marks = [row.verdict for row in section.rows]
            parts.append(html.table(HEADINGS, rows, section.title, marks))
            parts += map(html.paragraph, section.remarks())
            if with_source:
                parts.append(html.preformatted(section.source))
        return html.fragment(parts)

    def _repr_html_(self) -> str:
        return self._html(with_source=False)

    def to_html(self, path: str | os.PathLike[str] | None = None) -> str:
        """A self-contained report, with the R source that was run. Saved to `path` if given."""
        page = html.page("rcompat beside R", self._html(with_source=True))
        if path is not None:
            with open(path, "w", encoding="utf-8") as file:
                file.write(page)
        return page
