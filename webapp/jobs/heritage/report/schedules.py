"""Member schedules: every member with what was recorded of it. Members that read alike share a row."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from rules.db11_1689_2019.field import STATUS_NAMES, Status, statuses
from rules.engine import Member, Members, Text, Topic
from rules.facts import wording
from rules.facts.heritage import grid, ground
from rules.facts.heritage.form import LISTS
from rules.facts.heritage.kinds import Look
from webapp.jobs.heritage.report.content import OF_ANALYSES, HeritageContent
from webapp.reports.content import grouped

MOST_IN_A_ROW = 60  # a row must fit on a page
Recorded = tuple[tuple[Text, Text], ...]


class Entry(NamedTuple):
    role: Text | None
    members: Text
    how_many: int
    status: Status | None
    recorded: Recorded
    photos: list[int]

    @property
    def status_name(self) -> Text | None:
        return STATUS_NAMES[self.status] if self.status else None


class Schedule(NamedTuple):
    name: Text
    entries: list[Entry]
    tally: list[tuple[Text, int]]  # by status; empty for what is not inspected
    struck_out: list[Text]


def schedules(content: HeritageContent) -> list[Schedule]:
    owned = ((topic, topic.facts[0].owner) for topic in content.topics.values())
    every = (_schedule(content, topic, kind) for topic, kind in owned if kind and kind is not ground.GAUGES)
    return [each for each in every if each.entries or each.struck_out]


def _schedule(content: HeritageContent, topic: Topic, kind: Members) -> Schedule:
    register, found = LISTS.get(kind.id), content.assessment
    aside = {register.present, register.label} if register else set()
    facts = [fact for fact in topic.facts if fact.owner and fact not in aside and fact not in OF_ANALYSES]
    members = content.members(kind)
    looks = [fact for fact in facts if isinstance(fact, Look) and fact.sound]
    inspected = any(register or look.key(each) in found.asked for look in looks for each in members)
    status = statuses(found, kind) if inspected else {}

    def reading(member: Member) -> tuple[Text | None, Status | None, Recorded, tuple[int, ...]]:
        role = next((name for code, name in grid.ROLES.items() if f"role:{code}" in member.tags), None)
        said = (fact for fact in facts if fact not in looks or found.answers.values.get(fact.key(member)) != ())
        recorded = tuple((wording.asks(fact), value) for fact in said if (value := content.answer(fact, member)))
        return role, status.get(member.id), recorded, tuple(content.photos_of(kind, member))

    entries = [
        Entry(role, content.listed(batch), len(batch), state, recorded, list(photos))
        for (role, state, recorded, photos), alike in grouped(members, reading).items()
        if state or recorded or register
        for batch in (alike[start : start + MOST_IN_A_ROW] for start in range(0, len(alike), MOST_IN_A_ROW))
    ]
    counts = Counter(status.values())
    gone = found.context.answered(register.present.id) if register else ()
    struck = (kind.parse(id) for id in gone if found.answers.values[f"{kind.id}.present@{id}"] is False)
    return Schedule(
        topic.name,
        entries,
        [(STATUS_NAMES[each], counts[each]) for each in Status if counts[each]],
        [content.tag(each) for each in struck if each],
    )
