"""A reviewer's word on two records that look alike: they are one house, or they are two. Both can be taken back."""

from __future__ import annotations

import re
from dataclasses import asdict, replace
from typing import Any

from sqlalchemy import delete, select

from rules.engine import Text
from sync import Store
from webapp.errors import Refused
from webapp.houses import erasure
from webapp.office import places
from webapp.office.accounts import users
from webapp.office.devices.policy import changed
from webapp.office.index import ledger
from webapp.office.index.tables import ROWS
from webapp.office.models import APART
from webapp.office.review import merges
from webapp.office.villages import assignments
from webapp.records import houses
from webapp.records.households import particulars
from webapp.records.households.particulars import Particulars
from webapp.records.loading import load_house
from webapp.records.model import ABSORBED, MERGED, PERSONAL, House, house_subject, survey_subject

_POSITION = ("latitude", "longitude", "accuracy_m", "datum")
ALREADY = Text("其中一条记录已被合并。请重新打开房屋页面。", "One of them was merged meanwhile. Open the house again.")
ELSEWHERE = Text(
    "两条记录不在同一个村。请先更正其中一条的地址。",
    "The two are not in one village. First correct the address of one.",
)
FUNDED = Text("{house}已列入补助，只能保留这一条。", "{house} is funded, so it is the record that must be kept.")
ERASED = Text(
    "这一户的个人信息已清除，但档案 {number} 里还有。请管理员先把它也清除，再合并。",
    "This household's details were erased, but record {number} still holds some. Have an administrator erase those too, then merge.",
)
DAMAGED = Text("有一份调查已损坏，修复后才能合并或撤销。", "One of the surveys is damaged. Mend it first.")


def numbered(store: Store, typed: str) -> list[str]:
    """The houses with this record number, or this id."""
    digits = re.sub(r"\W", "", users.fold(typed))
    if not re.fullmatch("[0-9a-f]{12,32}", digits):
        return []
    query = select(ROWS.c.house_id).where(ROWS.c.house_id >= digits, ROWS.c.house_id < f"{digits}g").distinct()
    return [row.house_id for row in store.database.read(query)]


def merge(store: Store, kept_id: str, other_id: str, *, author: str) -> bool:
    """The kept house gets the other's surveys, and those of its details that it lacks. False if it was sent twice."""
    with store.transaction():
        if merges.of(store, other_id).get("into") == kept_id:
            return False
        kept, other = load_house(store, kept_id), load_house(store, other_id)
        if kept_id == other_id or merges.of(store, kept_id) or merges.of(store, other_id):
            raise Refused(ALREADY)
        if places.area_of(kept) != places.area_of(other):
            raise Refused(ELSEWHERE)
        if ledger.is_funded(store, other_id):
            raise Refused(FUNDED.format(house=other.title))
        for erased, holder in ((kept, other), (other, kept)):
            if _stays_erased(store, erased.id) and erasure.holds_details(store, holder.id):
                raise Refused(ERASED.format(number=holder.number))
        surveys = _surveys(store, other_id)
        said = {"into": kept_id, "filled": _fill(store, kept, other, author)}
        store.record(house_subject(other_id), {MERGED: said}, author=author, action="merge")
        store.record(house_subject(kept_id), {ABSORBED + other_id: True}, author=author, action="merge")
        merges.move_surveys(store, surveys, author=author)
        changed(store, [*surveys, house_subject(other_id), house_subject(kept_id)])
    return True


def undo(store: Store, other_id: str, *, author: str) -> bool:
    """Every survey that was once the other's goes back, with all that has been added to it since."""
    with store.transaction():
        if not (said := merges.of(store, other_id)):
            return False
        if merges.of(store, kept_id := said["into"]):
            raise Refused(ALREADY)
        own = {other_id, *_within(store, other_id)}
        surveys = [
            subject
            for subject in _surveys(store, kept_id)
            if any(str(change.values.get("house")) in own for change in store.history(subject))
        ]
        store.record(house_subject(other_id), {MERGED: None}, author=author, action="unmerge")
        store.record(house_subject(kept_id), {ABSORBED + other_id: None}, author=author, action="unmerge")
        for subject in surveys:
            store.record(subject, {"house": other_id}, author=author, action="unmerge")
        _unfill(store, load_house(store, kept_id), load_house(store, other_id), said.get("filled", []), author)
        changed(store, [*surveys, house_subject(other_id), house_subject(kept_id)])
    return True


def set_apart(store: Store, one: str, other: str, *, apart: bool) -> None:
    pairs = [{"house_id": one, "other_id": other}, {"house_id": other, "other_id": one}]
    with store.transaction():
        if apart:
            store.database.upsert(APART, pairs, replace=False)
        else:
            store.database.write(
                delete(APART).where(APART.c.house_id.in_([one, other]), APART.c.other_id.in_([one, other]))
            )
        changed(store, [house_subject(one), house_subject(other)])


def apart_from(store: Store, house_id: str) -> list[str]:
    return [row.other_id for row in store.database.read(select(APART).where(APART.c.house_id == house_id))]


def _stays_erased(store: Store, house_id: str) -> bool:
    return bool(erasure.fate(store, house_id)) and not erasure.holds_details(store, house_id)


def _within(store: Store, house_id: str) -> list[str]:
    found = merges.absorbed(store, house_id)
    for each in found:
        found += [other for other in merges.absorbed(store, each) if other not in found]
    return found


def _surveys(store: Store, house_id: str) -> list[str]:
    subjects = [survey_subject(row.survey_id) for row in assignments.rows_of(store, house_id) if row.survey_id]
    if not all(map(store.log.is_sound, store.log.rows(subjects).values())):
        raise Refused(DAMAGED)
    return subjects


def _details(store: Store, house: House) -> dict[str, Any]:
    """Those that are given."""
    known = {"built": house.built, "note": house.note, "position": house.position, **house.personal}
    return {name: value for name, value in known.items() if value} | particulars.read(store, house.id).given()


def _fill(store: Store, kept: House, other: House, author: str) -> list[str]:
    """Nothing that a signature covers is touched, and two householders' details are never mixed."""
    ours, theirs = _details(store, kept), _details(store, other)
    strangers = any(
        ours.get(name, theirs.get(name)) != theirs.get(name, ours.get(name)) for name in ("householder", "id_number")
    )
    private = not (strangers or erasure.fate(store, kept.id) or erasure.fate(store, other.id))
    public = not houses.signed_surveys(store, kept.id)
    filled = {
        name: value
        for name, value in theirs.items()
        if name not in ours and (public if name in ("built", "note", "position") else private)
    }
    _write(store, kept.id, filled, author)
    return sorted(filled)


def _unfill(store: Store, kept: House, other: House, filled: list[str], author: str) -> None:
    """What has been edited since, or signed, stays."""
    ours, theirs = _details(store, kept), _details(store, other)
    signed = ("built", "note", "position") if houses.signed_surveys(store, kept.id) else ()
    same = (name for name in filled if name in ours and ours[name] == theirs.get(name) and name not in signed)
    _write(store, kept.id, dict.fromkeys(same), author)


def _write(store: Store, house_id: str, values: dict[str, Any], author: str) -> None:
    """None takes a detail away."""
    typed = {name: values[name] or "" for name in ("built", "note", *PERSONAL) if name in values}
    if "position" in values:
        position = asdict(values["position"]) if values["position"] else {}
        typed |= {name: "" if position.get(name) is None else str(position[name]) for name in _POSITION}
    houses.describe(store, house_id, typed, author=author)
    blank = asdict(Particulars())
    listed = {name: blank[name] if values[name] is None else values[name] for name in blank if name in values}
    particulars.write(store, house_id, replace(particulars.read(store, house_id), **listed))
