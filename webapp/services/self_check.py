"""Keeping a self-check as a house, with a survey that a surveyor can start from.

The survey's key `self_check` holds `replies`, `result`, `urgent` and `consent`.
"""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from rules.engine import Text
from rules.engine.numbers import tidy
from rules.liaoning_2021 import STANDARD
from rules.self_check import OUTCOMES, Replies, answers_of, judge
from sync import Store
from webapp.errors import Refused
from webapp.services import dates, houses, jobs, records, sharing
from webapp.services.records import ANSWER, Survey

KEY = records.SELF_CHECK  # also the author of its changes, and the source of its unconfirmed answers
DETAILS = ("village", "address", "householder", "phone")


@dataclass(frozen=True)
class Area:
    """What the office knows of the place that a link was made for."""

    county: str = ""
    township: str = ""
    village: str = ""
    region: Mapping[str, Any] = field(default_factory=dict)  # answers, such as site.intensity
    contact: str = ""  # whom to call


def keep(store: Store, replies: Replies, typed: Mapping[str, str], area: Area, *, token: str, consent: bool) -> Survey:
    """The same form sent twice, with the same `token`, makes one house. Without consent it stays on this device."""
    details = {"county": area.county, "township": area.township, "village": area.village} | _read_details(typed)
    digest = hashlib.sha256(json.dumps([token, replies, details], sort_keys=True).encode()).hexdigest()
    house_id, survey_id = digest[:32], digest[32:]
    outcome = judge(replies, area.region).outcome
    unconfirmed = {**area.region, **answers_of(replies)}
    values = {
        "house": house_id,
        "standard": STANDARD.id,
        "date": dates.today(),
        KEY: {"replies": dict(replies), "result": outcome.id, "urgent": outcome.id == "keep_out", "consent": consent},
        **{ANSWER + key: value for key, value in jobs.APPRAISAL.job.first_answers.items()},
        **{ANSWER + key: {"value": value, "unconfirmed": KEY} for key, value in unconfirmed.items()},
    }
    with store.transaction():
        is_new = not store.history(records.survey_subject(survey_id))
        if not is_new:
            survey = records.load_survey(store, survey_id)
            if not consent or (kept(survey) or {}).get("consent"):
                return survey
        sharing.set_stays(store, house_id, not consent, author=KEY)
        if not is_new:
            return records.record(store, survey_id, {KEY: values[KEY]}, author=KEY, action="consent")
        houses.describe(store, house_id, details, author=KEY)
        return records.record(store, survey_id, values, author=KEY, action="start")


def _read_details(typed: Mapping[str, str]) -> dict[str, str]:
    details = {name: text for name in DETAILS if (text := houses.clean_text(typed.get(name, ""), name))}
    if "address" not in details:
        raise Refused(
            Text("请写上门牌号，或怎么找到这栋房子。", "Give a door number, or say how to find the house."), "address"
        )
    if "phone" in details and not re.search(r"\d{5}", re.sub(r"[\s()-]", "", tidy(details["phone"]))):
        raise Refused(Text("电话号码不全，请再看看。", "That phone number is too short. Please check it."), "phone")
    return details


def kept(survey: Survey) -> Mapping[str, Any] | None:
    """The self-check that a survey began as."""
    values = survey.state.values(KEY) if survey.state else ()
    return next((each for each in values if isinstance(each, dict)), None)


def rank(survey: Survey) -> int:
    """A sort key that puts the most pressing self-checks first."""
    result, order = (kept(survey) or {}).get("result"), list(OUTCOMES)
    return order.index(result) if result in order else len(order)
