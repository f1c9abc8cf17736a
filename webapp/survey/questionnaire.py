"""A survey as the surveyor walks it: sections, topics, questions, and the fields that take the answers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from rules.engine import Check, Defective, Fact, Member, Outcome, Reason, Standard, Text, Topic, Value, locate
from rules.facts import openings, places, plan, wall
from webapp.records.model import Photo, Survey
from webapp.records.stored_answers import ANSWER
from webapp.survey.answering import QUERIED


class Section(NamedTuple):
    id: str
    name: Text
    topics: tuple[str, ...]
    optional: bool = False  # passed by unless it has an open question


SECTIONS = {
    each.id: each
    for each in (
        Section("site", Text("场地", "Site"), ("house", "ground")),
        Section("plan", Text("平面", "Plan"), ("plan", "blocks", "roof")),
        Section("walls", Text("墙体", "Walls"), ("walls", "mortar", "layers", "openings", "piers")),
        Section(
            "outside",
            Text("室外", "Outside"),
            (
                "block_state",
                "plinth",
                "wall_condition",
                "laying",
                "junctions",
                "rings",
                "lintels",
                "parts",
                "strengthening",
            ),
        ),
        Section("inside", Text("室内", "Inside"), ("posts", "frame", "rooms", "floor")),
        Section("roof", Text("屋盖", "Roof"), ("seating", "roof_ties", "roof_condition")),
        Section("method", Text("验算", "Method"), ("outlook", "method", "loads", "engineer"), optional=True),
    )
}

# Members that usually share an answer, by the tags that they have. Only exceptions are edited one by one.
Groups = Sequence[tuple[Text, set[str]]]
_EVERY_WALL: Groups = [(Text("各道墙", "All walls"), set())]
_GROUPS: dict[Fact, Groups] = {
    plan.bay_width: [(Text("每一间", "Every bay"), set())],
    plan.wall_present: [(Text("各处", "Everywhere"), set())],
    wall.thickness: [(Text("外墙", "Outer walls"), {"outer"}), (Text("内墙", "Inner walls"), {"inner"})],
    wall.bearing: [(Text("横墙和山墙", "Cross and end walls"), {"cross"}), (Text("前后纵墙", "Long walls"), {"long"})],
    openings.openings: [
        (Text("前墙", "Front wall"), {"front"}),
        (Text("后墙", "Back wall"), {"back"}),
        (Text("每道山墙", "Each end wall"), {"cross", "outer"}),
        (Text("每道内横墙", "Each inner cross wall"), {"cross", "inner"}),
        (Text("内纵墙", "Inner long wall"), {"mid"}),
    ],
}
MORE = "more"  # unfolds the questions that are only offered
_THE_REST = Text("{group}（未填的）", "{group} (those still blank)")
_EVERY_STOREY = Text("{group}（各层）", "{group}, on every storey")
_OTHER_WALLS = Text("其余各道墙", "The other walls")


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
        return [photo for photo in self.survey.photos if photo.about == self.about]


@dataclass
class Question:
    fact: Fact
    fields: list[Field]
    folded: list[Field]  # members' own fields that are not on screen, but have something to show
    can_unfold: bool
    unfolded: bool
    remainder: Field | None = None  # holds the note and photos of a group whose field has gone


@dataclass
class Block:
    """One topic on screen, with what its two shortcuts would record."""

    topic: Topic
    questions: list[Question]
    could_be_sound: list[str]
    unconfirmed: list[str]
    offers_more: bool = False  # damage that this kind of house is not asked about can still be recorded

    @property
    def is_begun(self) -> bool:
        asked = (question for question in self.questions if question.fact.sound is not None)
        return any(field.value is not None for question in asked for field in (*question.fields, *question.folded))


def seen(survey: Survey, keys: Sequence[str]) -> str:
    """The changes that a screen showed for these keys, which its answer will replace."""
    return " ".join(survey.state.heads([ANSWER + key for key in keys])) if survey.state else ""


@cache
def _place_topics(standard: Standard, sections: tuple[Section, ...]) -> dict[Section, list[Topic]]:
    """A topic that no section names goes into the last, so that no question is ever out of reach."""
    topics = {topic.id: topic for topic in standard.topics}
    placed = {section: [topics.pop(id) for id in section.topics if id in topics] for section in sections}
    placed[sections[-1]] += topics.values()
    return placed


@cache
def _place_facts(standard: Standard, sections: tuple[Section, ...]) -> dict[str, Section]:
    placed = _place_topics(standard, sections).items()
    return {fact.id: section for section, topics in placed for topic in topics for fact in topic.facts}


@cache
def _volunteered(standard: Standard) -> frozenset[Fact]:
    """The defects that the rules read in any house, though they ask about them only in some."""
    gates = (chapter.applies for chapter in standard.chapters)
    return frozenset(fact for gate in gates if isinstance(gate, Defective) for fact in gate.facts)


class Walk:
    """The questions that the rules ask of one survey, in walking order."""

    offers_every_topic = False  # even one in which nothing is asked

    def __init__(self, survey: Survey, sections: Mapping[str, Section] = SECTIONS) -> None:
        self.survey = survey
        self.assessment = survey.assessment
        self._topics = _place_topics(survey.standard, tuple(sections.values()))
        self._sections = _place_facts(survey.standard, tuple(sections.values()))
        self._offered = _volunteered(survey.standard)
        self._asked: dict[Fact, dict[str, Member | None]] = defaultdict(dict)
        for key in self.assessment.asked:
            fact, member = locate(survey.standard, key)
            self._asked[fact][key] = member
        conflicts = (gap.key for gap in self.assessment.missing if gap.reason is Reason.CONFLICT and gap.key)
        queried = self.assessment.answers.unconfirmed - self._copied
        self._to_settle = {*survey.disputed, *conflicts, *queried}
        self._open = {*self.assessment.unanswered, *self.assessment.answers.unconfirmed, *self._to_settle}

    def section_of(self, about: str) -> Section | None:
        return self._sections.get(about.partition("@")[0])

    @cached_property
    def facts(self) -> list[Fact]:
        return [fact for section in self._topics for fact in self._facts(section)]

    @cached_property
    def open_facts(self) -> list[Fact]:
        """Those with a blank, unconfirmed, disputed or contradictory answer."""
        return [fact for fact in self.facts if not self._open.isdisjoint((fact.id, *self._asked[fact]))]

    @property
    def progress(self) -> tuple[int, int]:
        return len(self._asked) - len(self.open_facts), len(self._asked)

    @cached_property
    def tabs(self) -> dict[Section, int]:
        """The sections that ask anything, and how many questions are open in each."""
        asking = (section for section in self._topics if any(True for _ in self._facts(section)))
        return {each: sum(self._sections[fact.id] is each for fact in self.open_facts) for each in asking}

    @cached_property
    def failing(self) -> set[str]:
        """The ids of the sections that hold the first question of a failed check."""
        return self.sections_of({each.check for each in self.assessment.findings if each.outcome is Outcome.NOT_MET})

    def sections_of(self, missed: set[Check]) -> set[str]:
        asked = ([fact for fact in each.about if fact in self._asked] for each in missed if not each.itemises)
        return {self._sections[facts[0].id].id for facts in asked if facts}

    def after(self, section: Section) -> Section | None:
        order = list(self._topics)
        later = order[order.index(section) + 1 :]
        return next((each for each in later if each in self.tabs and (self.tabs[each] or not each.optional)), None)

    def blocks(self, section: Section, unfolded: str = "") -> Iterator[Block]:
        answers = self.assessment.answers
        for topic in self._topics[section]:
            more = [fact for fact in topic.facts if fact in self._offered and fact not in self._asked]
            shown = {fact: self._keys(fact) for fact in more if unfolded in (MORE, fact.id)}
            if (facts := [fact for fact in topic.facts if fact in self._asked]) or (more and self.offers_every_topic):
                yield Block(
                    topic,
                    [
                        self._with_remainder(self._question(fact, keys, fact.id == unfolded))
                        for fact in topic.facts
                        if (keys := self._asked.get(fact) or shown.get(fact))
                    ],
                    [
                        key
                        for fact in facts
                        if fact.sound_at_sight is not None
                        for key in self._asked[fact]
                        if key not in answers.values
                    ],
                    [key for fact in facts for key in self._asked[fact] if key in self._copied],
                    offers_more=len(more) > len(shown),
                )

    @cached_property
    def _copied(self) -> set[str]:
        """A queried value is confirmed on its own, never with the others."""
        given = self.survey.given
        return {key for key in self.assessment.answers.unconfirmed if given[key]["unconfirmed"] != QUERIED}

    def _keys(self, fact: Fact) -> dict[str, Member | None]:
        members = self.assessment.context.listing(fact.owner).members if fact.owner else (None,)
        return {fact.key(member): member for member in members}

    def _facts(self, section: Section) -> Iterator[Fact]:
        return (fact for topic in self._topics[section] for fact in topic.facts if fact in self._asked)

    def _with_remainder(self, question: Question) -> Question:
        fact = question.fact
        whole = Field(self.survey, fact, fact.id, {})
        if (whole.photos or fact.id in self.survey.notes) and all(field.about != fact.id for field in question.fields):
            question.remainder = whole
        return question

    def _question(self, fact: Fact, keys: Mapping[str, Member | None], unfolded: bool) -> Question:
        members = dict(sorted(keys.items(), key=lambda pair: places.order(pair[1]) if pair[1] else ("", 0, 0)))
        alone = len(members) == 1
        own = [
            Field(self.survey, fact, key, {key: member}, self._name(member, alone)) for key, member in members.items()
        ]
        if alone or fact.owner is plan.STOREYS:
            return Question(fact, own, [], can_unfold=False, unfolded=False)
        groups = list(self._groups(fact, members))
        if fact.owner is plan.BAYS:
            return Question(fact, [*groups, *own], [], can_unfold=False, unfolded=False)
        alone_in_group = {field.keys[0] for field in groups if not field.is_group}
        own = [field for field in own if field.id not in alone_in_group]
        if unfolded:
            return Question(fact, [*groups, *own], [], can_unfold=True, unfolded=True)
        covered = {key for field in groups for key in field.keys}
        apart = [field for field in own if field.id not in covered or self._has_more(field)]
        pressing = [field for field in apart if field.id in self._to_settle]
        folded = self._fold_sound([field for field in apart if field.id not in self._to_settle])
        return Question(fact, [*groups, *pressing], folded, can_unfold=bool(own), unfolded=False)

    def _has_more(self, field: Field) -> bool:
        return bool(field.photos) or field.id in self.survey.notes

    def _fold_sound(self, fields: list[Field]) -> list[Field]:
        """One cracked wall should not be lost in a list of sound ones."""
        given = self.survey.given
        sound = {
            field.id: field.members[field.id]
            for field in fields
            if field.id in given and given[field.id] == field.fact.sound and not self._has_more(field)
        }
        if len(sound) < 2 or not self._open.isdisjoint(self._asked.get(fields[0].fact, ())):
            return fields
        others = Field(self.survey, fields[0].fact, "others", sound, _OTHER_WALLS)
        return [*(field for field in fields if field.id not in sound), others]

    def _groups(self, fact: Fact, members: dict[str, Member | None]) -> Iterator[Field]:
        """A group's field never overwrites an exception: once answers differ, it reaches only the blank ones."""
        given = self.survey.given
        for n, (label, tags) in enumerate(_GROUPS.get(fact, _EVERY_WALL)):
            group = {key: member for key, member in members.items() if member and tags <= member.tags}
            values = [given.get(key) for key in group]
            if any(value != values[0] for value in values):
                group, label = (
                    {key: member for key, member in group.items() if key not in given},
                    _THE_REST.format(group=label),
                )
                if len(group) == 1:
                    label = next(iter(group.values())).name
            elif len({member.ids.get("storey") for member in group.values()}) > 1:
                label = _EVERY_STOREY.format(group=label)
            if group and not (fact.owner is plan.BAYS and len(group) == 1):
                yield Field(
                    self.survey, fact, f"{fact.id}@{n}-all" if len(group) > 1 else next(iter(group)), dict(group), label
                )

    def _name(self, member: Member | None, alone: bool) -> Text | None:
        if member is None or (alone and "wall" not in member.ids):
            return None
        listed = (each for each in self.assessment.context.listing(plan.WALLS).members if each.id == member.id)
        return next(listed, member).name  # in a house of one storey, a listed wall's name leaves the storey out
