"""A batch as it was frozen, and its 公示名单: the list that is posted in each village."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import select

from sync import Store
from webapp.office import places
from webapp.office.households import disclosure
from webapp.office.index.ledger import ENTRIES, Listing
from webapp.office.index.tables import LEDGER, ROWS
from webapp.office.programme import accounts
from webapp.records.areas import Area

_LONG_NUMBER = re.compile(r"\d(?:[ \-－]?[\d*＊]){6,}[xXｘＸ]?")


class Member(NamedTuple):
    house_id: str
    place: Area
    address: str
    listing: Listing
    fen: int  # as frozen
    withdrawn: bool
    gone: bool  # it has no page any more


def members(store: Store, batch: str, areas: Sequence[Area]) -> list[Member]:
    """Those in a user's areas, in the order of the proposal."""
    held = (*ENTRIES.c["house_id", "county", "detail", "fen"], LEDGER.c.batch)
    query = select(*held, *ROWS.c["county", "township", "village", "address"])
    query = query.outerjoin_from(ENTRIES, LEDGER, LEDGER.c.house_id == ENTRIES.c.house_id)
    query = query.outerjoin_from(ENTRIES, ROWS, (ROWS.c.house_id == ENTRIES.c.house_id) & (ROWS.c.status != ""))
    query = query.where(ENTRIES.c.kind == "listed", ENTRIES.c.batch == batch).order_by(ENTRIES.c.id)
    found = []
    for house_id, county, detail, fen, now_in, *now, address in store.database.read(query):
        listing = Listing(**json.loads(detail))
        place = Area(county, listing.township, listing.village) if address is None else Area(*now)
        found.append(Member(house_id, place, address or "", listing, fen, now_in != batch, address is None))
    return [each for each in found if places.covers(areas, each.place)]


def by_village(
    store: Store, listed: Sequence[Member], *, personal: bool
) -> dict[Area, list[tuple[Member, accounts.Household]]]:
    """For posting. The household's type is there only if the office has opened it to all.

    A phone or ID number that was typed into a name or an address is left out too.
    """
    listed = [each for each in listed if not (each.withdrawn or each.gone)]
    known = accounts.households(store, [each.house_id for each in listed], personal=personal)
    shows_kind = disclosure.of(store, personal=False).kind
    found: dict[Area, list[tuple[Member, accounts.Household]]] = {}
    for each in sorted(listed, key=lambda each: (each.place, len(each.address), each.address)):
        address, name, kind = (_LONG_NUMBER.sub("", text) for text in (each.address, *known[each.house_id]))
        found.setdefault(each.place, []).append(
            (each._replace(address=address), accounts.Household(name, kind * shows_kind))
        )
    return found
