"""What a question of the self-check is made of."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from rules.engine import CANNOT_TELL, Fact, Text
from rules.engine.fact import Json

# An option's code by its question's id, and the wall that it is on by `<id>_at`. Ids and codes are stored.
Replies: TypeAlias = Mapping[str, str]

Says: TypeAlias = Mapping[Fact, Json]

ELSEWHERE = "elsewhere"
PLACES = {
    "front": Text("前墙", "Front wall"),
    "back": Text("后墙", "Back wall"),
    "left": Text("左山墙", "Left end wall"),
    "right": Text("右山墙", "Right end wall"),
    ELSEWHERE: Text("屋里的墙，或说不清哪面墙", "An inside wall, or not sure which wall"),
}


@dataclass(frozen=True)
class Option:
    """`says` is no more than the reply shows. One that has something `to_do` is a warning sign."""

    code: str
    label: Text
    says: Says = field(default_factory=dict)
    to_do: Text | None = None
    drawing: str = ""
    presumes: Says = field(default_factory=dict)  # what else its alarm turns on, which nobody is asked


@dataclass(frozen=True)
class Measuring:
    drawing: str
    how: Text


@dataclass(frozen=True)
class Question:
    """`spot` is the part of the house that it is about; at "wall", the householder is asked which."""

    id: str
    name: Text
    ask: Text
    look: Text
    options: Sequence[Option]
    spot: str
    drawing: str = ""
    measuring: Measuring | None = None
    when: Callable[[Replies], bool] = lambda _: True

    @property
    def offered(self) -> dict[str, Option]:
        unsure = Option(CANNOT_TELL, Text("看不出来", "I can't tell"))
        return {option.code: option for option in (*self.options, unsure)}

    def is_put(self, replies: Replies) -> bool:
        """Damage that was reported stays, whatever is said afterwards of the kind of house."""
        option = self.offered.get(replies.get(self.id, ""))
        return self.when(replies) or bool(option and option.to_do and any(fact.adverse for fact in option.says))

    @property
    def place_key(self) -> str:
        return f"{self.id}_at"


def either(*candidates: Json) -> Json:
    return {"any_of": list(candidates)}


def between(low: float, high: float) -> Json:
    return {"min": low, "max": high}
