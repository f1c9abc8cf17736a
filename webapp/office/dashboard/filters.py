"""A filtered list of the index, always within one user's areas."""

from __future__ import annotations

import json
import re
import unicodedata
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, LargeBinary, Select, Table, and_, false, func, literal, or_, select, true

from rules.catalogue import VERSION
from rules.engine import Text
from sync import Store
from sync.database import chunks
from sync.tables import PRIVATE
from webapp.errors import Refused
from webapp.office.accounts.users import User
from webapp.office.dashboard import wording
from webapp.office.index import counting, ranking
from webapp.office.index.counting import Count, Place
from webapp.office.index.deriving import BLANK
from webapp.office.index.queries import rows_where
from webapp.office.index.tables import ROW, ROWS, TAGS, Row
from webapp.records.areas import Area
from webapp.records.model import PERSONAL, house_subject
from webapp.records.standing import NO_CONCLUSION, OTHER_JOB, REMOVED, VILLAGE

OF_SURVEYS = {"per", "job", "outcome", "review", "assigned", "flag", "disputed", "rules"}  # the others list houses
UNCONCLUDED = (*NO_CONCLUSION, OTHER_JOB, VILLAGE)
MOST_COUNTED, LONGEST_VALUE = 2000, 200
_C = ROWS.c


@dataclass(frozen=True)
class Filter:
    places: tuple[Place, ...]  # those asked for that the user may see; none lies within another
    asked: Mapping[str, str]
    personal: bool = False  # whether a search may look at householders' names

    @property
    def of_surveys(self) -> bool:
        return not OF_SURVEYS.isdisjoint(self.asked)

    @property
    def summary(self) -> str:
        """For keeping. A search is left out, as it may be a householder's name."""
        return " ".join(f"{name}={'…' if name == 'q' else value}" for name, value in self.asked.items())

    def where(self, store: Store) -> list[ColumnElement[bool]]:
        within = (and_(true(), *map(_equal, Area._fields, place)) for place in self.places)
        found = [or_(false(), *within)]
        if not self.of_surveys:
            found.append(_C.status != "")
            if self.asked.keys().isdisjoint(("urgent", "reassessed")):  # a village is no house, but its danger counts
                found.append(_C.status != VILLAGE)
        elif "flag" not in self.asked:  # a house with no survey may be a duplicate too
            found += [_C.survey_id != ""] if "outcome" in self.asked else [_C.survey_id != "", _C.outcome != "removed"]
        if "q" in self.asked:
            found += [holds(store, ROWS, word, personal=self.personal) for word in self.asked["q"].split()[:5]]
        return found + [_condition(*each) for each in self.asked.items() if each[0] not in (*Area._fields, "q", "per")]

    def rows(self, store: Store, limit: int, *more: ColumnElement[bool], order: Any = _C.turn) -> list[Row]:
        query = select(*ROW).where(*self.where(store), *more).order_by(order).limit(limit)
        return [Row(*row) for row in store.database.read(query)]

    def count(self, store: Store, most: int | None = MOST_COUNTED) -> tuple[int, bool]:
        """How many rows match, and whether that is all. Where no counter tells, counting stops at `most`."""
        if (counted := self._counted(store)) is not None:
            return counted, True
        matching = select(_C.turn).where(*self.where(store)).limit(most and most + 1).subquery()
        found = int(store.database.read(select(func.count()).select_from(matching))[0][0])
        return (most, False) if most and found > most else (found, True)

    def pages(self, store: Store) -> Iterator[list[Row]]:
        """Every row that matches now, each once, however the ranking shifts while they are read."""
        numbers = array("q")
        page: Select[Any] = select(_C.turn, _C.seq).where(*self.where(store)).order_by(_C.turn).limit(20_000)
        with store.database.snapshot():
            found = store.database.read(page)
            while found:
                numbers.extend(row[1] for row in found)
                found = store.database.read(page.where(_C.turn > found[-1][0]))
        for part in chunks(numbers):
            by_number = {row.seq: row for row in rows_where(store, _C.seq, part)}
            yield [row for number in part if (row := by_number.get(number)) and self.covers(row)]

    def covers(self, row: Row) -> bool:
        return any(row.place[: len(place)] == place for place in self.places)

    def _counted(self, store: Store) -> int | None:
        rest = {name: value for name, value in self.asked.items() if name not in (*Area._fields, "per")}
        alone = ("review", "assigned", "flag", "disputed") if self.of_surveys else ("defect", "reassessed", "needs")
        if len(rest) == 1 and (facet := next(iter(rest))) in alone:
            return sum(each.n for each in counting.read(store, self.places, facet, [_stored(rest[facet])]))
        status, urgent = rest.pop("outcome" if self.of_surveys else "status", ""), rest.pop("urgent", "")
        facets = ("job",) if self.of_surveys else ("houses", "kind", "surveyor")
        if len(rest) > 1 or not rest.keys() <= set(facets):
            return None
        values = [_stored(value) for value in rest.values()] or None
        return total(counting.read(store, self.places, next(iter(rest), facets[0]), values), status, urgent)


def holds(store: Store, table: Table, word: str, *, personal: bool) -> ColumnElement[bool]:
    """In the place or address, however it is spaced; or at the start of the house's number, or of its householder's name."""
    spellings, columns = dict.fromkeys((word, unicodedata.normalize("NFKC", word))), table.c
    text = columns.township + columns.village + func.replace(columns.address, " ", "")
    contains = text.contains if word.lower() == word.upper() else text.icontains  # which is far slower
    found: list[ColumnElement[bool]] = [contains(each, autoescape=True) for each in spellings]
    if re.fullmatch("[0-9a-f]{4,32}", digits := [*spellings][-1].lower().replace("-", "")):
        found.append((columns.house_id >= digits) & (columns.house_id < f"{digits}g"))
    if personal:
        start = literal(f'"householder":{json.dumps(word, ensure_ascii=False)[:-1]}'.encode(), LargeBinary)
        position = func.instr if store.database.dialect == "sqlite" else func.pg_catalog.position
        named = select(func.substr(PRIVATE.c.subject, len(house_subject("")) + 1))
        found.append(columns.house_id.in_(named.where(position(PRIVATE.c.body, start) > 0)))
    return or_(*found)


def read(user: User, query: Mapping[str, str], besides: Sequence[str] = ()) -> Filter:
    """A misspelt filter is refused: passing over it would give a longer list than was asked for."""
    asked = {name: value.strip() for name, value in query.items() if value.strip() and name not in besides}
    for name, value in asked.items():
        if name not in wording.FILTERS:
            why = Text("没有名为“{name}”的筛选条件。", "There is no filter named “{name}”.")
            raise Refused(why.format(name=name[:40]), name[:40])
        known = wording.FILTERS[name][1]
        if len(value) > LONGEST_VALUE or re.search("[\x00-\x1f]", value):
            why = Text(
                "{name} 最多 {most} 个字，且须在一行之内。", "{name} takes one line of at most {most} characters."
            )
            raise Refused(why.format(name=name, most=LONGEST_VALUE), name)
        if known and value not in known and name != "kind":
            why = Text("{name} 须为以下之一：{known}。", "{name} must be one of: {known}.")
            raise Refused(why.format(name=name, known=", ".join(known)), name)
    place = tuple(_stored(asked[name]) for name in Area._fields if name in asked)
    if not asked.keys() >= set(Area._fields[: len(place)]):
        why = Text(
            "按村筛选须同时给出乡镇和县，按乡镇筛选须给出县。",
            "A village needs its township, and a township its county.",
        )
        raise Refused(why, "county")
    ordered = {name: asked[name] for name in wording.FILTERS if name in asked}
    return Filter(_within(user.areas, place), ordered, user.personal)


def whole_number(query: Mapping[str, str], name: str, usual: int, least: int = 0, most: int = 2**63 - 1) -> int:
    text = query.get(name, "").strip() or str(usual)
    if not (re.fullmatch("[0-9]{1,19}", text) and least <= int(text) <= most):
        why = Text("{name} 须为 {least} 至 {most} 的整数。", "{name} must be a whole number from {least} to {most}.")
        raise Refused(why.format(name=name, least=least, most=most), name)
    return int(text)


def wants_personal(user: User, query: Mapping[str, str]) -> bool:
    """Personal details leave the office only when they are asked for by name."""
    if query.get("personal", "") not in ("", "no", "yes"):
        raise Refused(Text("personal 须为 yes 或 no。", "personal must be yes or no."), "personal")
    if query.get("personal") == "yes" and not user.personal:
        raise Refused(Text("您无权查看个人信息。", "You are not allowed personal details."), "personal")
    return query.get("personal") == "yes"


def naming(place: Place) -> dict[str, str]:
    """The query that asks for a place."""
    return {name: part or BLANK for name, part in zip(Area._fields, place, strict=False)}


def total(counts: Iterable[Count], status: str = "", urgent: str = "") -> int:
    """What these counters hold of the rows that the filters `status` (or `outcome`) and `urgent` match."""

    def matches(each: Count) -> bool:
        if urgent and not (each.urgent if urgent == "yes" else each.urgent == urgent):
            return False
        if status == "concluded":
            return each.status not in UNCONCLUDED
        return each.status == status if status else each.status != REMOVED and bool(urgent or each.status != VILLAGE)

    return sum(each.n for each in counts if matches(each))


def personal_details(store: Store, rows: Iterable[Row]) -> dict[str, dict[str, str]]:
    """By house, read at this moment from where they can be erased."""
    houses = {row.house_id for row in rows}
    held = store.private.get_many(map(house_subject, houses))
    return {id: {name: held.get(house_subject(id), {}).get(name, "") for name in PERSONAL} for id in houses}


def _within(areas: Iterable[Area], asked: Place) -> tuple[Place, ...]:
    allowed = (tuple(filter(None, area)) for area in areas)
    both = {max(each, asked, key=len) for each in allowed if each[: len(asked)] == asked[: len(each)]}
    return tuple(sorted(place for place in both if not any(place[:depth] in both for depth in range(len(place)))))


def _stored(value: str) -> str:
    return "" if value == BLANK else value


def _equal(name: str, value: str) -> ColumnElement[bool]:
    return _C[name] == value


def _condition(name: str, value: str) -> ColumnElement[bool]:
    match name, value:
        case "status", "concluded":
            return _C.status.not_in(("", *UNCONCLUDED))
        case "outcome", "concluded":
            return _C.outcome.not_in(UNCONCLUDED)
        case "urgent", _:
            return and_(_C.turn < ranking.NOT_URGENT, _C.urgent != "" if value == "yes" else _C.urgent == value)
        case "located", _:
            return _C.latitude.is_(None) if value == "no" else _C.latitude.is_not(None)
        case "rules", _:
            return _C.rules != VERSION
        case "risk", _:
            return _C.turn.between(*ranking.turns_of(int(value)))
        case "defect" | "flag" | "disputed" | "reassessed" | "needs", _:
            return _C.turn.in_(select(TAGS.c.turn).where(TAGS.c.tag == f"{name}:{value}"))
    return _equal(name, _stored(value))
