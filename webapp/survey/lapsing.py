"""What has lapsed: an engineer's findings, which can be confirmed again, and answers that accepted work filled in."""

from __future__ import annotations

from typing import NamedTuple

from rules.engine import Fact, Member, Text, locate
from rules.engine.opinions import basis_of
from rules.facts import wording
from sync import Store
from webapp.errors import Refused
from webapp.records import saving, succession
from webapp.records.answers import built_answers
from webapp.records.answers.opinions import RESTS_ON
from webapp.records.loading import load_survey
from webapp.records.model import Survey

CHANGED = Text(
    "您查看之后，调查记录又有改动。请重新打开这一页，核对后再确认。",
    "The survey has changed since you looked. Open the page again, and check it before confirming.",
)


class Lapse(NamedTuple):
    key: str
    fact: Fact
    member: Member | None
    finding: Text
    changed: Text
    seen: str  # names the finding and the answers that the page showed


def lapses(survey: Survey) -> list[Lapse]:
    """Those that the rules still look at."""
    found = []
    for key, changed in sorted(survey.lapsed.items()):
        if key in survey.assessment.asked:
            fact, member = locate(survey.standard, key)
            listed = survey.assessment.context.listing(fact.owner).members if fact.owner else ()
            member = next((each for each in listed if member and each.id == member.id), member)
            finding = wording.said(fact, survey.recorded.values[key])
            found.append(Lapse(key, fact, member, finding, Text("、", "; ").join(changed), _seen(survey, key)))
    return found


class Unvouched(NamedTuple):
    names: list[Text]
    survey_id: str  # of the survey that holds the work


def unvouched(survey: Survey) -> Unvouched | None:
    """The questions of a follow-up that are blank again, as the acceptance behind their answers no longer stands."""
    facts = (survey.standard.facts.get(key.partition("@")[0]) for key in built_answers.lapsed(survey.state))
    names = list(dict.fromkeys(wording.asks(fact) for fact in facts if fact is not None))
    return Unvouched(names, succession.followed(survey)) if names else None


def _seen(survey: Survey, key: str) -> str:
    return " ".join([str(survey.given[key]), *basis_of(survey.standard, survey.recorded, key).values()])


def confirm(store: Store, survey_id: str, key: str, *, seen: str, author: str) -> Survey:
    """Record that a finding holds for the survey as it now stands."""
    with store.transaction():
        survey = load_survey(store, survey_id)
        if key not in survey.lapsed:  # sent twice
            return survey
        if seen != _seen(survey, key):
            raise Refused(CHANGED)
        values = {RESTS_ON + key: basis_of(survey.standard, survey.recorded, key)}
        return saving.record(store, survey_id, values, author=author, action="confirm")
