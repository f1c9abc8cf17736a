"""Answering that there is no such part, as with the ties of partitions in a house that has none.

The rules take it as the good answer, and that is what is stored. Which of the two was meant is kept beside it, in the
same change. Where nothing says, as after "seen and sound", the answer reads as either.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from rules.engine import NONE, Fact
from rules.facts import wording
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.model import Survey

THERE = "there:"


def split(fact: Fact, keys: Sequence[str], typed: str) -> tuple[str, dict[str, Any]]:
    """What was tapped, as the fact reads it, and the keys that go with it."""
    if wording.absent(fact) is None:
        return typed, {}
    good = str(wording.good(fact)).lower()
    there = {NONE: False, good: True}.get(typed)
    return good if typed == NONE else typed, {THERE + key: there for key in keys}


def is_there(survey: Survey, key: str) -> bool | None:
    """Only the change that gave the answer can say, so an answer from anywhere else is never misread."""
    state = survey.state
    change = state.change(ANSWER + key) if state and len(state.heads([ANSWER + key])) == 1 else None
    there = change.values.get(THERE + key) if change else None
    return there if isinstance(there, bool) else None
