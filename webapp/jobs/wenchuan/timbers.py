"""Taking a damaged timber off a repair survey's list."""

from __future__ import annotations

from rules.engine import Member
from rules.facts import damage
from sync import Store
from webapp.errors import Refused
from webapp.records import saving
from webapp.records.answers import evidence
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions.seen import CHANGED
from webapp.records.loading import load_survey
from webapp.records.model import NotFound, Survey


def recorded_keys(survey: Survey, timber: Member) -> list[str]:
    facts = (fact for fact in damage.TIMBER_DAMAGE.facts if fact.owner and fact is not damage.removed)
    return [key for fact in facts if (key := fact.key(timber)) in survey.given]


def remove(store: Store, survey_id: str, timber_id: str, reason: str, *, seen: list[str], author: str) -> Survey:
    """Its answers are withdrawn with the reason, which the report prints. The others keep their chalked numbers."""
    timber = damage.TIMBERS.parse(timber_id)
    if timber is None:
        raise NotFound(timber_id)
    with store.transaction():
        survey = load_survey(store, survey_id)
        if keys := recorded_keys(survey, timber):
            evidence.withdraw(store, survey_id, keys, reason, seen=seen, author=author)
        elif survey.given.get(damage.removed.key(timber)) is True:  # sent twice
            return survey
        elif seen:
            raise Refused(CHANGED)
        values = {ANSWER + damage.removed.key(timber): True}
        return saving.record(store, survey_id, values, author=author, action="answer")
