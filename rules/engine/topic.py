"""Topics: the facts that are asked together, and short ways to declare them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TypedDict, TypeVar, Unpack

from rules.engine import units
from rules.engine.context import Members
from rules.engine.fact import Choice, Fact, Json, Number, Words, YesNo, choices
from rules.engine.text import Text
from rules.engine.units import Unit

F = TypeVar("F", bound=Fact)


class Traits(TypedDict, total=False):
    """What any kind of fact may be given."""

    hint: Text | None
    owner: Members | None
    sound: Json
    adverse: bool | tuple[Json, ...]
    hidden: bool


@dataclass(eq=False)
class Topic:
    """Facts that are looked at together. Layout and materials are `copyable` from a neighbour; condition is not.

    A `prefix` goes before the id of each fact that is added, and an `owner` owns each that names none.
    """

    id: str
    name: Text
    copyable: bool = False
    facts: list[Fact] = field(default_factory=list)
    prefix: str = field(default="", kw_only=True)
    owner: Members | None = field(default=None, kw_only=True)

    def add(self, fact: F) -> F:
        if self.prefix:
            fact.id = f"{self.prefix}.{fact.id}"
        if self.owner and not fact.owner:
            fact.owner = self.owner
        self.facts.append(fact)
        return fact

    def number(
        self,
        id: str,
        zh: str,
        en: str,
        unit: Unit,
        possible: str,
        usual: str | None = None,
        *,
        none: Text | None = None,
        picks: str = "",
        **traits: Unpack[Traits],
    ) -> Number:
        return self.add(Number(id, Text(zh, en), unit, possible, usual, none=none, picks=picks.split(), **traits))

    def count(
        self,
        id: str,
        zh: str,
        en: str,
        possible: str,
        usual: str | None = None,
        *,
        picks: str = "",
        **traits: Unpack[Traits],
    ) -> Number:
        return self.add(Number(id, Text(zh, en), units.ONE, possible, usual, whole=True, picks=picks.split(), **traits))

    def choice(
        self,
        id: str,
        zh: str,
        en: str,
        /,
        *,
        sound: str | None = None,
        hint: Text | None = None,
        owner: Members | None = None,
        adverse: bool | tuple[str, ...] = False,
        hidden: bool = False,
        **labels: tuple[str, str],
    ) -> Choice:
        traits = Traits(sound=sound, hint=hint, owner=owner, adverse=adverse, hidden=hidden)
        return self.add(Choice(id, Text(zh, en), choices(**labels), **traits))

    def yes_no(self, id: str, zh: str, en: str, **traits: Unpack[Traits]) -> YesNo:
        return self.add(YesNo(id, Text(zh, en), **traits))

    def words(self, id: str, zh: str, en: str, **traits: Unpack[Traits]) -> Words:
        return self.add(Words(id, Text(zh, en), **traits))

    def defect(
        self, id: str, zh: str, en: str, hint: Text | None = None, owner: Members | None = None, *, hidden: bool = False
    ) -> YesNo:
        """A question to which a sound house answers no."""
        return self.add(YesNo(id, Text(zh, en), hint=hint, owner=owner, sound=False, adverse=True, hidden=hidden))

    def detail(
        self, id: str, zh: str, en: str, hint: Text | None = None, owner: Members | None = None, *, hidden: bool = False
    ) -> YesNo:
        """A question to which a sound house answers yes."""
        return self.add(YesNo(id, Text(zh, en), hint=hint, owner=owner, sound=True, hidden=hidden))

    def sound(self, id: str, zh: str, en: str, *, hidden: bool = False) -> YesNo:
        """A `detail` whose lack is evidence against the house."""
        return self.yes_no(id, zh, en, sound=True, adverse=True, hidden=hidden)

    def finding(self, id: str, zh: str, en: str) -> YesNo:
        """A `defect` that takes a judgement, so that "seen and sound" does not answer it."""
        return self.yes_no(id, zh, en, adverse=(True,))
