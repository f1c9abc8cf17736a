"""What the field records of a confirmed plan's work, as keys of the survey that holds the plan.

| Key | Value |
| `work:builder`, `work:begun`, `work:finished` | Who builds, and two dates |
| `work:built:<work id>` | The quantity built |
| `work:verdict:<work id>` | {"verdict": "pass" or "rework", "of": a digest of the work as drawn, "by", "date"} |
| `work:note:<work id>` | What to put right, or why less was built |
| `work_photo:<id>` | As a survey's photo, about `<stage>:<work id>`, with the "date" it was added |
| `acceptance:<blob>` | As a signed report, whose conclusion is "accepted" or "rework" |

None of them is an answer, so none alters the survey's conclusion or its report. The survey that follows it has
answers from them: see built_answers.py.
"""

from __future__ import annotations

import hashlib
import json
from fractions import Fraction
from typing import Any, NamedTuple

from rules.engine import BadAnswer, Text
from rules.engine.answers import unwrap
from rules.engine.numbers import read_number
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.model import ACCEPTANCE, WORK_PHOTO, SignedReport, Survey

WORK = "work:"
BUILDER, BEGUN, FINISHED = WORK + "builder", WORK + "begun", WORK + "finished"
BUILT, VERDICT, NOTE = WORK + "built:", WORK + "verdict:", WORK + "note:"
PASS, REWORK, ACCEPTED = "pass", "rework", "accepted"
VERDICTS = {PASS: Text("合格", "Pass"), REWORK: Text("返工", "Rework")}
LEAST_SHARE = Fraction(98, 100)  # of a planned length, area, volume or weight: the error of a tape, and no gap
_MEASURED = ("m", "m2", "m3", "kg")
_PLAN = "plan"
_NAMES = {
    BUILDER: Text("施工方", "Builder"),
    BEGUN: Text("开工日期", "Date begun"),
    FINISHED: Text("完工日期", "Date finished"),
    BUILT: Text("实做工程量", "Quantity built"),
    VERDICT: Text("分项验收", "Inspection of a measure"),
    NOTE: Text("验收意见", "Inspector's note"),
    WORK_PHOTO: Text("施工照片", "Photo of the work"),
    ACCEPTANCE: Text("验收单", "Acceptance sheet"),
}


class Progress(NamedTuple):
    """The date of each stage that the work has reached, or blank."""

    planned: str = ""
    begun: str = ""
    finished: str = ""
    accepted: str = ""
    rework: int = 0  # measures that were sent back

    @property
    def stage(self) -> str | None:
        return next((name for name in ("accepted", "finished", "begun", "planned") if getattr(self, name)), None)


def progress(survey: Survey) -> Progress:
    """Work has begun once anything of it is recorded. Until then, a plan counts only while the survey is unchanged."""
    plans = [each for each in records(survey, _PLAN) if "drawn" in each]
    if not plans or survey.removed:
        return Progress()
    drawn = {str(work.get("id")) for plan in plans for work in plan["drawn"] if isinstance(work, dict)}
    verdicts = [each for id in drawn for each in records(survey, VERDICT + id)]
    photos = [each for photo in survey.work_photos for each in records(survey, WORK_PHOTO + photo.id)]
    signed = acceptance(survey)
    accepted = signed.date if signed and signed.conclusion == ACCEPTED else ""
    finished = max(map(str, values(survey, FINISHED)), default=accepted)
    first_seen = min(filter(None, (str(each.get("date", "")) for each in (*verdicts, *photos))), default=finished)
    begun = min(map(str, values(survey, BEGUN)), default=first_seen)
    if not begun and all(each.get("fingerprint") != survey.fingerprint for each in plans):
        return Progress()
    rework = sum(any(each.get("verdict") != PASS for each in records(survey, VERDICT + id)) for id in drawn)
    return Progress(min(str(each.get("date", "")) for each in plans), begun, finished, accepted, rework)


def values(survey: Survey, key: str) -> tuple[Any, ...]:
    return survey.state.values(key) if survey.state else ()


def records(survey: Survey, key: str) -> list[dict[str, Any]]:
    return [each for each in values(survey, key) if isinstance(each, dict)]


def fingerprint(survey: Survey) -> str:
    """Changes with the plan, and with anything that is recorded of its work, photos included."""
    items = survey.state.items() if survey.state else ()
    held = {key: sorted(_spelt(each) for each in all) for key, all in items if key.startswith((WORK, WORK_PHOTO))}
    seals = sorted(str(each.get("seal")) for each in records(survey, _PLAN))
    return hashlib.sha256(_spelt([seals, {key: all for key, all in held.items() if all}]).encode()).hexdigest()


def acceptance(survey: Survey) -> SignedReport | None:
    """The last signed sheet, unless the plan or the record of the work has changed since."""
    last = [each for each in survey.acceptances if each.order == survey.acceptances[-1].order]
    return next((each for each in reversed(last) if each.fingerprint == fingerprint(survey)), None)


def built(survey: Survey, work_id: str) -> Fraction | None:
    """None also while two devices give different quantities."""
    held = values(survey, BUILT + work_id)
    try:
        return read_number(str(held[0])) if len(held) == 1 else None
    except BadAnswer:
        return None


def is_short(built: Fraction, planned: Fraction | None, unit: str) -> bool:
    """What is counted must all be there: one missing tie is one loose corner."""
    return built < (planned or 0) * (LEAST_SHARE if unit in _MEASURED else 1)


def drawn_for(survey: Survey) -> str:
    """A digest of the survey's answers, which a confirmed plan keeps. An address, a note or a photo leaves it alone."""
    items = survey.state.items() if survey.state else ()
    held = {key: sorted(_spelt(unwrap(each)[0]) for each in all) for key, all in items if key.startswith(ANSWER)}
    return hashlib.sha256(_spelt(held).encode()).hexdigest()


def established(survey: Survey) -> dict[str, Any]:
    """The answers that the current acceptance sheet vouches for: all the work towards each has passed in full.

    There are none once the survey describes another house than the work was drawn for, as with a wall that is longer.
    """
    if acceptance(survey) is None:
        return {}
    found: dict[str, Any] = {}
    doubtful: set[str] = set()
    plans = [each for each in records(survey, _PLAN) if each.get("drawn_for") == drawn_for(survey)]
    try:
        for work in (work for plan in plans for work in plan["drawn"]):
            if verdicts := {each.get("verdict") for each in records(survey, VERDICT + work["id"])}:
                amount, planned = built(survey, work["id"]), work["quantities"][0]
                short = amount is None or is_short(amount, Fraction(str(planned["amount"] or 0)), planned["unit"])
                for key, new in work["changes"].items():
                    found[key] = new
                    doubtful.update([key] if short or verdicts != {PASS} else [])
    except (LookupError, TypeError, ValueError, AttributeError):  # a plan that this version cannot read
        return {}
    return {key: new for key, new in found.items() if key not in doubtful}


def orders_rework(key: str, value: Any) -> bool:
    return key.startswith(VERDICT) and isinstance(value, dict) and value.get("verdict") != PASS


def in_words(key: str, value: Any) -> tuple[Text, Text] | None:
    """One of these keys and its value, for a survey's history."""
    name = next((name for prefix, name in _NAMES.items() if key.startswith(prefix)), None)
    if name is None:
        return None
    if value is None:
        return name, Text("已删除", "removed")
    if isinstance(value, dict):
        done = Text("已签署", "signed") if key.startswith(ACCEPTANCE) else Text("已添加", "added")
        return name, VERDICTS.get(str(value.get("verdict")), done)
    return name, Text.same(str(value))


def _spelt(value: Any) -> str:
    return json.dumps(value, sort_keys=True)
