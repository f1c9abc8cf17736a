"""Proves that a copy holds all of a damaged history.

An older copy may lack the very answer that fails a house, so a likeness is not enough. The copy's changes are put
in the order that the remains suggest, and must then give the stored checksum, or the stored bytes.
"""

import json
from collections import defaultdict, deque
from collections.abc import Sequence
from typing import Any

from sync.changes import Change
from sync.log import digest, runs
from sync.packs import Pack


def original(row: Any, copy: Sequence[Change]) -> list[Change] | None:
    """The changes that the row held, in their order, or None if the copy cannot be shown to hold them all."""
    count = sum(run[1] for run in runs(row))
    if not 0 < count <= len(copy):
        return None
    remains = row.body if isinstance(row.body, bytes) else str(row.body).encode()
    changes = _ordered(copy, remains)[:count]
    data = Pack.of(row.subject, changes).data
    return changes if digest(row.subject, data) == row.digest or data == remains else None


def _ordered(copy: Sequence[Change], remains: bytes) -> list[Change]:
    """Every store holds one device's changes in the same order, so only the next device has to be chosen."""
    _, _, keys, values, *_ = map(_list, [*remains.split(b"\n", 4), b"", b"", b""])
    waiting: dict[str, deque[tuple[int, Change]]] = defaultdict(deque)
    for place, change in enumerate(copy):
        waiting[change.device].append((place, change))
    ordered, start = [], 0

    def likeness(queue: deque[tuple[int, Change]]) -> tuple[int, int]:
        place, change = queue[0]
        end = start + len(change.values)
        return (keys[start:end] == list(change.values)) + (values[start:end] == list(change.values.values())), -place

    for _ in copy:
        _, change = max(filter(None, waiting.values()), key=likeness).popleft()
        ordered.append(change)
        start += len(change.values)
    return ordered


def _list(line: bytes) -> list[Any]:
    try:
        found = json.loads(line.decode(errors="replace"))
    except (ValueError, RecursionError):
        return []
    return found if isinstance(found, list) else []
