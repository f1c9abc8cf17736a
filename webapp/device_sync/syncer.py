"""A device's calls to its office: when to make one, what to say next, and how it went.

The host carries the bytes. It asks for `next_request`, posts it, and gives back the reply or the reason for failing.
Every step is short, so that answers are saved in between.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from sync import Store, StoreError
from sync.exchange import Exchange
from webapp.device_sync import pending, policy, refusals
from webapp.device_sync.joining import Invitation, is_private
from webapp.records.decisions import removing

BETWEEN_SYNCS, FIRST_RETRY, LAST_RETRY = 120, 2, 60  # seconds
ASSESSED_AT_ONCE = 3
_OFFICE, _INVITATION = "office.address", "office.invitation"


class Request(NamedTuple):
    url: str
    data: bytes  # empty when there is nothing to post yet: ask again


class Syncer:
    def __init__(self, store: Store, now: Callable[[], float] = time.monotonic) -> None:
        self.store, self.device, self._now = store, policy.device(store), now
        self.problem = ""  # a reason that `refusals` knows
        self.asked = threading.Event()  # for a host that waits between calls
        self._lock = threading.RLock()
        self._exchange: Exchange | None = None
        self._joining: Invitation | None = None  # while its reply is awaited
        self._verdicts = policy.Verdicts(self.device)
        self._due: float | None = now()
        self._retry = FIRST_RETRY

    @property
    def address(self) -> str:
        return str(self.store.settings.get(_OFFICE) or "")

    @property
    def invitation(self) -> Invitation | None:
        """One that has been accepted here, and not yet answered by the office."""
        kept = self.store.settings.get(_INVITATION)
        return Invitation(*kept) if kept else None

    @property
    def stage(self) -> str:
        """As `Exchange.stage`, or empty between calls."""
        exchange = self._exchange
        return exchange.stage if exchange else "records" if self._joining or self.wait() == 0 else ""

    def wait(self) -> float | None:
        """Seconds until the next call, or None if only the surveyor can start one."""
        due = self._due
        return None if due is None or not (self.invitation or self.device.joined) else max(0, due - self._now())

    def sync_now(self) -> None:
        self._due, self.problem = self._now(), ""
        self.asked.set()

    def join(self, invitation: Invitation | None) -> None:
        """None gives up. The office that the device has now stays until the new one has said yes."""
        with self._lock:
            self.store.settings.set(_INVITATION, list(invitation) if invitation else None)
            self._exchange = self._joining = None
            self.sync_now()

    def move(self, address: str) -> None:
        """Call the same office at another address. Its key and receipts stay good."""
        with self._lock:
            self.store.settings.set(_OFFICE, address)
            self.join(None)

    def leave(self) -> None:
        with self._lock, self.store.transaction():
            self.join(None)
            self.device.leave()
            self.store.settings.set(_OFFICE, None)
            removing.reconsider(self.store)

    def next_request(self) -> Request | None:
        """None when the call is over, or none is due."""
        with self._lock, self._noting_failure():
            if self._exchange is None:
                if self.wait() != 0:
                    return None
                invitation = self.invitation
                if not is_private(invitation.office if invitation else self.address):  # joined with the first release
                    self.fail("not_https")
                    return None
                if invitation:
                    self._joining = invitation
                    return Request(f"{invitation.office}/sync", self.device.join_request(invitation.code))
                self._exchange, self._verdicts = Exchange(self.device), policy.Verdicts(self.device)
            again = Request(f"{self.address}/sync", b"")
            if not self._verdicts.state(ASSESSED_AT_ONCE):
                return again
            data = self._exchange.next_request()
            if not self._verdicts.are_current:  # an answer was saved meanwhile
                return again
            if data:
                return again._replace(data=data)
            self._exchange, self.problem, self._due = None, "", self._now() + BETWEEN_SYNCS
        return None

    def take_reply(self, data: bytes) -> None:
        """One that comes after the surveyor has left, or has turned to another office, is dropped."""
        with self._lock, self._noting_failure():
            if invitation := self._joining:
                with self.store.transaction():
                    self.device.join(data)
                    self.store.settings.set(_OFFICE, invitation.office)
                    self.store.settings.set(_INVITATION, None)
                    removing.reconsider(self.store)
                self._joining = None
            elif exchange := self._exchange:
                exchange.take_reply(data)
                pending.refresh(self.store)
            self.problem, self._retry = "", FIRST_RETRY

    def fail(self, reason: str) -> None:
        with self._lock:
            joining, self._joining, self._exchange = self._joining, None, None
            self.problem = refusals.known(reason)
            self._due, self._retry = self._now() + self._retry, min(self._retry * 2, LAST_RETRY)
            if reason in refusals.FINAL:
                self._due = self._now() + BETWEEN_SYNCS if joining else None
                self.store.settings.set(_INVITATION, None)

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        try:
            yield
        except StoreError as error:
            self.fail(refusals.reason_of(error))
