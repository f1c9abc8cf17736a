"""Limits on how often something may be tried. They are counted in the database, so they hold across workers."""

from __future__ import annotations

import hashlib
import ipaddress
import threading
import time
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sqlalchemy import bindparam, delete, select, update

from sync import Store
from sync.database import AnyRow
from sync.errors import StoreBusy
from sync.prepared import Prepared
from webapp.office.models import Rate, table_of

_RATES, _ONLY = table_of(Rate), ["rates"]
_CURRENT = Prepared(
    select(_RATES).where(_RATES.c.key.in_(bindparam("keys", expanding=True)), _RATES.c.until > bindparam("now"))
)
_EXPIRE = Prepared(delete(_RATES).where(_RATES.c.until <= bindparam("now")))


class Limit(NamedTuple):
    name: str
    most: int
    seconds: int


Counters = Mapping[Limit, str]  # each limit, with whose it is


def take(store: Store, counters: Counters) -> int:
    """Count one try and return 0, or else return the seconds until there is room. A refusal writes nothing."""
    now, keys = int(time.time()), {_key(limit, whose): limit for limit, whose in counters.items()}

    def wait() -> int:
        full = (rate.until for rate in _current(store, keys, now) if rate.used >= keys[rate.key].most)
        return max([now, *full]) - now

    if seconds := wait():
        return seconds
    with store.transaction(_ONLY):
        if seconds := wait():
            return seconds
        _count(store, keys.items(), now)
    return 0


class Pages:
    """A limit on reading, which never waits for a writer: a try that meets one is written down with the next try."""

    def __init__(self, store: Store) -> None:
        self._store, self._lock = store, threading.Lock()
        self._unwritten: list[tuple[str, Limit]] = []

    def allow(self, limit: Limit, whose: str) -> bool:
        now, key = int(time.time()), _key(limit, whose)
        used = sum(rate.used for rate in _current(self._store, [key], now))
        with self._lock:
            allowed = used + self._unwritten.count((key, limit)) < limit.most
            tries, self._unwritten = [*self._unwritten, *[(key, limit)] * allowed], []
        try:
            if tries:
                with self._store.database.transaction(_ONLY, wait=False):
                    _count(self._store, tries, now)
        except StoreBusy:
            with self._lock:
                self._unwritten += tries
        return allowed


def give_back(store: Store, counters: Counters) -> None:
    """For a limit on failures. The try is counted first, or many at once would all get through."""
    keys = [_key(limit, whose) for limit, whose in counters.items()]
    with store.transaction(_ONLY):
        store.database.write(
            update(_RATES).where(_RATES.c.key.in_(keys), _RATES.c.used > 0).values(used=_RATES.c.used - 1)
        )


def network(address: str | None) -> str:
    """One subscriber holds a whole /64 of IPv6 addresses."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address or ""
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((parsed, 64), strict=False))


def _current(store: Store, keys: Iterable[str], now: int) -> Sequence[AnyRow]:
    return store.database.read(_CURRENT, {"keys": list(keys), "now": now})


def _count(store: Store, tries: Iterable[tuple[str, Limit]], now: int) -> None:
    """Inside a transaction."""
    store.database.write(_EXPIRE, {"now": now})
    for (key, limit), more in Counter(tries).items():
        used, until = next(((rate.used, rate.until) for rate in _current(store, [key], now)), (0, now + limit.seconds))
        store.database.upsert(_RATES, [{"key": key, "used": used + more, "until": until}])


def _key(limit: Limit, whose: str) -> str:
    return hashlib.sha256(f"{limit.name} {whose}".encode(errors="replace")).hexdigest()[:32]
