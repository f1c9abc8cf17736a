"""What a survey's result page says of the office, of other surveyors, and of updates."""

from __future__ import annotations

from typing import NamedTuple

from rules.engine import Text
from sync import Store
from webapp.device_sync import policy
from webapp.records import summaries
from webapp.records.answers import doubts
from webapp.records.decisions import returns, reviews
from webapp.records.model import REVIEW, Survey, survey_subject
from webapp.survey import controls, disputes


class Remark(NamedTuple):
    fact_id: str  # empty for the survey as a whole
    subject: Text | None
    text: str
    by: str


def remarks(survey: Survey) -> list[Remark]:
    """The office's comments, until it approves."""
    found = reviews.comments(survey)
    if not found or reviews.state(survey) == "approved":
        return []
    return [
        Remark(each.about.partition("@")[0], controls.subject(survey, each.about), each.text, each.by) for each in found
    ]


class News:
    def __init__(self, store: Store, survey: Survey) -> None:
        self._store, self._survey = store, survey
        self.standing, self.remarks = reviews.state(survey), remarks(survey)
        self.replies, self.waiting = returns.replies(survey), returns.unanswered(survey)
        self.stays = policy.stays(store, survey.house.id)
        self.disputed_details = survey.disputed_details
        self.disputed = {
            key.partition("@")[0]: survey.standard.facts[key.partition("@")[0]].name
            for key in disputes.of_answers(survey)
        }

    @property
    def reviewer(self) -> str:
        found = self._survey.state.values(REVIEW) if self._survey.state else ()
        return " / ".join(f"{each.get('by', '')} {each.get('date', '')}" for each in found if isinstance(each, dict))

    @property
    def elsewhere(self) -> int:
        """How many of its photos and attachments have not been downloaded."""
        state = self._survey.state
        values = [(key, value) for key in state.keys() for value in state.values(key)] if state else []  # noqa: SIM118
        named = policy.Houses().blobs(survey_subject(self._survey.id), values)
        return len({blob for blob, small in named if not small and not self._store.blobs.has(blob)})

    @property
    def reassessed(self) -> summaries.Reassessed | None:
        """What an update of the rules did to its result."""
        found = summaries.reassessed(self._store).get(self._survey.id)
        return found if found and found.holds_for(self._store.summaries.get(self._survey.id)) else None

    @property
    def doubtful_dates(self) -> list[Text]:
        return doubts.doubts(self._survey)
