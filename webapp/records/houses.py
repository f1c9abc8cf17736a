"""Starting, describing, copying and removing houses and their surveys."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from rules.engine import Text
from rules.engine.numbers import tidy
from sync import Store
from sync.summaries import Summary
from webapp.errors import Refused
from webapp.records import areas
from webapp.records.decisions import roles
from webapp.records.loading import load_house
from webapp.records.model import (
    DETAILS,
    LONGEST_DETAIL,
    LONGEST_NOTE,
    PERSONAL,
    House,
    Position,
    house_subject,
)
from webapp.records.summaries import refresh

DATUMS = ("WGS84", "GCJ-02", "BD-09", "CGCS2000")
NO_ADDRESS = Text("请填写门牌号或能找到这栋房屋的说明。", "Give a door number, or words by which to find the house.")
NO_VILLAGE = Text("请填写村名。", "Give the name of the village.")
NO_PLACE = Text(
    "县、乡镇和村不能留空，否则负责这一带的人就看不到这栋房屋。",
    "The county, township and village are needed. Without one, those who look after the area would not see the house.",
)
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff]")
PERSONAL_EDITED = "personal_edited"  # a key of a house: which personal details were changed, but not to what


def clean_text(typed: str, field: str, longest: int = LONGEST_DETAIL) -> str:
    """Text as typed, less control characters and stray space at its ends."""
    text = _CONTROL.sub(" ", typed.replace("\r\n", "\n")).strip()
    if len(text) > longest:
        raise Refused(Text("最多 {most} 个字。", "At most {most} characters.").format(most=longest), field)
    return text


def read_position(latitude: str, longitude: str, accuracy_m: str = "", datum: str = "") -> Position | None:
    datum = datum or DATUMS[0]
    if not latitude.strip() and not longitude.strip():
        return None
    try:
        north, east, within = (
            float(tidy(each or "0").replace(",", ".").rstrip("°m "))
            for each in (latitude or "x", longitude or "x", accuracy_m)
        )
    except ValueError:
        north = east = within = -999.0
    if not (-90 <= north <= 90 and -180 <= east <= 180 and 0 <= within < 10**6 and datum in DATUMS):
        why = Text(
            "位置须为十进制的纬度（-90 至 90）和经度（-180 至 180）。",
            "A position needs a decimal latitude (-90 to 90) and longitude (-180 to 180).",
        )
        raise Refused(why, "position")
    return Position(round(north, 7), round(east, 7), round(within, 1) or None, datum)


def describe(store: Store, house_id: str, details: Mapping[str, str], *, author: str) -> None:
    """Store those of a house's details that are given and have changed."""
    with store.transaction():
        record_details(store, house_id, details, author=author)
        refresh(store, [house_subject(house_id)])


def record_details(store: Store, house_id: str, details: Mapping[str, str], *, author: str) -> None:
    """As `describe`, inside a transaction that goes on to bring the lists up to date."""
    house, subject = load_house(store, house_id), house_subject(house_id)
    changed, personal = read_details(store, house, details)
    if changed:
        store.record(subject, changed, author=author, action="describe")
    if replaced := [name for name, text in house.personal.items() if personal.get(name) != text]:
        store.record(subject, {PERSONAL_EDITED: replaced}, author=author, action="describe")
    if personal != house.personal:
        others = {name: text for name, text in store.private.get(subject).items() if name not in PERSONAL}
        store.private.set(subject, personal | others)


def read_details(store: Store, house: House, details: Mapping[str, str]) -> tuple[dict[str, Any], dict[str, str]]:
    """The values for the house's log, and all its personal details as they will be. A new house is `House()`."""
    cleaned = {
        name: clean_text(details[name], name, LONGEST_NOTE if name == "note" else LONGEST_DETAIL)
        for name in (*DETAILS, *PERSONAL)
        if name in details
    }
    for name in areas.Area._fields:
        if name in cleaned and cleaned[name] != getattr(house, name):
            cleaned[name] = clean_text(areas.plain_name(cleaned[name]), name)
            if not cleaned[name] and getattr(house, name) and roles.has_office(store):
                raise Refused(NO_PLACE, name)
    if house.address and cleaned.get("address") == "":
        raise Refused(NO_ADDRESS, "address")
    if house.title and not house.address and cleaned.get("village") == "" and not cleaned.get("address"):
        raise Refused(NO_VILLAGE, "village")
    changed: dict[str, Any] = {
        name: cleaned[name] or None for name in DETAILS if name in cleaned and cleaned[name] != getattr(house, name)
    }
    if "latitude" in details:
        position = read_position(*(details.get(name, "") for name in ("latitude", "longitude", "accuracy_m", "datum")))
        if position != house.position or (house.id and store.state(house_subject(house.id)).values("position")[1:]):
            changed["position"] = asdict(position) if position else None
    personal = {name: text for name in PERSONAL if (text := cleaned.get(name, house.personal.get(name, "")))}
    return changed, personal


def signed_surveys(store: Store, house_id: str) -> list[Summary]:
    """Those whose signature an edit of the house would put out of date. Personal details are no such edit."""
    return [row for row in store.summaries.of_house(house_id) if row.signed and not row.removed]
