"""From the pairing to the lines of a report: one for each pair, and one for each call left over."""

from collections.abc import Hashable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from rcompat._validation.answers.figures import OF_TESTS
from rcompat._validation.answers.statistic import Data, Statistic, role_of
from rcompat._validation.compare.explaining import Cause, explain, figures
from rcompat._validation.compare.likeness import key_of
from rcompat._validation.compare.numbers import Gap, Standard
from rcompat._validation.compare.pairing import Call, Link, Pairing
from rcompat._validation.compare.r_side import R_STOPPED

Verdict: TypeAlias = Literal["agrees", "differs", "missing", "extra", "unsupported"]


class Pair(NamedTuple):
    """`data` are those of R and of Python, and `gaps` the numbers that were compared."""

    verdict: Verdict
    explanation: str
    r: Statistic | None = None
    python: Statistic | None = None
    cause: Cause | None = None
    data: tuple[Data | None, Data | None] = (None, None)
    gaps: tuple[Gap, ...] = ()


def place(statistic: Statistic) -> str:
    cell = f"cell {statistic.cell}, " if statistic.cell else ""
    return f"{cell}line {statistic.line}"


def _wrong(link: Link) -> list[Gap]:
    """The numbers that differ, less any that another call on the same data gives as R does.

    So `fisher_exact` may give the p-value, if `odds_ratio` gives the estimate.
    """
    wrong = [gap for gap in link.gaps if not gap.agrees]
    options = link.r.facet.options, link.python.facet.options
    if options[0].get("estimator") != options[1].get("estimator") and len(wrong) < len(link.gaps):
        covered = link.r.covered()
        return [gap for gap in wrong if gap.field != "estimate" or gap.field not in covered]
    return wrong


def _headline(r: Statistic, gaps: list[Gap]) -> str:
    """One figure of a pair that agrees."""
    fields = {gap.field: gap for gap in gaps}
    if "coefficients" in fields:
        return f"{len(r.facets[0].numbers['coefficients'])} coefficients"
    if r.name == "p.adjust":
        return f"{len(r.facets[0].numbers['p.value']):,} adjusted p-values"
    if not fields.keys() <= set(OF_TESTS):
        return r.headline or f"{len(fields)} fields"
    for field, name in (("p.value", "p"), ("estimate", "estimate")):
        if field in fields:
            return f"{name} = {fields[field].python:.4g}"
    return "the limits" if "conf.int" in fields else "the statistic"


def _differing(link: Link) -> Pair:
    calls = link.r.call.statistic, link.python.call.copies[link.place]
    r, python, wrong = link.r.facet, link.python.facet, _wrong(link)
    cause, text = explain(r, python, calls, wrong, link.has_same_data)
    if cause == "data" and wrong:
        text = f"{text} {figures(wrong)}"
    return Pair("differs", text, *calls, cause, (r.data, python.data), tuple(link.gaps))


def _agreeing(links: list[Link]) -> Pair:
    """Of several partners, such as a test and its limits, the one that gives most is named."""
    link = max(links, key=lambda link: (link.r.facet.is_main, len(link.gaps)))
    r, python = link.r.call.statistic, link.python.call.statistic
    gaps = {(x.r, gap.field): gap for x in links for gap in x.gaps if gap.agrees}
    found = (link.r.facet.data, link.python.facet.data), tuple(gaps.values())
    if not gaps:
        return Pair("unsupported", "Every number of this pair is ignored.", r, python, None, *found)
    text = _headline(r, [gap for (end, _), gap in gaps.items() if end is link.r])
    if r.remark == R_STOPPED:
        text += ". R stopped here, but has confirmed this value by another route."
    return Pair("agrees", text, r, python, None, *found)


def _of_links(links: list[Link]) -> Iterator[Pair]:
    """One pair for a call of R's that agrees, and otherwise one for each thing to be mended."""
    pairs = [_differing(link) for link in links if not link.has_same_data or _wrong(link)]
    if links and not pairs:
        yield _agreeing(links)
    of_data = [pair for pair in pairs if pair.cause == "data"][:1]
    of_options, of_method = (
        list({pair.explanation: pair for pair in pairs if pair.cause == cause}.values())
        for cause in ("options", "method")
    )
    # A method may only seem wrong because of a mistake in the call that makes up for it.
    yield from of_data + of_options or of_method


def _instead(other: Statistic) -> str:
    return f"On the same data it calls {other.function}, at {place(other)}."


def _of_r(call: Call, others: dict[Hashable, Statistic], standard: Standard) -> Iterator[Pair]:
    yield from _of_links(call.links)
    r = call.statistic
    if r.within:
        return
    if r.facets and not call.unported():
        # A port that has R's estimate may still take its p-value from another test.
        other = others.get(key_of("", r.facets[0].data)) if others else None
        given = {role_of(gap.field) for link in call.links for gap in link.gaps} | standard.ignored
        if (
            other
            and "p_value" not in given
            and all("p.value" in x.facets[0].numbers for x in (r, other))
        ):
            text = f"Python does not give this test's p-value. {_instead(other)}"
            yield Pair("missing", text, r, data=(r.facets[0].data, None))
        return
    if r.remark:
        yield Pair("unsupported", r.remark, r)
        return
    facet = call.unported()[0].facet
    row = f" for row {facet.part + 1}" if call.links else ""
    text = f"Python makes no such call{row}."
    if other := others.get(key_of("", facet.data)):
        text += f" {_instead(other)}"
    yield Pair("missing", text, r, data=(facet.data, None))


def pairs_of(theirs: list[Call], ours: list[Call], standard: Standard) -> list[Pair]:
    """In the order of R's script. The calls that only Python makes come last."""
    standard = standard._replace(has_glm=any(call.statistic.name == "glm" for call in theirs))
    Pairing(theirs, ours, standard).pair()
    left = [call.statistic for call in ours if not call.links]
    extra = [x for x in left if any(facet.is_main for facet in x.facets)]
    others = {key_of("", x.facets[0].data): x for x in extra}
    return [
        *(pair for call in theirs for pair in _of_r(call, others, standard)),
        *(
            Pair("extra", "R makes no such call.", None, x, data=(None, x.facets[0].data))
            for x in extra
        ),
    ]
