"""The links, one a village, by which householders reach the self-check with no account."""

from __future__ import annotations

import secrets
from collections.abc import Sequence

from sqlalchemy import select, update

from rules.engine import Text
from sync import Store
from sync.database import AnyRow
from webapp.errors import Refused
from webapp.jobs.self_check import storing
from webapp.office import places
from webapp.office.models import PUBLIC_LINKS
from webapp.records import areas, houses
from webapp.records.areas import Area

_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that is mistaken for another on a poster


def every(store: Store) -> Sequence[AnyRow]:
    columns = PUBLIC_LINKS.c
    query = select(PUBLIC_LINKS).where(~columns.closed).order_by(columns.county, columns.township, columns.village)
    return store.database.read(query)


def get(store: Store, link: str) -> AnyRow | None:
    query = select(PUBLIC_LINKS).where(PUBLIC_LINKS.c.link == link.lower(), ~PUBLIC_LINKS.c.closed)
    return next(iter(store.database.read(query)), None) if link.isalnum() else None


def make(store: Store, village: Area, contact: str) -> str:
    """A village that has a link keeps it, so that its posters go on working."""
    if not all(village):
        why = Text("请写到村：县 / 乡镇 / 村。", "Name a village: county / township / village.")
        raise Refused(why, "area")
    row = {**village._asdict(), "contact": houses.clean_text(contact, "contact"), "closed": False}
    with store.transaction():
        held = next((str(each.link) for each in every(store) if places.area_of(each) == village), "")
        link = held or "".join(secrets.choice(_LETTERS) for _ in range(10))
        store.database.upsert(PUBLIC_LINKS, [{"link": link, **row}])
    return link


def close(store: Store, link: str) -> None:
    with store.transaction():
        store.database.write(update(PUBLIC_LINKS).where(PUBLIC_LINKS.c.link == link).values(closed=True))


def area(store: Store, link: str) -> storing.Area | None:
    if (row := get(store, link)) is None:
        return None
    region = {fact: value for fact, value in areas.defaults(store, row.county, row.township).items() if value}
    return storing.Area(row.county, row.township, row.village, region, row.contact)
