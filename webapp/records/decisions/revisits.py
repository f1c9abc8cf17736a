"""Recording that a survey came after another of its house, and knew of it."""

from __future__ import annotations

from contextlib import suppress

from rules.engine import Answers, Text, assess
from rules.engine.answers import unwrap
from rules.settling import decided
from sync import Store
from sync.errors import DamagedHistory
from webapp.errors import Refused
from webapp.records import offers, saving, standing
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions import seen
from webapp.records.loading import load_survey
from webapp.records.model import Survey, survey_subject
from webapp.records.succession import SEEN_BY, _evidence, later

NO_REASON = Text(
    "请写明另一份调查发现的问题是怎样处理或排除的。", "Say how what the other survey found was put right or ruled out."
)
NO_NAME = Text("请先在设置中填写调查员的姓名。", "First give the surveyor's name, in the settings.")


def begin(store: Store, survey: Survey, *, author: str) -> None:
    """Record that this survey starts in knowledge of the house's others, as they are here and now."""
    house = standing.of_house(store, survey.house.id)
    for other in (*house.current, *house.ended) if house else ():
        if other.survey_id != survey.id and (other.warns or other.outcome != standing.UNVISITED):
            with suppress(DamagedHistory):  # Nobody can have seen it, so it goes on counting.
                _record(store, other.survey_id, survey, {}, author, "revisit")


def ask_again(store: Store, survey: Survey, *, author: str) -> Survey:
    """Start with the house's recorded defects that no question would bring up. Each counts until it is answered anew."""
    if offers.offer_of(survey) is not offers.APPRAISAL:
        return survey
    house, carried = standing.of_house(store, survey.house.id), {}
    for other in house.current if house else ():
        if other.warns and other.standard == survey.standard.id and other.survey_id != survey.id:
            with suppress(DamagedHistory):
                earlier = load_survey(store, other.survey_id)
                for key in _unasked_defects(earlier) - survey.given.keys():
                    carried[ANSWER + key] = {"value": unwrap(earlier.given[key])[0], "unconfirmed": "copied"}
    return saving.record(store, survey.id, carried, author=author, action="copy") if carried else survey


def _unasked_defects(survey: Survey) -> set[str]:
    standard, values = survey.standard, decided.apply(survey.standard, survey.assessment.answers, ()).values
    facts = {key: standard.facts[key.partition("@")[0]] for key in values}
    defects = {key for key, fact in facts.items() if fact.adverse and fact.is_adverse(values[key])}
    without = Answers({key: value for key, value in values.items() if key not in defects})
    return defects - assess(standard, without).asked if defects else defects


def confirm(store: Store, survey_id: str, earlier_id: str, *, why: str, shown: str, author: str) -> None:
    """A person's word that this survey came after another, and looked into its warnings. `shown` is a `token`."""
    if not why:
        raise Refused(NO_REASON, "why")
    if not author:
        raise Refused(NO_NAME)
    with store.transaction():
        survey = load_survey(store, survey_id)
        house = standing.of_house(store, survey.house.id)
        if house and any(each.survey_id == earlier_id and survey_id in each.known_to for each in house.ended):
            return  # sent twice
        unsettled = [each.survey_id for each in house.unsettled_by(survey_id)] if house else []
        if earlier_id not in unsettled:
            raise Refused(seen.CHANGED)
        seen.check(shown, token(store, survey, earlier_id))
        _record(store, earlier_id, survey, {"by": author, "why": why}, author, "end_warning")


def token(store: Store, survey: Survey, earlier_id: str) -> str:
    """For a form to say what its page showed of the two surveys."""
    return seen.token([*survey.changes, *store.log.readable(survey_subject(earlier_id))])


def _record(store: Store, earlier_id: str, survey: Survey, said: dict[str, str], author: str, action: str) -> None:
    if earlier_id in later(survey):  # a visit that was planned first, and made last
        saving.record(store, survey.id, {SEEN_BY + earlier_id: None}, author=author, action=action)
    saw = seen.stamp(_evidence(store.history(survey_subject(earlier_id))))
    saving.record(store, earlier_id, {SEEN_BY + survey.id: {"saw": saw, **said}}, author=author, action=action)
