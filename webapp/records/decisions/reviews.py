"""What passes between an office and a surveyor about one survey, as keys of its log.

Only an office writes `assigned`, `review` and `comment:<item>`. Each device writes its own `assessed:<device id>`.
A review is {"state": "returned" or "approved", "by", "date", "fingerprint", "saw", "report": the blob approved}.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal

from sync import Store
from sync.changes import Change, State
from sync.errors import DamagedHistory
from sync.store import Edit
from webapp.records import briefs, saving, summaries
from webapp.records.decisions import returns
from webapp.records.decisions.removals import DECIDED
from webapp.records.decisions.returns import ASSESSED as ASSESSED
from webapp.records.loading import load_survey
from webapp.records.model import (
    ABSORBED,
    MERGED,
    REPORT,
    REVIEW,
    NotFound,
    SignedReport,
    Survey,
    as_text,
    survey_subject,
)

ASSIGNED = "assigned"  # the surveyor's name
ASSIGNED_DATES = "assigned_dates"  # the first and last day for the visit. Either may be empty
COMMENT = "comment:"  # {"text", "by"}, under an answer's key, a fact's id, or nothing for the whole survey
OFFICE_KEYS = (ASSIGNED, ASSIGNED_DATES, REVIEW, COMMENT, DECIDED, MERGED, ABSORBED)

ReviewState = Literal["", "returned", "corrected", "approved", "changed"]


@dataclass(frozen=True)
class Comment:
    about: str
    text: str
    by: str
    id: str = field(default="", compare=False)  # of its change


def _values(survey: Survey, key: str) -> tuple[Any, ...]:
    return survey.state.values(key) if survey.state else ()


def _records(survey: Survey, prefix: str) -> list[tuple[str, dict[str, Any]]]:
    keys = (key for key in survey.state.keys() if key.startswith(prefix)) if survey.state else ()  # noqa: SIM118
    return [(key[len(prefix) :], each) for key in keys for each in _values(survey, key) if isinstance(each, dict)]


def assigned(survey: Survey) -> str:
    return as_text(_values(survey, ASSIGNED))


def assigned_dates(state: State | None) -> tuple[str, str]:
    match state.values(ASSIGNED_DATES) if state else ():
        case [[str(first), str(last)], *_]:
            return first, last
    return "", ""


def called_for(survey: Survey) -> bool:
    """Whether the office waits for it: it is assigned, or a roster began it, which alone leaves the date blank."""
    starts = (each for each in survey.changes if each.action == "start")
    return bool(assigned(survey)) or any("date" not in each.values for each in starts)


def state(survey: Survey) -> ReviewState:
    """An approval holds for the survey and report as they were then. If two reviewers differ, it stands returned."""
    decided = [said for _, said in returns.decisions(survey)]
    if not decided:
        return ""
    if any(each.get("state") != "approved" for each in decided):
        return "returned" if returns.unanswered(survey) else "corrected"
    signed = survey.current_report
    return "approved" if (is_approved(survey, signed) if signed else _holds(survey, survey.fingerprint)) else "changed"


def is_approved(survey: Survey, report: SignedReport) -> bool:
    """Whether a reviewer approved or signed this very report, and has not returned the survey since."""
    named = (_report_approved(survey, each) for each in survey.changes if REVIEW in each.values)
    return _holds(survey, report.fingerprint) and any(report.blob in blobs for blobs in named)


def _holds(survey: Survey, fingerprint: str) -> bool:
    decided = [said for _, said in returns.decisions(survey)]
    approved = all(each.get("state") == "approved" for each in decided)
    return (
        approved
        and fingerprint == survey.fingerprint
        and any(each.get("fingerprint") == fingerprint for each in decided)
    )


def _report_approved(survey: Survey, review: Change) -> list[str]:
    """The first release did not name it: there it is what the office signed, or else the report signed nearest."""
    said = review.values[REVIEW]
    if not isinstance(said, dict) or said.get("state") != "approved":
        return []
    if "report" in said:
        return [str(said["report"])]
    alike = {REPORT + each.blob: each.blob for each in survey.reports if each.fingerprint == said.get("fingerprint")}
    signed = [
        (place, each, alike[key]) for place, each in enumerate(survey.changes) for key in each.values if key in alike
    ]
    earlier = [blob for place, _, blob in signed if place < survey.changes.index(review)]
    own = [blob for _, each, blob in signed if each.device == review.device]
    return (earlier[-1:] + own) or [blob for _, _, blob in signed[:1]]


def comments(survey: Survey) -> list[Comment]:
    """Oldest first. An item may have several."""
    keys = {key for each in survey.changes for key in each.values if key.startswith(COMMENT)}
    return [
        Comment(key.removeprefix(COMMENT), str(said.get("text")), str(said.get("by")), change.id)
        for change in (survey.changes if keys else ())
        for key in sorted(keys.intersection(change.values))
        if isinstance(said := change.values[key], dict) and survey.state and change.id in survey.state.heads([key])
    ]


def reply(store: Store, survey_id: str, text: str, *, to: list[str], author: str) -> Survey:
    """Answer in words the returns with these ids. One that came after the page was shown still waits."""
    with store.transaction():
        survey = load_survey(store, survey_id)
        said: dict[str, Any] = {"to": [each.id for each in survey.changes if each.id in to], "text": text}
        if not text or said in _values(survey, returns.ANSWERED):
            return survey
        return saving.record(store, survey_id, {returns.ANSWERED: said}, author=author, action="reply")


def verdicts(survey: Survey) -> dict[str, dict[str, Any]]:
    """What each device concluded when it last sent the survey."""
    return dict(_records(survey, ASSESSED))


def state_verdicts(store: Store, survey_ids: Collection[str], *, only_again: Collection[str] = ()) -> None:
    """Before sending, so that the office can tell where its own assessment differs."""
    key, edits = ASSESSED + store.device_id[:8], []
    with store.transaction():
        rows = {row.survey_id: row for row in store.summaries.get_many(survey_ids)}
        for subject, pack in store.log.packs(map(survey_subject, survey_ids)).items():
            id, stated = subject.removeprefix("survey:"), pack.values(key)
            if stated or id not in only_again:
                with suppress(NotFound, DamagedHistory):
                    said = summaries.verdict(rows.get(id), pack.changes) or briefs.verdict(load_survey(store, id))
                    edits += [Edit(subject, {key: said}, "", briefs.ASSESS)] if stated != (said,) else []
        store.record_many(edits)


def check_code(survey_id: str, report: SignedReport) -> str:
    """Printed on a signed report. The office looks it up, and shows the report that it holds under it."""
    signed = [survey_id, report.order, report.date, report.surveyor, report.conclusion, report.fingerprint]
    signed += [report.serial] if report.serial else []
    digits = hashlib.sha256(json.dumps(signed).encode()).hexdigest()[:16].upper()
    return "-".join(digits[start : start + 4] for start in range(0, 16, 4))
