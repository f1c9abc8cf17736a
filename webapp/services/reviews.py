"""What passes between an office and a surveyor about one survey, as keys of its log.

Only an office writes `assigned`, `review` and `comment:<item>`. Each device writes its own `assessed:<device id>`.
"""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass
from typing import Any, Literal

from rules.catalogue import VERSION
from sync import Store
from webapp.services.records import REVIEW, SignedReport, Survey, as_text, survey_subject
from webapp.services.removals import DECIDED

ASSIGNED = "assigned"  # the surveyor's name
COMMENT = "comment:"  # {"text", "by"}, under an answer's key, a fact's id, or nothing for the whole survey
ASSESSED = "assessed:"  # as `verdict` gives it
OFFICE_KEYS = (ASSIGNED, REVIEW, COMMENT, DECIDED)

ReviewState = Literal["", "returned", "corrected", "approved", "changed"]


@dataclass(frozen=True)
class Comment:
    about: str
    text: str
    by: str


def _values(survey: Survey, key: str) -> tuple[Any, ...]:
    return survey.state.values(key) if survey.state else ()


def _records(survey: Survey, prefix: str) -> list[tuple[str, dict[str, Any]]]:
    keys = (key for key in survey.state.keys() if key.startswith(prefix)) if survey.state else ()  # noqa: SIM118
    return [(key[len(prefix) :], each) for key in keys for each in _values(survey, key) if isinstance(each, dict)]


def assigned(survey: Survey) -> str:
    return as_text(_values(survey, ASSIGNED))


def called_for(survey: Survey) -> bool:
    """Whether the office waits for it: it is assigned, or a roster began it, which alone leaves the date blank."""
    starts = (each for each in survey.changes if each.action == "start")
    return bool(assigned(survey)) or any("date" not in each.values for each in starts)


def state(survey: Survey) -> ReviewState:
    """A review holds for the survey as it was then. If two reviewers differ, it stands returned."""
    reviews = [each for each in _values(survey, REVIEW) if isinstance(each, dict)]
    if not reviews:
        return ""
    current = {each.get("state") for each in reviews if each.get("fingerprint") == survey.fingerprint}
    if current:
        return "approved" if current == {"approved"} else "returned"
    return "changed" if all(each.get("state") == "approved" for each in reviews) else "corrected"


def comments(survey: Survey) -> list[Comment]:
    return [Comment(about, str(each.get("text")), str(each.get("by"))) for about, each in _records(survey, COMMENT)]


def verdict(survey: Survey) -> dict[str, Any]:
    found = survey.assessment
    return {"conclusion": found.conclusion.id, "urgent": found.urgent, "deciding": found.deciding, "rules": VERSION}


def verdicts(survey: Survey) -> dict[str, dict[str, Any]]:
    """What each device concluded when it last sent the survey."""
    return dict(_records(survey, ASSESSED))


def state_verdict(store: Store, survey: Survey) -> None:
    """Before sending, so that the office can tell where its own assessment differs."""
    key = ASSESSED + store.device_id[:8]
    if _values(survey, key) != (verdict(survey),):
        store.record(survey_subject(survey.id), {key: verdict(survey)}, author="", action="assess")


def check_code(survey_id: str, report: SignedReport) -> str:
    """Printed on a signed report. The office looks it up, and shows the report that it holds under it."""
    signed = [survey_id, report.order, report.date, report.surveyor, report.conclusion, report.fingerprint]
    digits = hashlib.sha256(json.dumps(signed).encode()).hexdigest()[:16].upper()
    return "-".join(digits[start : start + 4] for start in range(0, 16, 4))
