"""Calls at a house that led to no survey. Each is a key `call:<date>` of the survey that waits, with its outcome."""

from __future__ import annotations

from typing import NamedTuple

from rules.engine import Text
from sync.changes import State

CALL = "call:"
OUTCOMES = {
    "away": Text("家中无人", "Nobody at home"),
    "refused": Text("拒绝入户", "Entry refused"),
    "vacant": Text("长期空置", "Long vacant"),
}


class Call(NamedTuple):
    date: str
    outcome: str

    @property
    def name(self) -> Text:
        return OUTCOMES[self.outcome]


def made(state: State | None) -> list[Call]:
    """Oldest first."""
    held = ((key, str(each)) for key, values in (state.items() if state else ()) for each in values)
    return sorted(Call(key.removeprefix(CALL), each) for key, each in held if key.startswith(CALL) and each in OUTCOMES)
