"""A batch as it was frozen, and its 公示名单: the list that is posted in each village."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from sqlalchemy import select

from sync import Store
from webapp.office import places
from webapp.office.households import disclosure
from webapp.office.index.ledger import ENTRIES, Listing
from webapp.office.index.queries import rows_where
from webapp.office.index.tables import LEDGER, ROWS
from webapp.office.programme import accounts
from webapp.records.areas import Area
from webapp.sheets.addresses import door_order

_LONG_NUMBER = re.compile(r"\d(?:[ \-－]?[\d*＊]){6,}[xXｘＸ]?")


class Member(NamedTuple):
    house_id: str
    place: Area
    address: str
    detail: str
    fen: int  # as frozen
    withdrawn: bool
    gone: bool  # purged

    @property
    def listing(self) -> Listing:
        return Listing(**json.loads(self.detail))


def members(store: Store, batch: str, areas: Sequence[Area]) -> list[Member]:
    """Those in a user's areas, in the order of the proposal."""
    query = select(*ENTRIES.c["house_id", "detail", "fen"], *LEDGER.c["batch", "gone", "address"], ENTRIES.c.county)
    query = query.add_columns(*LEDGER.c["county", "township", "village"]).order_by(ENTRIES.c.id)
    query = query.outerjoin_from(ENTRIES, LEDGER, LEDGER.c.house_id == ENTRIES.c.house_id)
    found, covered = [], cache(partial(places.covers, areas))
    for id, detail, fen, now_in, gone, address, county, *place in store.database.read(
        query.where(ENTRIES.c.kind == "listed", ENTRIES.c.batch == batch)
    ):
        member = Member(id, Area(*place), address, detail, fen, now_in != batch, gone)
        found.append(member if now_in else _out_of_the_ledger(store, member, county))
    return [each for each in found if covered(each.place)]


def _out_of_the_ledger(store: Store, member: Member, county: str) -> Member:
    for row in rows_where(store, ROWS.c.house_id, [member.house_id]):
        return member._replace(place=Area(*row.place), address=row.address, gone=False)
    return member._replace(place=Area(county, member.listing.township, member.listing.village), address="", gone=True)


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
    for each in sorted(listed, key=lambda each: (each.place, door_order(each.address))):
        address, name, kind = (_LONG_NUMBER.sub("", text) for text in (each.address, *known[each.house_id]))
        found.setdefault(each.place, []).append(
            (each._replace(address=address), accounts.Household(name, kind * shows_kind))
        )
    return found
