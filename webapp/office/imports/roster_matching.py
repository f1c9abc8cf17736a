"""Which stored house each row of a roster is about. No house is given to two rows."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from functools import cache
from itertools import chain, count
from typing import NamedTuple

from sqlalchemy import select

from sync import Store
from sync.errors import DamagedHistory
from webapp.houses import erasure
from webapp.office.imports import roster_marks
from webapp.office.imports.roster_marks import mark
from webapp.office.index.tables import ROWS
from webapp.office.places import area_of
from webapp.office.villages import assignments
from webapp.records.areas import Area, plain_name
from webapp.records.loading import load_house
from webapp.records.model import House, house_subject
from webapp.sheets.addresses import spot, stem
from webapp.sheets.roster import Household, house_key

NO_DOOR = "无门牌"  # with a running number, the address of a household that is listed by its head alone
_SAMPLE = 12


class By(IntEnum):
    """What ties a row to a house, the surest first."""

    CODE = 0
    ADDRESS = 1
    FORMER_ADDRESS = 2
    SHORTER_ADDRESS = 3  # without the hamlet or the group
    PERSON = 4
    NOTHING = 5  # the house is new


class Found(NamedTuple):
    house_id: str  # empty if the row fits several houses, or its code is another household's
    by: By
    address: str


class _Claim(NamedTuple):
    """Sorts the best first."""

    strangers: bool
    by: By
    elsewhere: bool
    never_listed: bool
    row: int
    house_id: str


def same_people(house: House, row: Household) -> bool | None:
    """None if the two have no ID number or name to compare."""
    for name in ("id_number", "householder"):
        if (held := house.personal.get(name)) and (listed := getattr(row, name)):
            return plain_name(held).casefold() == plain_name(listed).casefold()
    return None


class Matcher:
    def __init__(self, store: Store, rows: Sequence[Household]) -> None:
        self.store, self.rows = store, rows
        self.house = cache(self._house)
        self.fate = cache(lambda house_id: erasure.fate(store, house_id))
        self.addresses = cache(self._addresses)
        self.listed: dict[Area, list[int]] = defaultdict(list)
        for at, row in enumerate(rows):
            self.listed[area_of(row)].append(at)
        stored = store.database.read(select(ROWS.c.county, ROWS.c.township, ROWS.c.village).distinct())
        self.stored = {Area(*each): Area(*map(stem, each)) for each in stored if each.village}
        self.taken: set[str] = set()
        self.absent: set[str] = set()  # ids that have been looked for in the log
        self.numbers: dict[tuple[Area, str], Iterator[int]] = defaultdict(lambda: count(1))

    def match(self) -> list[Found]:
        claims: list[_Claim] = []
        doubtful: dict[int, list[str]] = defaultdict(list)
        for village, numbers in self.listed.items():
            for place in (village, *self._other_names(village)):
                claims += self._claims(place, numbers, doubtful)
            self.house.cache_clear()
        by_row: dict[int, list[_Claim]] = defaultdict(list)
        for claim in claims:
            by_row[claim.row].append(claim)
        found: dict[int, Found] = {}
        for claim in sorted(claims):
            if claim.row not in found and claim.house_id not in self.taken:
                equals = {each.house_id for each in by_row[claim.row] if each[:4] == claim[:4]} - self.taken
                live = sorted(each for each in equals if len(equals) == 1 or not self.fate(each))
                house_id = "" if len(live) > 1 else live[0] if live else claim.house_id
                found[claim.row] = Found(house_id, claim.by, self.rows[claim.row].address)
                self.taken.add(house_id)
        for at, row in enumerate(self.rows):
            if at not in found:
                found[at] = Found("", By.CODE, row.address) if set(doubtful[at]) - self.taken else self._new(row)
        return [found[at] for at in range(len(self.rows))]

    def _house(self, house_id: str) -> House:
        try:
            return load_house(self.store, house_id)
        except DamagedHistory:  # it still holds its place, so that its row makes no double
            return House(house_id)

    def _new(self, row: Household) -> Found:
        house_id, address = row.key, row.address
        while not house_id or house_id in self.taken or (house_id not in self.absent and self._known([house_id])):
            number = next(self.numbers[area_of(row), row.key or spot(row.quarter)])
            house_id = house_key(area_of(row), f"{row.key or spot(row.quarter)}+{number}")
            address = row.address if row.key else f"{row.quarter} {NO_DOOR}{number}".strip()
        self.taken.add(house_id)
        return Found(house_id, By.NOTHING, address)

    def _known(self, house_ids: Iterable[str]) -> set[str]:
        """Those that are in the log, or were purged from it."""
        return {each.partition(":")[2] for each in self.store.log.rows([house_subject(each) for each in house_ids])}

    def _addresses(self, village: Area) -> dict[str, list[str]]:
        found = defaultdict(list)
        for each in assignments.houses_in(self.store, village) if village in self.stored else ():
            found[spot(each.address)].append(each.house_id)
        return dict(found)

    def _claims(self, place: Area, numbers: list[int], doubtful: dict[int, list[str]]) -> Iterator[_Claim]:
        """The houses that these rows may be, if their village is stored under this name."""
        rows = {at: self.rows[at] for at in numbers}
        marks = {at: _marks(row, place) for at, row in rows.items()}
        marked = roster_marks.houses_with(self.store, (each for row in marks.values() for each in row))
        people = self._people(place, everyone=not all(row.key for row in rows.values()))
        erased = self._erased_addresses(place)
        namesakes = Counter(row.householder for row in rows.values())
        keys = {at: _keys(row, place) for at, row in rows.items()}
        stored = self._known({*chain(*keys.values(), *marked.values())})
        self.absent.update(each[0] for each in keys.values() if each[0] not in stored)
        if not (stored or marked or self.addresses(place)):
            return
        for at, row in rows.items():
            code, address, *named = (marked.get(each, []) for each in marks[at])
            key, *shorter = keys[at]
            known = stored.intersection([key, *shorter, *code, *address]) if row.key else set()
            former = known.intersection([key, *address])
            ties = {
                By.CODE: known.intersection(code),
                By.ADDRESS: self.addresses(place).get(spot(row.address), []) if row.key else [],
                By.FORMER_ADDRESS: former.union(erased.get(spot(row.address), ())),
                By.SHORTER_ADDRESS: known.intersection(shorter),
                By.PERSON: [
                    *self._by_person(row, people, alone=namesakes[row.householder] == 1),
                    *(each for ids in named for each in ids if self.fate(each)),
                ],
            }
            for by, house_id in ((by, each) for by, ids in ties.items() for each in ids):
                house = self.house(house_id)
                same, elsewhere = same_people(house, row), spot(house.address) != spot(row.address)
                if by is By.CODE and same is False and elsewhere:
                    doubtful[at].append(house_id)
                elif by is By.SHORTER_ADDRESS and house_id == shorter[-1] and row.door and not same:
                    continue  # each group has a door of this number
                elif same is not False or not elsewhere:
                    yield _Claim(not same, by, elsewhere, house_id not in former, at, house_id)

    def _erased_addresses(self, place: Area) -> dict[str, list[str]]:
        found = defaultdict(list)
        for house_id in (each for ids in self.addresses(place).values() for each in ids if self.fate(each)):
            for address in roster_marks.former_addresses(self.store, house_id):
                found[address].append(house_id)
        return found

    def _people(self, place: Area, *, everyone: bool) -> dict[str, list[House]]:
        """By name and by ID number: the village's houses, or only those that have no door number."""
        found = defaultdict(list)
        for address, ids in self.addresses(place).items():
            for house in map(self.house, ids if everyone or NO_DOOR in address else ()):
                for name in ("householder", "id_number"):
                    if house.personal.get(name):
                        found[house.personal[name]].append(house)
        return found

    def _by_person(self, row: Household, people: dict[str, list[House]], *, alone: bool) -> list[str]:
        """Namesakes are told apart by their group, and then by their phones."""
        found = people.get(row.id_number)
        if not found:
            quarter = spot(row.quarter)
            found = [
                each
                for each in people.get(row.householder, [])
                if same_people(each, row)
                and (f"{spot(each.address)}/".startswith(f"{quarter}/") or not quarter or "组" not in each.address)
            ]
            if len(found) > 1 or not alone:
                found = [each for each in found if each.personal.get("phone", "") == row.phone]
        return [each.id for each in found if not row.key or NO_DOOR in each.address]

    def _other_names(self, village: Area) -> list[Area]:
        """Stored villages that are this one: under another rank, without its county or township, or renamed."""
        ours = Area(*map(stem, village))
        found, unproven = list[Area](), list[Area]()
        for other, theirs in self.stored.items():
            differing = [at for at in range(3) if ours[at] != theirs[at] and ours[at] and theirs[at]]
            if (
                other in self.listed
                or len(differing) > 1
                or (differing == [2] and not self._is_unknown(village, other))
            ):
                continue
            agree, sure, disagree, coded = self._compare(village, other)
            if not differing and agree >= disagree:
                (found if agree or ours == theirs else unproven).append(other)
            elif agree > disagree and (agree >= 3 or sure >= (2 if differing == [2] else 1)):
                found.append(other)
            elif differing == [1] and coded and not disagree:
                unproven.append(other)
        alone = sum(stem(each.village) == ours.village for each in self.listed) == 1
        return found or (unproven if alone and len(unproven) == 1 else [])

    def _is_unknown(self, village: Area, other: Area) -> bool:
        """Whether the village may be the other one, of its township, under a new name."""
        return village not in self.stored and bool(village.township and other.township)

    def _compare(self, village: Area, other: Area) -> tuple[int, int, int, bool]:
        """For a few rows: how many name the people stored there, how many of those by a code or an ID number too,
        how many name others, and whether all have codes that are stored there and are more than running numbers."""
        rows = [self.rows[at] for at in self.listed[village][:_SAMPLE]]
        marked = roster_marks.houses_with(self.store, (mark("code", other, row.whole_code) for row in rows))
        people = self._people(other, everyone=False)
        agree = sure = disagree = coded = 0
        for row in rows:
            by_code = marked.get(mark("code", other, row.whole_code), [])
            ids = by_code or self.addresses(other).get(spot(row.address)) or self._by_person(row, people, alone=True)
            same = same_people(self.house(ids[0]), row) if ids else None
            agree, disagree = agree + (same is True), disagree + (same is False)
            sure += bool(same and (by_code or row.id_number == self.house(ids[0]).personal.get("id_number")))
            coded += bool(by_code) and len(row.code) > 4
        return agree, sure, disagree, coded == len(rows)


def _marks(row: Household, place: Area) -> list[str]:
    """Of its code, of its address, and of its head."""
    name = row.householder or row.id_number
    return [
        mark("code", place, row.whole_code),
        mark("address", place, spot(row.address) if row.key else ""),
        mark("doorless", place, name),
        mark("name", place, "" if row.key else name),
    ]


def _keys(row: Household, place: Area) -> list[str]:
    """The id that a roster would have given the house there. Then those from a shorter address, the barest last."""
    if not row.door:
        wheres = [row.whole_code, f"#{spot(row.code)}"]
    else:
        wheres = [spot(f"{group}/{row.door}") for group in (row.hamlet + row.group, row.group, "")]
    keys = {where: house_key(place, where) for where in {*wheres}}
    return [keys[where] for where in wheres]
