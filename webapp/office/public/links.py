"""The links, one a village, by which householders reach the self-check with no account."""

from __future__ import annotations

import secrets
from collections.abc import Sequence

from sqlmodel import col, select

from rules.engine import Text
from sync import Store
from webapp.errors import Refused
from webapp.jobs.self_check import storing
from webapp.office import places
from webapp.office.models import PublicLink
from webapp.office.sessions import reading, writing
from webapp.records import areas, houses
from webapp.records.areas import Area

_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that is mistaken for another on a poster
_OPEN = select(PublicLink).where(~col(PublicLink.closed))


def every(store: Store) -> Sequence[PublicLink]:
    with reading(store) as session:
        return session.exec(_OPEN.order_by(PublicLink.county, PublicLink.township, PublicLink.village)).all()


def get(store: Store, link: str) -> PublicLink | None:
    with reading(store) as session:
        return session.exec(_OPEN.where(PublicLink.link == link.lower())).first() if link.isalnum() else None


def make(store: Store, village: Area, contact: str) -> str:
    """A village that has a link keeps it, so that its posters go on working."""
    if not all(village):
        why = Text("请写到村：县 / 乡镇 / 村。", "Name a village: county / township / village.")
        raise Refused(why, "area")
    contact = houses.clean_text(contact, "contact")
    with writing(store) as session:
        held = next((each.link for each in every(store) if places.area_of(each) == village), "")
        link = held or "".join(secrets.choice(_LETTERS) for _ in range(10))
        session.merge(PublicLink(link=link, contact=contact, **village._asdict()))
    return link


def close(store: Store, link: str) -> None:
    with writing(store) as session:
        if found := session.get(PublicLink, link):
            found.closed = True


def area(store: Store, link: str) -> storing.Area | None:
    if (row := get(store, link)) is None:
        return None
    region = {fact: value for fact, value in areas.defaults(store, row.county, row.township).items() if value}
    return storing.Area(row.county, row.township, row.village, region, row.contact)
