"""One request or reply, as bytes. Standard library only.

A letter is `ANJU`, a version byte, the device's token, an HMAC and a deflated body: a line of JSON, then the parts
whose sizes that line gives. Packs are laid out column by column, with their keys numbered from one shared list
and the hashes among their values in binary.
"""

import hashlib
import hmac
import re
import zlib
from binascii import hexlify, unhexlify
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple

from sync.canonical import MAX_MARKS, decode, encode_plain, is_hash, too_dense
from sync.changes import is_subject
from sync.errors import BadMessage, NewerFormat

VERSION = 1
MAX_LETTER_BYTES = 24 * 2**20  # packed or unpacked
MAX_HEAD_BYTES = 2**20
MAX_ITEMS = 2000
NO_TOKEN = "0" * 16
LOG, PRIVATE, PURGE = "log", "private", "purge"

_MAGIC, _BODY = b"ANJU", 29
_HASH = re.compile(b'"([0-9a-f]{64})"')
_BETWEEN_KEYS = b'","'


class Record(NamedTuple):
    kind: str
    subject: str
    data: bytes


@dataclass
class Letter:
    head: dict[str, Any]
    records: list[Record] = field(default_factory=list)
    parts: list[bytes] = field(default_factory=list)

    def seal(self, token: str = NO_TOKEN, key: str = "", answering: bytes = b"") -> bytes:
        """The HMAC covers the request that is being answered, so that no reply can pass for another."""
        packs = [record.data.split(b"\n") for record in self.records if record.kind == LOG]
        numbers = _Numbers()
        for lines in packs:
            lines[2] = "".join(map(numbers.__getitem__, lines[2][2:-2].split(_BETWEEN_KEYS))).encode()
        columns = [b"\n".join(column) for column in zip(*packs, strict=True)]
        others = [record.data for record in self.records if record.kind != LOG]
        if packs:
            around = _HASH.split(columns[3])
            columns[3] = b"\0".join(around[::2])  # JSON holds no NUL.
            columns += [b"\n".join(numbers), unhexlify(b"".join(around[1::2]))]
        parts = [*self.parts, *others, *columns]
        head = {name: value for name, value in self.head.items() if value}
        if parts:
            head |= {"records": [record[:2] for record in self.records], "sizes": list(map(len, parts))}
        level = 0 if sum(map(len, self.parts)) > 2**14 else 3  # Photos do not shrink.
        body = zlib.compress(b"".join([encode_plain(head), b"\n", *parts]), level, wbits=-15)
        start = _MAGIC + bytes([VERSION]) + bytes.fromhex(token)
        return start + _mac(key, answering[:_BODY], start, body) + body


class _Numbers(dict[bytes, str]):
    """Gives each key the next character, which UTF-8 then spells in as few bytes as it can."""

    def __missing__(self, key: bytes) -> str:
        number = self[key] = _character(len(self))
        return number


def token_of(data: bytes) -> str:
    """Look at the envelope alone."""
    if len(data) > MAX_LETTER_BYTES:
        raise bad_message("too_large")
    if len(data) <= _BODY or not data.startswith(_MAGIC) or not data[4]:
        raise bad_message("not_a_message")
    if data[4] > VERSION:
        raise NewerFormat("message", data[4], VERSION)
    return data[5:13].hex()


def is_signed(data: bytes, key: str, answering: bytes = b"") -> bool:
    return hmac.compare_digest(data[13:_BODY], _mac(key, answering[:_BODY], data[:13], data[_BODY:]))


def open_letter(data: bytes) -> Letter:
    """Raises BadMessage. The head's known fields are checked; the records are not."""
    token_of(data)
    try:
        inflater = zlib.decompressobj(wbits=-15)
        body = inflater.decompress(data[_BODY:], MAX_LETTER_BYTES)
        if not inflater.eof or inflater.unused_data:
            raise bad_message("too_large" if len(body) == MAX_LETTER_BYTES else "damaged")
        start = body.index(b"\n", 0, MAX_HEAD_BYTES) + 1
        head = decode(body[:start])
        if not all(_FIELDS[name](value) for name, value in head.items() if name in _FIELDS):
            raise ValueError
        ends = list(accumulate(head.pop("sizes", ()), initial=start))
        if ends[-1] != len(body):
            raise ValueError
        parts = [body[first:last] for first, last in pairwise(ends)]
        names = head.pop("records", ())
        packs = (
            _packs([parts.pop() for _ in range(7)][::-1], sum(kind == LOG for kind, _ in names))
            if any(kind == LOG for kind, _ in names)
            else []
        )
        records = [Record(kind, subject, (packs if kind == LOG else parts).pop()) for kind, subject in reversed(names)]
    except (ValueError, TypeError, LookupError, AttributeError, zlib.error) as error:
        raise bad_message("damaged") from error
    most = 3 * MAX_MARKS  # A page of ours holds fewer.
    if sum(len(each.data) for each in records) > most and too_dense(b"".join(each.data for each in records), most):
        raise bad_message("too_large")
    return Letter(head, records[::-1], parts)


def bad_message(reason: str) -> BadMessage:
    causes = {
        "not_a_message": "it is not from Anju. The network may want you to log in first",
        "damaged": "it is cut short or damaged",
        "too_large": "it is larger than the limit",
        "not_authentic": "it is not the office's answer to this request",
    }
    return BadMessage(f"This message cannot be used: {causes[reason]}.", reason=reason)


def _packs(parts: list[bytes], count: int) -> list[bytes]:
    digits = hexlify(parts.pop())
    if len(digits) != 64 * parts[3].count(b"\0"):
        raise ValueError
    hashes = [b'"%b"' % digits[start : start + 64] for start in range(0, len(digits), 64)]
    parts[3] = b"".join(chain.from_iterable(zip(parts[3].split(b"\0"), [*hashes, b""], strict=True)))
    shapes, times, numbered, values, rare = (part.split(b"\n", count) for part in parts[:5])
    words = parts[5].split(b"\n", 2**20)
    if len(shapes) != count:
        raise ValueError
    word = dict(zip(map(_character, range(len(words))), words, strict=True)).__getitem__
    room, keys = MAX_LETTER_BYTES - sum(map(len, parts)), []
    for line in numbered:
        if 3 * len(line) > 4 * room:
            raise bad_message("too_large")
        found = list(map(word, line.decode()))
        room -= sum(map(len, found)) + 3 * len(found)
        if room < 0:
            raise bad_message("too_large")
        keys.append(b'["' + _BETWEEN_KEYS.join(found) + b'"]')
    return [b"\n".join(lines) for lines in zip(shapes, times, keys, values, rare, strict=True)]


def _character(number: int) -> str:
    """Never a line break or a surrogate."""
    return chr(number + 11 if number + 11 < 0xD800 else number + 11 + 0x800)


def _mac(key: str, answering: bytes, start: bytes, body: bytes) -> bytes:
    mac = hmac.new(key.encode(), bytes([len(answering)]) + answering + start, hashlib.sha256)
    mac.update(body)
    return mac.digest()[:16]


Check = Callable[[Any], bool]


def _count(value: Any) -> bool:
    return type(value) is int and 0 <= value < 2**53


def _text(value: Any) -> bool:
    return value == "" or is_subject(value)


def _flag(value: Any) -> bool:
    return value is True


def _row(*checks: Check) -> Check:
    return lambda row: (
        type(row) is list and len(row) == len(checks) and all(c(v) for c, v in zip(checks, row, strict=True))
    )


def _many(check: Check, limit: int = MAX_ITEMS) -> Check:
    return lambda items: type(items) is list and len(items) <= limit and all(map(check, items))


_MARK, _CURSOR = _row(_count, _text), _row(_count, _count, _count)
_FIELDS: Mapping[str, Check] = {
    **dict.fromkeys(("is", "device", "session", "epoch", "view", "code", "nonce", "refused", "token", "key"), _text),
    **dict.fromkeys(("by_file", "pull", "more", "reset", "sealed", "hears"), _flag),
    **dict.fromkeys(("mark", "head", "last"), _MARK),
    **dict.fromkeys(("got", "from", "to"), _CURSOR),
    **dict.fromkeys(("offer", "want", "enclosed"), _many(is_hash)),
    "seen": _many(_MARK, 200),
    "sent": _row(_CURSOR, _CURSOR),
    "was": _row(_text, _MARK, _MARK),
    "held": _count,
    "lost": _many(_text),
    "withheld": _many(_text),  # the device's subjects of which the office holds some part back
    "progress": _row(_count, _count),
    "records": _many(_row(_text, lambda subject: subject and _text(subject))),
    "sizes": _many(_count, 2 * MAX_ITEMS),
    "pieces": _many(_row(is_hash, _count, _count)),  # hash, size, start
    "fetch": _many(_row(is_hash, _count)),  # hash, start
    "have": _many(_row(is_hash, lambda value: value is True or _count(value))),  # all of it, or so many bytes
    "lacks": _many(is_hash),
    "mend": _many(_text),  # subjects that are damaged at the sender
    "again": _many(is_hash),  # blobs that the office has lost
    "taken": _many(is_hash),
}
