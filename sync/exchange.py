"""A device's side of the exchange over a network, one short step at a time."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sync.blob_transfer import Pieces
from sync.device import Device, refused
from sync.intake import Taken
from sync.letters import MAX_ITEMS, NO_TOKEN, Letter, bad_message, is_signed, open_letter, token_of
from sync.relay import REPLY, REQUEST, Courier
from sync.scopes import DAMAGED, DONE, TO_FETCH, TO_SEND

_OFFERED_AT_ONCE = 100


@dataclass(frozen=True)
class _Asked:
    data: bytes
    head: dict[str, Any]


class Exchange:
    """Call `next_request`, carry it to the office, give the answer to `take_reply`, and repeat until there is none.

    All that matters is in the store, so it may be dropped at any point. After a failure, either call may be repeated.
    """

    def __init__(self, device: Device, *, blobs: bool = True) -> None:
        self.received = Taken()
        self.held = 0  # how many records the office kept back for review
        self.stage = "records"  # then "relay", "upload", "download" and "done"
        self._device, self._store, self._with_blobs = device, device.store, blobs
        self._courier, self._pieces = Courier(device), Pieces(device.store)
        self._session = secrets.token_urlsafe(6)
        self._asked: _Asked | None = None
        self._more = True
        self._uploading: dict[str, int] = {}  # where the office wants each blob to go on
        self._fetched_to = ""
        self._reported = True  # whether the office knows how far the upload has come
        self._relayed: set[str] = set()
        self._offered: set[str] = set()  # the blobs on which the office has answered

    def next_request(self) -> bytes | None:
        self._device.look_for_damage()
        link = self._device.link
        if link.token == NO_TOKEN:
            raise refused("not_joined")
        letter, page = self._device.request(self._session)
        if page.records or self._more or link.was:
            self.stage = "records"
            letter.head["pull"] = True
        elif other := self._relay(offers=False) or self._upload() or self._relay(offers=True) or self._download():
            letter = Letter(self._device.head(link, self._session) | other.head, parts=other.parts)
        else:
            self.stage, self._asked = "done", None
            return None
        self._asked = _Asked(letter.seal(link.token, link.key), letter.head)
        return self._asked.data

    def take_reply(self, data: bytes) -> None:
        """Raises BadMessage for anything but the office's answer to the last request, and Refused for a refusal."""
        asked = self._asked
        if token_of(data) == NO_TOKEN and len(data) < 1000 and (reason := open_letter(data).head.get("refused")):
            self._uploading, self._offered = {}, set()
            raise refused(reason)
        if asked is None or not is_signed(data, self._device.link.key, asked.data):
            raise bad_message("not_authentic")
        reply = open_letter(data)
        if reason := reply.head.get("refused"):  # It brings only erasures and purges.
            self.received.add(self._device.take_reply(asked.head, reply))
            raise refused(reason)
        if "taken" in asked.head:
            self._take_relayed(asked.head["taken"][0], reply)
        else:
            self._take_pieces(asked.head, reply)
            self.received.add(self._device.take_reply(asked.head, reply))
        if reply.head.get("reset"):
            self._more, self._uploading, self._session = True, {}, secrets.token_urlsafe(6)
        elif asked.head.get("pull"):
            self._more = bool(reply.head.get("more"))
        self.held += reply.head.get("held", 0)
        self._asked = None

    def _relay(self, *, offers: bool) -> Letter | None:
        """A letter that asks for receipts of blobs waits until they are up."""
        if offers and not self._with_blobs:
            return None
        for row in self._courier.waiting(REQUEST):
            if bool(row.blobs) == offers:
                self.stage = "relay"
                return Letter(
                    {"taken": [row.digest], "enclosed": row.blobs.split()[:MAX_ITEMS]},
                    parts=list(self._courier.letters(row.digest)),
                )
        return None

    def _take_relayed(self, digest: str, reply: Letter) -> None:
        """The reply's parts are letters, and then the sealed blobs that go with them."""
        sealed = reply.head.get("enclosed", [])
        count = len(reply.parts) - len(sealed)
        with self._store.transaction():
            for data in reply.parts[:count]:
                if token_of(data) not in self._relayed:  # These replace the replies of an earlier trip.
                    self._courier.drop(row.digest for row in self._courier.waiting(REPLY, token_of(data)))
                    self._relayed.add(token_of(data))
                letter = open_letter(data)
                self.received.add(self._courier.carry(data, letter, letter.head.get("enclosed", sealed)))
            for data in reply.parts[count:]:
                self._store.blobs.put(data)
            self._courier.drop([digest])

    def _upload(self) -> Letter | None:
        if not self._with_blobs:
            return None
        self._device.sort_blobs()
        while True:
            cut = self._pieces.cut(self._uploading.items())
            self._device.mark_blobs(cut.lacks, DAMAGED)
            self._uploading = {each: start for each, start in self._uploading.items() if each not in cut.lacks}
            if cut.pieces or not self._uploading:
                break
        offer = [] if cut.pieces else self._device.blobs(TO_SEND, limit=_OFFERED_AT_ONCE) or self._carried_blobs()
        if not (cut.pieces or offer):
            return None
        self.stage = "upload"
        counts = self._device.blob_counts()
        progress = [counts.get(DONE, 0), counts.get(DONE, 0) + counts.get(TO_SEND, 0)]
        self._reported = False
        return Letter({"offer": offer, "pieces": cut.pieces, "progress": progress}, parts=cut.parts)

    def _carried_blobs(self) -> list[str]:
        return sorted(self._courier.blobs(REQUEST) - self._offered)[:_OFFERED_AT_ONCE]

    def _download(self) -> Letter | None:
        if not self._reported:
            done = self._device.blob_counts().get(DONE, 0)
            return Letter({"progress": [done, done]})
        while self._with_blobs and (wanted := self._device.blobs(TO_FETCH, after=self._fetched_to, limit=40)):
            here = [each for each in wanted if self._store.damage.holds(each)]
            if not here:
                self.stage, begun = "download", self._pieces.received(wanted, "")
                return Letter({"fetch": [[each, begun.get(each, 0)] for each in wanted]})
            self._device.mark_blobs(here, TO_SEND)  # It may have come from elsewhere than the office.
            if offer := self._upload():
                return offer
        return None

    def _take_pieces(self, request: dict[str, Any], reply: Letter) -> None:
        head = reply.head
        self._reported |= "progress" in request and "offer" not in request
        self._offered.update(request.get("offer", ()))
        for blob_hash, here in head.get("have", ()):
            if here is True:
                self._uploading.pop(blob_hash, None)
            else:
                self._uploading[blob_hash] = here
        pieces = zip(head.get("pieces", ()), reply.parts, strict=False)
        whole = [piece[0] for piece, data in pieces if self._pieces.add(piece, data, "") is None]
        head["have"] = [*head.get("have", ()), *([each, True] for each in whole)]  # A receipt, voided like any other.
        for blob_hash, _ in request.get("fetch", ()):  # What the office lacks is asked for again next time.
            if blob_hash not in whole and blob_hash not in head.get("lacks", ()):
                break
            self._fetched_to = blob_hash


def synchronise(
    device: Device,
    send: Callable[[bytes], bytes],
    *,
    blobs: bool = True,
    step: Callable[[Exchange], object] = lambda _: None,
) -> Exchange:
    """A whole exchange. `send` posts the bytes to the office and returns the body of its answer."""
    exchange = Exchange(device, blobs=blobs)
    while (request := exchange.next_request()) is not None:
        exchange.take_reply(send(request))
        step(exchange)
    return exchange
