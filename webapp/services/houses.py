"""Starting, describing, copying and removing houses and their surveys."""

from __future__ import annotations

import hashlib
import re
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict
from typing import Any, NamedTuple

from rules.catalogue import STANDARDS, VERSION
from rules.engine import CANNOT_TELL, Text
from rules.engine.answers import unwrap
from rules.engine.numbers import tidy
from rules.facts.purpose import purpose
from sync import DamagedHistory, Store, Summary
from sync.examining import contained
from webapp.errors import Refused
from webapp.services import areas, dates, jobs, records, roles, set_aside, succession
from webapp.services.records import ANSWER, DETAILS, PERSONAL, House, NotFound, Position, Survey, house_subject

LONGEST_DETAIL, LONGEST_NOTE = 100, 2000
DATUMS = ("WGS84", "GCJ-02", "BD-09", "CGCS2000")
NO_ADDRESS = Text("请填写门牌号或能找到这栋房屋的说明。", "Give a door number, or words by which to find the house.")
NO_VILLAGE = Text("请填写村名。", "Give the name of the village.")
_CONCLUDED = "concluded_before"
NO_PLACE = Text(
    "县、乡镇和村不能留空，否则负责这一带的人就看不到这栋房屋。",
    "The county, township and village are needed. Without one, those who look after the area would not see the house.",
)
PERSONAL_EDITED = "personal_edited"  # a key of a house: which personal details were changed, but not to what
STARTED_FROM = "started_from"  # a key of a survey: the same house's survey on whose page it was begun
REGION = ("site.province", "site.intensity")


def clean_text(typed: str, field: str, longest: int = LONGEST_DETAIL) -> str:
    """Text as typed, less control characters and stray space at its ends."""
    text = re.sub(r"[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff]", " ", typed.replace("\r\n", "\n")).strip()
    if len(text) > longest:
        raise Refused(Text("最多 {most} 个字。", "At most {most} characters.").format(most=longest), field)
    return text


def read_position(latitude: str, longitude: str, accuracy_m: str = "", datum: str = "") -> Position | None:
    datum = datum or DATUMS[0]
    if not latitude.strip() and not longitude.strip():
        return None
    try:
        north, east, within = (
            float(tidy(each or "0").replace(",", ".").rstrip("°m "))
            for each in (latitude or "x", longitude or "x", accuracy_m)
        )
    except ValueError:
        north = east = within = -999.0
    if not (-90 <= north <= 90 and -180 <= east <= 180 and 0 <= within < 10**6 and datum in DATUMS):
        why = Text(
            "位置须为十进制的纬度（-90 至 90）和经度（-180 至 180）。",
            "A position needs a decimal latitude (-90 to 90) and longitude (-180 to 180).",
        )
        raise Refused(why, "position")
    return Position(round(north, 7), round(east, 7), round(within, 1) or None, datum)


def describe(store: Store, house_id: str, details: Mapping[str, str], *, author: str) -> None:
    """Store those of a house's details that are given and have changed."""
    house = records.load_house(store, house_id)
    cleaned = {
        name: clean_text(details[name], name, LONGEST_NOTE if name == "note" else LONGEST_DETAIL)
        for name in (*DETAILS, *PERSONAL)
        if name in details
    }
    for name in areas.Area._fields:
        if name in cleaned and cleaned[name] != getattr(house, name):
            cleaned[name] = clean_text(areas.plain_name(cleaned[name]), name)
            if not cleaned[name] and getattr(house, name) and roles.has_office(store):
                raise Refused(NO_PLACE, name)
    if house.address and cleaned.get("address") == "":
        raise Refused(NO_ADDRESS, "address")
    if house.title and not house.address and cleaned.get("village") == "" and not cleaned.get("address"):
        raise Refused(NO_VILLAGE, "village")
    changed: dict[str, Any] = {
        name: cleaned[name] or None for name in DETAILS if name in cleaned and cleaned[name] != getattr(house, name)
    }
    if "latitude" in details:
        position = read_position(*(details.get(name, "") for name in ("latitude", "longitude", "accuracy_m", "datum")))
        if position != house.position or len(store.state(house_subject(house_id)).values("position")) > 1:
            changed["position"] = asdict(position) if position else None
    personal = {name: text for name in PERSONAL if (text := cleaned.get(name, house.personal.get(name, "")))}
    with store.transaction():
        if changed:
            store.record(house_subject(house_id), changed, author=author, action="describe")
        if replaced := [name for name, text in house.personal.items() if personal.get(name) != text]:
            store.record(house_subject(house_id), {PERSONAL_EDITED: replaced}, author=author, action="describe")
        if personal != house.personal:
            store.private.set(house_subject(house_id), personal)
        refresh(store, [house_subject(house_id)])


def signed_surveys(store: Store, house_id: str) -> list[Summary]:
    """Those whose signature an edit of the house would put out of date. Personal details are no such edit."""
    return [row for row in store.summaries.of_house(house_id) if row.signed and not row.removed]


def start_survey(
    store: Store,
    house_id: str,
    *,
    author: str,
    offer: jobs.Offer = jobs.APPRAISAL,
    like: Survey | None = None,
    region_only: bool = False,
) -> Survey:
    """A new survey. What is taken from `like` waits for confirmation, and never includes condition."""
    survey_id = uuid.uuid4().hex
    start = {"house": house_id, "standard": offer.standard, "date": dates.today()}
    if like and like.house.id == house_id:
        start[STARTED_FROM] = like.id
    first = {**offer.job.first_answers, **({purpose.id: offer.purpose} if offer.purpose else {})}
    with store.transaction():
        survey = records.record(
            store,
            survey_id,
            start | {ANSWER + key: value for key, value in first.items()},
            author=author,
            action="start",
        )
        succession.begin(store, survey, author=author)
        of_office, of_other = suggested(store, survey), _copyable(like, survey, region_only) if like else {}
        if copied := of_other | of_office if region_only else of_office | of_other:
            survey = records.record(store, survey_id, copied, author=author, action="copy")
        return offer.job.start(store, survey, like, author=author)


def start_again(store: Store, before: Survey, offer: jobs.Offer, *, author: str) -> Survey:
    """Another survey of the same house. One that was begun from `before`, and is still open, is gone on with."""
    with store.transaction():
        begun = next(still_open(store, before, offer), None)
        return begun or start_survey(store, before.house.id, author=author, offer=offer, like=before)


def still_open(store: Store, before: Survey, offer: jobs.Offer) -> Iterator[Survey]:
    """The unsigned surveys that were begun from this one, and are untouched or have no conclusion yet."""
    for row in store.summaries.of_house(before.house.id):
        subject = records.survey_subject(row.survey_id)
        if not row.removed and store.readable_state(subject).values(STARTED_FROM) == (before.id,):
            survey = records.load_survey(store, row.survey_id)
            untouched = all(each.action in ("start", "copy", "follow", "assess") for each in survey.changes)
            unfinished = survey.assessment.conclusion.id in ("incomplete", "under_way")
            if jobs.offer_of(survey) is offer and not survey.reports and (untouched or unfinished):
                yield survey


def start_house(
    store: Store,
    details: Mapping[str, str],
    *,
    author: str,
    neighbour: Survey | None = None,
    offer: jobs.Offer = jobs.APPRAISAL,
) -> Survey:
    """A new house and its first survey. With no neighbour, only the last house's province and intensity are offered.

    A form that is sent again, with the same `once` among its details and the same address, makes no second house.
    """
    named_by, why = ("village", NO_VILLAGE) if offer.id == "village" else ("address", NO_ADDRESS)
    if not areas.plain_name(details.get(named_by, "")):
        raise Refused(why, named_by)
    form = [details.get("once") or uuid.uuid4().hex, *(details.get(name) for name in (*areas.Area._fields, "address"))]
    house_id = hashlib.sha256(repr(form).encode()).hexdigest()[:32]
    with store.transaction():
        like = neighbour or latest(store)
        describe(store, house_id, details, author=author)
        if begun := [row for row in store.summaries.of_house(house_id) if not row.removed]:
            return records.load_survey(store, begun[-1].survey_id)
        return start_survey(store, house_id, author=author, offer=offer, like=like, region_only=neighbour is None)


def suggested(store: Store, survey: Survey) -> dict[str, Any]:
    """What the office says of the place, as answers that wait for confirmation."""
    found = areas.defaults(store, survey.house.county, survey.house.township)
    known = (id for id in found if id in survey.standard.facts)
    return {ANSWER + id: {"value": found[id], "unconfirmed": "office"} for id in known}


def namesake(store: Store, details: Mapping[str, str]) -> Summary | None:
    """A survey that already has this village and door number."""
    title = House(
        village=areas.plain_name(details.get("village", "")), address=details.get("address", "").strip()
    ).title
    rows = store.summaries.search(title[:LONGEST_DETAIL]) if title else ()
    return next((row for row in rows if row.title == title), None)


def latest(store: Store) -> Survey | None:
    """The last one worked on. Houses from a roster have no date yet."""
    rows = [row for row in store.summaries.search(limit=50) if row.standard in STANDARDS]
    row = min(rows, key=lambda row: not row.updated_at, default=None)
    with suppress(DamagedHistory):
        return records.load_survey(store, row.survey_id) if row else None
    return None


def _copyable(source: Survey, target: Survey, region_only: bool) -> dict[str, Any]:
    wanted = (topic for topic in target.standard.topics if topic.copyable and not region_only)
    facts = {fact.id for topic in wanted for fact in topic.facts} | {id for id in REGION if id in target.standard.facts}
    usable = (source.assessment.asked & source.given.keys()).difference(source.disputed)
    answers = {key: unwrap(source.given[key])[0] for key in usable if key.partition("@")[0] in facts}
    return {
        ANSWER + key: {"value": value, "unconfirmed": "copied"}
        for key, value in answers.items()
        if value != CANNOT_TELL
    }


def houses_of(store: Store, subjects: Iterable[str]) -> set[str]:
    named = [subject.partition(":") for subject in subjects]
    of_surveys = store.summaries.houses_of(id for kind, _, id in named if kind == "survey")
    return of_surveys | {id for kind, _, id in named if kind == "house"}


def surveys_of(store: Store, subjects: Iterable[str]) -> list[str]:
    """The surveys that changes to these subjects touch."""
    surveys: dict[str, None] = {}
    for subject in subjects:
        kind, _, id = subject.partition(":")
        if kind == "survey":
            surveys[id] = None
        elif kind == "house":
            surveys |= dict.fromkeys(row.survey_id for row in reversed(store.summaries.of_house(id)))
    return list(surveys)


def refresh(store: Store, subjects: Iterable[str]) -> None:
    """Summarise anew the surveys that changes to these subjects touch."""
    for survey_id in surveys_of(store, subjects):
        try:
            records.summarise(store, survey_id)
        except NotFound:  # of a standard that this version does not have; it stays in the log
            continue
        except DamagedHistory:
            set_aside.summarise(store, survey_id)


@contained
def catch_up(store: Store) -> None:
    """After an upgrade, or a restore that was cut short, the list must agree with the rules and the log again."""
    stale = [records.survey_subject(survey_id) for survey_id in store.summaries.stale(VERSION)]
    stored = store.subjects("survey:")
    if len(stored) != store.summaries.count(removed=None):
        stale += [subject for subject in stored if store.summaries.get(subject.partition(":")[2]) is None]
    if stale:
        with store.transaction():
            changed = {}
            for survey_id in surveys_of(store, stale):
                before = store.summaries.get(survey_id)
                refresh(store, [records.survey_subject(survey_id)])
                if before and (after := store.summaries.get(survey_id)):
                    changed[survey_id] = Reassessed(before.conclusion, after.conclusion, before.urgent, after.urgent)
            changed = {id: each for id, each in changed.items() if each.differs}
            if changed:
                store.settings.set(_CONCLUDED, {id: [*each] for id, each in (reassessed(store) | changed).items()})


class Reassessed(NamedTuple):
    """A survey's conclusion and urgency, before and after an update of the rules."""

    before: str
    after: str
    was_urgent: bool = False
    is_urgent: bool = False

    @property
    def differs(self) -> bool:
        return (self.before, self.was_urgent) != (self.after, self.is_urgent)

    def holds_for(self, row: Summary | None) -> bool:
        """It is news until an answer changes the result again."""
        return row is not None and not row.removed and (row.conclusion, row.urgent) == (self.after, self.is_urgent)


def reassessed(store: Store) -> dict[str, Reassessed]:
    """The surveys whose conclusion or urgency an update of the rules changed."""
    return {id: Reassessed(*each) for id, each in store.settings.get(_CONCLUDED, {}).items()}
