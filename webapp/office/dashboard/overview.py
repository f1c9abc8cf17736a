"""The dashboard's numbers. Each comes with the query of the list that it counts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from rules.catalogue import VERSION
from rules.engine import Text
from sync import Store
from webapp.office.dashboard import filters, wording
from webapp.office.dashboard.filters import Filter
from webapp.office.index import counting
from webapp.office.index.counting import Count
from webapp.office.index.deriving import BLANK
from webapp.office.index.tables import ROWS, Row
from webapp.records.areas import Area
from webapp.records.standing import VILLAGE


@dataclass(frozen=True)
class Line:
    """The houses or surveys of one place, type, surveyor, job or defect."""

    name: Text
    query: Mapping[str, str]
    counts: list[Count]

    def total(self, status: str = "", urgent: str = "") -> int:
        return filters.total(self.counts, status, urgent)

    @property
    def statuses(self) -> list[str]:
        """Those that occur, in the usual order."""
        found = {each.status for each in self.counts} - {VILLAGE}
        return [*(each for each in wording.STATUSES if each in found), *sorted(found - wording.STATUSES.keys())]


class Overview:
    """`place` is the smallest that holds all that is counted. The table by area lists the `level`s of `divided`."""

    def __init__(self, store: Store, within: Filter, *, narrow: bool = True) -> None:
        self._store, self._places = store, within.places
        self.place = counting.common_part(within.places)
        self.query = filters.naming(self.place)
        self._narrowed = counting.narrowed(store, within.places) if narrow else within.places
        self.divided = filters.naming(counting.common_part(self._narrowed))
        self.level = next((name for name in Area._fields if name not in self.divided), "")

    @cached_property
    def whole(self) -> Line:
        return Line(Text("合计", "Total"), self.query, counting.read(self._store, self._places, "houses"))

    def urgent(self, limit: int) -> list[Row]:
        return Filter(self._places, {"urgent": "yes"}).rows(self._store, limit)

    def to_review(self, limit: int) -> list[Row]:
        waiting = ROWS.c.review.in_(("waiting", "corrected", "changed"))
        return Filter(self._places, {"per": "survey"}).rows(self._store, limit, waiting)

    def lines(self, facet: str, limit: int = 100, start: int = 0) -> list[Line]:
        """Places by name, and all else with the most first."""
        if facet == "place":
            counts = counting.children(self._store, self._narrowed, facet) if self.level else []
            values: Iterable[str] = sorted({each.value for each in counts})[start : start + limit]
        else:
            values = counting.commonest(self._store, self._places, facet, limit, start)
            counts = counting.read(self._store, self._places, facet, [*values])
        by_value = defaultdict(list)
        for each in counts:
            by_value[each.value].append(each)
        name, query = (self.level, self.divided) if facet == "place" else (facet, self.query)
        return [Line(wording.value(name, v), query | {name: v or BLANK}, by_value[v]) for v in values]

    def totals(self, facet: str) -> dict[str, int]:
        return {each.value: each.n for each in counting.read(self._store, self._places, facet)}

    @cached_property
    def outdated(self) -> int:
        """The surveys that were assessed under another version of the rules."""
        return sum(n for version, n in self.totals("rules").items() if version != VERSION)
