"""Which surveys of a house came after which, and what the later knew of the earlier.

When a survey begins, each other survey of its house gets the key `seen_by:<the new survey's id>`. Its value lists the
changes to that survey's answers which the device held then. No date or clock is consulted. A survey that has no such
record, such as one made on another device meanwhile, gets it when a person confirms that it covers the other.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import replace

from rules.engine import Outcome, Severity, Text
from sync import Change, DamagedHistory, State, Store
from webapp.errors import Refused
from webapp.services import records, seen, standing
from webapp.services.records import ANSWER, SELF_CHECK, Survey

SEEN_BY = "seen_by:"  # {"saw": a stamp}, with "by" and "why" where a person confirmed it
FOLLOWS = "follows"  # the id of the survey whose plan of work this one was started from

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


def confirm(store: Store, survey_id: str, earlier_id: str, *, why: str, shown: str, author: str) -> None:
    """A person's word that this survey came after another, and looked into its warnings. `shown` is a `token`."""
    if not why:
        raise Refused(NO_REASON, "why")
    if not author:
        raise Refused(NO_NAME)
    with store.transaction():
        survey = records.load_survey(store, survey_id)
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
    return seen.token([*survey.changes, *store.log.readable(records.survey_subject(earlier_id))])


def later(survey: Survey) -> list[str]:
    """The surveys that are recorded as coming after this one."""
    keys = survey.state.keys() if survey.state else ()
    return [key.removeprefix(SEEN_BY) for key in keys if key.startswith(SEEN_BY)]


def followed(survey: Survey) -> str:
    return next(map(str, survey.state.values(FOLLOWS)), "") if survey.state else ""


def confirmations(survey: Survey) -> list[tuple[str, str]]:
    """Who confirmed that a later survey covers this one, and why."""
    return [
        (str(each.get("by")), str(each["why"])) for id in later(survey) for each in _held(survey, id) if "why" in each
    ]


def knowing(survey: Survey) -> list[str]:
    """Those of the later surveys that knew of every warning that this one holds now."""
    return [id for id in later(survey) if any(_knew(survey, each.get("saw")) for each in _held(survey, id))]


def _held(survey: Survey, later_id: str) -> list[dict[str, object]]:
    return [each for each in survey.state.values(SEEN_BY + later_id) if isinstance(each, dict)] if survey.state else []


def _knew(survey: Survey, stamp: object) -> bool:
    """An answer given since is harmless if every warning was there before it, and none rests on it."""
    changes = _evidence(survey.changes)
    unseen = seen.newer(changes, stamp)
    if not unseen:
        return True
    edited = {key for change in unseen for key in change.values}
    if SELF_CHECK in edited:
        return False
    held = State.of(set(changes).difference(unseen)).items()
    then = records.as_given({key.removeprefix(ANSWER): values for key, values in held if key.startswith(ANSWER)})
    untouched = {key: value for key, value in survey.given.items() if ANSWER + key not in edited}
    return all(_warnings(survey) <= _warnings(replace(survey, given=given)) for given in (then, untouched))


def _warnings(survey: Survey) -> set[Hashable]:
    found = survey.assessment
    worst = found.so_far or found.conclusion
    missed = (each for each in found.findings if each.outcome is Outcome.NOT_MET)
    return {
        *((each.note.says, each.member and each.member.id) for each in found.alarms),
        *((each.check, each.member and each.member.id) for each in missed),
        *([worst.id] if worst.severity > Severity.UNKNOWN else []),
    }


def _record(store: Store, earlier_id: str, survey: Survey, said: dict[str, str], author: str, action: str) -> None:
    if earlier_id in later(survey):  # a visit that was planned first, and made last
        records.record(store, survey.id, {SEEN_BY + earlier_id: None}, author=author, action=action)
    saw = seen.stamp(_evidence(store.history(records.survey_subject(earlier_id))))
    records.record(store, earlier_id, {SEEN_BY + survey.id: {"saw": saw, **said}}, author=author, action=action)


def _evidence(changes: Iterable[Change]) -> list[Change]:
    return [each for each in changes if any(key.startswith(ANSWER) or key == SELF_CHECK for key in each.values)]
