"""Recording earthquake damage wall by wall and timber by timber, for a work list."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from rules.engine import Member, Members, Text, Topic
from rules.facts import blocks, damage, openings, plan, roof, site, wall, wording
from rules.wenchuan_2008 import STANDARD
from rules.wenchuan_2008.works.measures import Work
from rules.wenchuan_2008.works.repair import work_list
from webapp.jobs.wenchuan import timbers
from webapp.jobs.wenchuan.job import GuidelineJob, GuidelineWalk, sections_of
from webapp.records.model import Survey
from webapp.reports.content import grouped
from webapp.survey.answering import spelt
from webapp.survey.feedback import Feedback, Remark
from webapp.survey.fields import Field, seen
from webapp.survey.questionnaire import Section, Walk

_ON_WALLS = (wall.CONDITION, damage.WALL_DAMAGE)
_NAMED = (
    ("house", Text("房屋", "House"), (site.HOUSE, plan.PLAN, blocks.PLACING, roof.BUILD)),
    ("ground", Text("地基", "Ground"), (site.GROUND, damage.FOUNDATIONS)),
    ("walls", Text("墙体", "Walls"), (wall.BUILD, wall.MORTAR, openings.OPENINGS)),
    ("damage", Text("墙损", "Cracks"), _ON_WALLS),
    ("timbers", Text("木构件", "Timbers"), (damage.TIMBER_DAMAGE,)),
)
_REST = [each for each in STANDARD.topics[1:] if all(each not in topics for _, _, topics in _NAMED)]
# The sections that go member by member.
_LISTS: dict[str, tuple[Members, tuple[Topic, ...]]] = {
    "damage": (plan.WALLS, _ON_WALLS),
    "timbers": (damage.TIMBERS, (damage.TIMBER_DAMAGE,)),
}


class Place(NamedTuple):
    """A wall, a timber or the whole house: what was found there, and what to do."""

    member: Member | None
    where: Text
    found: list[tuple[Text, Text]]
    works: list[Work]


class Stop(NamedTuple):
    """One member on the round, with how many questions are open on it."""

    member: Member
    open: int
    works: list[Work]


class Conflicts(Feedback):
    """Damage neither meets nor misses a limit: it calls for work, which is listed instead."""

    def remarks(self, field: Field) -> list[Remark]:
        return []


def _found(survey: Survey, member: Member | None) -> list[tuple[Text, Text]]:
    """What was recorded of a member, less what is sound."""
    found, assessment = [], survey.assessment
    for fact in (fact for _, topics in _LISTS.values() for topic in topics for fact in topic.facts):
        if member and fact.owner and fact.owner.id in member.ids and fact not in {damage.role, damage.place}:
            value = assessment.answers.values.get(key := fact.key(member))
            if (
                key in assessment.asked
                and value is not None
                and (fact.sound is None or spelt(fact, value) != fact.sound)
            ):
                found.append((wording.asks(fact), wording.said(fact, value)))
    return found


def places(survey: Survey) -> list[Place]:
    """The work list. What must be made safe comes first, then what is urgent, then the house as a whole."""
    by_place = grouped(work_list(survey.assessment), lambda work: work.where)
    listed = [
        Place(works[0].member, where, _found(survey, works[0].member), works) for where, works in by_place.items()
    ]
    urgent = {alarm.member.id for alarm in survey.assessment.alarms if alarm.member}

    def turn(place: Place) -> tuple[bool, bool, bool]:
        pressing = place.member is not None and place.member.id in urgent
        decides_all = place.member is None and any(work.clause.startswith("6.") for work in place.works)
        return (
            not (decides_all or any(work.makes_safe for work in place.works)),
            place.member is not None and not pressing,
            place.member is not None,
        )

    return sorted(listed, key=turn)


class Repair(GuidelineJob):
    sections = sections_of(
        *_NAMED,
        ("whole", Text("整体", "Overall"), _REST),
        damage=wall.MORTAR.facts,
        whole=[plan.eaves_height, roof.form, roof.rise],
    )
    with_plan = ("house", "walls", "damage")
    section_template = "wenchuan/repair/section.html"
    result_template = "wenchuan/repair/result.html"
    report_template = "wenchuan/repair/report.html"

    def section_page(self, walk: Walk, section: Section, asked: Mapping[str, str], language: str) -> dict[str, Any]:
        """With `each` naming a member, the page holds that member's questions alone."""
        assert isinstance(walk, GuidelineWalk)
        page = super().section_page(walk, section, asked, language) | {"conflicts": Conflicts(walk.assessment)}
        if section.id not in _LISTS or section not in walk.tabs:
            return page
        kind, topics = _LISTS[section.id]
        facts = [fact for topic in topics for fact in topic.facts if fact.owner is kind]
        members = (each for part in blocks.BLOCKS.views(walk.assessment.context) for each in part.listing(kind).members)
        keys = {each: {fact.key(each) for fact in facts} for each in members}
        works = work_list(walk.assessment)
        stops = [
            Stop(each, walk.open_among(own.__contains__), [w for w in works if w.member and w.member.ids == each.ids])
            for each, own in keys.items()
        ]
        stop = next((each for each in stops if each.member.id == asked.get("each")), None)
        if stop:
            page["blocks"] = list(walk.part(section, keys[stop.member].__contains__))
            if kind is damage.TIMBERS:
                page["removal_seen"] = seen(walk.survey, timbers.recorded_keys(walk.survey, stop.member))
        elif kind is damage.TIMBERS:
            page["blocks"] = list(walk.part(section, lambda key: "@" not in key))
        return page | {"stops": stops, "stop": stop}

    def result_page(self, walk: Walk, language: str) -> dict[str, Any]:
        return {"places": places(walk.survey)}

    def report_pages(self, survey: Survey, language: str) -> dict[str, Any]:
        return super().report_pages(survey, language) | {"places": places(survey)}


JOB = Repair()
