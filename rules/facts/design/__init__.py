"""What a drawing specifies and a survey of a standing house cannot see: footings, bars, ties and joinery."""

from __future__ import annotations

from rules.engine import Choice, Members, Number, Text, Topic, choices
from rules.engine.units import MM, MPA, Unit


class Specification(Topic):
    """A topic of a drawing, with short ways to ask for what it specifies."""

    def size(
        self,
        id: str,
        zh: str,
        en: str,
        possible: str,
        picks: str = "",
        *,
        unit: Unit = MM,
        none: tuple[str, str] | None = None,
        hint: Text | None = None,
        owner: Members | None = None,
    ) -> Number:
        nothing = Text(*none) if none else None
        return self.add(
            Number(id, Text(zh, en), unit, possible, none=nothing, picks=picks.split(), hint=hint, owner=owner)
        )

    def grade(self, id: str, zh: str, en: str, picks: str = "2.5 5 7.5 10") -> Number:
        return self.size(id, zh, en, "0~50", picks, unit=MPA)

    def kind(self, id: str, zh: str, en: str, sound: str | None = None, **labels: tuple[str, str]) -> Choice:
        return self.add(Choice(id, Text(zh, en), choices(**labels), sound=sound))
