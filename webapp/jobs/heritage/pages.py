"""What a section or a member's page shows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from markupsafe import Markup

from rules.db11_1689_2019 import field
from rules.db11_1689_2019.field import Status
from rules.engine import Fact, Member, Outcome, Text, Topic
from rules.facts.heritage import building, grid, timber
from rules.facts.heritage.form import ENTRIES, LISTS, Register, where
from webapp.jobs.heritage import drawings
from webapp.jobs.heritage.margins import Margins
from webapp.jobs.heritage.questionnaire import HeritageWalk, tab_of
from webapp.survey.fields import Field
from webapp.survey.questionnaire import Section
from webapp.survey.result import Outline, Row

MOST_TILES = 200  # a longer list is shown a page at a time
_ORDER = list(Status)
_FOLDED = (grid.SPACING, timber.TYPE)


@dataclass
class Card:
    """A topic's questions, each with a field for the building or for each storey, bay or type."""

    topic: Topic
    questions: dict[Fact, list[Field]]
    offers: dict[Fact, list[Field]]  # analyses that are not owed
    could_be_sound: list[str]
    unconfirmed: list[str]
    folded: bool
    is_open: bool


class Group(NamedTuple):
    name: Text
    members: list[Member]


def _card(walk: HeritageWalk, topic: Topic, members: Sequence[Member | None], *, named: bool) -> Card:
    found, survey = walk.assessment, walk.survey
    offered = field.offered(found)
    questions: dict[Fact, list[Field]] = {fact: [] for fact in topic.facts}
    offers: dict[Fact, list[Field]] = {}
    for member in members:
        label = member.name if member and named else None
        early = {fact: fact.id for fact in walk.early if fact in questions}
        for fact, key in (early | dict(field.questions(found, topic, member))).items():
            questions[fact].append(Field(survey, fact, key, {key: member}, label))
        for fact in (entry.result for entry in ENTRIES if entry.result in questions):
            if (key := fact.key(member)) in offered and key not in found.answers.values:
                offers.setdefault(fact, []).append(Field(survey, fact, key, {key: member}, label))
    keys = [each.id for fields in questions.values() for each in fields]
    return Card(
        topic,
        {fact: fields for fact, fields in questions.items() if fields},
        offers,
        list(field.mark_sound(found, topic, members)),
        [key for key in keys if key in found.answers.unconfirmed],
        topic in _FOLDED,
        any(map(walk.is_open, keys)),
    )


def _axes(members: Iterable[Member]) -> list[Group]:
    groups: dict[str, list[Member]] = {}
    for each in members:
        for tag in each.tags:
            if tag.startswith("axis:"):
                groups.setdefault(tag[5:], []).append(each)
    marks = sorted(groups, key=lambda mark: (mark.isdigit(), len(mark), mark))
    return [Group(Text.same(mark), groups[mark]) for mark in marks]


class Roll:
    """A list of members: those of the grid as a plan of one storey, and the others as tiles."""

    def __init__(self, walk: HeritageWalk, register: Register, level: str = "1", page: int = 0) -> None:
        self.walk, self.register, self.level = walk, register, level
        self.found = walk.assessment
        self.members = field.members(self.found, register.members)
        self.statuses = field.statuses(self.found, register.members)
        self.look = field.look_of(register.members)
        self.placed = [each for each in self.members if "timber_type" in each.ids and each.ids["level"] == level]
        self.apart = [each for each in self.members if "timber_type" not in each.ids]  # from the grid
        self.added = [each for each in self.apart if "added" in each.tags]
        self.places = register.listed.pattern.groupindex
        self.pages = -(-len(self.apart) // MOST_TILES)
        self.page = min(page, max(self.pages - 1, 0))
        self.listed = self.apart[self.page * MOST_TILES :][:MOST_TILES]

    def plan(self, link: str, language: str) -> Markup | None:
        if not self.placed:
            return None
        return drawings.tappable(self.found, self.placed, self.statuses, link, self.register.name[language], language)

    @property
    def counts(self) -> list[tuple[Status, int]]:
        counted = Counter(self.statuses[each.id] for each in (*self.placed, *self.apart))
        return [(status, counted[status]) for status in Status if counted[status]]

    @property
    def tiles(self) -> list[Member]:
        """Those that the plan cannot show, after those of the plan that have something to tell."""
        quiet = (Status.SOUND, Status.UNSEEN, Status.HIDDEN)
        notable = [each for each in self.placed if self.statuses[each.id] not in quiet]
        return sorted(notable, key=lambda each: _ORDER.index(self.statuses[each.id]))[:MOST_TILES] + self.listed

    @cached_property
    def unseen(self) -> list[Member]:
        """Only those on screen, so that a shortcut never speaks for another storey."""
        look, values = self.look, self.found.answers.values
        shown = (*self.placed, *self.listed)
        return [each for each in shown if look.key(each) not in values] if look is not None else []

    @property
    def axes(self) -> list[Group]:
        return _axes(self.unseen)

    def sound_keys(self, members: Sequence[Member]) -> str:
        return " ".join(field.mark_sound(self.found, self.register, members))

    def look_keys(self, members: Sequence[Member]) -> str:
        return " ".join(self.look.key(each) for each in members) if self.look is not None else ""

    @property
    def is_closed(self) -> bool:
        key = self.register.listed.id
        return key in self.found.answers.values and not self.walk.is_open(key)

    @property
    def struck(self) -> list[Member]:
        """Struck out, or in doubt."""
        ids = (id for id in self.found.context.answered(self.register.present.id) if id not in self.statuses)
        parsed = filter(None, map(self.register.members.parse, ids))
        return [self.register.named(self.found.context, each) for each in parsed]

    @property
    def open_facts(self) -> list[Fact]:
        return [fact for fact in self.walk.open_facts if fact in self.register.facts]


def cards(walk: HeritageWalk, section: Section, view: str) -> Iterator[Card | Roll]:
    """`view` is the storey whose plans are shown, then perhaps a dot and the page of a long list."""
    level, _, page = view.partition(".")
    level = level if level in (each.id for each in storeys(walk)) else "1"
    for topic in walk.topics_in(section):
        if topic.id in LISTS:
            yield Roll(walk, LISTS[topic.id], level, int(page) if page.isdecimal() and len(page) < 5 else 0)
        else:
            owner = topic.facts[0].owner
            card = _card(walk, topic, walk.assessment.context.listing(owner).members if owner else [None], named=True)
            if card.questions or card.offers:
                yield card


def storeys(walk: HeritageWalk) -> Sequence[Member]:
    return walk.assessment.context.listing(building.LEVELS).members


class MemberPage:
    def __init__(self, walk: HeritageWalk, register: Register, member: Member) -> None:
        self.walk, self.register, self.found = walk, register, walk.assessment
        self.tab = tab_of(register)
        self.others = field.members(self.found, register.members)
        self._at = next((n for n, each in enumerate(self.others) if each.id == member.id), None)
        self.member = register.named(self.found.context, member) if self._at is None else self.others[self._at]
        self.margins = Margins(self.found, self.member, register.prefix)

    @cached_property
    def status(self) -> Status | None:
        """None for a member that is struck out."""
        return (
            field.statuses(self.margins.narrowed, self.register.members, [self.member])[self.member.id]
            if self._at is not None
            else None
        )

    @property
    def card(self) -> Card:
        """Its own questions, with the sizes of its type where a reading needs them."""
        card = _card(self.walk, self.register, [self.member], named=False)
        card.questions.pop(self.register.label, None)
        look = field.look_of(self.register.members)
        own = list(card.questions.items())
        at = next((n + 1 for n, (fact, _) in enumerate(own) if fact is look), 0)
        card.questions = dict([*own[:at], *self._sizes(), *own[at:]])
        return card

    def _sizes(self) -> Iterator[tuple[Fact, list[Field]]]:
        values, prefix = self.found.answers.values, self.register.prefix
        code = values.get(f"{prefix}.type@{self.member.id}", self.member.ids.get("timber_type"))
        if self.status in (Status.SOUND, Status.UNSEEN) or not isinstance(code, str):
            return
        if kind := timber.TYPES.parse(code):
            label = Text("所有{kind}通用", "For every one of the type: {kind}").format(kind=kind.name)
            for fact in timber.sizes_of(kind):
                if fact.id.startswith(f"timber_type.{prefix}_") and (key := fact.key(kind)) in self.found.asked:
                    yield fact, [Field(self.walk.survey, fact, key, {key: kind}, label)]

    @property
    def identity(self) -> dict[Fact, list[Field]]:
        facts = (self.register.label, self.register.present)
        keys = {fact: fact.key(self.member) for fact in facts}
        return {fact: [Field(self.walk.survey, fact, key, {key: self.member})] for fact, key in keys.items()}

    @property
    def misses(self) -> list[Row]:
        missed = (each for each in self.margins.findings if each.outcome in (Outcome.NOT_MET, Outcome.ACCEPTED))
        return Outline(self.walk).rows(missed)

    @property
    def definition(self) -> list[Fact]:
        return field.definition(self.found, self.register.members, self.member)

    @property
    def copies(self) -> list[Group]:
        """The members that its definition could still be copied to."""
        own, values, facts = self.member, self.found.answers.values, self.definition
        blank = [each for each in self.others if any(fact.key(each) not in values for fact in facts)]
        groups = []
        if "added" not in own.tags:
            level = [each for each in blank if each.ids.get("level") == own.ids["level"]]
            for tag in sorted(own.tags):
                kind, _, mark = tag.partition(":")
                if kind == "axis":
                    name = Text("{mark} 轴", "Axis {mark}").format(mark=mark)
                    groups.append(Group(name, [each for each in level if tag in each.tags]))
                elif kind == "role":
                    groups.append(Group(grid.ROLES[mark], [each for each in level if tag in each.tags]))
        else:
            if place := where(own):
                groups.append(Group(place, [each for each in blank if where(each) == place]))
            groups.append(Group(Text("其余各项", "All the others"), [each for each in blank if "added" in each.tags]))
        return [each for each in groups if each.members]

    @property
    def following(self) -> Member | None:
        return self.others[self._at + 1] if self._at is not None and self._at + 1 < len(self.others) else None


class Standing(NamedTuple):
    """A list's members by status, for the result."""

    register: Register
    tab: Section
    members: dict[Status, list[Member]]


def standing(walk: HeritageWalk, register: Register) -> Standing:
    statuses = field.statuses(walk.assessment, register.members)
    members: dict[Status, list[Member]] = {status: [] for status in Status}
    for each in field.members(walk.assessment, register.members):
        members[statuses[each.id]].append(each)
    return Standing(register, tab_of(register), {status: each for status, each in members.items() if each})
