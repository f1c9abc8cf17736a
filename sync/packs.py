"""One subject's changes in columns, as they are stored and sent. Standard library only.

A pack is five lines of JSON: the shape (who did what, how many keys each change sets, and what it replaces), the
times, the keys, the values, and the rare fields. Ids are left out and recomputed, so a pack can be checked, stored
and passed on without building a single change.
"""

import json
import re
from collections.abc import Collection, Iterator, Sequence
from datetime import UTC, datetime, timedelta
from functools import cached_property, lru_cache
from itertools import accumulate, chain, compress, islice
from typing import Any, Self

from sync.canonical import MAX_DEPTH, Json, are_text, decode, decode_sound, encode_plain, is_hash, too_dense
from sync.changes import MAX_NAME_LENGTH, Change, State, is_subject
from sync.errors import BadChange

MAX_PACK_BYTES = 16 * 2**20
MAX_CHANGES = 50_000
MAX_VALUES = 500_000

_SMALL = 2**15  # No change in a pack of this size can pass the limit on one change.
_TIME = re.compile(r"(\d{4}-\d\d-\d\dT\d\d):([0-5]\d):([0-5]\d)\+00:00", re.ASCII)
_SIXTY = [f"{number:02}" for number in range(60)]
_START = datetime(1970, 1, 1, tzinfo=UTC)
_LAST_SECOND = 253_402_300_799
_TOO_LONG = "the history of its subject is longer than the limit"


def pack(changes: Sequence[Change]) -> bytes:
    return Pack.of("", changes).data


class Pack:
    """Reads a pack that is known to be sound. One from outside goes through `checked`."""

    def __init__(self, subject: str, data: bytes) -> None:
        self.subject, self.data = subject, data

    @classmethod
    def of(cls, subject: str, changes: Sequence[Change]) -> "Pack":
        return cls.empty(subject)._with(changes)

    @classmethod
    def empty(cls, subject: str) -> Self:
        made = cls(subject, b"[[],[],[],[]]\n[]\n[]\n[]\n[]")
        made.changes, made._count, made._rare, made._lines = [], 0, [], made.data.split(b"\n")
        return made

    def extended(self, new: Sequence[Change]) -> "Pack":
        """With these changes at its end. What it holds is not spelled or hashed again."""
        return Pack.of(self.subject, [*self.changes, *new]) if self._rare else self._with(new)

    @classmethod
    def checked(cls, subject: str, data: bytes) -> Self:
        """Raises BadChange unless every change in it is one that `Change` would accept."""
        if len(data) > MAX_PACK_BYTES or too_dense(data):
            raise _bad(_TOO_LONG)
        made = cls(subject, data)
        try:
            made._check()
        except (ValueError, TypeError, LookupError, OverflowError) as error:
            raise _bad("its pack is malformed") from error
        return made

    def __len__(self) -> int:
        return self._count

    @cached_property
    def keys(self) -> list[str]:
        keys: list[str] = _load(self._lines[2])
        return keys

    def items(self) -> Iterator[tuple[str, Json]]:
        """Every key with each value that it has ever been given."""
        rivals = (pair for _, fields in self._rare for pair in fields.get("rivals", {}).items())
        return chain(zip(self.keys, self._values, strict=True), ((key, each) for key, held in rivals for each in held))

    def values(self, key: str) -> tuple[Json, ...]:
        """As `State.values`, but a key that was set only once needs no ids."""
        setters = self.keys.count(key)
        if setters > 1 or self._rare:
            return self.state.values(key)
        value = self._values[self.keys.index(key)] if setters else None
        return () if value is None else (value,)

    def heads(self, keys: Collection[str]) -> tuple[str, ...]:
        """As `State.heads`, from only the changes that set these keys."""
        wanted = set(keys)
        setters = [change for change in self.changes if not wanted.isdisjoint(change.values)]
        return State.of(setters).heads(wanted) if setters else ()

    @cached_property
    def state(self) -> State:
        return State.of(self.changes)

    @cached_property
    def changes(self) -> list[Change]:
        actors, who, sizes, parents = _load(self._lines[0])
        pairs, rare = zip(self.keys, self._values, strict=True), dict(self._rare)
        made: list[Change] = []
        clock = 0
        for time, actor, size, named in zip(_load(self._lines[1]), who, sizes, parents, strict=True):
            if type(time) is int:
                clock += time
                time = _time(clock)
            replaces = tuple(sorted({made[-n].id if type(n) is int else n for n in named})) if named else ()
            change = Change.from_parts(self.subject, dict(islice(pairs, size)), replaces, actors[actor], time)
            if rare and len(made) in rare:
                record = _load(change.to_bytes()) | rare[len(made)]
                change = Change.from_record(record, encode_plain(record))
            made.append(change)
        return made

    def _with(self, new: Sequence[Change]) -> "Pack":
        """For a pack with no rare fields."""
        shape, times, keys, values, _ = self._lines
        actors, who, sizes, parents = _load(shape) if self._count else [list[Any]() for _ in range(4)]
        numbers = {tuple(actor): number for number, actor in enumerate(actors)}
        clock = sum(time for time in _load(times) if type(time) is int) if who else 0
        changes, rare = [*self.changes, *new], []
        places, steps = _places(changes, new), list[int | str]()
        for place, change in enumerate(new, len(who)):
            actor = change.author, change.device, change.action
            if numbers.setdefault(actor, len(actors)) == len(actors):
                actors.append(actor)
            who.append(numbers[actor])
            sizes.append(len(change.values))
            parents.append(
                [place - at if (at := places.get(each, place)) < place else each for each in change.replaces]
            )
            second = _second(change.at)
            steps.append(change.at if second is None else second - clock)
            clock = clock if second is None else second
            if change.rivals or change.extra:
                rare.append([place, {**change.extra, **({"rivals": dict(change.rivals)} if change.rivals else {})}])
        lines = [
            encode_plain([actors, who, sizes, parents]),
            _longer(times, steps),
            _longer(keys, [key for change in new for key in change.values]),
            _longer(values, [value for change in new for value in change.values.values()]),
            _longer(b"[]", rare),
        ]
        made = Pack(self.subject, b"\n".join(lines))
        if len(made.data) > MAX_PACK_BYTES or len(who) > MAX_CHANGES or sum(sizes) > MAX_VALUES or too_dense(made.data):
            raise _bad(_TOO_LONG)
        made.changes, made._count = changes, len(changes)
        return made

    @cached_property
    def _lines(self) -> list[bytes]:
        return self.data.split(b"\n", 5)

    @cached_property
    def _count(self) -> int:
        times = self._lines[1]
        return times.count(b",") + 1 if times[1:2].isdigit() and b'"' not in times else len(_load(times))

    @cached_property
    def _values(self) -> Any:
        return _load(self._lines[3])

    @cached_property
    def _rare(self) -> Any:
        return [] if self._lines[4] == b"[]" else _load(self._lines[4])

    def _check(self) -> None:
        """Whole columns are checked at once, which is what makes a large exchange quick."""
        shape, times, keys, values, rare = self._lines
        self.keys, self._values = decode_sound(keys), decode_sound(values, MAX_DEPTH - 1)
        self._rare, clock = [] if rare == b"[]" else decode(rare, MAX_DEPTH + 2), decode_sound(times)
        actors, who, sizes, parents = decode_sound(shape)  # Not kept: its many lists would busy the garbage collector.
        self._count = len(who)
        _only(list, [actors, who, sizes, parents, clock, self.keys, self._values, self._rare, *actors, *parents])
        _require(0 < len(who) == len(sizes) == len(parents) == len(clock) <= MAX_CHANGES)
        _only(int, who + sizes)
        _require(min(who) >= 0 and max(who) < len(actors) and min(sizes) > 0 and set(map(len, actors)) == {3})
        _require(sum(sizes) == len(self.keys) == len(self._values) <= MAX_VALUES and all(self.keys))
        steps = [time for time in clock if type(time) is int]
        _require(is_subject(self.subject))
        # Where the clock never goes back, its last reading is the latest.
        seconds = [0, sum(steps)] if min(steps, default=0) >= 0 else list(accumulate(steps))
        _require(min(seconds) >= 0 and max(seconds) <= _LAST_SECOND)
        odd_times = [time for time in clock if type(time) is not int] if len(steps) < len(clock) else []
        texts = [*self.keys, *chain.from_iterable(actors), *odd_times]
        _require(are_text(texts) and max(map(len, texts)) <= MAX_NAME_LENGTH)
        for place, replaced in compress(enumerate(parents), parents):
            for parent in replaced:
                _require(0 < parent <= place if type(parent) is int else is_hash(parent))
        for _, fields in self._rare:
            _require(type(fields) is dict and "subject" not in fields and "values" not in fields)
            _require(type(fields.get("rivals", {})) is dict)
            _only(list, list(fields.get("rivals", {}).values()))
        if self._rare or len(self.data) > _SMALL:
            for change in self.changes:
                Change.from_bytes(change.to_bytes())


def _load(line: bytes) -> Any:
    return json.loads(line.decode())


def _longer(line: bytes, items: Sequence[object]) -> bytes:
    """A list in JSON, with more items."""
    if not items:
        return line
    return encode_plain(items) if line == b"[]" else b"%b,%b" % (line.rstrip()[:-1], encode_plain(items)[1:])


def _places(changes: Sequence[Change], new: Sequence[Change]) -> dict[str, int]:
    """Where the changes that the new ones replace stand. They mostly share a key with them, which spares other ids."""
    if not (wanted := {parent for change in new for parent in change.replaces}):
        return {}
    keys = {key for change in new if change.replaces for key in change.values}
    likely = {change.id: place for place, change in enumerate(changes) if not keys.isdisjoint(change.values)}
    return likely if wanted <= likely.keys() else {change.id: place for place, change in enumerate(changes)}


def _only(kind: type, items: list[Any]) -> None:
    _require(set(map(type, items)) <= {kind})


def _require(condition: object) -> None:
    if not condition:
        raise ValueError


def _second(time: str) -> int | None:
    """The time as a number, if the very same text can be had back from it."""
    if (found := _TIME.fullmatch(time)) and (hour := _hour_number(found[1])) is not None:
        return hour * 3600 + int(found[2]) * 60 + int(found[3])
    return None


def _time(second: int) -> str:
    return f"{_hour_text(second // 3600)}:{_SIXTY[second // 60 % 60]}:{_SIXTY[second % 60]}+00:00"


@lru_cache(maxsize=1024)
def _hour_number(text: str) -> int | None:
    try:
        hour = (datetime.fromisoformat(f"{text}:00:00+00:00") - _START) // timedelta(hours=1)
    except ValueError:
        return None
    return hour if hour >= 0 and _hour_text(hour) == text else None


@lru_cache(maxsize=1024)
def _hour_text(hour: int) -> str:
    return (_START + timedelta(hours=hour)).isoformat()[:13]


def _bad(cause: str) -> BadChange:
    return BadChange(f"This change cannot be stored: {cause}.", cause=cause)
