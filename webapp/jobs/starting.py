"""Starting a house or a survey, from nothing or from another."""

from __future__ import annotations

import hashlib
import re
import uuid
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from rules.catalogue import STANDARDS
from rules.engine import CANNOT_TELL
from rules.engine.answers import unwrap
from rules.facts.plan import facing
from rules.facts.purpose import purpose
from sync import Store
from sync.errors import DamagedHistory
from webapp import dates, jobs
from webapp.errors import Refused
from webapp.records import areas, offers, saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions import revisits
from webapp.records.houses import NO_ADDRESS, NO_VILLAGE, describe
from webapp.records.loading import load_survey
from webapp.records.model import (
    LONGEST_DETAIL,
    REGION,
    Survey,
    survey_subject,
)

STARTED_FROM = "started_from"  # a key of a survey: the same house's survey on whose page it was begun


def start_survey(
    store: Store,
    house_id: str,
    *,
    author: str,
    offer: offers.Offer = offers.APPRAISAL,
    like: Survey | None = None,
    region_only: bool = False,
) -> Survey:
    """A new survey. What is taken from `like` waits for confirmation, and never includes condition."""
    survey_id = uuid.uuid4().hex
    start = {"house": house_id, "standard": offer.standard, "date": dates.today()}
    if like and like.house.id == house_id:
        start[STARTED_FROM] = like.id
    first = {**jobs.offered(offer).first_answers, **({purpose.id: offer.purpose} if offer.purpose else {})}
    with store.transaction():
        survey = saving.record(
            store,
            survey_id,
            start | {ANSWER + key: value for key, value in first.items()},
            author=author,
            action="start",
        )
        revisits.begin(store, survey, author=author)
        of_office, of_other = suggested(store, survey), copyable(like, survey, region_only) if like else {}
        differing = {key: each for key, each in of_other.items() if each["value"] != unwrap(of_office.get(key))[0]}
        if copied := of_other | of_office | ({} if region_only else differing):
            survey = saving.record(store, survey_id, copied, author=author, action="copy")
        survey = revisits.ask_again(store, survey, author=author)
        return jobs.offered(offer).start(store, survey, like, author=author)


def start_again(store: Store, before: Survey, offer: offers.Offer, *, author: str) -> Survey:
    """Another survey of the same house. One that was begun from `before`, and is still open, is gone on with."""
    with store.transaction():
        begun = next(still_open(store, before, offer), None)
        return begun or start_survey(store, before.house.id, author=author, offer=offer, like=before)


def still_open(store: Store, before: Survey, offer: offers.Offer) -> Iterator[Survey]:
    """The unsigned surveys that were begun from this one, and are untouched or have no conclusion yet."""
    for row in store.summaries.of_house(before.house.id):
        subject = survey_subject(row.survey_id)
        if not row.removed and store.readable_state(subject).values(STARTED_FROM) == (before.id,):
            survey = load_survey(store, row.survey_id)
            untouched = all(each.action in ("start", "copy", "follow", "assess") for each in survey.changes)
            unfinished = survey.assessment.conclusion.id in ("incomplete", "under_way")
            if offers.offer_of(survey) is offer and not survey.reports and (untouched or unfinished):
                yield survey


def start_house(
    store: Store,
    details: Mapping[str, str],
    *,
    author: str,
    neighbour: Survey | None = None,
    offer: offers.Offer = offers.APPRAISAL,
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
            return load_survey(store, begun[-1].survey_id)
        return start_survey(store, house_id, author=author, offer=offer, like=like, region_only=neighbour is None)


def suggested(store: Store, survey: Survey) -> dict[str, Any]:
    """What the office has set for the place. It is not asked, unless the township is not one that the office lists."""
    found = areas.defaults(store, survey.house.county, survey.house.township)
    if found.get("site.province") == "liaoning":
        found = {**found, "heritage.in_beijing": False}
    known = (id for id in found if id in survey.standard.facts)
    sure = areas.is_listed(store, survey.house.county, survey.house.township)
    return {ANSWER + id: found[id] if sure else {"value": found[id], "unconfirmed": "office"} for id in known}


def namesakes(store: Store, details: Mapping[str, str]) -> Iterator[Survey]:
    """The surveys at this village and door number, however it is spaced, and with or without its 号."""
    village, address = (_bare(details.get(name, "")) for name in ("village", "address"))
    for row in store.summaries.search(f"{village} {address}"[:LONGEST_DETAIL], limit=1000) if address else ():
        if _bare(row.title) == _bare(f"{village} {address}") and row.standard in STANDARDS:
            with suppress(DamagedHistory):
                survey = load_survey(store, row.survey_id)
                places = (
                    (_bare(details.get(name, "")), _bare(getattr(survey.house, name)))
                    for name in ("county", "township")
                )
                if all(typed == held for typed, held in places if typed and held):
                    yield survey


def _bare(name: str) -> str:
    """A space between two numbers stays: 1 12 is not 11 2."""
    return re.sub(r"(?<!\d) | (?!\d)", "", areas.plain_name(name)).casefold().removesuffix("号")


def latest(store: Store) -> Survey | None:
    """The last one worked on. Houses from a roster have no date yet."""
    rows = [row for row in store.summaries.search(limit=50) if row.standard in STANDARDS]
    row = min(rows, key=lambda row: not row.updated_at, default=None)
    with suppress(DamagedHistory):
        return load_survey(store, row.survey_id) if row else None
    return None


def copyable(source: Survey, target: Survey, region_only: bool) -> dict[str, Any]:
    wanted = (topic for topic in target.standard.topics if topic.copyable and not region_only)
    facts = {fact.id for topic in wanted for fact in topic.facts} | {id for id in REGION if id in target.standard.facts}
    usable = ({*source.assessment.asked, facing.id} & source.given.keys()).difference(source.disputed)
    answers = {key: unwrap(source.given[key])[0] for key in usable if key.partition("@")[0] in facts}
    return {
        ANSWER + key: {"value": value, "unconfirmed": "copied"}
        for key, value in answers.items()
        if value != CANNOT_TELL
    }
