"""From the pairing to the lines of a report: one for each pair, and one for each call left over."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from rcompat._validation.answers.figures import OF_TESTS
from rcompat._validation.answers.statistic import Data, Statistic
from rcompat._validation.compare.explaining import Cause, explain, figures
from rcompat._validation.compare.likeness import key_of
from rcompat._validation.compare.numbers import Gap, Standard
from rcompat._validation.compare.pairing import Call, Link, Pairing, once_each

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


def _pair(links: list[Link]) -> Pair:
    """All the links between one call of R's and one of Python's."""
    link = next((x for x in links if not x.has_same_data or _wrong(x)), links[0])
    calls = link.r.call.statistic, link.python.call.copies[link.place]
    r, python, wrong = link.r.facet, link.python.facet, _wrong(link)
    gaps = [gap for x in links for gap in x.gaps if gap.agrees or gap in _wrong(x)]
    found = (r.data, python.data), tuple(gaps)
    if wrong or not link.has_same_data:
        cause, text = explain(r, python, calls, wrong, link.has_same_data)
        if cause == "data" and wrong:
            text = f"{text} {figures(wrong[0])}"
        return Pair("differs", text, *calls, cause, *found)
    if not gaps:
        return Pair("unsupported", "Every number of this pair is ignored.", *calls, None, *found)
    remark = (
        " (R stopped; this is rcompat's value, which R confirmed)"
        if "stopped" in calls[0].remark
        else ""
    )
    return Pair("agrees", _headline(calls[0], gaps) + remark, *calls, None, *found)


def _of_r(call: Call, others: dict[Hashable, Statistic]) -> Iterator[Pair]:
    by_partner = defaultdict(list)
    for link in call.links:
        by_partner[link.python.call].append(link)
    yield from map(_pair, by_partner.values())
    r = call.statistic
    if r.within or (r.facets and not call.unported()):
        return
    if r.remark:
        yield Pair("unsupported", r.remark, r)
        return
    facet = call.unported()[0].facet
    text = (
        f"Python makes no such call for row {facet.part + 1}."
        if call.links
        else "Python makes no such call."
    )
    if other := others.get(key_of("", facet.data)):
        text += f" On the same data it calls {other.function}, at {place(other)}."
    yield Pair("missing", text, r, data=(facet.data, None))


def pairs_of(r: list[Statistic], python: list[Statistic], standard: Standard) -> list[Pair]:
    """In the order of R's script. The calls that only Python makes come last."""
    theirs, ours = once_each(r), once_each(python)
    standard = standard._replace(has_glm=any(statistic.name == "glm" for statistic in r))
    Pairing(theirs, ours, standard).pair()
    left = [call.statistic for call in ours if not call.links]
    extra = [x for x in left if any(facet.is_main for facet in x.facets)]
    others = {key_of("", x.facets[0].data): x for x in extra}
    return [
        *(pair for call in theirs for pair in _of_r(call, others)),
        *(
            Pair("extra", "R makes no such call.", None, x, data=(None, x.facets[0].data))
            for x in extra
        ),
    ]
