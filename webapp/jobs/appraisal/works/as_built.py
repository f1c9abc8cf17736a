"""Filling a follow-up survey from the signed acceptance of the work. The rules alone then judge the house."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from rules.engine import Text
from rules.engine.answers import unwrap
from sync import Store
from webapp.jobs.appraisal import planning
from webapp.jobs.appraisal.works.checklist import STAGES, Checklist, Item
from webapp.records import saving, works
from webapp.records.answers.built_answers import FILLED
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions.reviews import check_code
from webapp.records.model import CAPTION, NOTE, PHOTO, WORK_PHOTO, SignedReport, Survey

# A note is stored once, so it is in the language that governs.
_EVIDENCE = Text.same("{work}：{date} 经{name}验收合格，实做 {built}。验收单校验码 {code}。")
_CAPTION = Text.same("验收照片（{stage}）：{work}")


def fill(store: Store, survey: Survey, before: Survey, *, author: str) -> Survey:
    """Record what the accepted work established, with its photos, and offer the rest of the house to be confirmed.

    What a person has answered in the follow-up stays as it is.
    """
    signed, established, plan = works.acceptance(before), works.established(before), planning.confirmed(before)
    if not (signed and established and plan):
        return survey
    touched = {key for work in plan.works for key in work.changes}
    carried = {key: unwrap(before.given[key])[0] for key in _unchanged(before) if key not in touched}
    carried |= {key: new for work in plan.works if not work.measure.builds for key, new in work.changes.items()}
    values: dict[str, Any] = {
        ANSWER + key: {"value": value, "unconfirmed": "copied"} for key, value in carried.items() if value is not None
    }
    values |= {ANSWER + key: new for key, new in established.items()}
    for item in Checklist(before).items:
        if item.work.changes.keys() <= established.keys():
            values |= _evidence(item, signed, len(survey.photos) + len(values))
    own = {key for change in survey.changes if change.action not in ("start", "copy", FILLED) for key in change.values}
    new = {key: value for key, value in values.items() if key not in own and not _holds(survey, key, value)}
    return saving.record(store, survey.id, new, author=author, action=FILLED) if new else survey


def _unchanged(before: Survey) -> Iterator[str]:
    """How the house is built, and its known defects. That it is sound must be seen again, and so must an engineer."""
    values, opinions = before.assessment.answers.values, {each.fact.id for each in before.standard.opinions}
    for key in sorted((before.given.keys() & values.keys()).difference(before.disputed)):
        fact = before.standard.facts[key.partition("@")[0]]
        seen_sound = fact.adverse and fact.sound_at_sight is not None and not fact.is_adverse(values[key])
        if fact.id not in opinions and not seen_sound:
            yield key


def _evidence(item: Item, signed: SignedReport, order: int) -> dict[str, Any]:
    """A note and the photos, under the first answer that the work establishes."""
    about = next((key for key, new in item.work.changes.items() if new is not None), None)
    if about is None:
        return {}
    title, built = item.work.title, f"{item.typed} {item.work.quantities[0].unit_name.zh}"
    code = check_code(item.survey.id, signed)
    found: dict[str, Any] = {
        NOTE + about: _EVIDENCE.format(work=title, date=signed.date, name=signed.surveyor, built=built, code=code).zh
    }
    for stage, name in STAGES.items():
        for photo in item.photos(stage):
            stored = works.records(item.survey, WORK_PHOTO + photo.id)[0]
            found[PHOTO + photo.id] = stored | {"about": about, "order": order + len(found)}
            found[CAPTION + photo.id] = _CAPTION.format(stage=name, work=title).zh
    return found


def _holds(survey: Survey, key: str, value: Any) -> bool:
    held = works.values(survey, key)
    return bool(held) if key.startswith(PHOTO) else held == (() if value is None else (value,))
