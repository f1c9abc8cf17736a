"""What a decision's author saw. Approving, returning, signing and removing cover those changes and no others.

A form carries a `token` of what its page showed, and is refused if there is more now. A decision in the log carries
a `stamp`, so that every store can tell what is `newer`, in whatever order the changes reach it.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable

from rules.engine import Text
from sync.changes import Change
from webapp.errors import Refused

CHANGED = Text(
    "您查看之后，这份调查又有改动。请重新核对。", "The survey has changed since you looked at it. Check it again."
)
_UNREAD = ("assessed:", "assigned", "seen_by:")  # what nobody needs to have read before deciding
_ID_LENGTH = 10


def token(changes: Iterable[Change], marks: Iterable[str] = ()) -> str:
    """`marks` stand for the edits of what is kept outside the log."""
    return hashlib.sha256(" ".join([stamp(changes), *sorted(marks)]).encode()).hexdigest()


def check(shown: str, now: str) -> None:
    if shown != now:
        raise Refused(CHANGED)


def stamp(changes: Iterable[Change]) -> str:
    return " ".join(sorted(change.id[:_ID_LENGTH] for change in changes if _matters(change)))


def newer(changes: Iterable[Change], stamped: object) -> list[Change]:
    saw = set(str(stamped).split())
    return [change for change in changes if change.id[:_ID_LENGTH] not in saw and _matters(change)]


def _matters(change: Change) -> bool:
    return not all(key.startswith(_UNREAD) for key in change.values)
