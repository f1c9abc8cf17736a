"""Held records, a house at a time, in words that let a reviewer decide on them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from sqlalchemy import select

from rules.engine import Text
from sync import Store
from sync.changes import Change
from sync.database import AnyRow, chunks
from sync.holding import WAITING, by_subject, changes_in
from sync.intake import ERASURE
from sync.letters import NO_TOKEN, PRIVATE, PURGE
from sync.office import Office
from sync.tables import HELD
from webapp.office import audit, maintenance
from webapp.office.accounts.users import ADMINISTRATOR, User
from webapp.office.devices import held_houses
from webapp.office.devices.held_houses import UNREADABLE, URGENT
from webapp.office.models import HELD_SUBJECTS
from webapp.office.review import merges
from webapp.records import history
from webapp.records.history import Item
from webapp.records.loading import survey_from

PAGE, SHOWN_VALUES = 50, 40
HOUSES_AT_ONCE = 25  # in one commit, so that other writers get their turn
REASONS = {
    "unknown_device": Text("来自未加入本办公室的设备", "From a device that has not joined this office"),
    "revoked": Text("来自已停用的设备", "From a revoked device"),
    "waiting": Text("来自恢复备份后尚未确认的设备", "From a device that has not been confirmed since the restore"),
    ERASURE: Text(
        "设备清除了本机的个人信息，请求县里全部清除",
        "The device has erased its own copy, and asks the office to erase all",
    ),
    "not_authentic": Text("签名不符，可能被改动过", "Its signature is wrong, so it may have been altered"),
    "out_of_area": Text("房屋不在该设备的区域内", "The house is outside the device's areas"),
    "not_allowed": Text("含有只有办公室才能写的内容", "It holds something that only the office may write"),
    "unreadable": Text("本版本读不了，请升级后再试", "This version cannot read it. Try again after an upgrade"),
}
_DETAILS = {
    "county": Text("县", "County"),
    "township": Text("乡镇", "Township"),
    "village": Text("村", "Village"),
    "address": Text("门牌号", "Door number"),
    "built": Text("建造年份", "Year built"),
    "note": Text("备注", "Note"),
}


@dataclass
class Line:
    """All that one device has sent of one house, or one order of that device's to destroy something."""

    sender: str
    is_order: bool
    rows: list[AnyRow] = field(default_factory=list)  # without their bodies, oldest first

    @property
    def ids(self) -> list[str]:
        return [row.id for row in self.rows]

    @property
    def address(self) -> str:
        return held_houses.full_address(self.rows[0])

    @property
    def alarm(self) -> str:
        found = () if self.is_order else {row.alarm for row in self.rows}
        return next((each for each in (URGENT, UNREADABLE) if each in found), "")

    @property
    def contents(self) -> list[Text]:
        return list(dict.fromkeys(map(_what, self.rows)))


class Group(NamedTuple):
    """One device's lines on a page."""

    sender: str
    name: str
    reasons: list[Text]
    lines: list[Line]
    houses: int  # on every page
    latest: int  # the position of its last record, beyond which "accept all" takes nothing


class Decided(NamedTuple):
    houses: int
    left: int


def lines(store: Store) -> list[Line]:
    """Urgent houses first, then those that could not be read, then by arrival."""
    known = HELD_SUBJECTS.c["house_id", "county", "township", "village", "address", "alarm"]
    held = HELD.c["id", "seq", "subject", "kind", "reason", "token", "device", "received_at"]
    joined = HELD.outerjoin(HELD_SUBJECTS, HELD_SUBJECTS.c.subject == HELD.c.subject)
    found: dict[tuple[str, str], Line] = {}
    for row in store.database.read(select(*held, *known).select_from(joined).where(WAITING).order_by(HELD.c.seq)):
        sender = row.device if row.token == NO_TOKEN else row.token
        is_order = row.kind == PURGE or row.reason == ERASURE
        about = row.id if is_order else row.house_id or row.subject
        found.setdefault((sender, about), Line(sender, is_order)).rows.append(row)
    return sorted(found.values(), key=lambda line: (line.alarm != URGENT, not line.alarm))


def page(office: Office, every: Sequence[Line], number: int) -> list[Group]:
    names, shown = {each.token: each.name for each in office.devices.all()}, every[number * PAGE :][:PAGE]
    groups = []
    for sender in dict.fromkeys(line.sender for line in shown):
        houses = [line for line in every if line.sender == sender and not line.is_order]
        own = [line for line in shown if line.sender == sender]
        codes = dict.fromkeys(row.reason for line in (*own, *houses) for row in line.rows)
        latest = max((line.rows[-1].seq for line in houses), default=0)
        reasons = [REASONS.get(code) or Text.same(code) for code in codes]
        groups.append(Group(sender, names.get(sender, sender[:8]), reasons, own, len(houses), latest))
    return groups


def preview(store: Store, line: Line) -> tuple[list[str], list[Item]]:
    """Who wrote the line's changes, and the latest of what they say."""
    authors: set[str] = set()
    items: list[Item] = []
    for subject, rows in by_subject(store.database.read(select(HELD).where(HELD.c.id.in_(line.ids[-100:])))).items():
        changes = changes_in(sorted(rows, key=lambda row: row.seq))
        authors |= {change.author for change in changes}
        items += islice(_items(store, subject, changes), SHOWN_VALUES)
    return sorted(authors - {""}), items


def all_from(store: Store, sender: str, latest: int) -> set[str]:
    """The ids of a device's houses, as far as they had arrived by that position."""
    own = (line for line in lines(store) if line.sender == sender and not line.is_order)
    return {row.id for line in own for row in line.rows if row.seq <= latest}


def accept(office: Office, seen: set[str], user: User) -> Decided:
    """Accept the records with these ids. Only an administrator may accept an order."""
    named = _named(office.store, seen)
    allowed = [line for line in named if user.role == ADMINISTRATOR or not line.is_order]
    for some in chunks(allowed, HOUSES_AT_ONCE):
        ids = [id for line in some for id in line.ids if id in seen]
        office.review.accept(ids)
        _audit(office.store, user, "held_accepted", some, ids)
    waiting = {id for line in lines(office.store) for id in line.ids} & seen
    left = sum(not waiting.isdisjoint(line.ids) for line in named)
    return Decided(len(named) - left, left)


def discard(office: Office, seen: set[str], user: User) -> Decided:
    """Discard the houses whose every record has one of these ids. One of which more has come since is left whole."""
    with office.store.transaction():
        named = _named(office.store, seen)
        whole = [line for line in named if seen.issuperset(line.ids)]
        ids = [id for line in whole for id in line.ids]
        office.review.discard(ids, author=user.name)
        _audit(office.store, user, "held_discarded", whole, ids)
    return Decided(len(whole), len(named) - len(whole))


def _named(store: Store, ids: set[str]) -> list[Line]:
    return [line for line in lines(store) if not ids.isdisjoint(line.ids)]


def _audit(store: Store, user: User, action: str, decided: Sequence[Line], ids: Collection[str]) -> None:
    with store.transaction():
        queries = (select(HELD.c.id).where(HELD.c.id.in_(part), WAITING) for part in chunks(ids))
        done = set(ids) - {row.id for query in queries for row in store.database.read(query)}
        rows = [row for line in decided for row in line.rows if row.id in done]
        for subject in sorted({row.subject for row in rows}):
            audit.note(store, user.login, action, subject)
        for row in rows:
            if row.reason == ERASURE:
                house_id = row.subject.partition(":")[2]
                if action == "held_accepted" and merges.records(store, house_id) != [house_id]:
                    maintenance.erase(store, house_id, login=user.login)
                else:
                    audit.note(
                        store, user.login, "erase" if action == "held_accepted" else "erase_declined", row.subject
                    )


def _what(row: AnyRow) -> Text:
    if row.kind == PURGE:
        return Text("要求彻底删除这栋房屋", "An order to purge this house")
    if row.reason == ERASURE:
        return Text(
            "请求清除这户的个人信息，接收即永久清除",
            "A request to erase this household's details. Accepting erases them for good",
        )
    if row.kind == PRIVATE:
        return Text("个人信息", "Personal details")
    kinds = {"house": Text("房屋", "House"), "survey": Text("调查", "Survey")}
    return kinds.get(row.subject.partition(":")[0], Text("其他记录", "Another record"))


def _items(store: Store, subject: str, changes: Sequence[Change]) -> Iterator[Item]:
    """The latest first."""
    kind, _, id = subject.partition(":")
    if kind != "survey":
        pairs = (pair for change in reversed(changes) for pair in change.values.items() if pair[0] in _DETAILS)
        yield from (Item(_DETAILS[key], Text.same(str(value or "")[:200])) for key, value in pairs)
        return
    try:
        survey = survey_from(store, id, [*store.history(subject), *changes])
        for change in reversed(changes):
            yield from history.items(survey, change)
    except Exception:  # Whatever an unknown device sent, the page must open.
        yield Item(Text("调查", "Survey"), Text("无法读取", "Could not be read"))
