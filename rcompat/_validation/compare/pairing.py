"""Pairing the calls of R with those of a port, by function and data and never by their results.

Calls with equal data pair first: those that agree, and then those that do not. What is left pairs
with its nearest. One call of R's may have several partners, such as a test and its limits.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from rcompat._validation.answers.statistic import Facet, Statistic
from rcompat._validation.compare import likeness
from rcompat._validation.compare.numbers import Gap, Standard, gaps_between

# A further call pairs with one that has a partner only if their data are this near.
_NEAR = 0.25
# The calls that are left are paired in blocks, in their order, with about this many distances.
_MOST_DISTANCES = 40_000
_SMALLEST_BLOCK = 8


@dataclass(eq=False)
class Call:
    """Equal calls of one side, which count once, and the links of their facets."""

    copies: list[Statistic]
    links: list["Link"] = field(default_factory=list)

    @property
    def statistic(self) -> Statistic:
        return self.copies[0]

    @property
    def place(self) -> tuple[int | None, int]:
        return self.statistic.cell, self.statistic.line

    @property
    def is_repeated(self) -> bool:
        """Whether some of the copies are passes of one loop."""
        return len({(copy.cell, copy.line) for copy in self.copies}) < len(self.copies)

    def __post_init__(self) -> None:
        self.ends = [End(self, facet) for facet in self.statistic.facets]

    def unported(self) -> list["End"]:
        """For a call of R's, the main facets of the parts that have no partner yet."""
        ported = {link.r.facet.part for link in self.links if link.r.facet.is_main}
        if 0 in ported:
            return []
        parts = {end.facet.part for end in self.ends if end.facet.is_main}
        if ported and ported == parts - {0}:
            return []
        wanted = parts - ported - ({0} if ported else set())
        return [end for end in self.ends if end.facet.is_main and end.facet.part in wanted]


@dataclass(eq=False)
class End:
    """One facet of a call."""

    call: Call
    facet: Facet
    links: list["Link"] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.key = self.facet.kind, likeness.key_of(self.facet.kind, self.facet.data)

    def covered(self) -> set[str]:
        """The fields in which some partner agrees."""
        return {gap.field for link in self.links for gap in link.gaps if gap.agrees}


@dataclass(eq=False)
class Link:
    """Two facets side by side. `place` is that of the copy of Python's call which is meant."""

    r: End
    python: End
    gaps: list[Gap]
    has_same_data: bool
    place: int = 0

    @property
    def agrees(self) -> bool:
        return self.has_same_data and all(gap.agrees for gap in self.gaps)


def once_each(statistics: Iterable[Statistic]) -> list[Call]:
    calls: dict[Hashable, Call] = {}
    for statistic in statistics:
        figures = [(facet.data[:2], facet.options, facet.numbers) for facet in statistic.facets]
        key = statistic.function, bool(statistic.within), repr(figures or statistic.line)
        if key in calls:
            calls[key].copies.append(statistic)
        else:
            calls[key] = Call([statistic])
    return list(calls.values())


def _shares_fields(r: End, python: End) -> bool:
    return not r.facet.numbers.keys().isdisjoint(python.facet.numbers)


class Pairing:
    def __init__(self, r: list[Call], python: list[Call], standard: Standard) -> None:
        self._standard = standard
        self._r = [end for call in r for end in call.ends]
        self._python = [end for call in python for end in call.ends]
        self._equal: dict[Hashable, list[End]] = defaultdict(list)
        for end in self._python:
            self._equal[end.key].append(end)

    def _link(self, r: End, python: End) -> Link:
        is_own = python.call.statistic.function.startswith("rcompat.")
        has_same_data = likeness.is_equivalent(r.facet.kind, r.facet.data, python.facet.data)
        gaps = gaps_between(r.facet, python.facet, is_own, self._standard)
        return Link(r, python, gaps, has_same_data)

    def _with_equal_data(self, r: End) -> Iterator[Link]:
        links = (self._link(r, end) for end in self._equal.get(r.key, ()) if _shares_fields(r, end))
        return (link for link in links if link.has_same_data)

    def _make(self, link: Link) -> None:
        # Of equal calls in Python, a later one is the partner of a further call of R's.
        if not link.agrees:
            link.place = min(len(link.python.links), len(link.python.call.copies) - 1)
        for holder in (link.r, link.python, link.r.call, link.python.call):
            holder.links.append(link)

    def _is_free(self, python: End) -> bool:
        return len({link.r.call for link in python.links}) < len(python.call.copies)

    def _pair_those_that_agree(self) -> None:
        for r in self._r:
            if r.facet.is_main:
                for link in self._with_equal_data(r):
                    if link.agrees:
                        self._make(link)

    def _pair_those_that_differ(self) -> None:
        wanted = (r for r in self._r if r in r.call.unported())
        links = [link for r in wanted for link in self._with_equal_data(r)]
        for link in sorted(links, key=_unlikeness):
            if link.r in link.r.call.unported() and self._is_free(link.python):
                self._make(link)

    def _pair_further_ones(self) -> None:
        """A call that is left may give what a partner lacks, or a lesser part of R's result."""
        keys = {end.key for end in self._python if not end.call.links}
        for must_agree in (True, False):
            for r in (r for r in self._r if keys and r.call.links and r.key in keys):
                for link in self._with_equal_data(r):
                    is_news = link.agrees or not {gap.field for gap in link.gaps} <= r.covered()
                    if not link.python.call.links and is_news and (link.agrees or not must_agree):
                        self._make(link)

    def _pair_nearest(self, firsts: list[End], seconds: list[End], most: float) -> None:
        size = max(_SMALLEST_BLOCK, _MOST_DISTANCES // max(len(firsts), len(seconds)))
        count = -(-min(len(firsts), len(seconds)) // size)
        for block in range(count):
            rs, pythons = (
                ends[len(ends) * block // count : len(ends) * (block + 1) // count]
                for ends in (firsts, seconds)
            )
            gaps = likeness.distances(*([end.facet.data for end in ends] for ends in (rs, pythons)))
            # Of calls that are about as near, one with R's options or at R's place is preferred.
            places = [np.linspace(0, 1, len(ends)) for ends in (rs, pythons)]
            costs = gaps + 0.01 * np.abs(np.subtract.outer(*places))
            costs += [[0.01 * _other_options(r, python) for python in pythons] for r in rs]
            taken: set[Call] = set()
            for row, column in zip(
                *np.unravel_index(np.argsort(costs, None), costs.shape), strict=True
            ):
                r, python = rs[row], pythons[column]
                is_open = gaps[row, column] <= most and taken.isdisjoint((r.call, python.call))
                if is_open and _shares_fields(r, python):
                    self._make(self._link(r, python))
                    taken |= {r.call, python.call}

    def _pair_by_kind(self, firsts: Iterable[End], seconds: Iterable[End], is_first: bool) -> None:
        """`is_first` tells that the calls of R's have no partner yet, and so take the nearest."""
        kinds: dict[str, tuple[list[End], list[End]]] = defaultdict(lambda: ([], []))
        for side, ends in enumerate((firsts, seconds)):
            for end in ends:
                kinds[end.facet.kind][side].append(end)
        for rs, pythons in kinds.values():
            rs = [r for r in rs if not is_first or r in r.call.unported()]
            pythons = [end for end in pythons if self._is_free(end)]
            if rs and pythons:
                self._pair_nearest(rs, pythons, np.inf if is_first else _NEAR)

    def _pair_companions(self) -> None:
        """Other calls on the wrong data of a pair belong to it, and are not extra."""
        for link in [link for r in self._r for link in r.links if not link.has_same_data]:
            for r in link.r.call.ends:
                key = r.facet.kind, likeness.key_of(r.facet.kind, link.python.facet.data)
                for python in self._equal.get(key, ()):
                    if not python.call.links and _shares_fields(r, python):
                        self._make(self._link(r, python))

    def _unused(self) -> list[End]:
        return [end for end in self._python if end.facet.is_main and not end.call.links]

    def _pair_the_rest(self) -> None:
        """A call on nearly the data of a pair may be meant for it, and then is wrong, not extra.

        It is if it gives what the pair lacks, or is a pass of a loop in which R has equal passes.
        """
        left = self._unused()
        fields = {name for end in left for name in end.facet.numbers}
        places = {end.call.place for end in left}
        links = (link for r in self._r for link in r.links if link.python.call.place in places)
        loops = {link.r.call.place for link in links}
        wanting = (
            r
            for r in self._r
            if r.call.links and not r.call.statistic.within
            if (fields & r.facet.numbers.keys()) - r.covered()
            or (r.call.is_repeated and r.call.place in loops)
        )
        self._pair_by_kind(wanting, left, is_first=False)

    def pair(self) -> None:
        self._pair_those_that_agree()
        self._pair_those_that_differ()
        self._pair_further_ones()
        wanted = [r for r in self._r if r in r.call.unported()]
        # A test inside another package's function need not be ported.
        own = [r for r in wanted if not r.call.statistic.within]
        self._pair_by_kind(own, self._unused(), is_first=True)
        # A wrong pass of a loop may happen to equal another pass.
        self._pair_by_kind(
            own, (end for end in self._python if end.call.is_repeated), is_first=True
        )
        self._pair_by_kind((r for r in wanted if r in r.call.unported()), self._unused(), False)
        self._pair_further_ones()
        self._pair_companions()
        self._pair_the_rest()
        self._pair_companions()


def _other_options(r: End, python: End) -> int:
    options = python.facet.options
    return sum(options.get(name, value) != value for name, value in r.facet.options.items())


def _unlikeness(link: Link) -> tuple[int, ...]:
    """Of several calls on equal data, the likeliest partner has R's order and options."""
    r, python = link.r.facet, link.python.facet
    is_reordered = not likeness.is_identical(r.kind, r.data, python.data)
    is_used = bool(link.python.call.links)
    return is_used, is_reordered, _other_options(link.r, link.python), -len(link.gaps)
