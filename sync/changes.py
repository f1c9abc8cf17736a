"""The change record, and the state that a set of changes adds up to. Standard library only."""

import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import Any, Self

from sync.canonical import Json, are_text, decode, encode, encode_plain, is_hash, sha256
from sync.errors import BadChange, NewerFormat, NothingToUndo

FORMAT = 1
MAX_CHANGE_BYTES = 4 * 2**20
MAX_NAME_LENGTH = 500

_TEXT_FIELDS = ("subject", "author", "device", "at", "action")
_NEEDED_FIELDS = (*_TEXT_FIELDS, "values", "replaces")
_KNOWN_FIELDS = frozenset({"format", "rivals", *_NEEDED_FIELDS})
_NOTHING: Mapping[str, Any] = MappingProxyType({})
_CONTROL = re.compile("[\x00-\x1f\ud800-\udfff]")


@dataclass(frozen=True, eq=False)
class Change:
    """Sets values of one subject and, for each key that it sets, replaces the changes that it names.

    A value of None is a removal. `at` is for display and decides nothing. `rivals` holds further candidates for a
    key, which lets one undo bring back a whole dispute. `extra` carries the fields that this version does not know.
    """

    subject: str
    values: Mapping[str, Json]
    replaces: tuple[str, ...]
    author: str
    device: str
    at: str
    action: str
    rivals: Mapping[str, Sequence[Json]] = field(default_factory=dict, kw_only=True)
    extra: Mapping[str, Json] = field(default_factory=dict, kw_only=True)

    def __post_init__(self) -> None:
        self._validate()
        data = self._spelled(encode)
        self._load(json.loads(data.decode()), data)  # Shares nothing with the caller's lists and dicts.

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Change) and self.at == other.at and self.action == other.action and self.id == other.id

    def __hash__(self) -> int:
        return hash(self.id)

    @cached_property
    def id(self) -> str:
        """Worked out when first wanted: most changes are read without it."""
        return sha256(self._bytes)

    def to_bytes(self) -> bytes:
        return self._bytes

    @cached_property
    def _bytes(self) -> bytes:
        return self._spelled(encode_plain)

    def _spelled(self, spell: Callable[[object], bytes]) -> bytes:
        record = {
            **self.extra,
            "action": self.action,
            "at": self.at,
            "author": self.author,
            "device": self.device,
            "format": FORMAT,
            "replaces": sorted(set(self.replaces)),
            "subject": self.subject,
            "values": {**self.values},
        }
        if self.rivals:
            record["rivals"] = {**self.rivals}
        try:
            data = spell(record)
        except ValueError as error:
            raise _bad(str(error)) from error
        _check_size(data)
        return data

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Read a change from outside. Only the canonical spelling is accepted, so one change has one id."""
        _check_size(data)
        try:
            record = decode(data)
        except ValueError as error:
            raise _bad(f"it is not readable JSON: {error}") from error
        if not isinstance(record, dict) or type(record.get("format")) is not int:
            raise _bad("it has no format version")
        if record["format"] > FORMAT:
            raise NewerFormat("change", record["format"], FORMAT)
        if missing := [name for name in _NEEDED_FIELDS if name not in record]:
            raise _bad(f"the field {missing[0]!r} is missing")
        change = object.__new__(cls)
        extra = {name: record[name] for name in record.keys() - _KNOWN_FIELDS}
        vars(change).update(
            {name: record[name] for name in _NEEDED_FIELDS}, rivals=record.get("rivals", {}), extra=extra
        )
        change._validate()
        if change._spelled(encode_plain) != data:  # `decode` has checked the depth.
            raise _bad("it is not in canonical form")
        change._load(record, data)
        return change

    @classmethod
    def from_stored(cls, data: bytes, change_id: str) -> Self:
        """Read a change that was validated when it was stored: a matching hash proves that it still is valid."""
        if sha256(data) != change_id:
            raise _bad("it does not match its id")
        return cls.from_record(json.loads(data.decode()), data)

    @classmethod
    def from_record(cls, record: dict[str, Any], data: bytes) -> Self:
        """Take over a sound record, with its canonical bytes."""
        change = object.__new__(cls)
        change._load(record, data)
        return change

    @classmethod
    def from_parts(
        cls, subject: str, values: dict[str, Json], replaces: tuple[str, ...], actor: Sequence[str], at: str
    ) -> Self:
        """Take over the parts of a sound change with no rare fields. `actor` is its author, device and action."""
        change = object.__new__(cls)
        parts = change.__dict__
        parts["subject"], parts["values"], parts["replaces"] = subject, MappingProxyType(values), replaces
        parts["author"], parts["device"], parts["action"] = actor
        parts["at"], parts["rivals"], parts["extra"] = at, _NOTHING, _NOTHING
        return change

    def _load(self, record: dict[str, Any], data: bytes) -> None:
        del record["format"]
        vars(self).update(
            subject=record.pop("subject"),
            values=MappingProxyType(record.pop("values")),
            replaces=tuple(record.pop("replaces")),
            author=record.pop("author"),
            device=record.pop("device"),
            at=record.pop("at"),
            action=record.pop("action"),
            rivals=MappingProxyType(record.pop("rivals", {})),
            extra=MappingProxyType(record),
            _bytes=data,
        )

    def _validate(self) -> None:
        for name in _TEXT_FIELDS:
            text = getattr(self, name)
            if not isinstance(text, str) or len(text) > MAX_NAME_LENGTH:
                raise _bad(f"its {name} must be text of at most {MAX_NAME_LENGTH} characters")
        if not is_subject(self.subject):
            raise _bad("its subject is empty or holds a control character")
        if not isinstance(self.values, (dict, Mapping)) or not self.values:
            raise _bad("it sets no values")
        if not are_text(self.values) or "" in self.values or max(map(len, self.values)) > MAX_NAME_LENGTH:
            raise _bad(f"each key must be text of 1 to {MAX_NAME_LENGTH} characters")
        if not isinstance(self.replaces, (tuple, list)) or not all(map(is_hash, self.replaces)):
            raise _bad("what it replaces must be a list of change ids")
        if self.rivals != {} and not (
            isinstance(self.rivals, Mapping)
            and all(key in self.values and isinstance(rivals, tuple | list) for key, rivals in self.rivals.items())
        ):
            raise _bad("its rivals must be lists, for keys that it sets")
        if not _KNOWN_FIELDS.isdisjoint(self.extra):
            raise _bad("an extra field has the name of a known one")


class State:
    """What a subject's changes add up to. The order in which they arrived makes no difference."""

    def __init__(self, heads: Mapping[str, Sequence[Change]]) -> None:
        self._heads = heads

    @classmethod
    def of(cls, changes: Iterable[Change]) -> Self:
        heads: dict[str, list[Change]] = {}
        set_again = set()
        for change in changes:
            for key in change.values:
                if key in heads:
                    heads[key].append(change)
                    set_again.add(key)
                else:
                    heads[key] = [change]
        for key in set_again:
            heads[key] = _not_replaced(heads[key])
        return cls(heads)

    def values(self, key: str) -> tuple[Json, ...]:
        """The distinct current values: none when unset or removed, two or more in a dispute."""
        heads = self._heads.get(key, ())
        if len(heads) == 1 and not heads[0].rivals:
            return () if (only := heads[0].values[key]) is None else (only,)
        found = [value for change in heads for value in _candidates(change, key)]
        if len(found) > 1:
            # Compared as JSON, because Python holds True equal to 1.
            by_spelling = {encode(value): value for value in found}
            found = [by_spelling[spelling] for spelling in sorted(by_spelling)]
        return tuple(found)

    def keys(self) -> tuple[str, ...]:
        """The keys that have a value, sorted."""
        return tuple([key for key, _ in self._items])

    def items(self) -> list[tuple[str, tuple[Json, ...]]]:
        """Those keys, each with its values."""
        return [*self._items]

    @cached_property
    def _items(self) -> list[tuple[str, tuple[Json, ...]]]:
        return [(key, values) for key in sorted(self._heads) if (values := self.values(key))]

    def heads(self, keys: Iterable[str]) -> tuple[str, ...]:
        """The ids that a new change must name to replace all that these keys hold, removals included."""
        return tuple(sorted({change.id for key in keys for change in self._heads.get(key, ())}))

    def change(self, key: str) -> Change | None:
        """One current change of the key; one that gives it a value, if any does."""
        heads = self._heads.get(key, ())
        return heads[0] if len(heads) == 1 else min(heads, key=lambda each: not _candidates(each, key), default=None)


def is_subject(text: object) -> bool:
    return isinstance(text, str) and 0 < len(text) <= MAX_NAME_LENGTH and not _CONTROL.search(text)


def parents_first(changes: Sequence[Change]) -> list[Change]:
    """Keep the given order, except that a change waits for those that it replaces."""
    unplaced = {change.id: change for change in changes}
    position = {change.id: index for index, change in enumerate(changes)}
    ordered = []
    stack = list(reversed(changes))
    while stack:
        change = stack[-1]
        if parents := [parent for parent in change.replaces if parent in unplaced]:
            stack += (unplaced[parent] for parent in sorted(parents, key=position.__getitem__, reverse=True))
        elif unplaced.pop(stack.pop().id, None):
            ordered.append(change)
    return ordered


def values_without(changes: Sequence[Change], change_id: str) -> dict[str, tuple[Json, ...]]:
    """For each key that a change still heads, what the key would hold had the change never been made."""
    others = {change.id: change for change in changes}
    undone = others.pop(change_id, None)
    if undone is None:
        raise NothingToUndo("There is no such change to undo.", reason="unknown", change=change_id)
    now = State.of(changes)
    keys = [key for key in undone.values if change_id in now.heads([key])]
    if not keys:
        raise NothingToUndo("Later changes have replaced this one.", reason="replaced", change=change_id)
    if not all(parent in others for parent in undone.replaces):
        raise NothingToUndo("What this change replaced has not arrived here.", reason="incomplete", change=change_id)
    before = State.of(others.values())
    return {key: before.values(key) for key in keys}


def _not_replaced(setters: list[Change]) -> list[Change]:
    replaced = {parent for change in setters for parent in change.replaces}
    standing = {change.id: change for change in setters if change.id not in replaced}
    return [standing[each] for each in sorted(standing)]


def _candidates(change: Change, key: str) -> list[Json]:
    return [value for value in (change.values[key], *change.rivals.get(key, ())) if value is not None]


def _check_size(data: bytes) -> None:
    if len(data) > MAX_CHANGE_BYTES:
        raise _bad(f"it is larger than {MAX_CHANGE_BYTES // 2**20} MiB")


def _bad(cause: str) -> BadChange:
    return BadChange(f"This change cannot be stored: {cause}.", cause=cause)
