"""Lets a device go on working on a root that lies outside its areas through the office's own doing.

That is a root which has moved out of its areas, or one which a reviewer has accepted from it.
"""

from collections.abc import Iterable, Mapping

from sqlalchemy import ColumnElement, bindparam, select

from sync.changes import State, parents_first
from sync.database import chunks
from sync.enrolment import Devices
from sync.feed import readable
from sync.policy import Enrolment
from sync.prepared import Prepared
from sync.scopes import Placer
from sync.tables import CONTACTS, FOLLOWS, LOGS

_LATEST_STATES = 200  # of a root, in which its former scopes are looked for
_ANY = Prepared(select(FOLLOWS.c.root).where(FOLLOWS.c.token == bindparam("token")).limit(1))


class Following:
    def __init__(self, placer: Placer, devices: Devices) -> None:
        self._placer, self._devices, self._store, self._database = placer, devices, placer.store, placer.store.database

    def follower(self, token: str) -> str:
        """The token if its device follows anything, as `Feed` takes it."""
        return token if self._database.read(_ANY, {"token": token}) else ""

    def claim(self, token: str, root: str, scope: str) -> str | None:
        """The scope through which the device may write to a root that lies in this other scope, if there is one."""
        row, allowed = self._store.log.rows([root]).get(root), self._writable(token)
        if row is None or row.purged or row.scope != scope:
            return None
        for followed in self._database.read(select(FOLLOWS).where(FOLLOWS.c.token == token, FOLLOWS.c.root == root)):
            if followed.scope.startswith(allowed):
                return str(followed.scope)
        changes = parents_first(self._store.log.readable(root))
        states = (State.of(changes[:end]) for end in range(1, len(changes))[-_LATEST_STATES:])
        former = (self._placer.scope(root, state.values) for state in states)
        return next((each for each in former if each.startswith(allowed)), None)

    def follow(self, token: str, claims: Mapping[str, str]) -> None:
        """Note each root with the scope through which the device follows it, and send it what it has missed."""
        if not claims:
            return
        known = self._database.read(select(FOLLOWS).where(FOLLOWS.c.token == token))
        new = claims.items() - {(row.root, row.scope) for row in known}
        self._database.upsert(FOLLOWS, [{"token": token, "root": root, "scope": scope} for root, scope in new])
        self._placer.send_again([root for root, _ in new])

    def accepted(self, token: str, subjects: Iterable[str]) -> None:
        """A reviewer has taken these subjects from the device."""
        if allowed := self._writable(token):
            outside = (row for row in self._store.log.rows(subjects).values() if not row.scope.startswith(allowed))
            self.follow(token, {row.root or row.subject: allowed[0] for row in outside if not row.purged})

    def moved(self, root: str, old: str, new: str) -> None:
        """The devices that worked on the root where it was follow it."""
        for token in self._writers([root, *self._placer.members([root])]):
            allowed = self._writable(token)
            if old.startswith(allowed) and not new.startswith(allowed):
                self._database.upsert(FOLLOWS, [{"token": token, "root": root, "scope": old}])

    def reaches_a_writer(self, subject: str) -> bool:
        """Whether a device that worked on the subject is sent its changes. If only the office did, any will do."""
        self._placer.settle()
        only_here = {change.device for change in self._store.log.readable(subject)} <= {self._store.device_id}
        writers, row = self._writers([subject]), select(LOGS.c.subject).where(LOGS.c.subject == subject)
        return any(
            self._database.read(row.where(self.reads(each)))
            for each in self._devices.all()
            if not each.revoked and (only_here or each.token in writers)
        )

    def reads(self, device: Enrolment) -> ColumnElement[bool]:
        """The rows of the log that the device is sent."""
        return readable(self._placer.policy.access(device).read, self.follower(device.token))

    def _writers(self, subjects: Iterable[str]) -> set[str]:
        """The tokens of the devices that changed these subjects."""
        ids = {change.device for subject in subjects for change in self._store.log.readable(subject)}
        queries = (select(CONTACTS.c.token).where(CONTACTS.c.device.in_(part)) for part in chunks(ids))
        return {row.token for query in queries for row in self._database.read(query)}

    def _writable(self, token: str) -> tuple[str, ...]:
        device = self._devices.get(token)
        return tuple(self._placer.policy.access(device).write) if device else ()
