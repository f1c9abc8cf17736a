"""Keeping a self-check as a house, with a survey that a surveyor can start from.

The survey's key `self_check` holds `replies`, `result`, `urgent` and `consent`.
"""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rules.engine import Text
from rules.engine.numbers import tidy
from rules.liaoning_2021 import STANDARD
from rules.self_check import OUTCOMES, Replies, answers_of, judge
from sync import Store
from webapp import dates
from webapp.device_sync import policy
from webapp.errors import Refused
from webapp.records import areas, houses, offers, saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.loading import load_survey
from webapp.records.model import PERSONAL, SELF_CHECK, House, Survey, house_subject, self_check_of, survey_subject

KEY = SELF_CHECK  # also the author of its changes, and the source of its unconfirmed answers
DETAILS = ("village", "address", "householder", "phone")


@dataclass(frozen=True)
class Area:
    """What the office knows of the place that a link was made for."""

    county: str = ""
    township: str = ""
    village: str = ""
    region: Mapping[str, Any] = field(default_factory=dict)  # answers, such as site.intensity
    contact: str = ""  # whom to call


class Receipt(NamedTuple):
    """Names a house that was sent, to the one who holds the check's token."""

    sent: str
    number: str


def keep(store: Store, replies: Replies, typed: Mapping[str, str], area: Area, *, token: str, consent: bool) -> Survey:
    """Store a self-check. Without consent it stays on this device. On a village's link, it belongs to that village.

    One `token` and one address make one house, however often they are sent: other details correct it, and other
    replies add a survey. To correct the address itself, `typed` carries the receipt's `sent`.
    """
    place = {name: text for name in ("county", "township", "village") if (text := getattr(area, name))}
    details = _read_details(typed) | place
    house_id = _house_id(token or _digest(replies, details), area, sent_as(typed))
    survey_id = _digest(house_id, replies)
    outcome = judge(replies, area.region).outcome
    unconfirmed = {**area.region, **answers_of(replies)}
    values = {
        "house": house_id,
        "standard": STANDARD.id,
        "date": dates.today(),
        KEY: {"replies": dict(replies), "result": outcome.id, "urgent": outcome.id == "keep_out", "consent": consent},
        **{ANSWER + key: value for key, value in offers.FIRST_ANSWERS.items()},
        **{ANSWER + key: {"value": value, "unconfirmed": KEY} for key, value in unconfirmed.items()},
    }
    with store.transaction():
        changes = store.history(house_subject(house_id))
        if any(change.author != KEY for change in changes):  # A surveyor or the office knows the address better.
            details = {name: text for name, text in details.items() if name in PERSONAL}
        if consent or not changes:
            policy.set_stays(store, house_id, not consent, author=KEY)
        houses.describe(store, house_id, details, author=KEY)
        if not store.history(survey_subject(survey_id)):
            return saving.record(store, survey_id, values, author=KEY, action="start")
        survey = load_survey(store, survey_id)
        if consent and not (self_check_of(survey) or {}).get("consent"):
            return saving.record(store, survey_id, {KEY: values[KEY]}, author=KEY, action="consent")
        return survey


def sent_as(typed: Mapping[str, str]) -> str:
    """Stands for the address under which a form's house was first sent."""
    return typed.get("sent") or _digest("".join(areas.plain_name(typed.get("address", "")).casefold().split()))


def receipt(store: Store, area: Area, *, token: str, sent: str) -> Receipt | None:
    house_id = _house_id(token, area, sent)
    return Receipt(sent, House(house_id).number) if sent and store.history(house_subject(house_id)) else None


def _house_id(token: str, area: Area, sent: str) -> str:
    return _digest(token, area.county, area.township, area.village, sent)


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:32]


def _read_details(typed: Mapping[str, str]) -> dict[str, str]:
    details = {name: text for name in DETAILS if (text := houses.clean_text(typed.get(name, ""), name))}
    if "address" not in details:
        raise Refused(
            Text("请写上门牌号，或怎么找到这栋房子。", "Give a door number, or say how to find the house."), "address"
        )
    if "phone" in details and not re.search(r"\d{5}", re.sub(r"[\s()-]", "", tidy(details["phone"]))):
        raise Refused(Text("电话号码不全，请再看看。", "That phone number is too short. Please check it."), "phone")
    return details


def rank(survey: Survey) -> int:
    """A sort key that puts the most pressing self-checks first."""
    result, order = (self_check_of(survey) or {}).get("result"), list(OUTCOMES)
    return order.index(result) if result in order else len(order)
