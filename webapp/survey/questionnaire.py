"""A survey as the surveyor walks it: its sections, and which questions each puts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cache, cached_property
from operator import is_
from typing import NamedTuple

from rules.engine import Check, Defective, Fact, Member, Outcome, Reason, Standard, Text, Topic, locate
from rules.facts import blocks, layers, openings, places, plan, site, strengthening, wall
from webapp.records.model import Survey
from webapp.survey import follow_ups
from webapp.survey.answering import QUERIED
from webapp.survey.fields import Block, Field, Question


class Section(NamedTuple):
    id: str
    name: Text
    topics: tuple[str, ...]
    optional: bool = False  # an engineer's, which the surveyor's way round the house passes by
    has_tab: bool = True  # otherwise it is reached from the result
    follow_ups: tuple[
        str, ...
    ] = ()  # facts of earlier topics that its answers may bring up, and that are put at its end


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
            follow_ups=(openings.other_pier.id, openings.slender_piers.id),
        ),
        Section("inside", Text("室内", "Inside"), ("posts", "frame", "rooms", "floor")),
        Section("roof", Text("屋盖", "Roof"), ("seating", "roof_ties", "roof_condition", "outlook")),
        Section("method", Text("工程师", "Engineer"), ("method", "loads", "engineer"), optional=True, has_tab=False),
    )
}

# The longest page opens a little at a time.
_PACED = frozenset((*wall.BUILD.facts, *wall.MORTAR.facts, *openings.OPENINGS.facts, *openings.PIERS.facts))
OPEN_AHEAD = 2  # blank questions, beyond the last that has an answer

# Members that usually share an answer, by the tags that they have. Only exceptions are edited one by one.
Groups = Sequence[tuple[Text, set[str]]]
_EVERY_WALL: Groups = [(Text("各道墙", "All walls"), set())]
_OUTER_AND_INNER: Groups = [(Text("外墙", "Outer walls"), {"outer"}), (Text("内墙", "Inner walls"), {"inner"})]
_GROUPS: dict[Fact, Groups] = {
    **dict.fromkeys((wall.thickness, *layers.LAYERS.facts), _OUTER_AND_INNER),
    plan.bay_width: [(Text("每一间", "Every bay"), set())],
    plan.wall_present: [(Text("各处", "Everywhere"), set())],
    wall.bearing: [(Text("横墙和山墙", "Cross and end walls"), {"cross"}), (Text("纵墙", "Long walls"), {"long"})],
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


@cache
def _place_topics(standard: Standard, sections: tuple[Section, ...]) -> dict[Section, list[Topic]]:
    """A topic that no section names goes into the last, so that no question is ever out of reach."""
    moved = {fact: later for fact, later in follow_ups.BEFORE.items() if {fact.id, later.id} <= standard.facts.keys()}

    def in_order(topic: Topic) -> Topic:
        staying = (fact for fact in topic.facts if fact not in moved)
        facts = [each for fact in staying for each in (*(one for one in moved if moved[one] is fact), fact)]
        return (
            topic
            if all(map(is_, facts, topic.facts)) and len(facts) == len(topic.facts)
            else replace(topic, facts=facts)
        )

    topics = {topic.id: in_order(topic) for topic in standard.topics}
    later: dict[Section, list[Topic]] = defaultdict(list)
    for section in sections:
        for topic in list(topics.values()) if section.follow_ups else ():
            if moving := [fact for fact in topic.facts if fact.id in section.follow_ups]:
                staying = [fact for fact in topic.facts if fact.id not in section.follow_ups]
                topics[topic.id] = Topic(topic.id, topic.name, topic.copyable, staying)
                later[section].append(Topic(f"{topic.id}-{section.id}", topic.name, topic.copyable, moving))
    placed = {each: [*(topics.pop(id) for id in each.topics if id in topics), *later[each]] for each in sections}
    placed[sections[-1]] += topics.values()
    return placed


@cache
def _place_facts(standard: Standard, sections: tuple[Section, ...]) -> dict[str, Section]:
    placed = _place_topics(standard, sections).items()
    return {fact.id: section for section, topics in placed for topic in topics for fact in topic.facts}


@cache
def _volunteered(standard: Standard) -> frozenset[Fact]:
    """The defects that the rules read in any house, though they ask about them only in some; and built strengthening."""
    gates = (chapter.applies for chapter in standard.chapters)
    defects = (fact for gate in gates if isinstance(gate, Defective) for fact in gate.facts)
    return frozenset((*defects, *strengthening.LEADING))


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
        """A further block's structure is asked where the block is added, and not with the main block's."""
        id, at, _ = about.partition("@")
        if id == site.system.id and (at or (id not in self._open and self._open & {*self._asked.get(site.system, ())})):
            id = blocks.kind.id
        return self._sections.get(id)

    @cached_property
    def facts(self) -> list[Fact]:
        return [fact for section in self._topics for fact in self._facts(section)]

    @property
    def every_fact(self) -> list[Fact]:
        """Whether it is asked or not."""
        return [fact for topics in self._topics.values() for topic in topics for fact in topic.facts]

    @property
    def volunteered(self) -> frozenset[Fact]:
        return self._offered

    @cached_property
    def open_facts(self) -> list[Fact]:
        """Those with a blank, unconfirmed, disputed or contradictory answer."""
        return [fact for fact in self.facts if not self._open.isdisjoint((fact.id, *self._asked[fact]))]

    @cached_property
    def tabs(self) -> dict[Section, int]:
        """The sections that ask anything, and how many questions are open in each."""
        asking = (section for section in self._topics if any(True for _ in self._facts(section)))
        opened = [Walk.section_of(self, fact.id) for fact in self.open_facts]
        return {each: opened.count(each) for each in asking}

    @cached_property
    def failing(self) -> set[str]:
        """The ids of the sections that hold the first question of a failed check."""
        return self.sections_of({each.check for each in self.assessment.findings if each.outcome is Outcome.NOT_MET})

    def sections_of(self, missed: set[Check]) -> set[str]:
        asked = ([fact for fact in each.about if fact in self._asked] for each in missed if not each.itemises)
        found = {self._sections[facts[0].id] for facts in asked if facts}
        return {"walls" if each.optional else each.id for each in found}  # the calculation is of the walls

    def after(self, section: Section) -> Section | None:
        order = list(self._topics)
        later = order[order.index(section) + 1 :]
        return next((each for each in later if each in self.tabs and not each.optional), None)

    @property
    def steps(self) -> list[Section]:
        """The surveyor's way round the house."""
        return [each for each in self._topics if not each.optional]

    def blocks(self, section: Section, unfolded: str = "") -> Iterator[Block]:
        """A card for each of the main block's topics, then one for each further block."""
        further: dict[str, list[Question]] = defaultdict(list)
        cards = []
        if section is self._sections.get(blocks.kind.id):
            for letter, members in _by_block(self._asked.get(site.system, {})).items():
                if letter and section is not self._sections[site.system.id]:
                    further[letter].append(self.question(site.system, members, unfolded))
        for topic in self._topics[section]:
            more = [fact for fact in topic.facts if fact in self._offered and fact not in self._asked]
            more += [fact for fact in topic.facts if fact.owner and fact in strengthening.LEADING and fact not in more]
            shown = {fact: follow_ups.keys_of(self.assessment, fact) for fact in more if unfolded in (MORE, fact.id)}
            own: list[Question] = []
            for fact in topic.facts:
                keys = {**self._unasked.get(fact, {}), **shown.get(fact, {}), **self._asked.get(fact, {})}
                for letter, members in _by_block(keys).items():
                    question = self.question(fact, members, unfolded)
                    question.optional &= fact not in shown
                    if letter and (fact is not site.system or section is self._sections[blocks.kind.id]):
                        further[letter].append(question)
                    elif not letter and (question.answered or question.is_open or not question.waits):
                        own.append(question)
            if own or (more and self.offers_every_topic):
                cards.append(self.card(topic, own, offers_more=len(more) > len(shown)))
        _pace([question for card in cards for question in card.questions if question.fact in _PACED])
        yield from cards
        for letter, questions in sorted(further.items()):
            if self.assessment.answers.values.get(f"{blocks.kind.id}@{letter}") != "none" or unfolded == letter:
                yield self.card(Topic(f"block-{letter}", blocks.title(self.assessment.context, letter)), questions)

    def part(self, section: Section, wanted: Callable[[str], bool], unfolded: str = "") -> Iterator[Block]:
        """A section's blocks, with only the keys that are wanted."""
        part = copy(self)
        kept = ((fact, {k: member for k, member in keys.items() if wanted(k)}) for fact, keys in self._asked.items())
        part._asked, part._unasked = {fact: keys for fact, keys in kept if keys}, {}
        return Walk.blocks(part, section, unfolded)

    def card(self, topic: Topic, questions: list[Question], *, offers_more: bool = False) -> Block:
        values, asked = self.assessment.answers.values, self.assessment.asked
        at_sight = (key for each in questions if each.fact.sound_at_sight is not None for key in each.keys)
        blank = [key for key in at_sight if key not in values and key in asked]
        copied = [key for each in questions for key in each.keys if key in self._copied]
        return Block(topic, questions, blank, copied, offers_more)

    def question(self, fact: Fact, keys: Mapping[str, Member | None], unfolded: str = "") -> Question:
        """One fact, on members of one block."""
        members = dict(sorted(keys.items(), key=lambda pair: places.order(pair[1]) if pair[1] else ("", 0, 0)))
        letter = _letter(next(iter(members.values())))
        id, values = f"{fact.id}@{letter}" if letter else fact.id, self.assessment.answers.values
        question = Question(fact, id, list(members), *self._fields(fact, members, id == unfolded))
        question.unfolded = id == unfolded
        expected = fact not in follow_ups.OPTIONAL and not self._unasked.get(fact, {}).keys().isdisjoint(members)
        question.optional = not expected and self.assessment.asked.isdisjoint(members)
        question.blank = any(key not in values and (key in self._open or expected) for key in members)
        if fact in openings.PIERS.facts:
            question.waits = any(key not in values for key in self._asked.get(openings.openings, ()))
        question.pressing = not self._to_settle.isdisjoint((fact.id, *members))
        question.unconfirmed = not self.assessment.answers.unconfirmed.isdisjoint(members)
        if not letter and self._has_more(fact.id) and all(field.about != fact.id for field in question.fields):
            question.remainder = Field(self.survey, fact, fact.id, {})
        return question

    @cached_property
    def _unasked(self) -> dict[Fact, dict[str, Member | None]]:
        """What the pages show though no rule asks for it, or none does yet."""
        return follow_ups.unasked(self.assessment, self._asked)

    @cached_property
    def _copied(self) -> set[str]:
        """A queried value is confirmed on its own, never with the others."""
        given = self.survey.given
        return {key for key in self.assessment.answers.unconfirmed if given[key]["unconfirmed"] != QUERIED}

    def _facts(self, section: Section) -> Iterator[Fact]:
        return (fact for topic in self._topics[section] for fact in topic.facts if fact in self._asked)

    def _fields(
        self, fact: Fact, members: dict[str, Member | None], unfolded: bool
    ) -> tuple[list[Field], list[Field], bool]:
        """Those with controls, those that only show an answer, and whether there are others to unfold."""
        alone = len(members) == 1

        def own(keys: Iterable[str]) -> list[Field]:
            return [Field(self.survey, fact, key, {key: members[key]}, self._name(members[key], alone)) for key in keys]

        if alone or fact.owner is plan.STOREYS:
            return own(members), [], False
        groups = list(self._groups(fact, members))
        if fact.owner is plan.BAYS:
            return [*groups, *own(members)], [], False
        alone_in_group = {field.keys[0] for field in groups if not field.is_group}
        single = [key for key in members if key not in alone_in_group]
        if unfolded:
            return [*groups, *own(single)], [], True
        covered = {key for field in groups for key in field.members}
        apart = own(key for key in single if key not in covered or self._has_more(key))
        pressing = [field for field in apart if field.id in self._to_settle]
        folded = self._fold_sound([field for field in apart if field.id not in self._to_settle])
        return [*groups, *pressing], folded, bool(single)

    def _has_more(self, about: str) -> bool:
        return about in self.survey.photos_about or about in self.survey.notes

    def _fold_sound(self, fields: list[Field]) -> list[Field]:
        """One cracked wall should not be lost in a list of sound ones."""
        given = self.survey.given
        sound = {
            field.id: field.members[field.id]
            for field in fields
            if field.id in given and given[field.id] == field.fact.sound and not self._has_more(field.id)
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
            for place in tags & {"front", "back"} if group else ():
                label = places.wall_name(place, plan.facing_of(self.assessment.context.of(next(iter(group.values())))))
                label = Text(label.zh, label.en.capitalize())
            values = [given.get(key) for key in group]
            if any(value != values[0] for value in values):
                group, label = (
                    {key: member for key, member in group.items() if key not in given},
                    _THE_REST.format(group=label),
                )
            elif len({member.ids.get("storey") for member in group.values()}) > 1:
                label = _EVERY_STOREY.format(group=label)
            if not group or (fact.owner is plan.BAYS and len(group) == 1):
                continue
            key, member = next(iter(group.items()))
            if len(group) == 1:
                yield Field(self.survey, fact, key, dict(group), self._name(member, alone=False))
            else:
                yield Field(self.survey, fact, f"{fact.id}@{_letter(member)}{n}-all", dict(group), label)

    def _name(self, member: Member | None, alone: bool) -> Text | None:
        if member is None or (alone and "wall" not in member.ids):
            return None
        return plan.named(self.assessment.context, member).name


def _pace(questions: list[Question]) -> None:
    reached = max((n for n, each in enumerate(questions, 1) if each.answered), default=0)
    for question in [each for each in questions[reached:] if each.blank][OPEN_AHEAD:]:
        question.waits = True


def _letter(member: Member | None) -> str:
    return places.letter_of(member) if member else ""


def _by_block(keys: Mapping[str, Member | None]) -> dict[str, dict[str, Member | None]]:
    found: dict[str, dict[str, Member | None]] = defaultdict(dict)
    for key, member in keys.items():
        found[_letter(member)][key] = member
    return found
