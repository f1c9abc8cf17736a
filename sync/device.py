"""What a device knows of its standing with the office, by network and by file alike."""

import secrets
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import bindparam, func, select, union, update

from sync.batches import Records, batches, committing
from sync.damage import BLOB
from sync.database import chunks
from sync.errors import Refused
from sync.examining import examine, examine_blobs
from sync.feed import Cursor, Feed, Page
from sync.intake import Intake, Sender, Taken, read
from sync.letters import NO_TOKEN, PURGE, Letter, bad_message, open_letter
from sync.log import CARRIED_HERE, runs
from sync.losses import Losses, purged_roots
from sync.policy import Policy
from sync.prepared import Prepared
from sync.scopes import DAMAGED, DONE, ELSEWHERE, NEW, NOWHERE, TO_FETCH, TO_SEND, Placer
from sync.store import Store
from sync.tables import LINKS, LOGS, PRIVATE

_LINK, _NONCE = "sync.link", "sync.nonce"
_SENDABLE = LINKS.join(LOGS, (LOGS.c.subject == LINKS.c.subject) & (LOGS.c.scope != NOWHERE))
_UNSORTED = Prepared(select(LINKS).where(LINKS.c.state == NEW).limit(2000))
_COUNTS = Prepared(
    select(LINKS.c.state, func.count(LINKS.c.hash.distinct()).label("blobs"))
    .select_from(_SENDABLE)
    .where(~LINKS.c.small)
    .group_by(LINKS.c.state)
)
_IN_STATE = Prepared(
    select(LINKS.c.hash)
    .select_from(_SENDABLE)
    .where(LINKS.c.state == bindparam("state"), LINKS.c.hash > bindparam("after"))
    .distinct()
    .order_by(LINKS.c.hash)
    .limit(bindparam("count"))
)
_MARK = Prepared(update(LINKS).where(LINKS.c.hash == bindparam("which")), ["state"])
_REFUSALS = {
    "unknown_code": "The office does not know this code.",
    "used_code": "This code has been used. Ask the office for a new one.",
    "expired_code": "This code has expired. Ask the office for a new one.",
    "not_joined": "This device has not joined an office.",
    "unknown_device": "The office does not know this device. Ask it for a new code; nothing here is lost.",
    "revoked": "The office has revoked this device. Ask it for a new code; nothing here is lost.",
    "waiting": "The office was restored from a backup, and has not confirmed this device yet; nothing here is lost.",
    "newer_format": "The office runs an older version of Anju, and must be updated.",
}


@dataclass
class Link:
    token: str = NO_TOKEN
    key: str = field(default="", repr=False)
    epoch: str = "none"  # Changes when the office's receipts become void. It is the origin of what the office sent.
    view: str = ""  # Stands for what the device may read.
    sent: Cursor = field(default_factory=Cursor)
    got: Cursor = field(default_factory=Cursor)
    seen: list[list[Any]] = field(default_factory=list)  # The office's marks, on which `sent` and `got` depend.
    synced_at: str = ""
    was: list[Any] = field(default_factory=list)  # A former id, where this copy left it, and where its owner stood.
    withheld: list[str] = field(default_factory=list)  # The subjects of which the office holds some part back.


@dataclass(frozen=True)
class Progress:
    """Counts leave out small blobs, so that they are counts of photos."""

    unsent_subjects: int
    blobs_sent: int
    blobs_total: int
    blobs_to_fetch: int
    blobs_damaged: int


class Device:
    def __init__(self, store: Store, policy: Policy) -> None:
        self.store, self.policy, self._database = store, policy, store.database
        self.placer = Placer(store, policy, office=False)
        self.review, self.losses = Intake(self.placer), Losses(store)

    @property
    def link(self) -> Link:
        stored = self.store.settings.get(_LINK, {})
        known: Any = {name: value for name, value in stored.items() if name in Link.__dataclass_fields__}
        return Link(**known | {name: Cursor(*stored.get(name, ())) for name in ("sent", "got")})

    @property
    def joined(self) -> bool:
        return self.link.token != NO_TOKEN

    def join_request(self, code: str) -> bytes:
        with self.store.transaction():
            nonce = self.store.settings.get(_NONCE) or secrets.token_hex(16)
            self.store.settings.set(_NONCE, nonce)
        return Letter({"is": "join", "code": "".join(filter(str.isalnum, code))[:100], "nonce": nonce}).seal()

    def join(self, reply: bytes) -> None:
        """Raises Refused or BadMessage. Whatever the device holds will be sent to its new office."""
        head = open_letter(reply).head
        if "refused" in head:
            raise refused(head["refused"])
        token = head.get("token", "")
        if len(token) != len(NO_TOKEN) or token.strip("0123456789abcdef") or not head.get("key"):
            raise bad_message("damaged")
        with self.store.transaction():
            if token != self.link.token:
                self._start_over(token, head["key"])

    def leave(self) -> None:
        with self.store.transaction():
            self._start_over(NO_TOKEN, "")

    def unsent(self) -> set[str]:
        """The subjects with a change, personal detail or blob that the office has not taken in."""
        self.sort_blobs()
        with self.placer.settled():
            link = self.link
            logs = select(*LOGS.c["subject", "seq", "arrivals", "moved"]).where(
                LOGS.c.seq > link.sent.at, LOGS.c.scope != NOWHERE, ~LOGS.c.purged
            )
            subjects = {
                row.subject
                for row in self._database.read(logs)
                if any(
                    max(seq, row.moved) > link.sent.base and origin not in _not_ours(link)
                    for seq, _, _, origin in runs(row)
                )
            }
            details = (
                select(PRIVATE.c.subject)
                .outerjoin(LOGS, LOGS.c.subject == PRIVATE.c.subject)
                .where(
                    PRIVATE.c.seq > link.sent.private,
                    PRIVATE.c.origin.not_in(_not_ours(link)),
                    LOGS.c.scope.is_distinct_from(NOWHERE),
                )
            )
            blobs = select(LINKS.c.subject).select_from(_SENDABLE).where(LINKS.c.state == TO_SEND)
            return subjects | {row.subject for row in self._database.read(union(details, blobs))} | self.withheld()

    def withheld(self) -> set[str]:
        """The subjects that were sent, but of which the office holds a part for review or has discarded it."""
        rows = self.store.log.rows(self.link.withheld).values()
        return {row.subject for row in rows if row.scope != NOWHERE and not row.purged}

    def progress(self) -> Progress:
        unsent, counts = len(self.unsent()), self.blob_counts()
        sent = counts.get(DONE, 0)
        return Progress(unsent, sent, sent + counts.get(TO_SEND, 0), counts.get(TO_FETCH, 0), counts.get(DAMAGED, 0))

    def blob_counts(self) -> dict[str, int]:
        return dict(map(tuple, self._database.read(_COUNTS)))

    def fetch(self, subjects: Iterable[str]) -> None:
        """Have the next exchange download these subjects' large blobs too."""
        self.sort_blobs()
        with self.store.transaction():
            for part in chunks(subjects):
                waiting = update(LINKS).where(LINKS.c.subject.in_(part), LINKS.c.state == ELSEWHERE)
                self._database.write(waiting.values(state=TO_FETCH))

    def purge(self, root: str) -> list[str]:
        """Remove a root and all that belongs to it from this device. An office holds that for review."""
        return self.placer.purge(root)

    def sort_blobs(self) -> None:
        """Decide what to do about each blob that has been named since the last time."""
        self.placer.settle()
        self._turn_back(self.store.damage.names(BLOB), TO_FETCH)
        while rows := self._database.read(_UNSORTED):
            damaged, wants = self.store.damage.names(BLOB), self.policy.wants
            here = {each for each in {row.hash for row in rows} - damaged if self.store.blobs.has(each)}
            states = [
                TO_SEND if row.hash in here else TO_FETCH if row.small or wants(row.subject) else ELSEWHERE
                for row in rows
            ]
            with self.store.transaction():
                self._database.upsert(
                    LINKS, [row._asdict() | {"state": state} for row, state in zip(rows, states, strict=True)]
                )

    def look_for_damage(self) -> None:
        """Once after the store is opened, and whenever SQLite has met some, so that the exchange can mend it."""
        if not self.store.damage.examined or self._database.suspect:
            examine(self.store)
            examine_blobs(self.placer)

    def _turn_back(self, hashes: Iterable[str], state: str) -> None:
        """For blobs that both sides once had, and one has lost."""
        for part in chunks(hashes):
            done = select(LINKS.c.hash).where(LINKS.c.hash.in_(part), LINKS.c.state == DONE)
            self.mark_blobs([row.hash for row in self._database.read(done)], state)

    def blobs(self, state: str, *, after: str = "", limit: int = 2**31 - 1) -> list[str]:
        return [row.hash for row in self._database.read(_IN_STATE, {"state": state, "after": after, "count": limit})]

    def mark_blobs(self, hashes: Iterable[str], state: str) -> None:
        for part in chunks(hashes):
            with self.store.transaction():
                self._database.write(_MARK, [{"which": each, "state": state} for each in part])

    def request(self, session: str, start: Cursor | None = None, *, everything: bool = False) -> tuple[Letter, Page]:
        """The next page of what the office lacks."""
        with self.placer.settled():
            link = self.link
            start = link.sent if start is None else start
            page = Feed(self.store, () if everything else _not_ours(link)).page(start)
            head = self.head(link, session) | {"sent": [start, page.end], "got": link.got, "view": link.view}
            head["mend"] = self.store.damage.since(start.base)
        return Letter(head, page.records), page

    def head(self, link: Link, session: str) -> dict[str, Any]:
        who: dict[str, Any] = {"is": "request", "device": self.store.device_id, "session": session, "hears": True}
        who["lost"] = self.losses.untold()
        return who | {"mark": self.store.log.head(), "epoch": link.epoch, "seen": link.seen, "was": link.was}

    def take_reply(self, request: Mapping[str, Any], reply: Letter) -> Taken:
        """Apply an authentic reply. It may be late, repeated, or meant for a copy of this device.

        The cursors move with the last batch, so a reply that is cut short is asked for again.
        """
        head, taken = reply.head, Taken()
        for part, is_last in batches(self.placer, read(reply.records)):
            with committing(self.placer, [found for _, found in part]):
                link, current = self._take(request, part, taken)
                if is_last:
                    self._finish(link, request, head, taken, current=current)
                elif current and "head" in head and head["head"] not in link.seen:
                    # These are never sent back, so the device must be able to tell if the office comes to lose them.
                    self._keep(link, [*link.seen, head["head"]])
        self.placer.sweep()
        return taken

    def _finish(
        self, link: Link, request: Mapping[str, Any], reply: Mapping[str, Any], taken: Taken, *, current: bool
    ) -> None:
        if request.get("pull"):  # An upgrade may have made readable what was held here.
            taken.add(self.review.retry(Sender("earlier")))
        self.losses.add(reply.get("lost") or (), told=True)
        if not current:
            return
        if reply.get("reset"):
            self._start_over(link.token, link.key)
        elif "head" in reply:
            self._advance(link, request, reply)
        if request.get("device") == self.store.device_id and not self.store.log.has_passed(reply.get("last", [0])):
            was = [self.store.device_id, request.get("mark", [0, ""]), reply["last"]]
            self.store.settings.set(_LINK, vars(self.link) | {"was": was})
            self.store.renew_device_id()

    def _take(self, request: Mapping[str, Any], records: Records, taken: Taken) -> tuple[Link, bool]:
        """Returns the link, and whether the request was made under it."""
        link = self.link
        current = request.get("epoch") == link.epoch and self.store.log.has_passed(request.get("mark", [0]))
        unsent = self.unsent() if any(record.kind == PURGE for record, _ in records) else ()
        taken.add(self.review.take(records, Sender(link.epoch if current else "earlier")))
        self.losses.add(purged_roots(self.store, unsent))
        return link, current

    def _advance(self, link: Link, request: Mapping[str, Any], reply: Mapping[str, Any]) -> None:
        if request.get("sent"):
            link.sent = link.sent.advanced(*request["sent"])
        if reply["head"][0] >= max((mark[0] for mark in link.seen), default=0):
            link.withheld = reply.get("withheld", [])
        elif request.get("sent"):  # A late reply may be the only one to say so, but cannot clear a later one's word.
            link.withheld = sorted({*link.withheld, *reply.get("withheld", ())})
        if "to" in reply:
            start = reply.get("from", Cursor())
            if reply.get("view") != link.view and not any(start):
                link.view, link.got = reply.get("view", ""), Cursor()
            if reply.get("view") == link.view:
                link.got = link.got.advanced(start, reply["to"])
        # The office has vouched for the marks in the request. Others may belong to a past that it has lost.
        known = [*request.get("seen", ()), reply["head"]]
        link.was = [] if request.get("was") == link.was else link.was
        link.synced_at = self.store.log.clock()
        self._turn_back(filter(self.store.damage.holds, reply.get("again", ())), TO_SEND)
        self.mark_blobs((each for each, here in reply.get("have", ()) if here is True), DONE)
        self.store.damage.send_again(reply.get("mend", ()))
        self._keep(link, [*(mark for mark in link.seen if mark not in known), reply["head"]])

    def _keep(self, link: Link, seen: list[list[Any]]) -> None:
        if len(seen) > 200:
            self._start_over(link.token, link.key)
        else:
            self.store.settings.set(_LINK, vars(link) | {"seen": seen})

    def _start_over(self, token: str, key: str) -> None:
        self.store.settings.set(_LINK, vars(Link(token, key, secrets.token_urlsafe(6))))
        self._database.write(update(LINKS).where(LINKS.c.state == DONE).values(state=NEW))


def refused(reason: str) -> Refused:
    return Refused(_REFUSALS.get(reason, f"The office refused the request ({reason})."), reason=reason)


def _not_ours(link: Link) -> tuple[str, str]:
    """What the office sent needs no sending, and what a courier carries goes under its writer's own key."""
    return link.epoch, CARRIED_HERE
