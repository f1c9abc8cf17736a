"""What a page of the survey is made of: cards of questions, and the fields that take the answers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from rules.engine import NONE, Fact, Member, Text, Topic, Value
from rules.engine.units import M
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.model import Photo, Survey


@dataclass
class Field:
    """One control. It answers one key, or the same fact on several members at once."""

    survey: Survey
    fact: Fact
    id: str
    members: dict[str, Member | None]  # by key
    label: Text | None = None

    @property
    def keys(self) -> list[str]:
        return list(self.members)

    @property
    def is_group(self) -> bool:
        return len(self.members) > 1

    @property
    def about(self) -> str:
        """What its note and photos are filed under."""
        return self.keys[0] if len(self.members) == 1 else self.fact.id

    @cached_property
    def value(self) -> Value:
        return self.survey.recorded.values.get(self.keys[0]) if self.members else None

    @property
    def unconfirmed(self) -> bool:
        return not self.survey.assessment.answers.unconfirmed.isdisjoint(self.members)

    @property
    def source(self) -> str:
        """Where an unconfirmed answer came from: "copied", "office" or "self_check"."""
        given = (self.survey.given.get(key) for key in self.members)
        return next(
            (str(each["unconfirmed"]) for each in given if isinstance(each, dict) and "unconfirmed" in each), ""
        )

    @property
    def rivals(self) -> tuple[Value, ...]:
        """The stored values, where there is more than one."""
        values = self.survey.state.values(ANSWER + self.keys[0]) if self.survey.state else ()
        return values if len(values) > 1 else ()

    @property
    def seen(self) -> str:
        return seen(self.survey, self.keys)

    @property
    def photos(self) -> list[Photo]:
        return self.survey.photos_about.get(self.about, [])


@dataclass
class Question:
    fact: Fact
    id: str  # the fact's, with a further block's letter
    keys: list[str]
    fields: list[Field]
    folded: list[Field]  # members' own fields that are not on screen, but have something to show
    can_unfold: bool
    unfolded: bool = False
    optional: bool = False
    blank: bool = False
    waits: bool = False  # for its turn, or for another answer, which may make it needless
    instead: Text | None = None  # what serves while it is blank
    pressing: bool = False  # disputed, contradictory or queried
    unconfirmed: bool = False
    remainder: Field | None = None  # holds the note and photos of a group whose field has gone

    @property
    def is_open(self) -> bool:
        """Whether its controls show. Otherwise it is one line, with its answer. A length is checked with the tape."""
        is_length = getattr(self.fact, "unit", None) is M
        to_measure = self.unconfirmed and is_length and any(each.value not in (NONE, 0) for each in self.answered)
        return self.unfolded or self.pressing or (not self.optional and ((self.blank and not self.waits) or to_measure))

    @property
    def is_done(self) -> bool:
        return not (self.pressing or self.unconfirmed or (self.blank and not self.optional))

    @property
    def attached(self) -> int:
        """How many photos and notes it has."""
        fields = {each.about: each for each in (*self.fields, *self.folded, *filter(None, [self.remainder]))}
        return sum(len(each.photos) + (about in each.survey.notes) for about, each in fields.items())

    @property
    def answered(self) -> list[Field]:
        """Fields that between them show each answer once."""
        shown: set[str] = set()
        found = []
        for field in (*self.fields, *self.folded):
            if field.value is not None and not shown.issuperset(field.keys):
                shown.update(field.keys)
                found.append(field)
        return found


@dataclass
class Block:
    """One topic on screen, with what its two shortcuts would record."""

    topic: Topic
    questions: list[Question]
    could_be_sound: list[str]
    unconfirmed: list[str]
    offers_more: bool = False  # damage that this kind of house is not asked about can still be recorded

    @property
    def heading_is_needless(self) -> bool:
        """Its first question says the same."""
        return any(each.fact.name.zh == self.topic.name.zh for each in self.questions[:1])

    @property
    def is_begun(self) -> bool:
        asked = (question for question in self.questions if question.fact.sound is not None)
        return any(field.value is not None for question in asked for field in (*question.fields, *question.folded))


def seen(survey: Survey, keys: Sequence[str]) -> str:
    """The changes that a screen showed for these keys, which its answer will replace."""
    return " ".join(survey.state.heads([ANSWER + key for key in keys])) if survey.state else ""
