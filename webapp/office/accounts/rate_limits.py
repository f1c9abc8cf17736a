"""Limits on how often something may be tried. They are counted in the database, so they hold across workers."""

from __future__ import annotations

import hashlib
import ipaddress
import time
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from sqlmodel import Session, col, delete, select

from sync import Store
from webapp.office.models import Rate
from webapp.office.sessions import reading, writing


class Limit(NamedTuple):
    name: str
    most: int
    seconds: int


Counters = Mapping[Limit, str]  # each limit, with whose it is


def take(store: Store, counters: Counters) -> int:
    """Count one try and return 0, or else return the seconds until there is room. A refusal writes nothing."""
    now, keys = int(time.time()), {_key(limit, whose): limit for limit, whose in counters.items()}

    def wait(session: Session) -> int:
        full = (rate.until for rate in _rates(session, keys) if rate.used >= keys[rate.key].most)
        return max([now, *full]) - now

    with reading(store) as session:
        if seconds := wait(session):
            return seconds
    with writing(store) as session:
        if seconds := wait(session):
            return seconds
        session.exec(delete(Rate).where(col(Rate.until) <= now))
        counted = {rate.key: rate for rate in _rates(session, keys)}
        for key, limit in keys.items():
            rate = counted.get(key) or Rate(key=key, until=now + limit.seconds)
            rate.used += 1
            session.add(rate)
    return 0


def give_back(store: Store, counters: Counters) -> None:
    """For a limit on failures. The try is counted first, or many at once would all get through."""
    keys = [_key(limit, whose) for limit, whose in counters.items()]
    with writing(store) as session:
        for rate in _rates(session, keys):
            rate.used = max(rate.used - 1, 0)


def network(address: str | None) -> str:
    """One subscriber holds a whole /64 of IPv6 addresses."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address or ""
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((parsed, 64), strict=False))


def _rates(session: Session, keys: Collection[str]) -> Sequence[Rate]:
    return session.exec(select(Rate).where(col(Rate.key).in_(keys))).all()


def _key(limit: Limit, whose: str) -> str:
    return hashlib.sha256(f"{limit.name} {whose}".encode(errors="replace")).hexdigest()[:32]
