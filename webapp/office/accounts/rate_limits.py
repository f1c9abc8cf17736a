"""Limits on how often something may be tried. They are counted in the database, so they hold across workers."""

from __future__ import annotations

import hashlib
import ipaddress
import time
from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import delete, select, update

from sync import Store
from webapp.office.models import RATES


class Limit(NamedTuple):
    name: str
    most: int
    seconds: int


Counters = Mapping[Limit, str]  # each limit, with whose it is


def take(store: Store, counters: Counters) -> int:
    """Count one try and return 0, or else return the seconds until there is room. A refusal writes nothing."""
    now, keys = int(time.time()), {_key(limit, whose): limit for limit, whose in counters.items()}
    current = select(RATES).where(RATES.c.key.in_(keys), RATES.c.until > now)

    def wait() -> int:
        full = (row.until for row in store.database.read(current) if row.used >= keys[row.key].most)
        return int(max(full, default=now)) - now

    if seconds := wait():
        return seconds
    with store.transaction():
        if seconds := wait():
            return seconds
        store.database.write(delete(RATES).where(RATES.c.until <= now))
        fresh = [{"key": key, "used": 0, "until": now + limit.seconds} for key, limit in keys.items()]
        store.database.upsert(RATES, fresh, replace=False)
        store.database.write(update(RATES).where(RATES.c.key.in_(keys)).values(used=RATES.c.used + 1))
    return 0


def give_back(store: Store, counters: Counters) -> None:
    """For a limit on failures. The try is counted first, or many at once would all get through."""
    keys = [_key(limit, whose) for limit, whose in counters.items()]
    with store.transaction():
        store.database.write(update(RATES).where(RATES.c.key.in_(keys), RATES.c.used > 0).values(used=RATES.c.used - 1))


def network(address: str | None) -> str:
    """One subscriber holds a whole /64 of IPv6 addresses."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address or ""
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((parsed, 64), strict=False))


def _key(limit: Limit, whose: str) -> str:
    return hashlib.sha256(f"{limit.name} {whose}".encode(errors="replace")).hexdigest()[:32]
