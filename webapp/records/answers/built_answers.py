"""The answers that accepted work filled into a follow-up survey. They count only while its acceptance stands.

This is decided whenever the follow-up is loaded, from the log of the survey that it follows. So every store that holds
both agrees, in whatever order their changes came, and no device has to take anything back.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

from rules.engine.answers import unwrap
from sync.changes import Change, State
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.model import NOTE

FILLED = "follow"  # the action of the changes that fill them in


class _Blanked(State):
    """Some keys read as unset. They keep their heads, so that a new answer replaces them."""

    blank: Collection[str] = ()

    def values(self, key: str) -> tuple[Any, ...]:
        return () if key in self.blank else super().values(key)


def state_of(changes: Sequence[Change], established: Mapping[str, Any]) -> State:
    """A follow-up's state, less each filled answer that is not `established` now, and the note that vouched for it."""
    state = _Blanked.of(changes)
    filled = {key for change in changes if change.action == FILLED for key in change.values}
    unseen = filled.difference(_own(changes, state))
    lapsed = [
        key
        for key in (each.removeprefix(ANSWER) for each in unseen if each.startswith(ANSWER))
        if any(not unwrap(value)[1] and value != established.get(key) for value in state.values(ANSWER + key))
    ]
    notes = {key for key in unseen if key.startswith(NOTE) and key.removeprefix(NOTE) not in established}
    state.blank = notes | {ANSWER + key for key in lapsed}
    return state


def lapsed(state: State | None) -> list[str]:
    """The keys of the answers that were filled in, and read as blank."""
    blank = state.blank if isinstance(state, _Blanked) else ()
    return sorted(key.removeprefix(ANSWER) for key in blank if key.startswith(ANSWER))


def _own(changes: Iterable[Change], state: State) -> Iterator[str]:
    """The keys that hold a person's own word. An undo only brings back what was there."""
    for change in changes:
        if change.action not in (FILLED, "undo"):
            held = (key for key, value in change.values.items() if value is not None)
            yield from (key for key in held if change.id in state.heads([key]))
