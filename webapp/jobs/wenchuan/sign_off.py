"""Signing a stage of building off, and taking that back."""

from __future__ import annotations

from rules.engine import Answers, BadAnswer, Fact, Text
from rules.wenchuan_2008.works.stages import Progress, Stage, Standing, dated_after, progress
from sync import Store
from webapp import dates
from webapp.errors import Refused
from webapp.records import saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.houses import clean_text
from webapp.records.loading import load_survey
from webapp.records.model import NotFound, Survey

NOT_BEGUN = Text("这道工序还没有开工。", "This stage has not begun.")
FAILS = Text("有不合格项。整改、复查之后才能签字。", "Some work fails. Put it right and check it again before signing.")
OPEN = Text(
    "还有项目未填、未核对、无法判断或互相矛盾，查清之后才能签字。",
    "Some items are blank, unconfirmed, undecided or in conflict. Settle them before signing.",
)
CHANGED = Text(
    "您查看之后，这道工序的记录又有改动。请重新核对再签字。",
    "This stage's answers have changed since you looked. Check them again before signing.",
)
TOO_EARLY = Text(
    "前面的工序（{stage}）是 {day} 检查的，本工序的日期不能比它早。",
    "An earlier stage ({stage}) was checked on {day}. This one cannot be dated before it.",
)
NO_NAME = Text("请填写验收人的姓名。", "Give the name of whoever checked the work.")


def facts(stage: Stage) -> tuple[Fact, ...]:
    return stage.record.day, stage.record.signed_by, stage.record.seal


def obstacle(survey: Survey, found: Progress) -> Text | None:
    """Why a stage cannot be signed yet."""
    if why := {Standing.NOT_REACHED: NOT_BEGUN, Standing.FAILED: FAILS, Standing.OPEN: OPEN}.get(found.standing):
        return why
    assessment = survey.assessment
    unsettled = {*assessment.unanswered, *assessment.answers.unconfirmed, *survey.disputed}
    return None if unsettled.isdisjoint(found.stage.asks(assessment.context)) else OPEN


def _find(survey: Survey, stage_id: str) -> Progress:
    found = next((each for each in progress(survey.assessment) if each.stage.id == stage_id), None)
    if found is None:
        raise NotFound(stage_id)
    return found


def sign(store: Store, survey_id: str, stage_id: str, *, name: str, date: str, seen: str, author: str) -> Survey:
    """`seen` is the seal of the answers that the signer was shown."""
    with store.transaction():
        survey = load_survey(store, survey_id)
        found, answers = _find(survey, stage_id), survey.assessment.answers
        stage, record = found.stage, found.stage.record
        if why := obstacle(survey, found):
            raise Refused(why)
        signed = {record.signed_by.id: _name(record.signed_by, name), record.day.id: dates.checked(date)}
        for earlier, day in dated_after(stage, signed[record.day.id], survey.assessment.context)[-1:]:
            raise Refused(TOO_EARLY.format(stage=earlier.name, day=day), "date")
        signed[record.seal.id] = stage.seal(Answers({**answers.values, **signed}))
        if all(survey.given.get(key) == value for key, value in signed.items()):  # sent twice
            return survey
        if seen != stage.seal(answers):
            raise Refused(CHANGED)
        values = {ANSWER + key: value for key, value in signed.items()}
        return saving.record(store, survey_id, values, author=author, action="answer")


def withdraw(store: Store, survey_id: str, stage_id: str, *, author: str) -> Survey:
    with store.transaction():
        survey = load_survey(store, survey_id)
        held = {ANSWER + fact.id: None for fact in facts(_find(survey, stage_id).stage) if fact.id in survey.given}
        return saving.record(store, survey_id, held, author=author, action="answer") if held else survey


def _name(fact: Fact, typed: str) -> str:
    if not (name := clean_text(typed, "name")):
        raise Refused(NO_NAME, "name")
    try:
        return str(fact.read_one(name, fact.id))
    except BadAnswer:
        raise Refused(NO_NAME, "name") from None
